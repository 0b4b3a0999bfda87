import { setTimeout } from "node:timers/promises";
import { startServer, uriOf } from "../support/client.js";
import { makeTree } from "../support/trees.js";
import { median, printTable, timed } from "./figures.js";

const FILES = 200_000;
const PAUSE_MS = 60;

/** Types a name in a directory of 200,000 files. The tree that is given plays no part. */
export async function run() {
  const root = makeTree(Array.from({ length: FILES }, (_, index) => `data/row-${index}.csv`));
  const rows = [];
  for (const [name, exclude] of [
    ["Indexed", []],
    ["Ignored", ["data"]],
  ]) {
    const client = await startServer({ root, settings: { exclude } });
    await client.indexed();
    const uri = uriOf(root, "a.py");
    const times = [];
    for (const path of ["row-123456.csv", "r9999c", "row-7.csv"]) {
      for (let length = 0; length <= path.length; length++) {
        const text = `open("./data/${path.slice(0, length)}`;
        client.open(uri, `${text}")`, "python");
        const params = { textDocument: { uri }, position: { line: 0, character: text.length } };
        times.push(await timed(() => client.request("textDocument/completion", params)));
        await setTimeout(PAUSE_MS);
      }
    }
    rows.push([name, times[0], median(times), Math.max(...times)]);
    await client.stop();
  }
  printTable("Completion in a directory of 200,000 files, in ms", [
    ["", "first", "median", "longest"],
    ...rows,
  ]);
}
