import assert from "node:assert/strict";
import { linkSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { makeTree, writeTree } from "../../support/trees.js";
import { closeWorkspaces, indexed, openWorkspace, scanned } from "../../support/workspaces.js";

describe("a very large folder", () => {
  afterEach(closeWorkspaces);

  it("takes single changes without being read again, and ends as a new scan would", async function () {
    const root = makeTree({ ".gitignore": "*.log", "large/first": "" });
    const inside = (name) => join(root, "large", name);
    for (let number = 0; number < 1000; number++) {
      linkSync(inside("first"), inside(String(number).padStart(200, "x")));
    }
    // Some file systems do not tell a directory's size.
    if (statSync(join(root, "large")).size < 128 * 1024) this.skip();
    const workspace = await openWorkspace(root);
    const short = () => indexed(workspace).filter((path) => path.length < 100);

    writeTree(root, ["large/new", "large/new.log", "large/untold"]);
    rmSync(inside("first"));
    await workspace.refreshPaths(["new", "new.log", "first"].map(inside));
    assert.deepEqual(short(), [".gitignore", "large/new"]);

    writeTree(root, ["large/sub/file"]);
    rmSync(inside("new"));
    await workspace.refreshPaths([inside("sub")]);
    assert.deepEqual(short(), [".gitignore", "large/sub/file", "large/untold"]);
    assert.deepEqual(indexed(workspace), await scanned(root));
  });
});
