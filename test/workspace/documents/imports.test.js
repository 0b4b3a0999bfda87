import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "mocha";
import ts from "typescript";
import { stopServers, uriOf } from "../../support/client.js";
import { startEditor } from "../../support/editing.js";
import { writeTree } from "../../support/trees.js";

const SCRIPTS = [
  "src/ui/button.tsx",
  "src/ui/index.ts",
  "src/index.ts",
  "src/user.service.ts",
  "src/legacy.js",
  "src/view.jsx",
  "src/types.d.ts",
  "src/worker.mts",
  "src/server.cts",
  "src/twin.ts",
  "src/twin.tsx",
  "src/twin/index.ts",
  "src/it's (odd) $1.ts",
];
const options = (compilerOptions) => JSON.stringify({ compilerOptions });
const PATHS = { "@/*": ["./src/*"] };
const BUNDLER = { module: "esnext", moduleResolution: "bundler", paths: PATHS };

/** Each is a directory of its own, with the same sources. */
const PROJECTS = {
  plain: {},
  module: { "package.json": '{ "type": "module" }' },
  bundler: { "tsconfig.json": options(BUNDLER) },
  nodenext: {
    "package.json": '{ "type": "module" }',
    "tsconfig.json": options({ module: "NodeNext", paths: PATHS }),
  },
  stripped: {
    "package.json": '{ "type": "module" }',
    "tsconfig.json": options({
      module: "nodenext",
      allowImportingTsExtensions: true,
      paths: PATHS,
    }),
  },
  extended: {
    "tsconfig.json": '\ufeff// Ours\n{ "extends": "./config/base", /* none */ "files": [], }',
    "config/base.json":
      '{ "extends": "shared", "compilerOptions": { "paths": { "@/*": ["../src/*",], }, }, }',
    "node_modules/shared/tsconfig.json": options({ module: "node16" }),
  },
  based: { "jsconfig.json": options({ baseUrl: "src" }) },
  referring: {
    "tsconfig.json": '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
    "tsconfig.app.json": JSON.stringify({ compilerOptions: BUNDLER, include: ["src"] }),
  },
  patterns: {
    "tsconfig.json": options({
      paths: {
        "#lib/*": ["./absent/*", "./src/ui/*"],
        "@icons/*": ["./src/*.svg"],
        "@parts/*": ["./src/*/index.ts"],
        service: ["./src/user.service.ts"],
      },
    }),
  },
  wide: { "tsconfig.json": Buffer.from(`\ufeff${options(BUNDLER)}`, "utf16le") },
  uninstalled: { "tsconfig.json": JSON.stringify({ extends: "absent", compilerOptions: BUNDLER }) },
  edited: { "tsconfig.json": '{ "extends": "./base.json" }', "base.json": "{}" },
};

