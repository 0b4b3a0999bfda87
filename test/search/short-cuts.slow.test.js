import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { standingsInOrder } from "../../server/search/context/standings.ts";
import { Search } from "../../server/search/search.ts";
import { catalogOf, entriesOf, filesFor } from "../support/catalogs.js";

const numRuns = Number(process.env.NAMEFIRST_PROPERTY_RUNS ?? 150);
const word = fc.constantFrom(..."user card list order test dts Intel usb core 64".split(" "));
const joined = (items, joint, maxLength) =>
  fc.array(items, { minLength: 1, maxLength }).map((parts) => parts.join(joint));

describe("the search's short cuts", function () {
  this.timeout(Math.max(60_000, numRuns * 400));
  const paths = fc.sample(joined(joined(word, "_", 2), "/", 4), { seed: 1, numRuns: 300 });
  const catalog = catalogOf(paths.map((path) => `${path}.c`));
  const [files, directories] = ["file", "directory"].map((kind) => entriesOf(catalog, kind));

  const piece = fc.tuple(word, fc.integer({ min: 1, max: 5 }), fc.constantFrom("", "", "/", " "));
  const text = fc
    .array(piece, { minLength: 1, maxLength: 4 })
    .map((pieces) => pieces.map(([whole, cut, joint]) => whole.slice(0, cut) + joint).join(""));
  /** What is asked in place of a keystroke: the same text in another case, or from another place. */
  const variant = fc.record({
    prefix: fc.constantFrom("", "", "", "/", "./"),
    isUpper: fc.constantFrom(false, false, false, true),
    current: fc.constantFrom(catalog.roots[0], directories[0].id),
  });
  const story = fc.record({
    text,
    variants: fc.array(variant, { minLength: 1, maxLength: 2 }),
    limit: fc.constantFrom(1, 3, 10, 30),
    visited: fc.shuffledSubarray(files, { maxLength: 20 }),
  });

  function answer(search, typed, { current }, standings, limit) {
    const query = search.parse(typed, "full", "..");
    const origins = { anywhere: [], root: catalog.roots }[query.origin] ?? [current];
    const request = { query, origins, standings, limit, offset: 0, separator: ".." };
    const { matches } = search.run({ ...request, kinds: ["file"] });
    return matches.map(({ id, rank }) => [catalog.pathOf("file", id), rank]);
  }

  it("give the head of what a new search with no limit gives, whatever was asked before", () => {
    const property = fc.property(story, ({ text, variants, limit, visited }) => {
      const search = new Search(catalog);
      const standings = standingsInOrder(visited.map(({ id }) => id));
      for (let length = 1; length <= text.length; length++) {
        const variant = variants[length % variants.length];
        const start = text.slice(0, length);
        const typed = variant.prefix + (variant.isUpper ? start.toUpperCase() : start);
        const all = answer(new Search(catalog), typed, variant, standings, files.length);
        assert.deepEqual(answer(search, typed, variant, standings, limit), all.slice(0, limit));
      }
    });
    fc.assert(property, { seed: 1, numRuns: numRuns * 2 });
  });

  it("look at paths while a page is full of names that are only a little worse", () => {
    const names = Array.from({ length: 60 }, (_, number) => `scxhedcxore_${number}.c`);
    const search = new Search(catalogOf([...names, "sched/core.c"]));
    const [{ id }] = filesFor(search, "schedcore");
    assert.equal(search.catalog.pathOf("file", id), "sched/core.c");
  });
});
