import assert from "node:assert/strict";
import { after, describe, it } from "mocha";
import { stopServers, uriOf } from "../../support/client.js";
import { startEditor } from "../../support/editing.js";
import { writeTree } from "../../support/trees.js";

const json = JSON.stringify;
const ALIASED = { compilerOptions: { paths: { "@/*": ["./*"] } } };
const treeOf = (files) =>
  Object.assign({}, ...files.map((file) => (typeof file === "string" ? { [file]: "" } : file)));

/** A tree, and rows of a document, its text, what replaces `«…»`, and the file which that names. */
const WRITTEN = {
  "a directory that is served": [
    ["package.json", "public/images/hero.jpg", "assets/raw.png", "public/static.json"],
    ["app/page.tsx", '<img src="«/hero»" />', "/images/hero.jpg", "public/images/hero.jpg"],
    ["app/page.tsx", '<img src="«/images/»" />', "/images/hero.jpg", "public/images/hero.jpg"],
    ["app/page.tsx", '<img src="«/raw»" />', undefined],
  ],
  "a site below the root": [
    ["site/package.json", "site/src/main.ts"],
    ["site/index.html", '<script src="«/main»">', "/src/main.ts", "site/src/main.ts"],
  ],
  "a workflow": [
    ["ci/install.sh"],
    [".github/workflows/a.yml", "  - run: «./ci/inst»", "./ci/install.sh", "ci/install.sh"],
    [".github/workflows/a.yml", "  - run: «./inst» -v", "./ci/install.sh", "ci/install.sh"],
  ],
  Sphinx: [
    ["docs/conf.py", "docs/patterns/caching.rst", "src/caching.py"],
    ...[
      ["docs/index.rst", ".. toctree::\n   :hidden:\n\n   «caching»", "patterns/caching"],
      ["docs/index.rst", ".. toctree::\n\n   Caches <«caching»>", "patterns/caching"],
      ["docs/index.rst", "See :doc:`«caching»`.", "patterns/caching"],
      ["docs/a/b.rst", "See :doc:`this <«/caching»>`.", "/patterns/caching"],
      ["docs/index.rst", "See :doc:`all of\nthis <«caching»>`.", "patterns/caching"],
    ].map((row) => [...row, "docs/patterns/caching.rst"]),
    ["docs/index.rst", ".. note::\n\n   «caching»", undefined],
  ],
  mdBook: [
    ["book/src/cli/arg-watcher.md", "book/code/args.rs"],
    ["book/src/cli/a.md", "{{#include «arg-w»}}", "arg-watcher.md", "book/src/cli/arg-watcher.md"],
    [
      "book/src/a.md",
      "```rs\n{{#include «args»:main}}\n```",
      "../code/args.rs",
      "book/code/args.rs",
    ],
  ],
  "an alias for the top": [
    [
      { "tsconfig.json": json(ALIASED) },
      "prettier.config.js",
      "components/icons.tsx",
      "ui/index.ts",
    ],
    ["app/a.tsx", 'import "«@/icons»"', "@/components/icons", "components/icons.tsx"],
    ["app/a.tsx", 'import "«@/ui»"', "@/ui", "ui/index.ts"],
  ],
  "pages among namesakes": [
    ["guides/testing.md", "lib/a/testing/b.rb", "src/routing.js", "docs/10-routing.md"],
    ["guides/a.md", "[t](«testing»)", "testing.md", "guides/testing.md"],
    ["a.md", "[x](«routi»)", "docs/10-routing.md", "docs/10-routing.md"],
  ],
  "the imports of a package": [
    [
      {
        "package.json": json({ imports: { "#lib/*": "./lib/*", "#db/pool": { node: "./p.js" } } }),
      },
      ...["lib/helper.js", "p.js"],
    ],
    ["src/a.js", 'import "«#lib/hel»"', "#lib/helper.js", "lib/helper.js"],
    ["src/a.js", 'import "«#db/po»"', "#db/pool", "p.js"],
  ],
  C: [
    ["include/uv.h", "src/task.h", "libs/z/include/z/zip.h"],
    ["src/a.c", '#include "«uv»"', "uv.h", "include/uv.h"],
    ["src/a.c", "#include <«uv»>", "uv.h", "include/uv.h"],
    ["src/a.c", '#include "«task»"', "task.h", "src/task.h"],
    ["src/a.c", "#include <«zip»>", "z/zip.h", "libs/z/include/z/zip.h"],
    ["src/a.c", "#include <«task»>", undefined],
  ],
  "a query": [
    ["src/icon.svg"],
    ["src/a.js", "import u from '«./ico»?no-inline'", "./icon.svg", "src/icon.svg"],
  ],
  "references two levels deep": [
    [
      { "tsconfig.json": json({ files: [], references: [{ path: "./config/all.json" }] }) },
      { "config/all.json": json({ files: [], references: [{ path: "..\\tsconfig.app.json" }] }) },
      { "tsconfig.app.json": json({ extends: ".\\cfg\\base.json", include: ["src/**/*.ts"] }) },
      { "cfg/base.json": json({ compilerOptions: { paths: { "@/*": ["..\\src\\*"] } } }) },
      "src/parts/Hello.vue",
    ],
    ["src/main.ts", 'import "«@/Hello»"', "@/parts/Hello.vue", "src/parts/Hello.vue"],
    ["src/App.vue", 'import "«@/Hello»"', "@/parts/Hello.vue", "src/parts/Hello.vue"],
  ],
  "endings that a language leaves out": [
    ["lib/a/blank.rb", "css/vendor/_media.scss"],
    ["lib/b.rb", 'require_relative "«blank»"', "a/blank", "lib/a/blank.rb"],
    ["test/b.rb", 'require "«blank»"', "a/blank", "lib/a/blank.rb"],
    ["css/a.scss", '@use "«media»";', "vendor/media", "css/vendor/_media.scss"],
  ],
  "a value whose key or list calls for a path": [
    ["lib/index.js", "docs/about/notes.md", "docs/intro.md", "test.js"],
    ["package.json", '{ "main": "«index»" }', "lib/index.js", "lib/index.js"],
    ["mkdocs.yml", "nav:\n- Our notes: «notes»", "about/notes.md", "docs/about/notes.md"],
    ["a.yml", "pages:\n- docs/intro.md\n- «notes»", "docs/about/notes.md", "docs/about/notes.md"],
    ["a.yml", "steps:\n- path: docs/intro.md\n- name: «test»", undefined],
    ["package.json", '{ "name": "«test»" }', undefined],
  ],
  "what only the neighbours show": [
    [
      { "guides/src/one.md": "[a](two.html) ![b](pics/b.png) [c](/art/pics/b.png)" },
      { "engine/io/file.cc": '#include "io/file.h"\n#include "base/log.h"' },
      { "web/a.js": 'import "$lib/x/y.js";' },
      ...["guides/src/two.md", "guides/art/pics/b.png", "guides/art/pics/chart.png"],
      ...["engine/io/file.h", "engine/base/log.h", "engine/base/time.h"],
      ...["web/shared/x/y.js", "web/shared/store.js"],
    ],
    ["guides/src/new.md", "[x](«/two»)", "/src/two.html", "guides/src/two.md"],
    ["guides/src/new.md", "[x](«two»)", "two.html", "guides/src/two.md"],
    ["guides/src/new.md", "![x](«chart»)", "pics/chart.png", "guides/art/pics/chart.png"],
    ["engine/io/new.cc", '#include "«time»"', "base/time.h", "engine/base/time.h"],
    ["web/new.js", 'import "«$lib/sto»"', "$lib/store.js", "web/shared/store.js"],
  ],
  "what only the document shows": [
    ["content/en/a/one.md", "content/en/b/two.md", "tools/bin/a.sh", "tools/bin/zip.sh"],
    ["x/y.md", "[a](/v2/a/one/) [b](«/two»)", "/v2/b/two/", "content/en/b/two.md"],
    ["x/y.sh", ". $KIT/bin/a.sh\n. «$KIT/zi»", "$KIT/bin/zip.sh", "tools/bin/zip.sh"],
    ["x/y.sh", ". «$KIT/zi»", undefined],
  ],
  "namesakes that the line tells apart": [
    ["pkg/auto/CHANGES.md", "pkg/node/CHANGES.md", "pkg/static/CHANGES.md"],
    ["a.md", "| auto |\n| node | [x](«CHANGES»)", "pkg/node/CHANGES.md", "pkg/node/CHANGES.md"],
  ],
  "a backslash": [
    ["src/app.ts"],
    ["a.ps1", "node «.\\src\\»", ".\\src\\app.ts", "src/app.ts"],
    ["a.py", 'open("«.\\\\src\\\\a»")', ".\\\\src\\\\app.ts", "src/app.ts"],
    ["a.py", 'open("«.\\src\\a»")', undefined],
  ],
};

