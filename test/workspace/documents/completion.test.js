import assert from "node:assert/strict";
import { join, sep } from "node:path";
import { after, before, describe, it } from "mocha";
import { stopServers, uriOf } from "../../support/client.js";
import { startEditor } from "../../support/editing.js";
import { makeTree, writeTree } from "../../support/trees.js";

const FILES = {
  ...Object.fromEntries(
    [
      ".cfg/a.ini",
      "assets/logo.png",
      "build/output.bin",
      "docs/guide.md",
      "docs/overview.md",
      "elisp/promise/.gitignore",
      "include/config.h",
      "lib/__init__.py",
      "notes/install.md",
      "notes/my note.md",
      "null",
      "odd/it's.txt",
      "odd/price $5 #1 100%.txt",
      "odd/[slug] (copy).txt",
      "odd/{braces}.txt",
      "scripts/deploy.sh",
      "src/.cfg/b.ini",
      "src/app.ts",
      "src/index.ts",
      "src/my docs/one.txt",
      "src/my docs/two.txt",
      "src/reactor.ts",
      "src/top-bar.json",
      "src/ui/button.tsx",
      "src/user.ts",
      "src/util.ts",
      "src/widgets/list.ts",
      "top-bar.js",
    ].map((path) => [path, ""]),
  ),
  ".gitignore": "build/\n",
};

const NOTHING = undefined;
const TYPING = { context: { triggerKind: 2, triggerCharacter: "/" } };

