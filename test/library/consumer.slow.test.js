import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "mocha";
import { isolatedEnvironment } from "../support/client.js";
import { CHECKOUT, installedPackage } from "../support/package.js";
import { makeTree, writeTree } from "../support/trees.js";

const PROGRAM = `
import { type Entry, FileError, type FileErrorReason, isHidden, openIndex } from "namefirst";
import { type ProjectIndex, stat, uniquify, withSandbox } from "namefirst";

const { create, move } = withSandbox("project");
const made: string = await create("project/src/cart.ts");
const reason: FileErrorReason | false = await move(made, "cart.ts").then(
  () => false,
  (error: unknown) => error instanceof FileError && error.reason,
);
const index: ProjectIndex = await openIndex(["project"], { watch: true, separator: " < " });
const entries: Entry[] = index.find("cart", { limit: 1, from: made }).entries;
await index.close();
const size: number | null = (await stat("project")).size;
console.log(entries[0].label, reason, size, uniquify(["a/x", "b/x"])[1].suffix);

export function mistakes(): void {
  // @ts-expect-error: there is no such segment
  isHidden("a", "middle");
  // @ts-expect-error: the catalog is not public
  index.catalog;
}
`;

const EXPORTS =
  `FileError abbreviate commonParent depth expand isAncestorOf isHidden isParentOf noExt
  openIndex split stat swapExt traverseUpwards uniquify withSandbox`.split(/\s+/);

describe("the packed library", function () {
  this.timeout(180_000);
  let consumer;
  before(() => (consumer = installedPackage()));

  function node(parameters, home = makeTree()) {
    const options = { cwd: consumer, env: isolatedEnvironment(home), encoding: "utf8" };
    const { status, stdout, stderr } = spawnSync(process.execPath, parameters, {
      ...options,
      timeout: 120_000,
    });
    assert.deepEqual({ status, stderr }, { status: 0, stderr: "" }, stdout + stderr);
    return stdout;
  }

  it("type-checks and runs in a TypeScript program, which ends by itself", () => {
    const compilerOptions = { strict: true, module: "nodenext", target: "es2022", types: [] };
    writeTree(consumer, {
      "main.ts": PROGRAM,
      "tsconfig.json": JSON.stringify({ compilerOptions, files: ["main.ts"] }),
      "project/old/cart.ts": "abc",
    });
    node([join(CHECKOUT, "node_modules/typescript/bin/tsc")]);
    const home = makeTree();
    assert.equal(node(["main.js"], home), "cart.ts < src outside 3 b/x\n");
    assert.deepEqual(readdirSync(home), []);
  });

  it("does nothing on import but give its exports, to CommonJS too", () => {
    const script = `
      const state = () => JSON.stringify([
        Reflect.ownKeys(globalThis).map(String),
        process.eventNames().map((name) => process.listenerCount(name)),
        process.getActiveResourcesInfo(),
        process.env,
      ]);
      // Newer releases of Node open standard error themselves, when node:util is imported.
      void process.stderr;
      const before = state();
      const library = require("namefirst");
      console.log(JSON.stringify([state() === before, Object.keys(library)]));`;
    // With these flags, writing a file or starting a process or a thread is an error.
    const permission = process.allowedNodeEnvironmentFlags.has("--permission")
      ? "--permission"
      : "--experimental-permission";
    const flags = [permission, `--allow-fs-read=${consumer}/`, "--no-warnings"];
    assert.deepEqual(JSON.parse(node([...flags, "-e", script])), [true, EXPORTS]);
  });
});
