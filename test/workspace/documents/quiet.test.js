import assert from "node:assert/strict";
import { after, before, describe, it } from "mocha";
import { stopServers } from "../../support/client.js";
import { startEditor } from "../../support/editing.js";

const FILES = [
  ".gitignore",
  "a.md",
  "docs/10-routing.md",
  "docs/guide.md",
  "elisp/promise/.gitignore",
  "loader.js",
  "page.go",
  "src/e.go",
  "src/node.js",
  "test/theme.test.js",
];

describe("completion with the default settings", () => {
  let editor;
  before(async () => (editor = await startEditor(FILES)));
  after(stopServers);

  for (const [file, text] of [
    ["README.md", "We should test the guide, e.g. with Node.js. The loader loads a page."],
    ["notes.txt", "Read the guide. Then test routing and/or themes in .js files."],
    ["app.js", "console.log('loader'); // test the loader"],
    ["run.sh", "echo test guide loader"],
    ["ci.yml", "name: test"],
  ]) {
    it(`opens no menu at any letter of: ${text}`, async () => {
      for (const { index } of text.matchAll(/[\w.](?![(')])/g)) {
        const typed = text.slice(0, index + 1);
        assert.deepEqual(await editor.insertions(file, `${typed}$0`), [], typed);
      }
    });
  }

  for (const [file, text] of [
    ...["one, $0", "($0", "`$0"].map((text) => ["README.md", text]),
    ...['f("$0")', 'route("/$0")', 'route("/us$0")'].map((text) => ["app.py", text]),
    ["ci.yml", "name: $0"],
    ["ci.yml", "uses: promise/$0"],
    ["ci.yml", "include:\n- node$0"],
    ["run.sh", "a=$0"],
  ]) {
    it(`opens no menu where nothing calls for a path: ${text}`, async () =>
      assert.deepEqual(await editor.insertions(file, text), []));
  }

  for (const [file, typed, completed] of [
    ["README.md", "see guide.m$0", "see docs/guide.md"],
    ["README.md", "see docs/gu$0", "see docs/guide.md"],
    ["README.md", "see giti..prom$0", "see elisp/promise/.gitignore"],
    ["README.md", "see .giti$0", "see .gitignore"],
    ["README.md", "see routing.m$0", "see docs/10-routing.md"],
    ["README.md", "see node.j$0", "see src/node.js"],
    ["README.md", "[x](gui$0)", "[x](docs/guide.md)"],
    ["app.js", "read('guide.m$0')", "read('docs/guide.md')"],
    ["app.js", "import './loa$0'", "import './loader'"],
  ]) {
    it(`completes ${typed}`, async () =>
      assert.equal(await editor.complete(file, typed), completed));
  }

  for (const [file, typed, completed] of [
    ["README.md", "see gu$0", "see docs/guide.md"],
    ["app.js", "console.log('load$0", "console.log('loader.js"],
    ["app.js", "// see rtng$0", "// see docs/10-routing.md"],
    ["app.js", "guide$0", "docs/guide.md"],
  ]) {
    it(`completes ${typed} only when asked by namefirst.complete`, async () => {
      assert.equal(await editor.complete(file, typed), undefined);
      const { textDocument, position } = editor.open(file, typed);
      const { items } = await editor.client.command("complete", { ...textDocument, position });
      assert.equal(editor.accept(items[0]), completed);
    });
  }
});
