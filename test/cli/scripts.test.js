import assert from "node:assert/strict";
import { join } from "node:path";
import { before, describe, it } from "mocha";
import { namefirst } from "../support/command-line.js";
import { makeTree } from "../support/trees.js";

const numbered = (directory) => Array.from({ length: 60 }, (_, at) => `${directory}/${at}.js`);
const linesOf = ({ stdout }) => stdout.split("\n").slice(0, -1);

describe("namefirst find in a script", () => {
  let root, cwd;
  before(() => {
    root = makeTree([".projectile", ...numbered("a"), ...numbered("b")]);
    cwd = join(root, "a");
  });

  it("says that a list is cut short, though nobody may be looking", () => {
    const result = namefirst(["find", "*.js"], { cwd });
    assert.equal(linesOf(result).length, 50);
    assert.equal(result.stderr, "namefirst: these are the best 50; --all or --limit lists more\n");
  });

  it("lists every match with --all", () => {
    const result = namefirst(["find", "*.js", "--all"], { cwd });
    assert.deepEqual([linesOf(result).length, result.stderr], [120, ""]);
  });

  it("keeps below the directory of --under", () => {
    const result = namefirst(["find", "*.js", "--all", "--under", "."], { cwd: join(root, "b") });
    assert.deepEqual(
      linesOf(result).sort(),
      numbered("b")
        .map((path) => path.slice(2))
        .sort(),
    );
  });

  it("names a problem of the index", () => {
    const faulty = makeTree({ ".gitignore": Buffer.from("\ufeff*.log\n", "utf16le") });
    const { status, stderr } = namefirst(["find"], { cwd: faulty });
    assert.equal(status, 0);
    assert.match(stderr, /^namefirst: \.gitignore holds NUL bytes.*\n$/);
  });

  for (const [flags, message] of [
    [["--under", "nowhere"], /--under "nowhere" does not exist/],
    [["--under", "0.js"], /--under "0.js" is not a directory/],
    [["--under", "../.."], /--under "..\/.." is outside .*: give it as --root/],
    [["--all", "--limit", "3"], /choose one of --all and --limit/],
  ]) {
    it(`refuses ${flags.join(" ")}`, () => {
      const { status, stdout, stderr } = namefirst(["find", ...flags], { cwd });
      assert.deepEqual([status, stdout], [2, ""]);
      assert.match(stderr, message);
    });
  }
});
