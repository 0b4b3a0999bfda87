// For a long run: SEED=7 RUNS=100000 npx mocha --timeout 0 test/fuzz
import assert from "node:assert/strict";
import fc from "fast-check";

const GROWTH = 8;
/** Linear work grows by `GROWTH`, and quadratic work by its square. */
const MOST_SLOWDOWN = 3 * GROWTH;
/** Less than this is compiling and collecting. */
const NOISE_MS = 40;

/** The options of `fc.assert`. `share` is the part of the runs that a dear property gets. */
export function runs(share = 1) {
  const { SEED = 1, RUNS = 500 } = process.env;
  return { seed: Number(SEED), numRuns: Math.ceil(Number(RUNS) * share) };
}

/** Text that is mostly made of a syntax's `pieces`, with any character now and then. */
export function textOf(pieces, maxLength = 30) {
  const piece = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(...pieces) },
    fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
  );
  return fc.array(piece, { maxLength, size: "max" }).map((parts) => parts.join(""));
}

/**
 * Repeats the middle of random texts up to `length`, and fails if `read` slows down out of
 * proportion. It compares processor time, which a busy machine does not stretch.
 */
export function assertLinear(pieces, read, { length = 100_000, share = 0.1 } = {}) {
  const middle = textOf(pieces, 3).filter((text) => text !== "");
  const property = fc.property(textOf(pieces, 3), middle, textOf(pieces, 3), (start, unit, end) => {
    const cost = (size) => {
      const text = start + unit.repeat((size - start.length - end.length) / unit.length) + end;
      const before = process.cpuUsage();
      read(text);
      const { user, system } = process.cpuUsage(before);
      return (user + system) / 1000;
    };
    if (cost(length) < NOISE_MS) return;
    const least = (size) => Math.min(cost(size), cost(size), cost(size));
    const [short, long] = [least(length / GROWTH), least(length)];
    assert.ok(long < NOISE_MS + short * MOST_SLOWDOWN, `${short} ms grew to ${long} ms`);
  });
  fc.assert(property, { ...runs(share), endOnFailure: true });
}
