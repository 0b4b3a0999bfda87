import assert from "node:assert/strict";
import * as fs from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, beforeEach, describe, it } from "mocha";
import {
  cacheDirectory,
  readCached,
  readCachedAhead,
  writeCached,
} from "../../server/disk/cache.js";
import { inSlices } from "../../server/disk/slices.js";
import { makeTree } from "../support/trees.js";

const DAY_MS = 24 * 3600_000;
const partsOf = (texts) => texts.map((text) => Buffer.from(text));
const write = (key, ...texts) => inSlices(writeCached("index", key, partsOf(texts)));

/** Both ways of reading must agree. */
async function read(key) {
  const ahead = readCachedAhead("index", key, 1);
  const rest = await ahead?.rest;
  const parts = readCached("index", key);
  assert.deepEqual(rest && [...ahead.first, ...rest], parts);
  return parts?.map(String);
}

describe("the cache", () => {
  const { XDG_CACHE_HOME } = process.env;
  let shelf;
  const files = () => fs.readdirSync(shelf).map((name) => join(shelf, name));
  const age = (path, days) => fs.utimesSync(path, new Date(), new Date(Date.now() - days * DAY_MS));

  beforeEach(() => {
    process.env.XDG_CACHE_HOME = makeTree();
    shelf = join(cacheDirectory(), "index");
  });
  afterEach(() => Object.assign(process.env, { XDG_CACHE_HOME }));

  it("is in the platform's place", () => {
    const local = join(homedir(), "local");
    assert.equal(cacheDirectory({}, "linux"), join(homedir(), ".cache/namefirst"));
    assert.equal(cacheDirectory({ XDG_CACHE_HOME: "x" }, "linux"), cacheDirectory({}, "linux"));
    assert.equal(cacheDirectory({}, "darwin"), join(homedir(), "Library/Caches/namefirst"));
    assert.equal(cacheDirectory({ LOCALAPPDATA: local }, "win32"), join(local, "namefirst/cache"));
  });

  it("gives back what was last kept under a key", async () => {
    const large = "x".repeat(3_000_001);
    await write("a", "old");
    await write("a", "one", "", large);
    assert.deepEqual(await read("a"), ["one", "", large]);
    assert.equal(await read("b"), undefined);
  });

  it("is readable by its owner alone", async () => {
    await write("a", "one");
    const modes = [cacheDirectory(), shelf, ...files()].map((at) => fs.statSync(at).mode & 0o777);
    assert.deepEqual(modes, [0o700, 0o700, 0o600]);
  });

  it("takes no file of another key or build for its own", async () => {
    await write("a", "one");
    const [first] = files();
    await write("b", "two");
    fs.renameSync(
      first,
      files().find((path) => path !== first),
    );
    assert.equal(await read("b"), undefined);
  });

  it("notices any damage", async () => {
    await write("a", "one", "two".repeat(20));
    const [path] = files();
    const whole = fs.readFileSync(path);
    const place = fc.nat(whole.length - 1);
    const damaged = fc.oneof(
      place.map((end) => whole.subarray(0, end)),
      fc.uint8Array({ minLength: 1 }).map((more) => Buffer.concat([whole, more])),
      fc.uint8Array({ size: "large" }),
      fc
        .tuple(place, fc.integer({ min: 1, max: 255 }))
        .map(([at, bits]) => whole.map((byte, index) => (index === at ? byte ^ bits : byte))),
    );
    const property = fc.asyncProperty(damaged, async (bytes) => {
      fs.writeFileSync(path, bytes);
      assert.equal(await read("a"), undefined);
    });
    const { SEED = 1, RUNS = 400 } = process.env;
    await fc.assert(property, { seed: Number(SEED), numRuns: Number(RUNS) });
  });

  it("holds one whole file after two wrote at once", async () => {
    const writers = ["first", "second"].map((text) =>
      writeCached("index", "a", partsOf([text, text, text])),
    );
    while (writers.filter((writer) => !writer.next().done).length > 0);
    assert.deepEqual(await read("a"), ["second", "second", "second"]);
    assert.equal(files().length, 1);
  });

  it("is as it was after a write that was stopped", async () => {
    await write("a", "old");
    const writer = writeCached("index", "a", partsOf(["new", "new"]));
    writer.next();
    assert.deepEqual(await read("a"), ["old"]);
    writer.return();
    assert.deepEqual([await read("a"), files().length], [["old"], 1]);
  });

  it("forgets what was not used for a month, and old drafts", async () => {
    for (const key of ["used", "unused"]) await write(key, key);
    for (const path of files()) age(path, 31);
    fs.writeFileSync(join(shelf, "left.tmp"), "");
    age(join(shelf, "left.tmp"), 1);
    await read("used");
    await write("new", "new");
    assert.deepEqual([await read("used"), await read("unused")], [["used"], undefined]);
    assert.equal(files().length, 2);
  });

  it("is bounded in bytes and in files, and what was used longest ago goes", async () => {
    await write("a", "one");
    const plant = (name, megabytes, days) => {
      fs.writeFileSync(join(shelf, name), "");
      fs.truncateSync(join(shelf, name), megabytes * 2 ** 20);
      age(join(shelf, name), days);
    };
    plant("newer", 300, 1);
    plant("older", 300, 2);
    for (let number = 0; number < 300; number++) plant(`small${number}`, 0, 3);
    await write("b", "two");
    const has = (name) => fs.existsSync(join(shelf, name));
    assert.deepEqual([has("newer"), has("older"), files().length], [true, false, 256]);
    assert.deepEqual(await read("a"), ["one"]);
  });

  it("does without a place to write", async () => {
    fs.writeFileSync(cacheDirectory(), "");
    await write("a", "one");
    assert.equal(await read("a"), undefined);
  });
});
