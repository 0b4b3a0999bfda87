import assert from "node:assert/strict";
import { EventEmitter } from "node:events";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join, sep } from "node:path";
import { afterEach, describe, it } from "mocha";
import { NO_RULE } from "../../server/disk/ignore/scope.js";
import { Directory } from "../../server/disk/scan/directory.js";
import { Watches } from "../../server/disk/watch/watches.js";
import { makeTree, until, writeTree } from "../support/trees.js";

// macOS and Windows watch this way. On Linux, Node imitates it.
describe("one recursive watch for a whole root", () => {
  const { watch } = fs;
  const dirty = new Set();
  let watches;

  /** Watches a new root whose index holds a/b, and returns its path. */
  async function start() {
    const root = new Directory(undefined, "", makeTree(["a/b/", "ignored/"]), true, NO_RULE);
    const all = [root];
    for (const name of ["a", "b"]) {
      const parent = all.at(-1);
      all.push(new Directory(parent, name, join(parent.path, name), false, NO_RULE));
      parent.children = new Map([[name, all.at(-1)]]);
    }
    const events = { onDirty: (at) => dirty.add(at.name), onBurst() {}, onExhausted: assert.fail };
    watches = new Watches("native", events, true);
    for (const directory of all) watches.add(directory);
    await watches.start();
    dirty.clear();
    return root.path;
  }

  afterEach(() => {
    watches.close();
    fs.watch = watch;
    syncBuiltinESMExports();
  });

  it("tells which directory has changed, and nothing of those that are not indexed", async () => {
    writeTree(await start(), ["ignored/file", "a/b/file"]);
    await until(() => dirty.has("b"));
    assert.equal(dirty.has(""), false);
  });

  it("takes a path with a leading separator, as Windows gives from a drive's top", async () => {
    let report;
    fs.watch = (_path, _options, listener) => {
      report = listener;
      return Object.assign(new EventEmitter(), { close() {} });
    };
    syncBuiltinESMExports();
    await start();
    for (const path of ["file", join("a", "b", "file")]) report("rename", sep + path);
    assert.deepEqual([...dirty], ["", "b"]);
  });
});
