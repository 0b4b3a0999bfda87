// Times `namefirst.references` beside `git grep -l` for the name, and a keystroke meanwhile.
// Usage: node test/bench/referrers.js REPOSITORY FILE...
import { spawnSync } from "node:child_process";
import { basename, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { startServer, uriOf } from "../support/client.js";
import { median, printTable, timed } from "./figures.js";

const TURNS = Number(process.env.TURNS ?? 3);
const KEYSTROKE_MS = 100;

const [root, ...files] = process.argv.slice(2);
const client = await startServer({ root: resolve(root) });
await client.indexed();
const rows = [];
for (const file of files) {
  const [ours, theirs, keystrokes] = [[], [], [0]];
  let found;
  for (let turn = 0; turn < TURNS; turn++) {
    theirs.push(
      await timed(() => spawnSync("git", ["grep", "-lF", basename(file)], { cwd: root })),
    );
    const search = timed(
      async () => (found = await client.command("references", { uri: uriOf(resolve(root), file) })),
    );
    while ((await Promise.race([search, setTimeout(KEYSTROKE_MS)])) === undefined) {
      keystrokes.push(await timed(() => client.paths("makef")));
    }
    ours.push(await search);
  }
  rows.push([
    file,
    String(found.length),
    median(ours),
    median(theirs),
    median(ours) / median(theirs),
    Math.max(...keystrokes),
  ]);
}
await client.stop();
printTable("Who refers to a file, median, in ms", [
  ["File", "Places", "namefirst", "git grep -l", "Ratio", "Slowest keystroke"],
  ...rows,
]);
