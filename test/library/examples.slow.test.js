// Runs the examples of the docs and of the doc comments against the packed library.
import assert from "node:assert/strict";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterEach, before, describe, it } from "mocha";
import { CHECKOUT, installedPackage } from "../support/package.js";
import { makeTree } from "../support/trees.js";

const PROJECT = ["src/ui/button.ts", "src/ui/button.test.ts", "src/ui/index.ts", "src/index.ts"];
const page = (name) => readFileSync(join(CHECKOUT, "docs", name), "utf8");
const codeBlocks = (text) => [...text.matchAll(/^```js\n(.*?)^```/gms)].map((match) => match[1]);

describe("the library's examples", function () {
  this.timeout(180_000);
  const startDirectory = process.cwd();
  let consumer;
  let library;
  let modules = 0;
  before(async () => {
    consumer = installedPackage();
    writeFileSync(join(consumer, "all.js"), 'export * from "namefirst";');
    library = await import(pathToFileURL(join(consumer, "all.js")));
  });
  afterEach(() => process.chdir(startDirectory));

  const importOfAllBut = (...names) =>
    `import { ${Object.keys(library).filter((name) => !names.includes(name))} } from "namefirst";`;

  /** Makes assertions of `x; // => value` and `x; // throws Name`, and runs the code in `directory`. */
  async function run(code, directory) {
    const checked = code
      .replace(/^(.*); \/\/ => (.*)$/gm, "assert.deepEqual($1, $2);")
      .replace(
        /^(.*); \/\/ throws (\w+)$/gm,
        'await assert.rejects(async () => $1, { name: "$2" });',
      );
    assert.doesNotMatch(checked, /\/\/ (=>|throws)/);
    const module = join(consumer, `example-${++modules}.js`);
    writeFileSync(module, `import assert from "node:assert/strict";\n${checked}`);
    process.chdir(directory);
    await import(pathToFileURL(module));
  }

  for (const code of codeBlocks(page("library.md"))) {
    it(`library.md: ${/\{ (.*) \} from "namefirst"/.exec(code)[1]}`, () =>
      run(code, makeTree(PROJECT)));
  }

  const [shared] = codeBlocks(page("f-el.md"));
  const rows = [...page("f-el.md").matchAll(/^\| (`f-.*?) +\| `(.*?)` +\| (?:`(.*?)`)? +\|/gm)];

  it("f-el.md has code in every row", () => {
    assert.equal(rows.length, page("f-el.md").match(/^\| `f-/gm).length);
  });

  for (const [, names, code, result] of rows) {
    it(`f-el.md: ${names}`, () => {
      const directory = makeTree({ "d/a.txt": "hi", "d/e/": "" });
      symlinkSync("d/a.txt", join(directory, "link"));
      const line = result ? `${code}; // => ${result}` : code;
      return run([importOfAllBut("openIndex", "withSandbox"), shared, line].join("\n"), directory);
    });
  }

  it("the doc comments", async () => {
    const declarations = readFileSync(
      join(consumer, "node_modules/namefirst/dist/index.d.ts"),
      "utf8",
    );
    const examples = [...declarations.matchAll(/@example (.*) \/\/ (.*)/g)];
    assert.ok(examples.length >= 14);
    const lines = examples.map(([, code, result]) => `${code}; // => ${result}`);
    const shared = 'import { homedir } from "node:os"; const root = process.cwd();';
    await run([importOfAllBut(), shared, ...lines].join("\n"), makeTree(PROJECT));
  });
});
