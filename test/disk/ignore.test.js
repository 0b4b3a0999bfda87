import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { TrackedPaths } from "../../server/disk/git/tracked.js";
import { toBytes } from "../../server/disk/ignore/bytes.js";
import { NO_RULE, Scope } from "../../server/disk/ignore/scope.js";

/** Whether a file is indexed under these rules at the top of the file system. */
function isIndexed(local, names) {
  let scope = new Scope(undefined, "/", "", NO_RULE, local);
  for (const name of names.slice(0, -1)) {
    const verdict = scope.judge(name, true);
    if (!verdict.isIndexed) return false;
    scope = new Scope(scope, "/", name, verdict, {});
  }
  return scope.judge(names.at(-1), false).isIndexed;
}

const READERS = {
  ".gitignore": (text) => ({ gitignore: toBytes(text) }),
  ".ignore": (text) => ({ ignore: toBytes(text) }),
  ".projectile": (text) => ({ projectile: toBytes(text) }),
  "the exclude setting": (text) => ({ settings: { exclude: text.split("\n"), include: [] } }),
};

describe("the ignore parsers", () => {
  const syntax = fc.constantFrom(..."*?[]!^-+\\/#:. \t\r\n\0ab", "**", "[:alpha:]", "\ud800");
  const noise = fc.string({ unit: fc.oneof(syntax, fc.string({ unit: "binary", maxLength: 1 })) });
  const name = noise.map((text) => text.replace(/[/\0]/g, "") || "a");
  const names = fc.array(name, { minLength: 1, maxLength: 4 });

  for (const [source, rulesOf] of Object.entries(READERS)) {
    it(`take any text as ${source}, and a broken line spoils no other`, () => {
      const property = fc.property(noise, names, (text, path) => {
        // Only `!` could bring the file back.
        const local = rulesOf(`${text.replace(/^[\s]*!/gm, "")}\nunwanted`);
        assert.equal(isIndexed(local, [...path, "unwanted"]), false);
        assert.equal(typeof isIndexed(rulesOf(text), path), "boolean");
      });
      fc.assert(property, { seed: 1, numRuns: 1000 });
    });

    // With backtracking, each of these would outlast the test's timeout by ages.
    it(`take no exponential time over ${source}`, () => {
      const long = "a".repeat(255);
      const deep = Array(200).fill("a");
      for (const [pattern, path] of [
        [`${"*a".repeat(100)}*[b]*`, [long]],
        [`${"*?".repeat(100)}[b]*`, [long]],
        [`${"**/a/".repeat(60)}b/**/a`, deep],
        [`${"**/".repeat(5000)}b/a`, deep],
        ["[".repeat(100_000), [long]],
        [`${"[[:".repeat(50_000)}]`, [long]],
        [`b${" ".repeat(200_000)}b`, [long]],
      ]) {
        assert.equal(isIndexed(rulesOf(pattern), path), true);
      }
    });
  }

  it("find a prefix in git's listing as a plain search does", () => {
    const path = fc.string({ unit: fc.constantFrom(..."ab/.\xff"), minLength: 1, maxLength: 5 });
    const question = fc.tuple(fc.constantFrom("", "a/", "b/", "a/a/"), path);
    const property = fc.property(fc.array(path), fc.array(question), (paths, questions) => {
      const lines = paths.sort().map((line) => `${line}\0`);
      const tracked = new TrackedPaths({ plain: Buffer.from(lines.join(""), "latin1") });
      for (const [directory, start] of questions) {
        for (const rest of [start, `${start}\0`]) {
          const expected = lines.some((line) => line.startsWith(directory + rest));
          assert.equal(tracked.hasPrefix(directory, rest), expected);
        }
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
