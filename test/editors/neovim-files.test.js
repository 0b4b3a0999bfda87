import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "mocha";
import { eventually, makeTree, writeTree } from "../support/trees.js";
import {
  holds,
  inEachNeovim,
  isAt,
  lists,
  listsFirst,
  nvim,
  read,
  root,
  startIndexed,
} from "./neovim-suite.js";

inEachNeovim("project commands", () => {
  it("goes to the related file and back", async () => {
    await startIndexed();
    await nvim.keys(":edit src/util.ts<CR>:NamefirstRelated<CR>");
    await isAt("src/util.test.ts");
    await nvim.keys(":NamefirstRelated<CR>");
    await isAt("src/util.ts");
  });

  it("offers a choice of several related files", async () => {
    writeTree(root, ["src/util.css"]);
    await startIndexed();
    await nvim.keys(":edit src/util.ts<CR>:NamefirstRelated<CR>");
    await nvim.shows(/Type number/);
    await nvim.keys(`${/(\d): util\.css {2}src/.exec(nvim.screen)[1]}<CR>`);
    await isAt("src/util.css");
  });

  it("creates the file just typed", async () => {
    await startIndexed();
    await nvim.keys(":NamefirstFind<CR>new dir/50%#.md<M-n>");
    await isAt("new dir/50%#.md");
    await nvim.keys(":NamefirstFind<CR>./beside.md<M-n>");
    await isAt("new dir/beside.md");
    assert.equal(read("new dir/50%#.md") + read("new dir/beside.md"), "");
  });

  it("renames a file, whose buffer follows with its unsaved changes", async () => {
    await startIndexed();
    await nvim.keys(":edit notes/install.md<CR>ounsaved<Esc>:NamefirstFind install<CR><M-r>");
    await nvim.shows(/Rename to: notes\/install\.md/);
    await nvim.keys("<C-u>install %.txt<CR>");
    await nvim.shows(/change 1 place/);
    await nvim.keys("y");
    await listsFirst("install %.txt");
    await nvim.keys("<Esc>");
    await isAt("install %.txt");
    await nvim.has("[&modified, &filetype, len(getbufinfo())]", [1, "text", 1]);
    assert.equal(read("install %.txt"), "# Installing\n");
    await nvim.keys("o[x](gui<C-x><C-u>");
    await holds("# Installing", "unsaved", "[x](docs/guide.md");
    await nvim.keys("<Esc>u:write<CR>");
    await eventually(() => assert.equal(read("install %.txt"), "# Installing\nunsaved\n"));
    assert.ok(!existsSync(join(root, "notes/install.md")));
  });

  it("renames a directory, and the buffers below it follow", async () => {
    await startIndexed();
    await nvim.keys(":edit x/lib/n.txt<CR>A!<Esc>:NamefirstFindDirectory x/lib<CR><M-r>");
    await nvim.shows(/Rename to: x\/lib/);
    await nvim.keys("rary<CR>");
    await listsFirst("library  x");
    await nvim.keys("<Esc>");
    await isAt("x/library/n.txt");
    await holds("x!");
  });

  it("loses no unsaved change to a delete, or to a rename onto its buffer", async () => {
    await startIndexed();
    await nvim.keys(":edit notes/install.md<CR>A!<Esc>:NamefirstFind install<CR><M-d>");
    await nvim.shows(/Move notes\/install\.md to the trash\?/);
    await nvim.keys("y");
    await lists("No match");
    await nvim.keys("<C-u>guide<M-r>");
    await nvim.shows(/Rename to: docs\/guide\.md/);
    await nvim.keys("<C-u>notes/install.md<CR>");
    await nvim.shows(/namefirst: notes\/install\.md is open with unsaved changes/);
    await holds("# Installing!");
    assert.ok(existsSync(join(root, "docs/guide.md")));
  });

  it("copies a file, but not over another", async () => {
    await startIndexed();
    await nvim.keys(":NamefirstFind install<CR><M-c>");
    await nvim.shows(/Copy to: /);
    await nvim.keys("<C-u>docs/<CR>");
    await lists("install.md..docs", "install.md..notes");
    assert.equal(read("docs/install.md"), "# Installing\n");
    await nvim.keys("<M-c>");
    await nvim.shows(/Copy to: /);
    await nvim.keys("<C-u>src/util.ts<CR>");
    await nvim.shows(/namefirst: src\/util\.ts already exists/);
    assert.equal(read("src/util.ts"), "export {};\n");
  });

  it("deletes a file only after a yes", async () => {
    await startIndexed();
    await nvim.keys(":edit a\\|b<CR>:NamefirstFind<CR>a|b<M-d>");
    await nvim.shows(/Move a\|b to the trash\?/);
    await nvim.keys("n");
    await nvim.has("mode()", "i");
    await lists("a|b");
    assert.equal(read("a|b"), "odd\n");
    await nvim.keys("<M-d>");
    await nvim.shows(/Move a\|b to the trash\?/);
    await nvim.keys("y");
    await lists("No match");
    assert.ok(!existsSync(join(root, "a|b")));
    await nvim.keys("<Esc>");
    await nvim.has("[mode(), bufname()]", ["n", ""]);
  });

  it("deletes into the trash", async () => {
    await startIndexed();
    await nvim.keys(":NamefirstFind install<CR><M-d>");
    await nvim.shows(/to the trash\?/);
    await nvim.keys("y");
    await lists("No match");
    const trashed = join(nvim.home, "data/Trash/files/install.md");
    assert.equal(readFileSync(trashed, "utf8"), "# Installing\n");
  });

  it("says that a delete is final when the trash is off", async () => {
    await startIndexed({ init: 'require("namefirst").setup({ trash = false })' });
    await nvim.keys(":NamefirstFind install<CR><M-d>");
    await nvim.shows(/Delete notes\/install\.md\? This is final\./);
    await nvim.keys("y");
    await lists("No match");
    assert.ok(!existsSync(join(nvim.home, "data/Trash")));
  });

  it("asks again where there is no trash", async () => {
    await startIndexed({ home: makeTree(["data/Trash"]) });
    await nvim.keys(":NamefirstFind install<CR><M-d>");
    await nvim.shows(/to the trash\?/);
    await nvim.keys("y");
    await nvim.shows(/There is no trash here\. Delete notes\/install\.md\? This is final\./);
    assert.equal(read("notes/install.md"), "# Installing\n");
    await nvim.keys("y");
    await lists("No match");
  });
});
