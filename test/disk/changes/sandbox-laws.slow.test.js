// Any sequence of changes, through any links, keeps the sandbox's promises.
import assert from "node:assert/strict";
import { linkSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, it } from "mocha";
import { FileError } from "../../../server/disk/file-error.ts";
import { withSandbox } from "../../../server/disk/changes/sandbox.ts";
import { difference, snapshot } from "../../support/changes.js";
import { makeTree } from "../../support/trees.js";

// Deep enough that no path made of these segments leads out of the temporary tree.
const ROOT = "1/2/3/4/5/6/7/8/root";
const FILES = ["a", "d/a", "d/d/a", "d/.git/a", "e/a", "../a", "../d/a"];
const LINKS = { up: "..", in: "d/d", "d/up": "../../d", "e/in": "../a", "d/d/x": "../../../x" };

const segment = fc.constantFrom("a", "a", "d", "d", "e", "x", "y", "in", "up", "..", ".", "root");
const path = fc.array(segment, { minLength: 1, maxLength: 3 }).map((names) => names.join("/"));
const change = fc.record({
  verb: fc.constantFrom("create", "move", "move", "copy", "delete"),
  paths: fc.tuple(path, path),
  options: fc.record({ overwrite: fc.boolean(), recursive: fc.boolean() }),
});

function makeProject() {
  const tree = makeTree(
    Object.fromEntries(FILES.map((file) => [join(ROOT, file), `text ${file}`])),
  );
  const root = join(tree, ROOT);
  for (const [link, target] of Object.entries(LINKS)) symlinkSync(target, join(root, link));
  linkSync(join(root, "../a"), join(root, "y"));
  return { tree, root };
}

const texts = (files) => new Set(Object.values(files).filter((what) => what.startsWith("text")));

describe("any changes in a sandbox", () => {
  it("touch nothing outside, lose nothing unasked, and leave no trace of a refusal", async function () {
    this.timeout(120_000);
    const made = new Set();
    async function holdsFor(changes) {
      const { tree, root } = makeProject();
      const files = withSandbox(root);
      let before = snapshot(tree);
      for (const { verb, paths, options } of changes) {
        const isTransfer = verb === "move" || verb === "copy";
        const given = paths.slice(0, isTransfer ? 2 : 1).map((each) => `${root}/${each}`);
        const outcome = await files[verb](...given, options).catch((error) => error);
        const after = snapshot(tree);
        const touched = Object.keys(difference(before, after));
        if (outcome instanceof Error) {
          assert.ok(outcome instanceof FileError, outcome);
          assert.deepEqual(touched, []);
        } else {
          made.add(verb);
        }
        for (const each of touched) assert.ok(each.startsWith(`${ROOT}/`), each);
        assert.doesNotMatch(touched.join(), /\.namefirst-/);
        assert.ok(texts(after).has("text d/.git/a"));
        if (verb !== "delete" && !options.overwrite) assert.deepEqual(texts(after), texts(before));
        if (!options.recursive) assert.ok(texts(before).size - texts(after).size <= 1);
        before = after;
      }
      rmSync(tree, { recursive: true });
    }
    const changes = fc.array(change, { minLength: 30, maxLength: 30 });
    await fc.assert(fc.asyncProperty(changes, holdsFor), { seed: 7, numRuns: 20 });
    assert.equal(made.size, 4);
  });
});
