import assert from "node:assert/strict";
import { join } from "node:path";
import { describe, it } from "mocha";
import { readImportConfiguration } from "../../server/disk/import-configuration.ts";
import { JsonFiles } from "../../server/disk/json-files.ts";
import { makeTree } from "../support/trees.js";

function read(files) {
  const root = makeTree(files);
  const problems = [];
  const manifests = new JsonFiles((problem) => problems.push(problem.replaceAll(`${root}/`, "")));
  const { aliases, ...rules } = readImportConfiguration(join(root, "src/a.js"), manifests);
  const pairs = aliases.map(({ pattern, target }) => `${pattern} ${target.slice(root.length + 1)}`);
  return { ...rules, aliases: pairs, problems };
}

const withPaths = (paths) => JSON.stringify({ compilerOptions: { paths } });
const GOOD = withPaths({ "@/*": ["./src/*"] });

describe("manifests as they are saved", () => {
  it("keep their good paths, and name each bad one", () => {
    const paths = { a: "./a.ts", "b/**": ["./b/*"], "c/*": [7, "./c/*"], "@/*": ["./src/*"] };
    const { aliases, problems } = read({ "tsconfig.json": withPaths(paths) });
    assert.deepEqual(aliases, ["c/* c/*", "@/* src/*"]);
    assert.deepEqual(
      problems.map((problem) => problem.replace(", so it is not used for imports", "")),
      [
        'tsconfig.json: the value of "a" in "paths" is no list',
        'tsconfig.json: "b/**" in "paths" has more than one *',
        'tsconfig.json: a target of "c/*" in "paths" is no path with at most one *',
      ],
    );
  });

  for (const [fault, text, problem] of [
    ["a missing comma", GOOD.replace("{", '{\r\n"a": 1\r\n'), /syntax error on line 3/],
    ["a legacy code page", Buffer.from(`// café\n${GOOD}`, "latin1"), /neither UTF-8 nor/],
    ["a base that is itself", GOOD.replace("{", '{"extends": "./tsconfig",'), /leads back/],
    ["a base that is a number", GOOD.replace("{", '{"extends": [7],'), /must be a string/],
  ]) {
    it(`are used in spite of ${fault}`, () => {
      const { aliases, problems } = read({ "tsconfig.json": text });
      assert.deepEqual(aliases, ["@/* src/*"]);
      assert.match(problems.join(), problem);
    });
  }

  for (const text of ["[]", "\0\0\0", "[".repeat(200_000)]) {
    it(`are named when nothing in them is of use: ${JSON.stringify(text.slice(0, 3))}`, () => {
      assert.match(read({ "tsconfig.json": text }).problems.join(), /^tsconfig.json is not used/);
    });
  }

  it("follow a ring of references once", () => {
    const referring = (path) => JSON.stringify({ files: [], references: [{ path }, null] });
    const { problems } = read({
      "tsconfig.json": referring("a"),
      "a/tsconfig.json": referring(".."),
    });
    assert.deepEqual(problems, []);
  });

  it("take a base from a package's exports, and its paths from the project", () => {
    const { aliases } = read({
      "tsconfig.json": '{ "extends": "@us/config/web" }',
      "node_modules/@us/config/package.json": '{ "exports": { "./web": "./x/y.json" } }',
      "node_modules/@us/config/x/y.json": withPaths({ "@/*": ["${configDir}/src/*"] }),
    });
    assert.deepEqual(aliases, ["@/* src/*"]);
  });

  it("have a type only at their top", () => {
    const isModule = (json) => read({ "package.json": JSON.stringify(json) }).isNativeModule;
    assert.equal(isModule({ publishConfig: { type: "module" }, type: "commonjs" }), false);
    assert.equal(isModule({ publishConfig: { type: "commonjs" }, type: "module" }), true);
  });
});
