import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, describe, it } from "mocha";
import { toBytes } from "../../server/disk/ignore/bytes.js";
import { NO_RULE, Scope } from "../../server/disk/ignore/scope.js";
import { assertLinear, runs, textOf } from "../support/fuzz.js";
import { makeRepository, writeTree } from "../support/trees.js";
import { closeWorkspaces, listedByGit, scanned } from "../support/workspaces.js";

const PIECES = [..."***??[]!^-+\\//#:. \t\r\n\n\0aaabé", "**", "**/", "[:alpha:]", "[a-b]", "a/"];
const NAMES = ["a", "b", "ab", "é", "a b", "a ", "!", "#", "[", "]", "-", "\\", "*", "^"];

const READERS = {
  ".gitignore": (text) => ({ gitignore: toBytes(text) }),
  ".ignore": (text) => ({ ignore: toBytes(text) }),
  ".projectile": (text) => ({ projectile: toBytes(text) }),
  "the exclude setting": (text) => ({ settings: { exclude: text.split("\n"), include: [] } }),
  "the include setting": (text) => ({
    settings: { exclude: [], include: text.split("\n") },
    gitignore: "*",
  }),
};

describe("fuzzed ignore patterns", () => {
  afterEach(closeWorkspaces);

  it("leave out what git leaves out", async () => {
    const root = makeRepository();
    writeTree(root, [...NAMES.map((name) => `${name}/a`), ...NAMES.map((name) => `aa/a/${name}`)]);
    const property = fc.asyncProperty(
      fc.array(textOf(PIECES, 5), { maxLength: 6 }),
      async (lines) => {
        writeFileSync(join(root, ".gitignore"), lines.join("\n"));
        assert.deepEqual(await scanned(root), listedByGit(root));
        await closeWorkspaces();
      },
    );
    await fc.assert(property, runs(0.05));
  });

  for (const [source, rulesOf] of Object.entries(READERS)) {
    it(`take time in proportion as ${source}`, () => {
      const walk = (text) => {
        let scope = new Scope(undefined, "/", "", NO_RULE, rulesOf(text));
        for (const name of ["a", "b", "a".repeat(40)]) {
          scope.judge(name, false);
          scope = new Scope(scope, "/", name, scope.judge(name, true), {});
        }
      };
      // Each line of the file may have its own table of bytes, so this length is dear enough.
      assertLinear(PIECES, walk, { length: 40_000, share: 0.04 });
    });
  }
});
