// An editor that quits, or a terminal that closes, ends the process in mid-work, and then no
// `finally` runs.

const SIGNALS = ["SIGTERM", "SIGHUP", "SIGINT"] as const;

/** Outermost first. */
const lastActs = new Set<() => void>();

/** Runs `lastAct`, which is synchronous, if the process ends during `work`. */
export async function ifCutShort<Result>(
  lastAct: () => void,
  work: () => Promise<Result>,
): Promise<Result> {
  if (lastActs.size === 0) {
    process.on("exit", runLastActs);
    for (const signal of SIGNALS) process.prependOnceListener(signal, endBy);
  }
  lastActs.add(lastAct);
  try {
    return await work();
  } finally {
    lastActs.delete(lastAct);
    if (lastActs.size === 0) {
      process.off("exit", runLastActs);
      for (const signal of SIGNALS) process.off(signal, endBy);
    }
  }
}

function endBy(signal: NodeJS.Signals): void {
  // A program that listens for the signal decides for itself whether to end.
  if (process.listenerCount(signal) > 0) return;
  // A terminal's signal often comes twice, and the second must not break in.
  const hold = (): void => {};
  process.on(signal, hold);
  runLastActs();
  process.off(signal, hold);
  // Windows can receive SIGHUP, but not send it.
  process.kill(process.pid, process.platform === "win32" ? "SIGTERM" : signal);
}

function runLastActs(): void {
  for (const lastAct of [...lastActs].reverse()) {
    try {
      lastAct();
    } catch {
      // Nobody is left to tell. What stays has a draft's name, and the next start reports it.
    }
  }
}
