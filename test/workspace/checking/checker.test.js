import assert from "node:assert/strict";
import { renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { problemsIn } from "../../support/surveys.js";
import { commitAll, git, makeRepository, makeTree } from "../../support/trees.js";
import { closeWorkspaces } from "../../support/workspaces.js";

const SOUND = {
  "ok.md": "",
  "ok.js": "",
  "ok.h": "",
  "ok.png": "",
  ".gitignore": "dist/\n*.gen.js\n",
};

/** Each stands beside a reference of its kind that resolves. */
const NO_ALARM = {
  "a.md": [
    "[r](/about) [s](getting-started) [w](https://example.com/a.md) [h](#top) [m](mailto:a@example.com)",
    "[t]({{ site }}/a.md) [g](docs/*.md) [b](dist/a.md) [o](../outside.md) [f](ok.md/)",
    "`[c](gone.md)`\n\n```md\n[c](gone.md)\n```\n\nSee docs/gone.md.\n\n[Note]: this is a sentence",
  ],
  "a.js": [
    'import "react"; import "virtual:a"; import "@scope/a"; import "./$types"; import "./x/a.gen.js";',
    'import("./locale/" + name); runner.import("./gone.js");\n// import "./gone.js"',
    'const made = `\nimport "./gone.js";\n`;',
  ],
  "a.c": ['#include <stdio.h>\n#include <sys/types.h>\n#include "config.h"'],
  "test/fixtures/a.js": ['import "./gone.js"'],
  "test/a.md": ["[g](gone.md)"],
};

describe("the check for broken paths", function () {
  this.timeout(120_000);
  afterEach(closeWorkspaces);

  for (const [document, texts] of Object.entries(NO_ALARM)) {
    const up = "../".repeat(document.split("/").length - 1);
    const sound = {
      md: `[o](${up}ok.md)`,
      js: `import "${up || "./"}ok.js";`,
      c: '#include "ok.h"',
    };
    for (const text of texts) {
      it(`is silent on ${JSON.stringify(text)} in ${document}`, async () => {
        const content = `${sound[document.split(".")[1]]}\n\n${text}`;
        assert.deepEqual(await problemsIn(makeTree({ ...SOUND, [document]: content })), []);
      });
    }
  }

  it("follows an alias, but takes a dollar for a framework's own", async () => {
    const paths = { "@/*": ["./src/*"], "$app/*": ["./src/*"] };
    const root = makeTree({
      "tsconfig.json": JSON.stringify({ compilerOptions: { paths } }),
      "src/a.ts": 'import "@/a"; import "@/gone"; import "$app/a"; import "$app/types";',
    });
    assert.deepEqual(await problemsIn(root), ["src/a.ts: @/gone"]);
  });

  it("is silent on a name that some search path may lead to", async () => {
    const requires = ["a", "b", "c"].map((name) => `require "stubs/${name}"`).join("\n");
    const files = { "lib/stubs/a.rb": "", "lib/stubs/b.rb": "", "lib/main.rb": requires };
    assert.deepEqual(await problemsIn(makeTree(files)), ["lib/main.rb: stubs/c"]);
    assert.deepEqual(
      await problemsIn(makeTree({ ...files, "x/stubs/c.rb": "", "y/stubs/c.rb": "" })),
      [],
    );
  });

  it("is silent on a link that is right where each page is served as a directory", async () => {
    const pages = {
      "x/c.md": "",
      "x/d.md": "",
      "p.png": "",
      "x/a.md": "[c](c) [d](d) [b](../b/) [b](b.md/) ![p](../p.png) ![p](../../p.png)",
      "x/b.md": "",
    };
    assert.deepEqual(await problemsIn(makeTree(pages)), []);
  });

  it("needs evidence: a path of the same manner that resolves, here or nearby", async () => {
    const lone = { "a.md": "[g](gone.md)" };
    assert.deepEqual(await problemsIn(makeTree(lone)), []);
    assert.deepEqual(await problemsIn(makeTree({ ...lone, "b.md": "[a](a.md)" })), [
      "a.md: gone.md",
    ]);
    const root = makeTree({
      ...SOUND,
      "a.js": 'import "./ok.js"; import "./gone";',
      "a.md": "![o](ok.png) ![g](gone.svg)",
    });
    assert.deepEqual(await problemsIn(root), ["a.js: ./gone", "a.md: gone.svg"]);
  });

  it("takes a page's built name for broken only where nearly all such names resolve", async () => {
    const pages = { "b.md": "", "c.md": "" };
    const links = "[b](b.html) [c](c.html) [g](gone.html)";
    assert.deepEqual(await problemsIn(makeTree({ ...pages, "a.md": links })), ["a.md: gone.html"]);
    assert.deepEqual(
      await problemsIn(makeTree({ ...pages, "a.md": `${links} [i](api.html)` })),
      [],
    );
  });

  it("finds a path that is right but for its start, also in a page that is a symbolic link", async () => {
    const root = makeTree({
      "NOTES.md": "[c](./CONTRIBUTING.md)",
      "CONTRIBUTING.md": "",
      "p/a.js": 'import "../src/b.js"',
      "p/src/b.js": "",
      ".github/": "",
    });
    symlinkSync("../NOTES.md", join(root, ".github/notes.md"));
    assert.deepEqual(await problemsIn(root), [
      ".github/notes.md: ./CONTRIBUTING.md → ../CONTRIBUTING.md",
      "p/a.js: ../src/b.js → ./src/b.js",
    ]);
  });

  it("takes no regular expression, and no code in a template, for an import", async () => {
    const text = String.raw`import "./b.js"; import "./c.js"; assert.match(code, /from "\.\/d"/);`;
    const template = 'import "./b.js";\nconst code = tag`import "./e.js"; run();`;';
    const root = makeTree({ "a.js": text, "b.js": "", "t.js": template });
    assert.deepEqual(await problemsIn(root), ["a.js: ./c.js"]);
  });

  it("suggests the name as the disk spells it", async () => {
    const root = makeTree({ "a.md": "[a](a.md) [g](Guide.md)", "guide.md": "" });
    if (process.platform === "linux")
      assert.deepEqual(await problemsIn(root), ["a.md: Guide.md → guide.md"]);
  });

  it("believes git that a target was there, before and after the commit", async () => {
    const root = makeRepository({
      "a.c": "#include <b.h>\n#include <x/b.h>",
      "include/x/b.h": "",
      "ci.yml": "run: ./ci/test.sh\nclean: rm -f ci/test.sh",
      "ci/test.sh": "",
      "fixtures/a.md": "[b](b.md)",
      "fixtures/b.md": "",
    });
    for (const path of ["include/x/b.h", "ci/test.sh", "fixtures/b.md"]) rmSync(join(root, path));
    const expected = ["a.c: x/b.h", "ci.yml: ./ci/test.sh", "fixtures/a.md: b.md"];
    assert.deepEqual(await problemsIn(root), expected);
    commitAll(root);
    assert.deepEqual(await problemsIn(root), expected);
  });

  it("follows a file through its renames, committed, staged or not", async () => {
    const root = makeRepository({
      "a.md": "[b](b.md#top)",
      "b.md": "Some text to know it by.\n",
      "d/": "",
    });
    git(root, "mv", "b.md", "c.md");
    assert.deepEqual(await problemsIn(root), ["a.md: b.md → c.md"]);
    commitAll(root);
    git(root, "mv", "c.md", "d/e.md");
    commitAll(root);
    assert.deepEqual(await problemsIn(root), ["a.md: b.md → d/e.md"]);
    renameSync(join(root, "d/e.md"), join(root, "f.md"));
    assert.deepEqual(await problemsIn(root), ["a.md: b.md → f.md"]);
  });

  it("reports the route of a deleted page, but not of one that a commit has moved", async () => {
    const pages = ["b", "c", "d", "e"];
    const root = makeRepository({
      "a.md": pages.map((page) => `[p](/docs/${page})`).join(" "),
      ...Object.fromEntries(pages.map((page) => [`docs/${page}.md`, `All about ${page}`])),
    });
    git(root, "mv", "docs/d.md", "docs/new.md");
    commitAll(root);
    assert.deepEqual(await problemsIn(root), []);
    rmSync(join(root, "docs/e.md"));
    assert.deepEqual(await problemsIn(root), ["a.md: /docs/e"]);
  });

  it("is silent on what a sparse checkout leaves out", async () => {
    const root = makeRepository({
      "a.md": "[a](a.md) [b](far/b.md)",
      "far/b.md": "",
      "near/c.md": "",
    });
    git(root, "sparse-checkout", "set", "near");
    assert.deepEqual(await problemsIn(root), []);
  });
});
