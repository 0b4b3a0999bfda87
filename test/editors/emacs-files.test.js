import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, beforeEach, describe, it } from "mocha";
import { makeRepository, makeTree, writeTree } from "../support/trees.js";
import { startEmacs, stopEmacs } from "./emacs/driver.js";

// What is the same in every front end. The keys of each are in emacs-picker.test.js.
describe("Emacs: acting on files", () => {
  let emacs;
  const inTree = (path) => join(emacs.root, path);
  const textOf = (path) => readFileSync(inTree(path), "utf8");

  before(async () => {
    const root = makeRepository({
      "README.md": "",
      "src/app.ts": "",
      "test/app.test.ts": "",
      "box/inner.txt": "",
      "one.txt": "one",
      "two.txt": "two",
      "mover.txt": "",
      "stayer.txt": "",
      "junk/first.txt": "first",
      "junk/second.txt": "",
      "junk/third.txt": "",
      "bin/saved.txt": "",
      "bin/edited.txt": "",
      "a|b $(x)\n.txt": "odd",
    });
    emacs = await startEmacs({ root });
  });
  after(stopEmacs);
  beforeEach(() => emacs.visit("README.md"));
  afterEach(() => emacs.reset());

  it("goes to the test and back", async () => {
    await emacs.visit("src/app.ts");
    await emacs.command("namefirst-find-related");
    await emacs.opens("test/app.test.ts");
    await emacs.command("namefirst-find-related");
    await emacs.opens("src/app.ts");
  });

  it("says when no file is related", async () => {
    await emacs.command("namefirst-find-related");
    await emacs.shows(/No file is related to README\.md/);
  });

  it("opens in another window", async () => {
    await emacs.command("namefirst-find-file-other-window");
    await emacs.type("app.ts\r");
    await emacs.opens("src/app.ts");
    await emacs.has("(buffer-name (window-buffer (next-window)))", "README.md");
  });

  it("inserts a path from the root after C-u", async () => {
    await emacs.visit("src/app.ts");
    await emacs.press("C-u");
    await emacs.command("namefirst-insert-path");
    await emacs.type("app.test\r");
    await emacs.hasText("test/app.test.ts");
  });

  it("creates beside the current file after ./, and a directory before a final /", async () => {
    await emacs.visit("src/app.ts");
    await emacs.type("\x03f./beside.ts\x03\x0e");
    await emacs.opens("src/beside.ts");
    await emacs.type("\x03fnew/place/\x03\x0e");
    await emacs.opens("new/place");
    assert.ok(statSync(inTree("new/place")).isDirectory());
  });

  it("renames a directory, and the buffers below it follow", async () => {
    await emacs.visit("box/inner.txt");
    await emacs.type("unsaved");
    await emacs.command("namefirst-find-directory");
    await emacs.type("box\x03\x12");
    await emacs.answer(/Rename box to:/, "crate");
    await emacs.opens("crate/inner.txt");
    await emacs.hasText("unsaved");
    assert.ok(!existsSync(inTree("box")));
  });

  it("moves into a directory, and the buffer stays unmodified", async () => {
    await emacs.visit("mover.txt");
    await emacs.type("\x03fmover\x03\x12");
    await emacs.answer(/Rename mover\.txt to:/, "src");
    await emacs.opens("src/mover.txt");
    await emacs.has("(buffer-modified-p)", null);
  });

  it("overwrites only after a confirmation", async () => {
    for (const [reply, outcome, text] of [
      ["no", /Nothing was changed/, "two"],
      ["yes", /Copied to two\.txt/, "one"],
    ]) {
      await emacs.type("\x03fone.txt\x03\x03");
      await emacs.answer(/Copy one\.txt to:/, "two.txt");
      await emacs.answer(/Overwrite two\.txt\?/, reply);
      await emacs.shows(outcome);
      assert.equal(textOf("two.txt"), text);
    }
  });

  it("shows the refusal to leave the project, and the buffer stays", async () => {
    const outside = join(makeTree(), "stayer.txt");
    await emacs.visit("stayer.txt");
    await emacs.type("\x03fstayer\x03\x12");
    await emacs.answer(/Rename stayer\.txt to:/, outside);
    await emacs.shows(/outside/);
    await emacs.opens("stayer.txt");
    assert.ok(existsSync(inTree("stayer.txt")) && !existsSync(outside));
  });

  it("takes an odd name for text", async () => {
    await emacs.type("\x03fa|b\x03\x12");
    await emacs.shows(/Rename a\|b \$\(x\)\^J\.txt to:/);
    await emacs.type("%s#\r");
    await emacs.shows(/Renamed to a\|b \$\(x\)\^J\.txt%s#/);
    assert.equal(textOf("a|b $(x)\n.txt%s#"), "odd");
  });

  it("deletes a directory and its saved buffers, but keeps unsaved work", async () => {
    await emacs.visit("bin/saved.txt");
    await emacs.visit("bin/edited.txt");
    await emacs.type("unsaved");
    await emacs.command("namefirst-find-directory");
    await emacs.type("bin\x03\x04");
    await emacs.answer(/Delete bin and all in it\?/, "yes");
    await emacs.shows(/Deleted bin/);
    assert.ok(!existsSync(inTree("bin")));
    await emacs.has(`(and (get-buffer "saved.txt") t)`, null);
    await emacs.hasText("unsaved");
  });

  async function deleteWith(settings, name) {
    await emacs.eval(`(progn (setq ${settings}) t)`);
    await emacs.type(`\x03f${name}\x03\x04`);
  }
  const inTrash = (path) => join(emacs.home, ".local/share/Trash", path);

  it("deletes to the trash when Emacs is set to", async () => {
    await deleteWith("delete-by-moving-to-trash t", "first");
    await emacs.answer(/Move junk\/first\.txt to the trash\?/, "yes");
    await emacs.shows(/Moved junk\/first\.txt to the trash/);
    assert.ok(!existsSync(inTree("junk/first.txt")));
    assert.equal(readFileSync(inTrash("files/first.txt"), "utf8"), "first");
    assert.match(readFileSync(inTrash("info/first.txt.trashinfo"), "utf8"), /junk\/first\.txt/);
  });

  it("lets its own setting overrule that", async () => {
    await deleteWith("delete-by-moving-to-trash t namefirst-trash nil", "second");
    await emacs.answer(/Delete junk\/second\.txt\? +This is final/, "yes");
    await emacs.shows(/Deleted junk\/second\.txt/);
    assert.ok(!existsSync(inTree("junk/second.txt")) && !existsSync(inTrash("files/second.txt")));
  });

  it("asks again where there is no trash", async () => {
    rmSync(inTrash(""), { recursive: true, force: true });
    writeTree(emacs.home, [".local/share/Trash"]);
    await deleteWith("delete-by-moving-to-trash nil namefirst-trash t", "third");
    await emacs.answer(/Move junk\/third\.txt to the trash\?/, "yes");
    await emacs.answer(/No trash can take it\. +Delete junk\/third\.txt\? +This is final/, "no");
    await emacs.shows(/Nothing was changed/);
    assert.ok(existsSync(inTree("junk/third.txt")));
  });
});