describe("the conventions of a project", () => {
  after(stopServers);

  for (const [title, [files, ...rows]] of Object.entries(WRITTEN)) {
    describe(title, () => {
      let started;
      for (const [file, marked, written, target] of rows) {
        it(`${file}: ${json(marked)} gives ${written}`, async () => {
          const editor = await (started ??= startEditor(treeOf(files)));
          const [lead, typed, trail] = marked.split(/[«»]/);
          const text = await editor.complete(file, `${lead}${typed}$0${trail}`);
          assert.equal(text, written && lead + written + trail);
          if (!written) return;
          const links = await editor.links(file, text);
          assert.equal(links.at(-1)?.[1], uriOf(editor.root, target));
        });
      }
    });
  }

  it("include the home directory in a shell", async () => {
    const editor = await startEditor(["a.sh"]);
    writeTree(editor.client.home, ["bin/tool.sh"]);
    for (const line of ["source $HOME/bin/…", 'source "${HOME}/bin/…"']) {
      const text = await editor.complete(
        "a.sh",
        line.replace("…", () => "to$0"),
      );
      assert.equal(text, line.replace("…", "tool.sh"));
      assert.equal(
        (await editor.links("a.sh", text))[0][1],
        uriOf(editor.client.home, "bin/tool.sh"),
      );
    }
  });

  it("offer each ending that the authors use", async () => {
    const editor = await startEditor(["one.md", "two.md", "three.md", "last.md"]);
    const text = "[a](one) [b](two) [c](three.md) [d](last$0)";
    assert.deepEqual(await editor.insertions("a.md", text), ["last", "last.md"]);
  });

  it("are learned anew when a neighbour is saved", async () => {
    const editor = await startEditor({ "a.md": "[x](b.html)", "b.md": "" });
    assert.equal(await editor.complete("c.md", "[x](b$0)"), "[x](b.html)");
    writeTree(editor.root, { "a.md": "[x](b/)" });
    assert.equal(await editor.complete("c.md", "[x](b$0)"), "[x](b/)");
  });

  it("are not learned from links that are broken alike", async () => {
    const editor = await startEditor([
      "one.md",
      "two.md",
      "docs/near.md",
      "docs/old/x.md",
      "docs/old/y.md",
    ]);
    assert.deepEqual(await editor.links("docs/a.md", "[a](one.md) [b](two.md)"), []);
    const links = await editor.links("docs/a.md", "[a](x.md) [b](y.md) [c](near.md)");
    assert.deepEqual(links, [["near.md", uriOf(editor.root, "docs/near.md")]]);
  });
});
