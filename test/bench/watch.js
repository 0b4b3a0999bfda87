import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { startServer } from "../support/client.js";
import { makeRepository, until } from "../support/trees.js";
import { longestRequest, median, percentile, printTable, timed } from "./figures.js";

const CHANGES = 40;
const IDLE_MS = 30_000;
const BURST_FILES = 20_000;
const MAKE_BURST = `
  const fs = require("node:fs");
  for (let number = 0; number < ${BURST_FILES}; number++) {
    const directory = process.argv[1] + "/" + (number % 2 ? "flat" : Math.floor(number / 100));
    fs.mkdirSync(directory, { recursive: true });
    fs.writeFileSync(directory + "/burst-" + number, "");
  }`;

/** How soon changes show, and what watching costs. It works on a copy of the tree's paths. */
export async function run(_, { paths }) {
  const root = makeRepository(paths);
  const columns = [];
  for (const watcher of ["auto", "polling"]) columns.push(await measure(root, paths, watcher));
  const row = (title, field) => [title, ...columns.map((figures) => figures[field])];
  printTable("Watching", [
    row("", "watcher"),
    row("a change shows, median ms", "change"),
    row("a change shows, p95 ms", "slowChange"),
    row("a fresh answer, median ms", "fresh"),
    row(`idle for ${IDLE_MS / 1000} s, % of a core`, "idle"),
    row("longest request with no burst, ms", "calm"),
    row(`longest request while ${BURST_FILES} files come and go, ms`, "burst"),
    row("caught up after they came, ms", "caughtUp"),
    row("caught up after they came during a stop, ms", "resumed"),
  ]);
}

async function measure(root, paths, watcher) {
  const client = await startServer({ root, settings: { watcher } });
  const [status] = await client.indexed();
  const holds = (files) =>
    until(async () => (await client.command("status")).roots[0].files === files, 120_000);
  // Watches start after the scan, and the first requests run cold.
  await longestRequest(client, setTimeout(3000));

  const changes = [];
  const fresh = [];
  for (let number = 0; number < CHANGES; number++) {
    const directory = dirname(paths[Math.floor((number * paths.length) / CHANGES)]);
    const file = join(root, directory, "just-made");
    writeFileSync(file, "");
    changes.push(await timed(() => holds(status.files + 1)));
    rmSync(file);
    fresh.push(await timed(() => client.command("status", { fresh: true })));
  }

  const busyBefore = busyMilliseconds(client.process.pid);
  await setTimeout(IDLE_MS);
  const idle = (100 * (busyMilliseconds(client.process.pid) - busyBefore)) / IDLE_MS;
  const calm = await longestRequest(client, setTimeout(3000));

  const place = join(root, "burst");
  const come = () => runNode(MAKE_BURST, place);
  const go = () =>
    runNode(`require("node:fs").rmSync(process.argv[1], { recursive: true })`, place);
  let caughtUp;
  const comeAndGo = async () => {
    await come();
    caughtUp = await timed(() => holds(status.files + BURST_FILES));
    await go();
    await holds(status.files);
  };
  const burst = await longestRequest(client, comeAndGo());

  client.process.kill("SIGSTOP");
  await come();
  client.process.kill("SIGCONT");
  const resumed = await timed(() => holds(status.files + BURST_FILES));
  await client.stop();
  await go();
  return {
    watcher: status.watcher,
    change: median(changes),
    slowChange: percentile(changes, 0.95),
    fresh: median(fresh),
    ...{ idle, calm, burst, caughtUp, resumed },
  };
}

async function runNode(script, argument) {
  const child = spawn(process.execPath, ["--eval", script, argument], { stdio: "inherit" });
  const [code] = await once(child, "close");
  if (code !== 0) throw new Error(`The burst ended with code ${code}`);
}

/** The time that all of a process's threads have run. Only Linux tells it. */
function busyMilliseconds(pid) {
  const threads = `/proc/${pid}/task`;
  if (!existsSync(threads)) return NaN;
  return readdirSync(threads)
    .map((thread) => parseInt(readFileSync(join(threads, thread, "schedstat"), "utf8")) / 1e6)
    .reduce((sum, time) => sum + time);
}
