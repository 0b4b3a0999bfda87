import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { afterEach, before, describe, it } from "mocha";
import { withSandbox } from "../../../server/index.js";
import { snapshot } from "../../support/changes.js";
import { makeTree, writeTree } from "../../support/trees.js";

describe("the library's trash", () => {
  const { XDG_DATA_HOME } = process.env;
  before(function () {
    if (process.platform !== "linux") this.skip();
  });
  afterEach(() => Object.assign(process.env, { XDG_DATA_HOME }));

  function setUp(files) {
    const root = makeTree(files);
    const trash = join((process.env.XDG_DATA_HOME = makeTree()), "Trash");
    const discard = (path, options) =>
      withSandbox(root).delete(join(root, path), { trash: true, ...options });
    return { root, trash, discard };
  }

  /** The content of each trashed file, with the path that its record gives. */
  function contentsOf(trash) {
    const rows = fs.readdirSync(join(trash, "info")).map((record) => {
      const path = /^Path=(.*)$/m.exec(fs.readFileSync(join(trash, "info", record), "utf8"))[1];
      const file = join(trash, "files", record.replace(/\.trashinfo$/, ""));
      return [fs.readFileSync(file, "utf8"), decodeURIComponent(path)];
    });
    return Object.fromEntries(rows);
  }

  it("keeps a directory whole, in a private trash, with the record that restores it", async () => {
    const { root, trash, discard } = setUp({ "my d/a.txt": "A", "b.txt": "B" });
    fs.symlinkSync("../b.txt", join(root, "my d/link"));
    await assert.rejects(discard("my d"), { reason: "notEmpty" });
    await discard("my d", { recursive: true });
    assert.deepEqual(snapshot(root), { "b.txt": "B" });
    assert.deepEqual(snapshot(join(trash, "files/my d")), { "a.txt": "A", link: "-> ../b.txt" });
    assert.equal(fs.statSync(trash).mode & 0o777, 0o700);
    const [head, path, date] = fs.readFileSync(`${trash}/info/my d.trashinfo`, "utf8").split("\n");
    assert.deepEqual([head, path], ["[Trash Info]", `Path=${root}/my%20d`]);
    assert.match(date, /^DeletionDate=\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d$/);
  });

  it("replaces nothing in the trash, not even a file that has lost its record", async () => {
    const { root, trash, discard } = setUp();
    writeTree(trash, { "files/orphan": "old" });
    for (const [name, text] of [
      ["a", "1"],
      ["a", "2"],
      ["orphan", "3"],
    ]) {
      writeTree(root, { [name]: text });
      await discard(name);
    }
    assert.deepEqual(contentsOf(trash), { 1: `${root}/a`, 2: `${root}/a`, 3: `${root}/orphan` });
    assert.equal(fs.readFileSync(join(trash, "files/orphan"), "utf8"), "old");
  });

  it("records any name, however long or odd", async () => {
    const names = ["é".repeat(127), "a\nPath=b", "100% #1?.txt", "-rf", "😀".repeat(63)];
    const { root, trash, discard } = setUp(Object.fromEntries(names.map((n, at) => [n, `${at}`])));
    for (const name of names) await discard(name);
    assert.deepEqual(contentsOf(trash), { ...names.map((name) => join(root, name)) });
  });

  it("takes a link, and not what it leads to", async () => {
    const { root, trash, discard } = setUp({ "d/a.txt": "A" });
    fs.symlinkSync("d", join(root, "link"));
    await discard("link");
    assert.deepEqual(snapshot(root), { d: "/", "d/a.txt": "A" });
    assert.deepEqual(snapshot(join(trash, "files")), { link: "-> d" });
  });

  it("deletes nothing where there is no trash", async () => {
    const { root, trash, discard } = setUp({ "a.txt": "A" });
    fs.writeFileSync(trash, "");
    await assert.rejects(discard("a.txt"), {
      reason: "noTrash",
      message: /Trash.*not a directory/,
    });
    assert.deepEqual(snapshot(root), { "a.txt": "A" });
  });
});
