// What cannot be timed or asked for through the server. test/lsp/features/ has the rest.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { describe, it } from "mocha";
import { withSandbox } from "../../../server/disk/changes/sandbox.ts";
import { stat } from "../../../server/disk/stat.ts";
import { makeTreeOnAnotherDevice, snapshot } from "../../support/changes.js";
import { makeTree, writeTree } from "../../support/trees.js";
import { makeUnprivilegedTree, unprivileged } from "../../support/unprivileged.js";

/** A signal that runs `act` once, at the first look after `isDue` has come true. */
function signalThatActs(isDue, act) {
  const controller = new AbortController();
  const { signal } = controller;
  let hasActed = false;
  signal.throwIfAborted = () => {
    if (!hasActed && (hasActed = isDue())) act(controller);
    AbortSignal.prototype.throwIfAborted.call(signal);
  };
  return signal;
}

/** Whether a copy into `directory` has got as far as `path`. */
const draftHolds = (directory, path) => () =>
  Object.keys(snapshot(directory)).some(
    (found) => found.replace(/^\.namefirst-[^/]*/, "draft") === join("draft", path),
  );

describe("work on a directory", () => {
  const FILES = ["d/a", "d/b", "d/c", "d/e/f"];
  const abortedWhen = (isDue) => signalThatActs(isDue, (controller) => controller.abort());

  it("stops summing when it is aborted", async () => {
    let looks = 0;
    const signal = abortedWhen(() => ++looks === 3);
    await assert.rejects(stat(makeTree(FILES), { signal }), { name: "AbortError" });
  });

  it("leaves nothing of a copy that is aborted", async () => {
    const root = makeTree(FILES);
    const isInMidWork = () => Object.keys(snapshot(root)).some((path) => /^x\/.*\/a$/.test(path));
    const options = { recursive: true, signal: abortedWhen(isInMidWork) };
    const copying = withSandbox(root).copy(join(root, "d"), join(root, "x/y"), options);
    await assert.rejects(copying, { name: "AbortError" });
    assert.deepEqual(fs.readdirSync(root), ["d"]);
  });

  it("leaves nothing of a copy when the process exits", () => {
    const root = makeTree(FILES);
    const script = `
      import { readdirSync } from "node:fs";
      import { withSandbox } from "${new URL("../../../server/disk/changes/sandbox.ts", import.meta.url)}";
      const root = process.argv[1];
      const hasBegun = () => readdirSync(root, { recursive: true }).some((path) => /^\\..*.a$/.test(path));
      const signal = { throwIfAborted: () => hasBegun() && process.exit(7) };
      await withSandbox(root).copy(root + "/d", root + "/x", { recursive: true, signal });`;
    const flags = ["--import=tsx", "--input-type=module"];
    const { status } = spawnSync(process.execPath, [...flags, "-e", script, root]);
    assert.deepEqual([status, fs.readdirSync(root)], [7, ["d"]]);
  });

  it("does not replace a directory that someone fills during a copy", async () => {
    const root = makeTree(["empty/", "target/"]);
    const signal = signalThatActs(draftHolds(root, ""), () => writeTree(root, ["target/theirs"]));
    const options = { overwrite: true, signal };
    const copying = withSandbox(root).copy(join(root, "empty"), join(root, "target"), options);
    await assert.rejects(copying, { reason: "notEmpty" });
    assert.deepEqual(snapshot(root), { empty: "/", target: "/", "target/theirs": "" });
  });

  it("keeps what is saved in the source during a move across devices", async function () {
    const here = makeTree({ "d/a": "old", "d/b": "B", "d/e/f": "F" });
    const there = makeTreeOnAnotherDevice() ?? this.skip();
    const saved = { "d/a": "newer", "d/added": "new" };
    const signal = signalThatActs(draftHolds(there, "e/f"), () => writeTree(here, saved));
    const moving = withSandbox([here, there]).move(join(here, "d"), join(there, "d"), { signal });
    await assert.rejects(moving, /the copy is in place.*d\/a" changed while it was being copied/);
    assert.deepEqual(snapshot(here), { d: "/", ...saved });
    assert.deepEqual(snapshot(join(there, "d")), { a: "old", b: "B", e: "/", "e/f": "F" });
  });
});

describe("a move across devices", () => {
  async function move(here, there, path) {
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    await withSandbox([here, there]).move(join(here, path), join(there, path), { onWarning });
    return warnings;
  }

  it("keeps hard links within what it moves, and says when it parts one", async function () {
    const here = makeTree({ "d/a": "A", "e/b": "B" });
    const there = makeTreeOnAnotherDevice() ?? this.skip();
    fs.linkSync(join(here, "d/a"), join(here, "d/twin"));
    fs.linkSync(join(here, "e/b"), join(here, "stays"));
    assert.deepEqual(await move(here, there, "d"), []);
    assert.equal(fs.statSync(join(there, "d/a")).ino, fs.statSync(join(there, "d/twin")).ino);
    assert.match((await move(here, there, "e")).join(), /^".*e\/b" is parted from its hard links/);
    assert.deepEqual(snapshot(here), { stays: "B" });
  });

  it("keeps owners, and the modes that a change of owner clears", async function () {
    if (process.getuid?.() !== 0) this.skip();
    const here = makeTree({ "d/a": "A" });
    const there = makeTreeOnAnotherDevice() ?? this.skip();
    fs.symlinkSync("a", join(here, "d/link"));
    const paths = ["d", "d/a", "d/link"];
    for (const path of paths) fs.lchownSync(join(here, path), 1234, 5678);
    fs.chmodSync(join(here, "d/a"), 0o4750);
    const attributes = (root) =>
      paths.map((path) => fs.lstatSync(join(root, path))).map((s) => [s.uid, s.gid, s.mode]);
    const before = attributes(here);
    assert.deepEqual(await move(here, there, "d"), []);
    assert.deepEqual(attributes(there), before);
  });

  it("says so when it may not keep the owner", async function () {
    if (process.getuid?.() !== 0) this.skip();
    const here = makeUnprivilegedTree({ a: "A" });
    const there = makeTreeOnAnotherDevice() ?? this.skip();
    fs.chmodSync(there, 0o777);
    fs.chownSync(join(here, "a"), 1234, 5678);
    fs.chmodSync(join(here, "a"), 0o4755);
    process.seteuid(unprivileged.uid);
    const warnings = await move(here, there, "a").finally(() => process.seteuid(0));
    assert.match(warnings.join(), /a" could not keep its owner/);
    assert.equal(fs.statSync(join(there, "a")).mode & 0o7777, 0o755);
  });
});

describe("a sandbox", () => {
  it("keeps the mode of a file that it replaces by an empty one", async () => {
    for (const mode of [0o600, 0o777]) {
      const path = join(makeTree({ secret: "old" }), "secret");
      fs.chmodSync(path, mode);
      await withSandbox(dirname(path)).create(path, { overwrite: true });
      assert.deepEqual([fs.statSync(path).mode & 0o777, fs.statSync(path).size], [mode, 0]);
    }
  });

  it("does not overwrite a file that someone else makes during a copy", async () => {
    const root = makeTree({ a: "ours" });
    const signal = signalThatActs(draftHolds(root, ""), () => writeTree(root, { b: "theirs" }));
    const copying = withSandbox(root).copy(join(root, "a"), join(root, "b"), { signal });
    await assert.rejects(copying, { reason: "exists" });
    assert.deepEqual(snapshot(root), { a: "ours", b: "theirs" });
  });

  it("drops a change that is aborted before its turn", async () => {
    const root = makeTree({ a: "A" });
    const [files, controller] = [withSandbox(root), new AbortController()];
    const [a, b, c] = ["a", "b", "c"].map((name) => join(root, name));
    const { signal } = controller;
    const changes = [
      files.copy(a, b),
      files.create(c, { signal }),
      files.move(a, c, { signal }),
      files.delete(a, { signal }),
    ];
    controller.abort();
    const failures = (await Promise.allSettled(changes)).map(({ reason }) => reason?.name);
    assert.deepEqual(failures, [undefined, "AbortError", "AbortError", "AbortError"]);
    assert.deepEqual(snapshot(root), { a: "A", b: "A" });
  });

  it("never takes an empty path for the current directory", async () => {
    assert.throws(() => withSandbox(""), /empty string/);
    await assert.rejects(withSandbox(makeTree()).delete(""), /"" is no path/);
  });
});
