import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { it } from "mocha";
import { commitAll, eventually, git, writeTree } from "../support/trees.js";
import {
  attached,
  holds,
  inEachNeovim,
  isAt,
  listsFirst,
  lua,
  nvim,
  quickfixHas,
  read,
  root,
  startIndexed,
  TSCONFIG,
  WITH_SMALL_SERVER,
  WITH_TYPESCRIPT,
} from "./neovim-suite.js";

/** Renames from the picker, up to the question. */
async function rename(query, to, command = "NamefirstFind") {
  await nvim.keys(`:${command} ${query}<CR><M-r>`);
  await nvim.shows(/Rename to: /);
  await nvim.keys(`<C-u>${to}<CR>`);
}

async function answer(question, key) {
  await nvim.shows(question);
  await nvim.keys(key);
}

function commit(files) {
  writeTree(root, files);
  commitAll(root);
}

const changes = () => git(root, "status", "--porcelain");
const openBuffers = "sort(map(getbufinfo(), 'bufname(v:val.bufnr)'))";

inEachNeovim("paths that follow a file", () => {
  it("lists the references to this file, in unsaved text too", async () => {
    await startIndexed();
    await nvim.keys(":edit docs/guide.md<CR>ié [a](../notes/install.md)<Esc>");
    await nvim.keys(":hide edit notes/install.md<CR>:NamefirstReferences<CR>");
    await quickfixHas("docs/guide.md:1:8", "docs/links.txt:1:1");
    await nvim.keys(":wincmd p | edit src/util.test.ts<CR>:NamefirstReferences<CR>");
    await nvim.shows(/nothing refers to src\/util\.test\.ts/);
  });

  it("renames beside typescript-language-server, undoes that, and applies a quick fix", async () => {
    commit({
      "tsconfig.json": TSCONFIG,
      "src/app.ts": 'import "./util";\n',
      "src/closed.ts": 'import "./util";\n',
      "README.md": "[u](src/util.ts) and [i](notes/install.md)\n",
    });
    await startIndexed({ init: WITH_TYPESCRIPT });
    await nvim.keys(":edit src/app.ts<CR>");
    await attached("other");
    await rename("src/util.ts", "src/lib/tools.ts");
    await answer(/^Rename, and change 3 places in 3 files\?/m, "y");
    await nvim.has("&filetype", "namefirst");
    assert.equal(read("src/app.ts"), 'import "./lib/tools";\n');
    assert.equal(read("src/closed.ts"), 'import "./lib/tools";\n');
    assert.equal(read("README.md"), "[u](src/lib/tools.ts) and [i](notes/install.md)\n");
    await nvim.keys("<Esc>:NamefirstUndoRename<CR>");
    await nvim.shows(/src\/util\.ts is back/);
    await holds('import "./util";');
    assert.equal(changes(), "");

    git(root, "mv", "notes/install.md", "docs/install.md");
    await nvim.keys(":edit README.md<CR>");
    await nvim.has(lua("#vim.diagnostic.get(0)"), 1);
    await nvim.keys(":lua vim.lsp.buf.code_action()<CR>");
    await answer(/1: Change to docs\/install\.md/, "1<CR>");
    await holds("[u](src/util.ts) and [i](docs/install.md)");
    await nvim.has(lua("#vim.diagnostic.get(0)"), 0);
  });

  it("joins another server's edits with ours, in its columns, and tells it the news", async () => {
    commit({ "names.ts": '/* é😀 */ OLD; import "./src/util";\n' });
    await startIndexed({ init: WITH_SMALL_SERVER });
    await nvim.keys(":edit src/util.ts<CR>");
    await attached("other");
    await nvim.keys(":NamefirstRename<CR>");
    await answer(/Rename to: src\/util\.ts/, "<C-u>tools.ts<CR>");
    await answer(/change 2 places in 1 file\?/, "y");
    await isAt("tools.ts");
    assert.equal(read("names.ts"), '/* é😀 */ NEW; import "./tools";\n');
    await eventually(() => assert.match(read("renamed"), /\/tools\.ts$/));
  });

  it("keeps unsaved text unsaved, and every other byte of a closed file", async () => {
    const texts = (name) => ({
      "dos.md": `\ufeff[a](notes/${name})\r\nend`,
      "mixed.md": `café [a](notes/${name})\r\nmixed\n`,
    });
    commit(texts("install.md"));
    await startIndexed();
    await nvim.keys(":edit docs/links.txt<CR>Omine<Esc>");
    await rename("notes/install", "notes/setup.md");
    await answer(/change 3 places in 3 files\?/, "y");
    await nvim.has("&filetype", "namefirst");
    await nvim.keys("<Esc>");
    await holds("mine", "../notes/setup.md");
    assert.equal(read("docs/links.txt"), "../notes/install.md\n");
    for (const [path, text] of Object.entries(texts("setup.md"))) assert.equal(read(path), text);
    await nvim.has(openBuffers, ["docs/links.txt"]);
    await nvim.keys("u");
    await holds("mine", "../notes/install.md");
  });

  it("changes nothing on No, and no text on Rename only", async () => {
    await startIndexed();
    await rename("notes/install", "setup.md");
    await answer(/change 1 place in 1 file\?/, "n");
    await listsFirst("install.md  notes");
    assert.equal(changes(), "");
    await nvim.keys("<Esc>");
    await rename("notes/install", "setup.md");
    await answer(/change 1 place in 1 file\?/, "r");
    await eventually(() => assert.equal(changes(), " D notes/install.md\n?? setup.md\n"));
  });

  it("moves a directory, lists what is doubtful, and undoes it around a later change", async () => {
    commit({
      "notes/install.md": "[g](../docs/guide.md)\n",
      Makefile: "all:\n\tcat notes/*.md\n",
    });
    await startIndexed();
    await nvim.keys(":badd notes/install.md<CR>");
    await rename("notes", "x/memos", "NamefirstFindDirectory");
    await answer(/change 2 places in 2 files\?/, "y");
    await quickfixHas("Makefile:2:6");
    assert.equal(read("x/memos/install.md"), "[g](../../docs/guide.md)\n");
    await nvim.keys(":cclose | edit docs/links.txt<CR>Olater<Esc>:NamefirstUndoRename<CR>");
    await answer(/change 2 places in 2 files\?/, "y");
    await holds("later", "../notes/install.md");
    await eventually(() => assert.equal(read("notes/install.md"), "[g](../docs/guide.md)\n"));
    assert.ok(!existsSync(join(root, "x/memos")));
    await nvim.keys(":cclose | hide buffer install<CR>A!<Esc>:write<CR>");
    await eventually(() => assert.equal(read("notes/install.md"), "[g](../docs/guide.md)!\n"));
    await nvim.has("&filetype", "markdown");
  });

  it("names a file that it could not update", async () => {
    await startIndexed();
    await nvim.keys(":edit docs/links.txt | setlocal nomodifiable<CR>");
    await rename("notes/install", "setup.md");
    await answer(/change 1 place/, "y");
    await nvim.shows(/renamed, but could not update docs\/links\.txt \(.*modifiable/);
  });
});
