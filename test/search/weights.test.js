import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "mocha";
import { Likelihood } from "../../server/search/context/likelihood.ts";
import { Search } from "../../server/search/search.ts";
import { WEIGHTS } from "../../server/search/context/weights.ts";
import { catalogOf } from "../support/catalogs.js";

const MINUTE = 60_000;
const mine = (...paths) => Object.assign(paths, { isOwn: true });
const often = (...paths) => Array(5).fill(paths);

/** What each weight's comment describes. Commits are the latest first. */
const EXAMPLES = {
  together: { commits: [...often("parts.ts"), ...often("lexer.ts", "parser.ts")] },
  near: { commits: [...often("db/parts.ts"), ["ui/a/parser.ts"]] },
  lately: { commits: often("parts.ts"), visits: { "parser.ts": 10 * MINUTE } },
  related: {},
  uncommitted: { commits: [["parts.ts"]], uncommitted: ["parser.ts"] },
  beside: { commits: [...Array(4000).fill(["ui/new/busy.ts"]), ["ui/old/parts.ts"]] },
  changed: { commits: [["parser.ts"], ["parts.ts"]] },
  own: { commits: [["parts.ts"], mine("parser.ts")] },
  visited: { visits: { "parser.ts": 7 * 24 * 60 * MINUTE } },
  neighbours: { commits: often("ui/menu.ts") },
};

function ranked(paths, current, { commits = [], visits = {}, uncommitted = [] }) {
  const all = [...new Set([...paths, ...commits.flat(), ...(current ? [current] : [])])];
  const catalog = catalogOf(all);
  const search = new Search(catalog);
  const idOf = (path) => catalog.lookUp("file", catalog.roots[0], path);
  let end = 0;
  const columns = {
    authors: Int32Array.from(commits, ({ isOwn }) => (isOwn ? 0 : 1)),
    starts: Int32Array.from([0, ...commits.map(({ length }) => (end += length))]),
    files: Int32Array.from(commits.flat(), (path) => all.indexOf(path)),
  };
  const { standings } = new Likelihood(catalog, search.facts.currentOrder(), {
    currentFile: current && idOf(current),
    related: paths
      .filter((path) => /test/.test(path))
      .map((path) => ({ file: idOf(path), topics: 0 })),
    visits: Object.entries(visits).map(([path, age]) => ({ file: idOf(path), age })),
    uncommitted: uncommitted.map(idOf),
    logs: [{ commits: columns, ids: Int32Array.from(all, idOf), worth: 1 }],
  });
  const query = search.parse("par", "full", "..");
  const request = { query, kinds: ["file"], separator: "..", offset: 0, limit: 9, origins: [] };
  const { matches } = search.run({ ...request, standings });
  return matches.map(({ id }) => catalog.pathOf("file", id)).filter((path) => path !== current);
}

describe("the weights", () => {
  const policy = readFileSync(
    new URL("../../server/search/context/weights.ts", import.meta.url),
    "utf8",
  );

  for (const [signal, weight] of Object.entries(WEIGHTS)) {
    const [, comment] = new RegExp(String.raw`/\*\* (.*) \*/\s+${signal}:`).exec(policy);

    it(`${signal}: ${comment}`, () => {
      const named = [...comment.matchAll(/`([^`]+\.ts)`/g)].map(([, path]) => path);
      const current = comment.startsWith("From") ? named.shift() : undefined;
      assert.deepEqual(ranked(named, current, EXAMPLES[signal]), named);
      try {
        WEIGHTS[signal] = 0;
        assert.deepEqual(ranked(named, current, EXAMPLES[signal]), named.toReversed());
      } finally {
        WEIGHTS[signal] = weight;
      }
    });
  }
});
