import { setImmediate } from "node:timers/promises";
import { now } from "./clock.js";

/** Work that yields wherever it may be paused. A promise that it yields is waited for. */
export type Work<Result = void> = Generator<void | Promise<void>, Result, void>;

/** A request takes a few turns of the event loop, and waits for one slice in each. */
const SLICE_MS = 4;
const BATCH = 256;

let lastTurn = Promise.resolve();

/**
 * Runs `work` to its end, or till `signal` aborts, which leaves no result. All callers share one
 * slice a turn.
 */
export async function inSlices<Result>(
  work: Work<Result | undefined>,
  signal?: AbortSignal,
): Promise<Result | undefined> {
  for (;;) {
    await (lastTurn = lastTurn.then(() => setImmediate()));
    const end = now() + SLICE_MS;
    do {
      const step = signal?.aborted ? work.return(undefined) : work.next();
      if (step.done) return step.value;
      if (step.value) await step.value;
    } while (now() < end);
  }
}

/** What `promise` gives or throws, for work that runs in slices. */
export function* awaited<Value>(promise: Promise<Value>): Work<Value> {
  let outcome = (): Value => {
    throw new Error("Work that waits must run in slices");
  };
  yield promise.then(
    (value) => void (outcome = () => value),
    (error: unknown) =>
      void (outcome = () => {
        throw error;
      }),
  );
  return outcome();
}

/** Runs `work` to its end without a pause. */
export function atOnce<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Hands `items` to `take` in batches, with a pause between one and the next. */
export function* inBatches<Item>(
  items: readonly Item[],
  take: (batch: readonly Item[]) => void,
  size = BATCH,
): Work {
  if (items.length <= size) return take(items);
  for (let start = 0; start < items.length; start += size) {
    take(items.slice(start, start + size));
    yield;
  }
}

/**
 * Keeps the runs of a task apart. Each call resolves when a run that began after it has ended, and
 * the calls made during one run share the next.
 */
export function oneAtATime(task: () => Promise<void>): () => Promise<void> {
  let last = Promise.resolve();
  let isQueued = false;
  const start = (): Promise<void> => {
    isQueued = false;
    return task();
  };
  return () => {
    if (!isQueued) last = last.then(start, start);
    isQueued = true;
    return last;
  };
}
