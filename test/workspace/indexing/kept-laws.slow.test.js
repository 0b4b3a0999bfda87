import assert from "node:assert/strict";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, describe, it } from "mocha";
import { Finder } from "../../../server/workspace/finding/finder.js";
import { History } from "../../../server/workspace/finding/history.js";
import { apply, directory, name, operation, path, rules, step } from "../../support/stories.js";
import {
  commitAll,
  git,
  makeRepository,
  makeTree,
  settled,
  writeTree,
} from "../../support/trees.js";
import { closeWorkspaces, openWorkspace } from "../../support/workspaces.js";

const { SEED = 1, RUNS } = process.env;

const MORE_OPERATIONS = {
  hide: (root, at, content) => writeTree(root, { [join(at, ".ignore")]: content }),
  hideFromAbove: (root, content) => writeTree(root, { "../.ignore": content }),
  link: (root, at, target) => symlinkSync(join(root, target), join(root, at)),
  clone: (root, at) => git(join(root, at), "init", "--template="),
  unclone: (root, at) => rmSync(join(root, at, ".git"), { recursive: true }),
  commit: (root) => commitAll(root),
  checkOut: (root) => git(root, "checkout", "--force", "HEAD~"),
};
const change = fc.oneof(
  { weight: 10, arbitrary: operation },
  step("hide", directory, rules),
  step("hideFromAbove", rules),
  { weight: 2, arbitrary: step("link", path, fc.oneof(name, path)) },
  step("link", name, fc.constantFrom("../outside", "../outside/a")),
  step("clone", directory),
  step("unclone", directory),
  step("commit"),
  step("checkOut"),
);
/** Unless it waits, the next change comes within the same tick of the clock. */
const pause = fc.record({
  changes: fc.array(change, { minLength: 1, maxLength: 4 }),
  waits: fc.constantFrom(true, true, true, false),
});
const start = fc.record({
  roots: fc.constantFrom(["."], ["."], ["a"], [".", "a"], ["a", "b"]),
  settings: fc.constantFrom({}, {}, { followSymlinks: true }, { include: ["a/**/b"] }),
  files: fc.array(path, { minLength: 20, maxLength: 30 }),
});

function viewOf(workspace) {
  const finder = new Finder(workspace, new History(workspace));
  const find = (query) => finder.find({ query, kind: "any", limit: 1000 }).entries;
  const dotfiles = workspace.ignoredDotfiles().map(({ path }) => path);
  return [find(""), find("ab"), find("é/a"), workspace.status(), dotfiles];
}

describe("a kept index, after changes made while nothing ran", function () {
  this.timeout(RUNS ? 0x7fffffff : 120_000);
  afterEach(closeWorkspaces);

  it("equals a new scan, labels included", async () => {
    const story = fc.array(pause, { minLength: 3, maxLength: 5 });
    const property = fc.asyncProperty(start, story, async ({ roots, settings, files }, pauses) => {
      const top = join(makeTree(["top/", "outside/a/b", "outside/ab"]), "top");
      git(top, "init", "--template=");
      apply(
        top,
        files.map((file) => ["write", file]),
      );
      const open = (cache) =>
        openWorkspace(
          roots.map((root) => join(top, root)),
          { ...settings, cache, history: false, git: false },
        );
      for (const { changes, waits } of pauses) {
        apply(top, changes, MORE_OPERATIONS);
        if (waits) await settled();
        assert.deepEqual(viewOf(await open(true)), viewOf(await open(false)));
        await closeWorkspaces();
      }
    });
    await fc.assert(property, { seed: Number(SEED), numRuns: Number(RUNS ?? 8) });
  });

  it("follows the link that a new scan follows, of two that lead to one place", async () => {
    const [root, target] = [makeRepository(["deep/file"]), makeTree(["inside"])];
    const open = (cache) => openWorkspace(root, { cache, followSymlinks: true, history: false });
    symlinkSync(target, join(root, "deep/link"));
    await settled();
    await (await open(true)).close();
    symlinkSync(target, join(root, "link"));
    assert.deepEqual(viewOf(await open(true)), viewOf(await open(false)));
  });
});
