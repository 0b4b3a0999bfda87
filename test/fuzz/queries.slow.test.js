import assert from "node:assert/strict";
import fc from "fast-check";
import { after, before, describe, it } from "mocha";
import { openIndex } from "../../server/index.ts";
import { PathList } from "../../server/search/list.ts";
import { assertLinear, runs, textOf } from "../support/fuzz.js";
import { makeTree } from "../support/trees.js";

const PIECES = [
  ..."!'^$*?{},[]()#L:/\\. \"~1ab\n\0\u0301\ud83dßİ",
  ...["..", "../", "./", "**/", "{a,b}", "src/", "index", ".ts", ":12", "git:", "file:///"],
];
const PATHS = ["src", "src/a", "b b", "[...id]", "é/ß", `${"a".repeat(40)}/`.repeat(8)].flatMap(
  (directory) => ["index.ts", "a.b", "İ🙂", "ab".repeat(30)].map((name) => `${directory}/${name}`),
);
const STYLE = { separator: "..", reverse: true };

describe("fuzzed queries", () => {
  let index;
  before(async () => (index = await openIndex(makeTree(PATHS))));
  after(() => index.close());
  const list = new PathList(PATHS);

  function ask(query) {
    const found = index.find(query, { kind: "any", limit: 10 });
    return [found.entries, list.filter(query, 10, STYLE).entries];
  }

  it("list nothing twice, and mark only what is in a label or a detail", () => {
    const property = fc.property(textOf(PIECES, 12), (query) => {
      for (const entries of ask(query)) {
        assert.equal(new Set(entries.map(({ path }) => path)).size, entries.length);
        for (const entry of entries) {
          for (const part of ["label", "detail"]) {
            const bounds = [0, ...entry[`${part}Matches`].flat(), entry[part].length];
            assert.ok(bounds.every((bound, at) => at === 0 || bounds[at - 1] <= bound));
          }
        }
      }
    });
    fc.assert(property, runs());
  });

  it("take time in proportion, up to the longest that is allowed", () => {
    assertLinear(PIECES, ask, { length: 1024, share: 0.4 });
  });
});
