import assert from "node:assert/strict";
import { setImmediate } from "node:timers/promises";
import { describe, it } from "mocha";
import { Children } from "../../server/disk/children.ts";
import { matchingChildren } from "../../server/text/name-matching.ts";
import { makeTree, writeTree } from "../support/trees.js";

describe("a crowded directory", () => {
  it("is answered for at once, and then read to its end and kept up to date", async () => {
    const names = Array.from({ length: 5000 }, (_, index) => `f${index}`);
    const root = makeTree(names);
    const children = new Children();
    const whenThereAre = async (count) => {
      while ((await children.of(root)).length !== count) await setImmediate();
      return children.of(root);
    };
    assert.ok((await children.of(root)).length < names.length);
    const best = matchingChildren(await whenThereAre(5000), "f", () => true, 200);
    assert.deepEqual(
      best.map(({ name }) => name),
      names.sort().slice(0, 200),
    );
    writeTree(root, ["new"]);
    assert.ok((await whenThereAre(5001)).some(({ name }) => name === "new"));
  });
});
