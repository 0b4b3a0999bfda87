import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { startServer } from "../support/client.js";
import { makeTree } from "../support/trees.js";
import { FFF_PROGRAM } from "./fff.js";
import { median, printTable, timed } from "./figures.js";
import { singlingQueries } from "./queries.js";

const RUNS = 7;
/** The first keeps the index, and the second the compiled code. */
export const WARMING_RUNS = 2;

/** Spawn to a complete index, and peak memory then and after some typing, each in a new process. */
export async function run(root, { paths, seed }) {
  const keystrokes = singlingQueries(paths, 1, seed).flatMap(({ query }) =>
    [...query].map((_, index) => query.slice(0, index + 1)),
  );
  const home = makeTree();
  const starts = [
    () => startNamefirst(root, home),
    () => startNamefirst(root),
    () => startFff(root),
  ];
  for (let round = 0; round < WARMING_RUNS; round++) await measure(starts[0], []);
  const samples = starts.map(() => []);
  for (let round = 0; round < RUNS; round++) {
    // Memory varies little, and on a large tree the peer's typing takes long.
    const typed = round === 0 ? keystrokes : [];
    for (const [index, start] of starts.entries()) samples[index].push(await measure(start, typed));
  }
  const row = (title, figure) => {
    const [later, first, fff] = samples.map(figure);
    return [title, later, first, fff, later / fff, first / fff];
  };
  const medianOf = (field) => (runs) => median(runs.map((figures) => figures[field]));
  printTable(`Start-up, median of ${RUNS}`, [
    ["", "later start", "first start", "fff", "later × fff", "first × fff"],
    row("spawn to a checked, complete index, ms", medianOf("time")),
    row("peak memory then, MB", medianOf("indexed")),
    row(`peak memory after ${keystrokes.length} keystrokes, MB`, ([{ used }]) => used),
  ]);
}

async function measure(start, keystrokes) {
  let finder;
  const time = await timed(async () => (finder = await start()));
  const indexed = peakMegabytes(finder.pid);
  for (const query of keystrokes) await finder.find(query);
  const used = peakMegabytes(finder.pid);
  await finder.close();
  return { time, indexed, used };
}

/** Without `home` it gets a new one, and so an empty cache. */
async function startNamefirst(root, home) {
  const client = await startServer({ root, home });
  const find = (query) => client.command("find", { query });
  // An answer waits for the scan, but not for long.
  while ((await client.command("find", { query: "", limit: 1 })).indexing);
  return { pid: client.process.pid, find, close: () => client.stop() };
}

export async function startFff(root) {
  const child = spawn(process.execPath, [FFF_PROGRAM, root], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  if ((await lines.next()).done) throw new Error("fff did not start");
  const find = (query) => {
    child.stdin.write(`${query}\n`);
    return lines.next();
  };
  const close = () => {
    child.stdin.end();
    return once(child, "close");
  };
  return { pid: child.pid, find, close };
}

/** Only Linux tells another process's peak. */
function peakMegabytes(pid) {
  const status = `/proc/${pid}/status`;
  return existsSync(status) ? /VmHWM:\s*(\d+)/.exec(readFileSync(status, "utf8"))[1] / 1024 : NaN;
}
