import assert from "node:assert/strict";
import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { after, afterEach, before, describe, it } from "mocha";
import { DirectoryTree } from "../../../server/workspace/indexing/directory-tree.js";
import { restoreRests, shortenRests } from "../../support/short-rests.cjs";
import {
  commitAll,
  eventually,
  git,
  makeRepository,
  makeTree,
  writeTree,
} from "../../support/trees.js";
import { closeWorkspaces, indexed, onDisk, openWorkspace } from "../../support/workspaces.js";

for (const watcher of ["chokidar", "native", "polling"]) {
  describe(`the ${watcher} watcher`, () => {
    const { compareTimes } = DirectoryTree.prototype;
    let workspace;
    let root;

    // Comparing times would mend the index after a deaf watcher, so only polling may do it here.
    before(() => {
      if (watcher !== "polling") DirectoryTree.prototype.compareTimes = function* () {};
    });
    after(() => (DirectoryTree.prototype.compareTimes = compareTimes));
    before(shortenRests);
    after(restoreRests);
    afterEach(closeWorkspaces);

    async function watch(directory, settings) {
      root = directory;
      workspace = await openWorkspace(root, { watch: true, watcher, ...settings });
      assert.equal(workspace.status()[0].watcher, watcher);
    }
    const becomes = (paths) => eventually(() => assert.deepEqual(indexed(workspace), paths));
    const move = (from, to) => renameSync(join(root, from), join(root, to));
    const remove = (path) => rmSync(join(root, path), { recursive: true });

    /** Twice, since a watch that is just starting looks at its directory by itself. */
    async function assertWatched(directory) {
      for (const name of ["first", "second"]) {
        writeTree(root, [join(directory, name)]);
        await eventually(() => assert.ok(indexed(workspace).includes(join(directory, name))));
      }
    }

    it("follows files that come, move and go", async () => {
      await watch(makeTree(["a/one", "b/"]));
      writeTree(root, ["a/two", "three"]);
      await becomes(["a/one", "a/two", "three"]);
      move("a/one", "b/one");
      await becomes(["a/two", "b/one", "three"]);
      remove("a/two");
      await becomes(["b/one", "three"]);
    });

    it("follows directories that come, move and go", async () => {
      await watch(makeTree());
      writeTree(root, ["a/b/c/file"]);
      await becomes(["a/b/c/file"]);
      move("a", "z");
      await becomes(["z/b/c/file"]);
      await assertWatched("z/b/c");
      remove("z/b");
      await becomes([]);
      await eventually(() => assert.deepEqual(indexed(workspace, "directory"), ["z"]));
    });

    it("follows a file that becomes a directory, and back", async () => {
      await watch(makeTree(["x"]));
      remove("x");
      writeTree(root, ["x/y"]);
      await becomes(["x/y"]);
      remove("x");
      writeTree(root, ["x"]);
      await becomes(["x"]);
    });

    it("goes on watching a directory that another has replaced", async () => {
      await watch(makeTree(["a/in/one", "b/in/two"]));
      await assertWatched("b/in");
      move("a", "spare");
      move("b", "a");
      move("spare", "b");
      await becomes(["a/in/first", "a/in/second", "a/in/two", "b/in/one"]);
      await assertWatched("b/in");
      remove("a");
      writeTree(root, ["a/in/"]);
      await becomes(onDisk(root));
      await assertWatched("a/in");
    });

    it("sees the names that watchers are known to hide or trip on", async () => {
      const names = [
        "a~",
        ".a.swp",
        "__proto__",
        "constructor",
        "λ 🙂",
        "a\nb",
        "a\\b",
        "*",
        "[a]",
      ];
      await watch(makeTree(names.map((name) => `in/${name}/`)));
      await assertWatched(".");
      for (const name of names) {
        writeTree(root, [name]);
        await becomes(onDisk(root));
        await assertWatched(`in/${name}`);
      }
    });

    it("keeps up with temporary files that are renamed in new directories", async () => {
      await watch(makeTree());
      for (let round = 0; round < 200; round++) {
        mkdirSync(join(root, `${round}`));
        if (round % 3 === 0) await setImmediate();
        writeFileSync(join(root, `${round}/file.tmp`), "");
        if (round % 5 === 0) await setImmediate();
        move(`${round}/file.tmp`, `${round}/file`);
      }
      await becomes(onDisk(root));
    });

    it("follows a switch of branch", async () => {
      await watch(makeRepository({ ".gitignore": "*.log\n", "old/a": "", "both/b": "" }));
      git(root, "switch", "--create", "other");
      remove("old");
      writeTree(root, ["new/deep/c", "both/forced.log"]);
      git(root, "add", "--force", "both");
      commitAll(root);
      const other = [".gitignore", "both/b", "both/forced.log", "new/deep/c"];
      await becomes(other);
      git(root, "switch", "main");
      await becomes([".gitignore", "both/b", "old/a"]);
      git(root, "switch", "other");
      await becomes(other);
    });

    it("outlives its root, and starts again when the root is back", async () => {
      await watch(makeTree(["a/one"]));
      await assertWatched(".");
      remove(".");
      await becomes([]);
      await eventually(() => assert.match(workspace.status()[0].problems[0], /ENOENT/));
      writeTree(root, ["a/two"]);
      await becomes(["a/two"]);
      assert.deepEqual(workspace.status()[0].problems, []);
      remove(".");
      writeTree(root, ["a/three"]);
      await becomes(["a/three"]);
      await assertWatched("a");
      await assertWatched(".");
    });

    it("applies rules that are edited", async () => {
      await watch(makeRepository({ ".gitignore": "", "sub/.gitignore": "" }));
      const withRules = (...paths) => [".gitignore", "sub/.gitignore", ...paths];
      writeTree(root, ["sub/a.log", "sub/out/b.txt"]);
      await becomes(withRules("sub/a.log", "sub/out/b.txt"));
      writeTree(root, { ".gitignore": "*.log\n" });
      await becomes(withRules("sub/out/b.txt"));
      writeTree(root, { "sub/.gitignore": "!a.log\nout/\n" });
      await becomes(withRules("sub/a.log"));
      writeTree(root, { "sub/.gitignore": "" });
      await becomes(withRules("sub/out/b.txt"));
      writeTree(root, { ".git/info/exclude": "*.txt\n" });
      await becomes(withRules());
      await assertWatched("sub/out");
    });

    it("watches through a link that it follows", async () => {
      const outside = makeTree(["deep/one"]);
      await watch(makeTree(), { followSymlinks: true });
      symlinkSync(outside, join(root, "link"));
      await becomes(["link/deep/one"]);
      await assertWatched("link/deep");
      remove("link");
      await becomes([]);
    });
  });
}
