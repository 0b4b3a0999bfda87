import assert from "node:assert/strict";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { eventually, makeTree, writeTree } from "../../support/trees.js";
import { closeWorkspaces, indexed, openWorkspace, served } from "../../support/workspaces.js";

const numbered = (count, pathOf) => Array.from({ length: count }, (_, number) => pathOf(number));

describe("settings of the index", () => {
  afterEach(stopServers);
  afterEach(closeWorkspaces);

  it("apply without a restart", async () => {
    const root = makeTree({ ".ignore": ".ignore\nout/", "a.md": "", "s/b": "", "out/c": "" });
    symlinkSync(makeTree(["d"]), join(root, "link"));
    const client = await startServer({ root });
    for (const [settings, expected] of [
      [{ exclude: ["s/"] }, ["a.md"]],
      [{ include: ["out"] }, ["a.md", "out/c", "s/b"]],
      [{ followSymlinks: true }, ["a.md", "link/d", "s/b"]],
      [{ maxFiles: 1 }, ["a.md"]],
      [{}, ["a.md", "s/b"]],
    ]) {
      client.configure(settings);
      await eventually(async () => assert.deepEqual(await served(client), expected));
    }
  });

  it("change the watcher without a restart", async () => {
    const root = makeTree(["a/"]);
    const client = await startServer({ root });
    assert.equal((await client.indexed())[0].watcher, "chokidar");
    for (const watcher of ["native", "polling", "chokidar"]) {
      client.configure({ watcher });
      assert.equal((await client.indexed())[0].watcher, watcher);
      writeTree(root, [`a/${watcher}`]);
      await eventually(async () => assert.ok((await served(client)).includes(`a/${watcher}`)));
    }
  });

  it("move a project that has grown large from chokidar to the native watcher", async () => {
    const root = makeTree();
    const workspace = await openWorkspace(root, { watch: true });
    assert.equal(workspace.status()[0].watcher, "chokidar");
    writeTree(
      root,
      numbered(1001, (number) => `all/${number}/`),
    );
    await eventually(() => assert.equal(workspace.status()[0].watcher, "native"));
  });

  describe("maxFiles", () => {
    it("stops in a home directory, says why once, and leaves ./ to complete", async () => {
      const home = makeTree([...numbered(300, (n) => `d${n % 30}/e/${n}`), ".profile", "z/y/far"]);
      writeTree(home, ["z/y/x/farther"]);
      const client = await startServer({ root: home, home, settings: { maxFiles: 50 } });
      await client.indexed();
      const [{ files, indexing, problems }] = (await client.command("reindex")).roots;
      assert.deepEqual([files, indexing], [50, false]);
      assert.match(problems.join(), /stopped at 50 files.*maxFiles/);
      assert.equal(client.paramsOf("window/showMessage").length, 1);
      const paths = await served(client);
      assert.ok(paths.includes(".profile") && !paths.includes("z/y/x/farther"));

      const uri = uriOf(home, "z/y/x/notes.txt");
      client.open(uri, "./");
      const { items } = await client.request("textDocument/completion", {
        textDocument: { uri },
        position: { line: 0, character: 2 },
      });
      assert.equal(items[0].label, "farther");
    });

    it("says nothing when the files just fit", async () => {
      const workspace = await openWorkspace(makeTree(["a", "b/c", "b/empty/"]), { maxFiles: 2 });
      assert.deepEqual([indexed(workspace), workspace.status()[0].problems], [["a", "b/c"], []]);
    });

    it("counts all roots together, and fills the room that is freed", async () => {
      const roots = [makeTree(["a", "b", "c"]), makeTree(["d/e", "d/f", "d/g/h"])];
      const workspace = await openWorkspace(roots[0], { maxFiles: 4 });
      workspace.setRoots(roots.map((root) => uriOf(root)));
      await workspace.whenIndexed();
      assert.equal(workspace.catalog.fileCount, 4);
      for (const name of ["a", "b"]) rmSync(join(roots[0], name));
      await workspace.refresh();
      assert.deepEqual(indexed(workspace, "file", 1), ["d/e", "d/f", "d/g/h"]);
      assert.deepEqual(workspace.status()[1].problems, []);
    });
  });
});
