import { median, printTable, timed } from "./figures.js";
import { namefirst } from "./finders.js";
import { seededRandom } from "./queries.js";

const PER_KIND = 12;
const SHOWN = 12;

/** Queries built to be slow: each is sent whole, with nothing typed before it to narrow the search. */
export function slowQueries(paths, seed) {
  const random = seededRandom(seed);
  const pick = (items) => items[random(items.length)];
  const several = (make, joint) =>
    Array.from({ length: pick([2, 3, 4, 6, 12, 40, 200]) }, make).join(joint);
  const letters = (count) => Array.from({ length: count }, () => pick("eeitrsdnacou")).join("");
  const segment = () => pick(pick(paths).split("/"));
  const slipped = (word) => word.slice(0, 2) + letters(1) + word.slice(3);
  const someOf = (text, count) => {
    const places = Array.from({ length: count }, () => random(text.length));
    return [...text].filter((_, at) => places.includes(at)).join("");
  };
  /** Many files have all of these words. */
  const wordsIn = (text, joint) => several(() => someOf(text, 1 + random(3)), joint);
  const kinds = {
    "words of one directory": () => wordsIn(pick(paths).split("/")[0], " "),
    "words of one path": () => wordsIn(pick(paths).replaceAll("/", ""), " "),
    operators: () => several(() => pick(["'", "!^", "!*"]) + someOf(pick(paths), 2), " "),
    "many globs": () => several(() => `!*{${letters(2)},${letters(2)}}*{${letters(1)},c}*`, " "),
    "globs of directories": () => several(() => `!**/*${letters(1)}*${letters(1)}*/**`, " "),
    "common letters": () => several(() => letters(2), ""),
    "short words": () => several(() => letters(1 + random(3)), " "),
    "short segments": () => several(() => letters(1 + random(2)), "/"),
    "paths with slips": () => pick(paths).split("/").map(slipped).join(pick("/ ")),
    "words with slips": () => several(() => slipped(segment().slice(0, 5)), " "),
    "qualified names": () => several(() => letters(1 + random(3)), pick([".", "::"])),
    globs: () => several(() => `**/*${letters(1)}*`, "/"),
    alternatives: () => `*{${several(() => letters(2), ",")}}*/**/*{${letters(1)},${letters(1)}}*q`,
    exclusions: () => `${several(() => `!${letters(4)}`, " ")} ${pick(["!e", "e", "q$"])}`,
  };
  return Object.entries(kinds).flatMap(([kind, make]) =>
    Array.from({ length: PER_KIND }, () => ({ kind, query: make().slice(0, 1024) })),
  );
}

/** How long one query can hold up the next keystroke. Each counts with the median of three rounds. */
export async function run(root, { paths, seed }) {
  const queries = slowQueries(paths, seed).map((query) => ({ ...query, times: [] }));
  const finder = await namefirst(root);
  for (let round = 0; round < 3; round++) {
    for (const { query, times } of queries) times.push(await timed(() => finder.find(query)));
  }
  await finder.close();
  const rows = queries.map(({ kind, query, times }) => [kind, query.slice(0, 50), median(times)]);
  printTable(`The slowest of ${queries.length} queries`, [
    ["Kind", "Query", "ms"],
    ...rows.sort((a, b) => b[2] - a[2]).slice(0, SHOWN),
  ]);
}