describe("imports", () => {
  let editor;
  before(async () => {
    const sources = [...SCRIPTS, "src/theme.css", "src/logo.svg"].map((path) => [path, ""]);
    const files = Object.entries(PROJECTS).flatMap(([project, own]) =>
      [...sources, ...Object.entries(own)].map(([path, text]) => [`${project}/${path}`, text]),
    );
    editor = await startEditor(Object.fromEntries(files));
  });
  after(stopServers);

  const specifierFor = async (file, typed, others = "") =>
    (await editor.insertions(file, `${others}\nimport x from "${typed}$0";`))[0];

  for (const [file, typed, expected, others] of [
    ["plain/src/app.ts", "./butt", "./ui/button"],
    ["plain/src/app.ts", "./ui/ind", "./ui"],
    ["plain/src/app.ts", "./ui/ind", "./ui/index", 'import "./twin/index";'],
    ["plain/src/ui/app.ts", "./ind", "./index"],
    ["plain/src/ui/app.ts", "../ind", "../index"],
    ["plain/src/app.ts", "./twin/ind", "./twin/index"],
    ["plain/src/app.ts", "./butt", "./ui/button.js", 'import a from "./a.js";'],
    ["plain/src/app.ts", "./butt", "./ui/button.tsx", 'export * from "./a.ts";'],
    ["plain/src/app.ts", "./butt", "./ui/button", 'import "./a.css"; import "chart.js";'],
    ["plain/src/app.ts", "./them", "./theme.css"],
    ["plain/src/app.ts", "./work", "./worker.mjs"],
    ["plain/src/app.ts", "@/butt", undefined],
    ["plain/src/app.mjs", "./lega", "./legacy.js"],
    ["module/src/app.js", "./lega", "./legacy.js"],
    ["module/src/app.js", "./lega", "./legacy", 'import a from "./a";'],
    ["module/src/app.js", "./butt", "./ui/button.tsx", 'import a from "./a.js";'],
    ["plain/src/app.ts", "./butt", "./ui/button.tsx", 'import "./a.js"; import "./b.ts";'],
    ["plain/src/app.ts", "./legacy.js", "./legacy.js"],
    ["bundler/src/app.ts", "@/butt", "@/ui/button"],
    ["bundler/src/app.ts", "@/u", "@/ui/"],
    ["bundler/src/app.ts", "@/logo", "@/logo.svg"],
    ["bundler/src/app.vue", "@/butt", "@/ui/button.js", 'import a from "@/a.js";'],
    ["nodenext/src/app.ts", "./butt", "./ui/button.js"],
    ["nodenext/src/app.ts", "./ui/ind", "./ui/index.js", 'import a from "./a";'],
    ["stripped/src/app.ts", "./butt", "./ui/button.tsx"],
    ["extended/src/app.ts", "@/butt", "@/ui/button.js"],
    ["based/src/app.js", "ui/butt", "ui/button"],
    ["based/src/app.js", "lega", undefined],
    ["based/src/app.js", "lodash/butt", undefined],
    ["referring/src/app.ts", "@/butt", "@/ui/button"],
    ["patterns/src/app.ts", "#lib/butt", "#lib/button"],
    ["patterns/src/app.ts", "@icons/lo", "@icons/logo"],
    ["patterns/src/app.ts", "@parts/u", "@parts/ui"],
    ["wide/src/app.ts", "@/butt", "@/ui/button"],
  ]) {
    it(`${file}: ${typed} gives ${expected}${others ? ` after ${others}` : ""}`, async () => {
      assert.equal(await specifierFor(file, typed, others), expected);
    });
  }

  it("are known in each of their forms", async () => {
    for (const form of [
      'import "…"',
      "export { a }\n  from '…'",
      'const a = require("…")',
      "await import(\n`…`)",
      'import{a}from"…"',
      'vi.mock("…")',
    ]) {
      const after = await editor.complete("plain/src/app.ts", form.replace("…", "./ui/butt$0"));
      assert.equal(after, form.replace("…", "./ui/button"));
    }
  });

  it("offer a script and its declaration as one", async () => {
    const other = await startEditor(["lib.js", "lib.d.ts", "lib.js.map"]);
    assert.deepEqual(await other.insertions("a.ts", 'import "./li$0"'), ["./lib", "./lib.js.map"]);
  });

  it("are URLs in a module that Node loads", async () => {
    const name = "50% #1?/it's.mjs";
    const other = await startEditor({ [name]: "export default 7" });
    const text = await other.complete("a.mjs", "export { default } from './50%25 %231%3F/it$0'");
    assert.equal(await other.complete("a.mjs", "export { default } from './its$0'"), text);
    assert.equal(
      (await other.links("a.mjs", text))[0][1],
      uriOf(other.root, name).replace("'", "%27"),
    );
    writeTree(other.root, { "a.mjs": text });
    const script = "import('./a.mjs').then((a) => process.stdout.write(`${a.default}`))";
    assert.equal(
      execFileSync(process.execPath, ["-e", script], { cwd: other.root }).toString(),
      "7",
    );
  });

  it("are followed through an alias", async () => {
    for (const [project, specifier, target] of [
      ["extended", "@/ui/button.js", "src/ui/button.tsx"],
      ["based", "legacy", "src/legacy.js"],
      ["patterns", "service", "src/user.service.ts"],
      ["patterns", "#lib/button", "src/ui/button.tsx"],
    ]) {
      assert.deepEqual(await editor.links(`${project}/src/app.ts`, `import "${specifier}"`), [
        [specifier, uriOf(editor.root, project, target)],
      ]);
    }
  });

  it("follow edits to a tsconfig and to what it extends", async () => {
    const specifier = () => specifierFor("edited/src/app.ts", "@/butt");
    assert.equal(await specifier(), undefined);
    writeTree(editor.root, { "edited/base.json": options(BUNDLER) });
    assert.equal(await specifier(), "@/ui/button");
    writeTree(editor.root, {
      "edited/src/tsconfig.json": options({ paths: { "@/*": ["./ui/*"] } }),
    });
    assert.equal(await specifier(), "@/button");
    rmSync(join(editor.root, "edited/src/tsconfig.json"));
    assert.equal(await specifier(), "@/ui/button");
  });

  it("go on when a tsconfig is faulty, and log the cause once", async () => {
    const logged = (text) =>
      editor.client.paramsOf("window/logMessage").filter(({ message }) => message.includes(text));
    assert.equal(await specifierFor("uninstalled/src/app.ts", "@/but"), "@/ui/button");
    assert.equal(await specifierFor("uninstalled/src/app.ts", "@/butt"), "@/ui/button");
    assert.equal(logged("'absent' not found").length, 1);
    writeTree(editor.root, { "uninstalled/tsconfig.json": options({ paths: { "@/*": 7 } }) });
    assert.equal(await specifierFor("uninstalled/src/app.ts", "./butt"), "./ui/button");
    assert.equal(logged('the value of "@/*" in "paths" is no list').length, 1);
  });

  for (const project of ["bundler", "nodenext", "stripped", "extended"]) {
    it(`are resolved by the TypeScript compiler in the project "${project}"`, async () => {
      const directory = join(editor.root, project);
      const config = ts.getParsedCommandLineOfConfigFile(
        join(directory, "tsconfig.json"),
        { allowJs: true, jsx: ts.JsxEmit.ReactJSX },
        ts.sys,
      );
      for (const file of ["src/app.ts", "src/ui/deep/app.ts"].map((path) =>
        join(directory, path),
      )) {
        const mode = ts.getImpliedNodeFormatForFile(file, undefined, ts.sys, config.options);
        for (const script of SCRIPTS) {
          const name = script.split("/").at(-1).slice(0, 2);
          for (const typed of [`./${name}`, `@/${name}`]) {
            const items = await editor.items(uriOf(file), `import '${typed}$0'`);
            const item = items.find(({ data }) => data.path === join(directory, script));
            assert.ok(item, `${typed} offers ${script}`);
            const source = ts.createSourceFile(file, editor.accept(item), ts.ScriptTarget.Latest);
            const specifier = source.statements[0].moduleSpecifier.text;
            const { resolvedModule } = ts.resolveModuleName(
              ...[specifier, file, config.options, ts.sys, undefined, undefined, mode],
            );
            assert.equal(join(resolvedModule?.resolvedFileName ?? ""), item.data.path, specifier);
          }
        }
      }
    });
  }
});
