import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { apply, joined, operation, path } from "../../support/stories.js";
import { eventually, makeRepository, writeTree } from "../../support/trees.js";
import { closeWorkspaces, indexed, listedByGit, openWorkspace } from "../../support/workspaces.js";

/** For a longer search: `SEED=7 RUNS=500 npx mocha --timeout 0 test/workspace/indexing/against-git.slow.test.js` */
const runs = (numRuns) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? numRuns),
});

const story = fc.array(fc.array(operation, { minLength: 1, maxLength: 5 }), { minLength: 3 });

/** `check` gets the workspace and an assertion that it equals git's list. */
function afterEachChange(settings, check) {
  return fc.asyncProperty(fc.array(path, { minLength: 15 }), story, async (files, batches) => {
    const root = makeRepository();
    apply(root, [...files.map((file) => ["write", file]), ...batches[0]]);
    const workspace = await openWorkspace(root, settings);
    try {
      assert.deepEqual(indexed(workspace), listedByGit(root));
      for (const batch of batches.slice(1)) {
        apply(root, batch);
        const expected = listedByGit(root);
        await check(workspace, () => assert.deepEqual(indexed(workspace), expected));
      }
    } finally {
      await closeWorkspaces();
    }
  });
}

describe("the index against real git", function () {
  this.timeout(Math.max(this.timeout(), process.env.RUNS ? 0x7fffffff : 180_000));

  it("is equal after random changes and a refresh", async () => {
    const property = afterEachChange({}, async (workspace, assertEqual) => {
      await workspace.refresh();
      assertEqual();
    });
    await fc.assert(property, runs(25));
  });

  it("becomes equal by itself", async () => {
    const property = afterEachChange({ watch: true }, (_, assertEqual) => eventually(assertEqual));
    await fc.assert(property, { ...runs(6), endOnFailure: true });
  });

  it("reads any pattern as git does", async () => {
    const letters = [..."abAB-]![^:\\*? #é"];
    const names = letters.flatMap((first) => ["", ...letters].map((second) => first + second));
    const root = makeRepository();
    writeTree(root, [...names, "d/a", "d/d/a", "d/d/d/b", "da/b", "da/d/a", "1", "\t"]);
    const workspace = await openWorkspace(root);
    const piece = fc.oneof(
      fc.constantFrom(...letters),
      fc.constantFrom("*", "**", "/", "d", "d/", "**/", "/**", "[", "]", "a-b", "\r", "\0"),
      fc.constantFrom("alpha", "upper", "punct", "space", "no").map((kind) => `[[:${kind}:]]`),
    );
    // Git's manual makes `a**/b` the same as `a*/b`, but git 2.39 lets it match `ab` and `a/x/b`.
    const pattern = joined(piece, "", { minLength: 1, maxLength: 5 }).filter(
      (text) => !/^[^*?[\\]*[^*?[\\/]\*\*/.test(text.replace(/^!/, "")),
    );
    const property = fc.asyncProperty(joined(pattern, "\n", { maxLength: 6 }), async (content) => {
      writeTree(root, { ".gitignore": content });
      await workspace.refresh();
      assert.deepEqual(indexed(workspace), listedByGit(root));
    });
    await fc.assert(property, runs(200));
    await closeWorkspaces();
  });
});
