import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { describe, it } from "mocha";
import { Search } from "../../../server/search/search.ts";
import { WarmUp } from "../../../server/workspace/finding/warm-up.ts";
import { catalogOf, filesFor } from "../../support/catalogs.js";

/** `counts` gets the number of files that each of its queries finds. */
function warmUpFor(files, afterEach = () => {}) {
  const catalog = catalogOf(Array.from({ length: files }, (_, at) => `dir${at % 9}/file${at}.c`));
  const search = new Search(catalog);
  const counts = [];
  const warmUp = new WarmUp(catalog, {
    find: ({ query }) => afterEach(counts.push(filesFor(search, query).length)),
  });
  return { warmUp, counts };
}

describe("the warm-up", () => {
  it("runs queries that find files, once", async () => {
    const { warmUp, counts } = warmUpFor(10_000);
    await warmUp.start();
    const first = [...counts];
    assert.ok(first.length > 0 && !first.includes(0));
    await warmUp.start();
    assert.deepEqual(counts, first);
  });

  it("leaves a small project alone", async () => {
    const { warmUp, counts } = warmUpFor(100);
    await warmUp.start();
    assert.deepEqual(counts, []);
  });

  it("gives way to the user's typing, and goes on after it", async () => {
    let typing;
    const { warmUp, counts } = warmUpFor(10_000, (count) => {
      if (count > 1) return;
      warmUp.giveWay();
      typing = setTimeout(20).then(() => counts.length);
    });
    await warmUp.start();
    assert.equal(await typing, 1);
    assert.ok(counts.length > 1);
  });
});