describe("completion", () => {
  let editor;
  // Bare words reach the most places with this setting. quiet.test.js has the default.
  const settings = { completion: { bareWords: "prose" } };
  before(async () => (editor = await startEditor(FILES, { settings })));
  after(stopServers);

  function table(title, rows) {
    describe(title, () => {
      for (const [file, before, after] of rows) {
        it(`${file}: ${JSON.stringify(before)}`, async () => {
          assert.equal(await editor.complete(file, before), after);
        });
      }
    });
  }

  table("by name", [
    ["docs/guide.md", "[setup](inst$0)", "[setup](../notes/install.md)"],
    ["docs/guide.md", "[x](my$0)", "[x](../notes/my%20note.md)"],
    ["docs/guide.md", "[x](over$0)", "[x](overview.md)"],
    ["docs/guide.md", "[x](./inst$0)", "[x](../notes/install.md)"],
    ["docs/guide.md", "[x](/inst$0)", "[x](/notes/install.md)"],
    ["docs/guide.md", "see giti..prom$0", "see elisp/promise/.gitignore"],
    ["docs/guide.md", "see prom/giti$0", "see elisp/promise/.gitignore"],
    ["docs/guide.md", "see instal$0.", "see notes/install.md."],
    ["docs/guide.md", "(see `instal$0`)", "(see `notes/install.md`)"],
    ["src/app.ts", 'readFile("./top-b$0")', 'readFile("./top-bar.json")'],
    ["src/app.ts", 'readFile("instal$0")', 'readFile("notes/install.md")'],
    ["src/app.ts", 'readFile("install.$0")', 'readFile("notes/install.md")'],
    ["src/app.ts", 'readFile("./instal$0")', 'readFile("../notes/install.md")'],
    ["src/app.ts", 'import b from "./butt$0"', 'import b from "./ui/button"'],
    ["src/app.ts", "// see giti..prom$0", "// see elisp/promise/.gitignore"],
    ["src/app.ts", "/*\n * see notes/inst$0", "/*\n * see notes/install.md"],
    ["src/app.ts", "// see install.m$0", "// see notes/install.md"],
    ["a.txt", "请见notes/inst$0", "请见notes/install.md"],
    ["a.sh", "cat /notes/i$0", "cat notes/install.md"],
    ["a.unknown", "see instal$0", "see notes/install.md"],
    ["untitled:Untitled-1", "see ./instal$0", "see ./notes/install.md"],
  ]);

  table("by directory", [
    ["a.js", '"./.c$0"', '"./.cfg/"'],
    ["a.js", '"./top-b$0"', '"./top-bar.js"'],
    ["src/app.ts", '"./my d$0"', '"./my docs/"'],
    ["src/app.ts", '"./my docs/$0"', '"./my docs/one.txt"'],
    ["src/app.ts", '"../build/o$0"', '"../build/output.bin"'],
    ["src/app.ts", '"../src/uti$0"', '"../src/util.ts"'],
    ["src/app.ts", '"notes/i$0"', '"notes/install.md"'],
    ["src/app.ts", '"ui/b$0"', '"src/ui/button.tsx"'],
    ["docs/guide.md", "[x](notes/i$0)", "[x](../notes/install.md)"],
    ["docs/guide.md", "[x](../src/my%20docs/t$0)", "[x](../src/my%20docs/two.txt)"],
    ["docs/guide.md", "[x](../src/my docs/t$0)", "[x](../src/my%20docs/two.txt)"],
    ["docs/guide.md", "[x](/assets/$0)", "[x](/assets/logo.png)"],
    ["a.sh", "cat src/my\\ docs/t$0", "cat src/my\\ docs/two.txt"],
    ["a.nix", "source = ./scripts/$0;", "source = ./scripts/deploy.sh;"],
    ["a.json", '"run": "bash scripts/d$0 -v"', '"run": "bash scripts/deploy.sh -v"'],
    ["a.json", '"run": "./top-bar.js notes/i$0"', '"run": "./top-bar.js notes/install.md"'],
  ]);

  table("with the cursor inside a path", [
    ["src/app.ts", '"./ut$0il.ts"', '"./util.ts"'],
    ["src/app.ts", '"./use$0til.ts"', '"./user.ts"'],
    ["src/app.ts", '"./wid$0gets/list.ts"', '"./widgets/list.ts"'],
    ["src/app.ts", '"./my$0 docs/one.txt"', '"./my docs/one.txt"'],
    ["src/app.ts", '"../notes/my$0 note.md"', '"../notes/my note.md"'],
    ["src/app.ts", '"./ut$0 is missing"', '"./util.ts is missing"'],
    ["src/app.ts", "`./ut$0${query}`", "`./util.ts${query}`"],
    ["src/app.ts", 'read("./ut$0, done);', 'read("./util.ts, done);'],
    ["src/app.ts", 'import "./ut$0il?raw"', 'import "./util?raw"'],
    ["docs/guide.md", "[x](inst$0all.md#linux)", "[x](../notes/install.md#linux)"],
    ["docs/guide.md", '[x](inst$0 "Title")', '[x](../notes/install.md "Title")'],
    ["docs/guide.md", "[x](inst$0 and so on", "[x](../notes/install.md and so on"],
    ["a.yaml", "- ./notes/inst$0:/mnt/a", "- ./notes/install.md:/mnt/a"],
    ["docs/guide.md", "at src/ut$0il.ts:12:4", "at src/util.ts:12:4"],
  ]);

  table("in a manifest, from its own directory", [
    ["src/package.json", '"main": "butt$0"', '"main": "ui/button.tsx"'],
    ["src/package.json", '"main": "ui/b$0"', '"main": "ui/button.tsx"'],
    ["src/Makefile", "all: notes/i$0", "all: ../notes/install.md"],
    ["src/.gitignore", "/butt$0", "/ui/button.tsx"],
    ["src/.gitignore", "!/my$0", "!/my\\ docs/"],
    ["src/.gitignore", "notes/inst$0", NOTHING],
  ]);

  const PRICE_URL = "odd/price%20%245%20%231%20100%25.txt";
  table("in each context", [
    ["a.md", "![x](price$0)", `![x](${PRICE_URL})`],
    ["a.md", "[x](<price$0>)", `[x](<${PRICE_URL}>)`],
    ["a.md", "[x]: slug$0", "[x]: odd/%5Bslug%5D%20%28copy%29.txt"],
    ["a.md", "see __ini$0", "see `lib/__init__.py`"],
    ["a.md", '<img src="logo$0">', '<img src="assets/logo.png">'],
    ["a.txt", "see price$0", 'see "odd/price $5 #1 100%.txt"'],
    ["a.txt", "see src/my$0", 'see "src/my docs/'],
    ["a.txt", 'see "src/my docs/t$0', 'see "src/my docs/two.txt'],
    ["docs/a.org", "[[file:slug$0][x]]", "[[file:../odd/\\[slug\\] (copy).txt][x]]"],
    ["docs/a.org", "[[./over$0::12]]", "[[./overview.md::12]]"],
    ["docs/a.html", "<a href='odd/it$0'>", "<a href='../odd/it%27s.txt'>"],
    ["docs/a.html", "<img src=logo$0>", "<img src=../assets/logo.png>"],
    ["src/a.tsx", '<img src="price$0" />', `<img src="../${PRICE_URL}" />`],
    ["src/a.css", "a { background: url(price$0) }", `a { background: url(../${PRICE_URL}) }`],
    ["src/a.css", '@import "logo$0";', '@import "../assets/logo.png";'],
    ["src/a.c", '#include "conf$0"', '#include "config.h"'],
    ["a.sh", "cat price$0", "cat odd/price\\ \\$5\\ \\#1\\ 100%.txt"],
    ["a.sh", 'cat "price$0"', 'cat "odd/price \\$5 #1 100%.txt"'],
    ["a.sh", "cat 'odd/it$0'", "cat 'odd/it'\\''s.txt'"],
    ["a.sh", "run --file=notes/i$0", "run --file=notes/install.md"],
    ["a.mk", "all: odd/pri$0", "all: odd/price\\ $$5\\ \\#1\\ 100%.txt"],
    ["Makefile", "\tcat odd/pri$0", "\tcat odd/price\\ \\$$5\\ \\#1\\ 100%.txt"],
    ["Dockerfile", "COPY notes/my$0 .", NOTHING],
    ["Dockerfile", 'COPY ["notes/my$0", "."]', 'COPY ["notes/my note.md", "."]'],
    ["a.xml", "<a file='odd/it$0'/>", "<a file='odd/it&apos;s.txt'/>"],
    ["docs/a.rst", ".. figure:: logo$0", ".. figure:: ../assets/logo.png"],
    ["docs/a.tex", "\\includegraphics[a]{logo$0}", "\\includegraphics[a]{../assets/logo.png}"],
    ["docs/a.org", "[[/notes/inst$0]]", "[[../notes/install.md]]"],
    ["src/a.dts", '#include "conf$0"', '#include "config.h"'],
    ["docs/a.yaml", "- $ref: inst$0#/a", "- $ref: ../notes/install.md#/a"],
    ["docs/a.json", '{ "$ref": "myno$0" }', '{ "$ref": "../notes/my%20note.md" }'],
    ["a.md", "```sh\ncat notes/my$0", "```sh\ncat notes/my\\ note.md"],
    ["a.md", "```sh\n```\nsee notes/my$0", "```sh\n```\nsee `notes/my note.md`"],
    ["a.org", "#+BEGIN_SRC sh\ncat notes/my$0", "#+BEGIN_SRC sh\ncat notes/my\\ note.md"],
    ["a.sh", 'x="$(cat notes/my$0)"', 'x="$(cat notes/my\\ note.md)"'],
    ["a.yaml", '"a b": notes/my$0', '"a b": notes/my note.md'],
    ["a.org", "see ~instal$0~", "see ~notes/install.md~"],
    ["src/a.rs", 'include_str!("inst$0")', 'include_str!("../notes/install.md")'],
    ["src/a.rb", "require_relative 'inst$0'", "require_relative '../notes/install.md'"],
    ["src/a.dart", "import 'myno$0';", "import '../notes/my%20note.md';"],
    ["src/a.ts", '/// <reference path="uti$0" />', '/// <reference path="util.ts" />'],
    ["a.py", 'open("""instal$0""")', 'open("""notes/install.md""")'],
    ["a.js", "open('odd/it$0')", "open('odd/it\\'s.txt')"],
    ["a.py", 'open(f"brace$0")', 'open(f"odd/{{braces}}.txt")'],
    ["a.py", "open(r'odd/its.t$0')", NOTHING],
    ["a.php", 'open("price$0")', 'open("odd/price \\$5 #1 100%.txt")'],
    ["a.rs", 'fn f<\'a>() { open("instal$0") }', 'fn f<\'a>() { open("notes/install.md") }'],
    ["a.el", '(load "instal$0")', '(load "notes/install.md")'],
    ["a.toml", 'readme = "instal$0"', 'readme = "notes/install.md"'],
    ["a.yaml", "file: notes/my$0 # why", "file: notes/my note.md # why"],
    ["a.yaml", "- price$0", '- "odd/price $5 #1 100%.txt"'],
    ["a.yaml", "file: 'odd/it$0'", "file: 'odd/it''s.txt'"],
    ["a.yaml", "files: [a, slug$0]", 'files: [a, "odd/[slug] (copy).txt"]'],
    ["a.yaml", "file: null$0", 'file: "null"'],
    ["a.yaml", "run: cat notes/my$0", "run: cat notes/my\\ note.md"],
  ]);

  describe("stays quiet", () => {
    const EVERYWHERE = ["a /$0 b", "//$0", "</$0", "user.$0", "https://host/$0"];
    for (const file of ["a.ts", "a.md", "a.html", "a.py", "a.c", "a.sh", "a.yaml", "a.unknown"]) {
      it(`in ${file}, invoked or not`, async () => {
        for (const text of EVERYWHERE) {
          assert.deepEqual(await editor.insertions(file, text), [], text);
          assert.deepEqual(await editor.insertions(file, text, TYPING), [], text);
        }
      });
    }

    table(
      "where no path is meant",
      [
        ["src/app.ts", "const index$0"],
        ["src/app.ts", "const share = src/$0"],
        ["src/app.ts", "total/user$0"],
        ["src/app.ts", "load().$0"],
        ["src/app.ts", "f(...$0)"],
        ["src/app.ts", "// the index$0"],
        ["src/app.ts", "/*$0"],
        ["src/app.ts", 'import "reac$0"'],
        ["src/app.ts", 'import "src/$0"'],
        ["src/app.ts", 'import x from "@scope/ut$0"'],
        ["src/app.ts", 'log("please instal$0")'],
        ["src/app.ts", 'log("instl$0")'],
        ["src/app.ts", 'fetch("https://host/src/$0")'],
        ["src/app.ts", "`${base}/src/$0`"],
        ["src/app.ts", '"text/plain$0"'],
        ["src/app.ts", '"done"$0'],
        ["a.c", "#include <src/$0>"],
        ["a.c", "node->$0"],
        ["a.rs", "for i in giti..prom$0"],
        ["a.html", "<b>x</src$0"],
        ["a.md", "in$0"],
        ["a.md", "instl$0"],
        ["a.md", "n/a$0"],
        ["a.md", "wait...$0"],
        ["a.md", "[x](#inst$0)"],
        ["a.md", "[x](notes/install.md#$0)"],
        ["a.md", "[x](mailto:inst$0)"],
        ["a.md", "[x](//host/$0)"],
        ["a.sh", "instal$0"],
        ["a.sh", "if instal$0"],
        ["a.sh", "cat $top/../$0"],
        ["src/app.ts", '"use$0 strict"'],
        ["src/app.ts", 'case "instal$0":'],
        ["src/app.ts", 'step === "instal$0"'],
        ["src/app.ts", 'base + "/notes/$0"'],
        ["src/app.ts", 'import "../..$0"'],
        ["src/a.tsx", '<a className="butt$0" />'],
        ["a.json", '{ "instal$0": 1 }'],
        ["a.yaml", "instal$0: [a]"],
        ["src/app.ts", 'app.get("/ui/butt$0")'],
        ["src/app.ts", 'name.split("/$0")'],
        ["a.md", "see notes/install.md.$0"],
        ["a.md", "a promise/$0"],
        ["a.yaml", "- instal$0:"],
        ["a.jl", "a ./$0"],
        ["a.go", '\t"ui/butt$0"'],
        ["a.rb", 'require "util$0"'],
        ["a.md", "[x](.$0)"],
        ["a.S", "mov user$0"],
        ["a.md", "<butt$0"],
        ["a.md", "[x](user$0://host)"],
        ["a.md", "```js\nconst index$0"],
      ].map(([file, text]) => [file, text, NOTHING]),
    );
  });

  it("offers files with no word typed only in a link, or when invoked", async () => {
    for (const text of ["see $0", "$0", 'open("$0")']) {
      assert.notDeepEqual(await editor.insertions("a.ts", text), [], text);
      assert.deepEqual(await editor.insertions("a.ts", text, TYPING), [], text);
    }
    assert.notDeepEqual(await editor.insertions("a.md", "[x]($0)", TYPING), []);
  });

  it("lists a directory's children first, and then the project", async () => {
    assert.deepEqual(await editor.insertions("src/app.ts", '"./my docs/$0"'), [
      "./my docs/one.txt",
      "./my docs/two.txt",
    ]);
    const insertions = await editor.insertions("docs/guide.md", "[x](./ov$0)");
    assert.equal(insertions[0], "./overview.md");
    assert.ok((await editor.insertions("docs/guide.md", "[x](./$0)")).includes("../top-bar.js"));
  });

  it("leaves out what editors leave behind, unless that is typed", async () => {
    const other = await startEditor([
      "#index.md#",
      ".#index.md",
      ".index.md.swp",
      "index.md~",
      "index.md",
    ]);
    assert.deepEqual(await other.insertions("a.md", "[f](./$0"), ["./index.md"]);
    assert.deepEqual(await other.insertions("a.py", '"./#ind$0"'), [
      "./#index.md#",
      "./.#index.md",
    ]);
  });

  it("does not offer a directory above the document for its name", async () => {
    assert.ok(!(await editor.insertions("src/ui/a.md", "[x](src$0)")).includes("../"));
  });

  it("completes below the home directory and outside the project", async () => {
    writeTree(editor.client.home, ["papers/first draft.txt"]);
    assert.equal(
      await editor.complete("a.sh", "cat ~/papers/$0"),
      "cat ~/papers/first\\ draft.txt",
    );
    const outside = makeTree(["far.txt"]);
    const typed = outside.replaceAll(sep, "/");
    assert.equal(await editor.complete("a.py", `"${typed}/$0"`), `"${typed}/far.txt"`);
    assert.equal(await editor.complete(uriOf(outside, "a.md"), "[x](far$0)"), "[x](far.txt)");
  });

  it("trusts the editor's language over the extension", async () => {
    const inC = await editor.complete("docs/a.txt", '#include "conf$0"', { languageId: "c" });
    assert.equal(inC, '#include "config.h"');
    const unknown = await editor.complete("a.ts", "const index$0", { languageId: "plaintext" });
    assert.equal(unknown, NOTHING);
  });

  it("favours the kind of file that the syntax asks for", async () => {
    const other = await startEditor(["a/tux/x", "a/tux.c", "a/tux.h", "a/tux.png", "a/tux.ts"]);
    for (const [file, before, after] of [
      ["b.md", "![x](tux$0)", "![x](a/tux.png)"],
      ["b.html", '<script src="tux$0">', '<script src="a/tux.ts">'],
      ["b.c", '#include "tux$0"', '#include "a/tux.h"'],
      ["b.c", '#include "a/tux.$0"', '#include "a/tux.h"'],
      ["b.c", '#include "a/tux.c$0"', '#include "a/tux.c"'],
    ]) {
      assert.equal(await other.complete(file, before), after);
    }
  });

  it("gives items the shape that every client handles", async () => {
    const { isIncomplete, items } = await editor.client.request(
      "textDocument/completion",
      editor.open("a.md", "x [x](giti..prom$0)"),
    );
    assert.equal(isIncomplete, true);
    assert.deepEqual(items[0], {
      label: ".gitignore..promise",
      kind: 17,
      detail: "elisp",
      filterText: "giti..prom",
      sortText: "0000",
      textEdit: {
        range: { start: { line: 0, character: 6 }, end: { line: 0, character: 16 } },
        newText: "elisp/promise/.gitignore",
      },
      data: { path: join(editor.root, "elisp/promise/.gitignore") },
    });
    const { completionProvider } = editor.client.initializeResult.capabilities;
    assert.deepEqual(completionProvider.triggerCharacters, [...new Set(["/", ".", sep])]);
  });

  it("gives no two items one label, ignored namesakes included", async () => {
    const files = { ".gitignore": "/lib/\n", "lib/same.txt": "", "a/lib/same.txt": "" };
    const items = await (await startEditor(files)).items("a.md", "[x](lib/sam$0)");
    assert.equal(new Set(items.map(({ label }) => label)).size, 2);
  });

  it("adds label details for a client that declares them", async () => {
    const completion = { completionItem: { labelDetailsSupport: true } };
    const other = await startEditor(FILES, { capabilities: { textDocument: { completion } } });
    const [item] = await other.items("a.md", "[x](butt$0)");
    assert.deepEqual(item.labelDetails, { description: "ui..src" });
  });

  it("gives the folder kind and a text mode only to a client that declares them", async () => {
    const shapeFor = async (completion) => {
      const other = await startEditor(["notes/a"], {
        capabilities: { textDocument: { completion } },
      });
      const [{ kind, insertTextMode }] = await other.items("a.md", "[x](./no$0)");
      return [kind, insertTextMode];
    };
    assert.deepEqual(await shapeFor({ completionItemKind: { valueSet: [17] } }), [17, undefined]);
    const completionItem = { insertTextModeSupport: { valueSet: [1, 2] } };
    const completionItemKind = { valueSet: [17, 19] };
    assert.deepEqual(await shapeFor({ completionItem, completionItemKind }), [19, 1]);
  });

  it("obeys `completion.bareWords` and `aliases` as they change", async () => {
    const other = await startEditor(FILES, { settings: { completion: { bareWords: "always" } } });
    assert.equal(await other.complete("a.ts", "x = instal$0"), "x = notes/install.md");
    assert.equal(await other.complete("a.ts", "x.instal$0"), NOTHING);
    other.client.configure({ completion: { bareWords: "never" }, aliases: { "@art": "assets" } });
    assert.equal(await other.complete("a.md", "see instal$0"), NOTHING);
    assert.equal(await other.complete("a.css", "url(@art/lo$0)"), "url(@art/logo.png)");
  });
});
