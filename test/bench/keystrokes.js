import { median, percentile, printTable } from "./figures.js";
import { hopelessQueries, singlingQueries } from "./queries.js";
import { startTypist } from "./typist.js";

/** As people type. Between two keys the processor sleeps, and its caches go cold. */
export function run(root, tree) {
  return compare(root, tree, { names: ["namefirst", "fff"], pause: 60, queriesPerKind: 10 });
}

/** Types each query into each finder in turn, a key at a time, from its first query on. */
export async function compare(root, { paths, seed }, { names, pause, queriesPerKind }) {
  const queries = [
    ...singlingQueries(paths, queriesPerKind, seed),
    ...hopelessQueries(queriesPerKind, seed),
  ];
  const kinds = [...new Set(queries.map(({ kind }) => kind))];
  // The kinds take turns, so that none has the cold start to itself.
  const mixed = queries.map((query, index) => ({ ...query, turn: index % queriesPerKind }));
  mixed.sort((a, b) => a.turn - b.turn);

  const typists = [];
  for (const name of names) typists.push(await startTypist(name, { root, paths }));
  const samples = typists.map(() => []);
  for (const { kind, query } of mixed) {
    for (const [index, typist] of typists.entries()) {
      for (const time of await typist.type(query, pause)) samples[index].push({ kind, time });
    }
  }
  for (const typist of typists) await typist.close();

  for (const [title, figure] of [
    ["median", median],
    ["p95", (times) => percentile(times, 0.95)],
  ]) {
    const row = (name, keep) => {
      const [ours, ...peers] = samples.map((all) =>
        figure(all.filter(keep).map(({ time }) => time)),
      );
      return [name, ours, ...peers, ...peers.map((peer) => ours / peer)];
    };
    printTable(`Keystroke, ${title}, in ms (${samples[0].length} keys, ${pause} ms apart)`, [
      ["Query", ...names, ...names.slice(1).map((name) => `× ${name}`)],
      row("all", () => true),
      ...kinds.map((name) => row(name, ({ kind }) => kind === name)),
      ...(title === "median" ? [row("cold first query", (_, index) => index === 0)] : []),
    ]);
  }
}
