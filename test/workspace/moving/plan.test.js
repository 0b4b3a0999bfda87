import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { planned } from "../../support/surveys.js";
import { makeTree } from "../../support/trees.js";
import { closeWorkspaces } from "../../support/workspaces.js";

const ALIASED = { "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }' };
const WORKFLOW = ".github/workflows/ci.yml";

/** `[document, before, "from → to", after, other files]`. What moves is made, unless it is among those. */
const REWRITES = [
  ["a.md", "[s](<my plan.md#goals>)", "my plan.md → my roadmap.md", "[s](<my roadmap.md#goals>)"],
  ["a.md", '[s](./b.md?x=1 "b.md")', "b.md → c d.md", '[s](./c%20d.md?x=1 "b.md")', ["x/b.md"]],
  ["a.md", "[t](guide/testing.html)", "guide/testing.md → tests.md", "[t](tests.html)"],
  ["a.md", "[c](caf%C3%A9.md)", "café.md → d/café.md", "[c](d/caf%C3%A9.md)"],
  ["a.md", "See `docs/b.md:12`.", "docs/b.md → b.md", "See `b.md:12`."],
  [
    "a.js",
    'import v from "./card.view.js"',
    "card.view.js → tile.view.js",
    'import v from "./tile.view.js"',
  ],
  ["a.ts", "import './b.js'", "b.ts → c/d.ts", "import './c/d.js'"],
  ["a.ts", 'import "./ui"', "ui/index.ts → ui/main.ts", 'import "./ui/main"'],
  ["a.ts", 'import "./b.svg?raw"', "b.svg → c.svg", 'import "./c.svg?raw"'],
  ["src/a.ts", 'import "@/card"', "src/card.ts → src/ui/tile.ts", 'import "@/ui/tile"', ALIASED],
  ["src/a.ts", 'import "@/card"', "src/card.ts → lib/card.ts", 'import "../lib/card"', ALIASED],
  ["a.ts", 'import "./ui"', "b.ts → ui.ts", 'import "./ui/index"', ["ui/index.ts"]],
  [WORKFLOW, "run: ./ci/test.sh", "ci → scripts", "run: ./scripts/test.sh", ["ci/test.sh"]],
  [WORKFLOW, "run: cd docs && make", "docs → manual", "run: cd manual && make", ["docs/a.md"]],
  [WORKFLOW, "run: build my-book", "my-book → guide", "run: build guide", ["my-book/a.md"]],
  ["package.json", '{ "main": "lib/a.js" }', "lib → src", '{ "main": "src/a.js" }', ["lib/a.js"]],
  [
    "package.json",
    '{ "files": ["lib"], "name": "lib" }',
    "lib → src",
    '{ "files": ["src"], "name": "lib" }',
    ["lib/a.js"],
  ],
  [
    "a.sh",
    "open docs/_build/$page.html",
    "docs → manual",
    "open manual/_build/$page.html",
    ["docs/a.md"],
  ],
  [".gitignore", "/docs/_build\n", "docs → manual", "/manual/_build\n", ["docs/a.md"]],
  [
    "Makefile",
    "OBJS = io.o\nSRC = $(srcdir)/io.c",
    "io.c → net/io.c",
    "OBJS = net/io.o\nSRC = $(srcdir)/net/io.c",
  ],
  ["src/a.c", "#include <b.h>", "include/b.h → include/x/c.h", "#include <x/c.h>"],
  ["a.scss", '@use "vendor/media";', "vendor/_media.scss → _sizes.scss", '@use "sizes";'],
  ["a.rb", 'require_relative "x/blank"', "x/blank.rb → void.rb", 'require_relative "void"'],
  [
    "index.rst",
    ".. toctree::\n\n   x/caching\n",
    "x → y",
    ".. toctree::\n\n   y/caching\n",
    ["x/caching.rst"],
  ],
  ["a.py", 'open("rows.csv")', "rows.csv → data/rows.csv", 'open("data/rows.csv")'],
  [
    "a.md",
    "[b](b.md) [me](a.md#x) [y](#y)",
    "a.md → d/e.md",
    "[b](../b.md) [me](e.md#x) [y](#y)",
    ["b.md"],
  ],
  [
    "d/a.md",
    "[b](../b.md) [c](./x/../c.md)",
    "d → e/f",
    "[b](../../b.md) [c](./x/../c.md)",
    ["b.md", "d/c.md"],
  ],
  ["d/a.js", 'import "../dist/built.js"', "d → e/f", 'import "../../dist/built.js"'],
];

/** `[document, text, "from → to", what is listed, other files]`. No text changes. */
const DOUBTS = [
  ["Makefile", "PAGES = docs/*.md", "docs/a.md → a.md", "docs/*.md (it is a glob)"],
  [
    "package.json",
    '{ "files": ["lib/**/*.js"] }',
    "lib → src",
    "lib/**/*.js (it is a glob)",
    ["lib/a.js"],
  ],
  [
    "package.json",
    '{ "scripts": { "a": "lint lib/*js" } }',
    "lib/a.js → a.js",
    "lib/*js (it is a glob)",
  ],
  [
    "package.json",
    '{ "scripts": { "test": "npm test && lint test" } }',
    "test → spec",
    "test (it may mean something else)",
    ["test/a.js"],
  ],
  [
    "a.md",
    "Edit `src/hooks.js`.",
    "src/hooks.js → hooks.js",
    "src/hooks.js (it may mean something else)",
    ["x/src/hooks.js", "y/src/hooks.js"],
  ],
  ["CHANGELOG.md", "Add `lib/a.js`.", "lib/a.js → a.js", "lib/a.js (it may mean something else)"],
  [
    "a.md",
    "```js\nimport './lib/a.js'\n```",
    "lib/a.js → a.js",
    "./lib/a.js (it may mean something else)",
  ],
  ["a.rs", 'theme.join("book.js")', "book.js → js/book.js", "book.js (it may mean something else)"],
  [
    "a.md",
    "https://example.com/o/r/blob/main/lib/a.js",
    "lib/a.js → a.js",
    "https://example.com/o/r/blob/main/lib/a.js (it may mean something else)",
  ],
  [
    "a.sh",
    ". ./lib.sh",
    "a.sh → bin/a.sh",
    "./lib.sh (it may start from the working directory)",
    ["lib.sh"],
  ],
  [
    "Dockerfile",
    "COPY lib/a.js /app/",
    "lib/a.js → lib/a b.js",
    "lib/a.js (the new path cannot be written here)",
  ],
  ["Makefile", "PAGES = docs/*.md", "docs/a.md → docs/b.md"],
  [
    "a.md",
    "Run the test. [o](other/test/a.js)",
    "test → spec",
    undefined,
    ["test/a.js", "other/test/a.js"],
  ],
  ["a.js", 'import "lib"; import "pkg/lib/a.js"', "lib → src", undefined, ["lib/index.js"]],
  ["d/a.js", 'it("skips ../../ in a URL"); "x".split(".")', "d → e/f"],
  ["d/a.md", "```js\nimport './utils'\n```", "x/utils → y", undefined, ["x/utils/a.js"]],
];

function projectFor(document, text, move, others = []) {
  const [from, to] = move.split(" → ");
  const files = Array.isArray(others)
    ? Object.fromEntries(others.map((path) => [path, ""]))
    : { ...others };
  files[document] = text;
  if (!Object.keys(files).some((path) => `${path}/`.startsWith(`${from}/`))) files[from] = "";
  return [makeTree(files), from, to];
}

describe("the plan of a move", () => {
  afterEach(closeWorkspaces);

  for (const [document, before, move, after, others] of REWRITES) {
    it(`rewrites ${JSON.stringify(before)} for ${move}`, async () => {
      const { texts } = await planned(...projectFor(document, before, move, others));
      assert.deepEqual(texts, { [document]: after });
    });
  }

  for (const [document, text, move, listed, others] of DOUBTS) {
    it(`${listed ? "only lists" : "passes over"} ${JSON.stringify(text)} for ${move}`, async () => {
      const plan = await planned(...projectFor(document, text, move, others));
      assert.deepEqual(plan, { texts: {}, listed: listed ? [`${document}: ${listed}`] : [] });
    });
  }

  it("moves an alias with its directory, so that the imports stay", async () => {
    const root = makeTree({ ...ALIASED, "src/a.ts": 'import "@/b"', "src/b.ts": "" });
    const texts = { "tsconfig.json": ALIASED["tsconfig.json"].replace("src", "app") };
    assert.deepEqual(await planned(root, "src", "app"), { texts, listed: [] });
  });

  it("writes a header's includes from the search path, once other sources show that it is one", async () => {
    const headers = { "include/a.h": '#include "b.h"', "include/b.h": "" };
    const moved = async (source) =>
      (await planned(makeTree({ ...headers, "src/a.c": source }), "include/a.h", "include/x/a.h"))
        .texts["include/a.h"];
    assert.equal(await moved('#include "b.h"'), undefined);
    assert.equal(await moved('#include "../include/b.h"'), '#include "../b.h"');
  });

  it("leaves alone what is ignored, binary, or reached through a link out of the root", async () => {
    const root = makeTree({
      ".gitignore": "out/",
      "out/a.md": "[b](../b.md)",
      "a.bin": "\0 ./b.md",
      "b.md": "",
    });
    symlinkSync(makeTree({ "a.md": "[b](../b.md)" }), join(root, "linked"));
    const plan = await planned(root, "b.md", "c.md", { settings: { followSymlinks: true } });
    assert.deepEqual(plan, { texts: {}, listed: [] });
  });

  it("lists the symbolic links that the move would break", async () => {
    const root = makeTree(["d/a.md", "b.md"]);
    symlinkSync("d/a.md", join(root, "in"));
    symlinkSync("../b.md", join(root, "d/out"));
    symlinkSync("a.md", join(root, "d/within"));
    const { listed } = await planned(root, "d", "e/f");
    assert.deepEqual(listed, [
      "d/out: ../b.md (it is a symbolic link)",
      "in: d/a.md (it is a symbolic link)",
    ]);
  });
});
