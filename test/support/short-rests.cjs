// The index rests between its checks of the disk, for up to seconds. This cuts each long timer to a
// tenth, so that a test need not wait it out. Short ones gather events, and stay as they are.
const SHORTEST_REST_MS = 250;
const { setTimeout } = globalThis;

function shortenRests() {
  globalThis.setTimeout = (callback, delay, ...values) =>
    setTimeout(callback, delay >= SHORTEST_REST_MS ? delay / 10 : delay, ...values);
}

function restoreRests() {
  globalThis.setTimeout = setTimeout;
}

module.exports = { shortenRests, restoreRests, SHORT_RESTS: __filename };
