import assert from "node:assert/strict";
import { readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { pathToUri } from "../../../server/paths/uris.ts";
import { History, rankedFiles } from "../../../server/workspace/finding/history.ts";
import { DEFAULT_SETTINGS } from "../../../server/workspace/settings.ts";
import { Workspace } from "../../../server/workspace/workspace.ts";
import { makeTree, writeTree } from "../../support/trees.js";

describe("a workspace's history", () => {
  const workspaces = [];
  afterEach(() => Promise.all(workspaces.splice(0).map((workspace) => workspace.close())));

  async function open(root, directory = makeTree()) {
    const workspace = new Workspace(DEFAULT_SETTINGS, { watch: false });
    workspaces.push(workspace);
    workspace.setRoots([pathToUri(root)]);
    await workspace.whenIndexed();
    const history = new History(workspace, { directory });
    return {
      workspace,
      history,
      directory,
      visit: (...paths) => paths.forEach((path) => history.visit(pathToUri(join(root, path)))),
      ranked: () =>
        rankedFiles(history.visited(), workspace.catalog).map((file) =>
          workspace.catalog.pathOf("file", file),
        ),
    };
  }

  it("lists only files of the catalog, and follows them as they come and go", async () => {
    const root = makeTree(["a.txt", "d/b.txt"]);
    const { workspace, history, visit, ranked } = await open(root);
    visit("a.txt", "d/b.txt", "d", "e/later.txt", "../outside.txt");
    history.visit("untitled:1");
    assert.deepEqual(ranked(), ["d/b.txt", "a.txt"]);
    assert.equal(history.visited(), history.visited());

    // The ids that this frees are given to other files.
    rmSync(join(root, "d"), { recursive: true });
    await workspace.refresh();
    writeTree(root, ["x/b.txt", "e/later.txt"]);
    await workspace.refresh();
    assert.deepEqual(ranked(), ["e/later.txt", "a.txt"]);
  });

  it("is shared with a server that has another root, or reaches the files through a link", async () => {
    const tree = makeTree(["project/src/a.txt", "project/src/b.txt", "project/src2/c.txt"]);
    symlinkSync("project", join(tree, "link"));
    const outer = await open(join(tree, "link"));
    const inner = await open(join(tree, "project/src"), outer.directory);
    outer.visit("src/a.txt");
    inner.visit("b.txt", "../src2/c.txt");
    assert.deepEqual(inner.ranked().toSorted(), ["a.txt", "b.txt"]);
    assert.deepEqual(outer.ranked().toSorted(), ["src/a.txt", "src/b.txt", "src2/c.txt"]);
  });

  it("records no path that is too long to be a file's", async () => {
    const { directory, visit } = await open(makeTree());
    visit("a/".repeat(100_000));
    assert.deepEqual(readdirSync(directory), []);
  });

  it("takes up the visits of a root that is added", async () => {
    const [first, second] = [makeTree(["a.txt"]), makeTree(["b.txt"])];
    const { workspace, history, ranked } = await open(first);
    history.visit(pathToUri(join(second, "b.txt")));
    assert.deepEqual(ranked(), []);
    workspace.setRoots([first, second].map(pathToUri));
    await workspace.whenIndexed();
    assert.deepEqual(ranked(), ["b.txt"]);
  });

  it("neither records nor ranks while it is turned off", async () => {
    const root = makeTree(["a.txt", "b.txt"]);
    const { workspace, history, directory, visit, ranked } = await open(root);
    const turn = (on) => workspace.configure({ ...DEFAULT_SETTINGS, history: on });
    turn(false);
    visit("a.txt");
    assert.deepEqual(readdirSync(directory), []);
    turn(true);
    visit("b.txt");
    turn(false);
    history.moved(join(root, "b.txt"), join(root, "a.txt"));
    assert.deepEqual(ranked(), []);
    turn(true);
    assert.deepEqual(ranked(), ["b.txt"]);
  });
});
