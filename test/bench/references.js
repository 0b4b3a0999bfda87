import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { startServer, uriOf } from "../support/client.js";
import { offsetOf } from "../support/editing.js";
import { median, percentile, printTable } from "./figures.js";

/**
 * Scores completion and definition on paths that authors wrote. `file` has a JSON row on each line,
 * `{project, file, line, character, kind, path, typed, target}`, and `clones` a folder for each project.
 */
export async function run(file, clones, { verbose }) {
  const bytes = readFileSync(file);
  const lines = (file.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().trim().split("\n");
  const outcomes = [];
  for (const [project, rows] of grouped(lines.map(JSON.parse), "project")) {
    const root = resolve(clones, project.split("/").at(-1));
    if (!existsSync(root)) throw new Error(`${project} is not checked out in ${root}`);
    const client = await startServer({ root, settings: { visitOnOpen: false } });
    await client.indexed();
    for (const row of rows) {
      const outcome = { ...row, ...(await attempt(client, root, row)) };
      if (verbose) report(outcome);
      outcomes.push(outcome);
    }
    await client.stop();
  }
  for (const key of ["kind", "project"]) {
    printTable(`Paths that authors wrote, by ${key}`, [
      ["", "Count", "First row", "First three", "Followed"],
      ...[...grouped(outcomes, key), ["all", outcomes]].map(figuresOf),
    ]);
  }
  const times = outcomes.map(({ time }) => time);
  printTable("The first completion in a document just opened, in ms", [
    ["median", "p95"],
    [median(times), percentile(times, 0.95)],
  ]);
}

async function attempt(client, root, { file, line, character, path, typed }) {
  const text = readFileSync(join(root, file), "utf8");
  const start = offsetOf(text, { line, character });
  if (!text.startsWith(path, start)) throw new Error(`${file}:${line + 1} does not hold ${path}`);
  const textDocument = { uri: uriOf(root, file) };
  const at = (length) => ({ textDocument, position: { line, character: character + length } });

  client.open(textDocument.uri, text, "");
  const [place] = (await client.request("textDocument/definition", at(path.length >> 1))) ?? [];
  client.notify("textDocument/didClose", { textDocument });

  const erased = text.slice(0, start) + typed + text.slice(start + path.length);
  client.open(textDocument.uri, erased, "");
  const began = performance.now();
  const { items } = await client.request("textDocument/completion", at(typed.length));
  const time = performance.now() - began;
  client.notify("textDocument/didClose", { textDocument });

  const restores = ({ textEdit: { range, newText } }) => {
    const [from, to] = [range.start, range.end].map((end) => start + end.character - character);
    return erased.slice(0, from) + newText + erased.slice(to) === text;
  };
  const followed = place && fileURLToPath(place.uri).slice(root.length + 1);
  const first = items[0]?.textEdit.newText;
  return { rank: items.slice(0, 3).findIndex(restores), first, followed, time };
}

function report({ project, file, line, kind, path, typed, target, rank, first, followed }) {
  const place = `${project} ${file}:${line + 1} (${kind})`;
  if (rank !== 0)
    console.log(`${place}: ${typed} gives ${first}, not ${path} [${rank + 1 || "-"}]`);
  if (followed !== target) console.log(`${place}: ${path} leads to ${followed}, not ${target}`);
}

function figuresOf([name, outcomes]) {
  const share = (test) => `${((100 * outcomes.filter(test).length) / outcomes.length).toFixed(1)}%`;
  return [
    name,
    String(outcomes.length),
    share(({ rank }) => rank === 0),
    share(({ rank }) => rank >= 0),
    share(({ followed, target }) => followed === target),
  ];
}

function grouped(rows, key) {
  const groups = new Map(rows.map((row) => [row[key], []]));
  for (const row of rows) groups.get(row[key]).push(row);
  return groups;
}
