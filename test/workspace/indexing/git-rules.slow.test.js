import assert from "node:assert/strict";
import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, it } from "mocha";
import { EXECUTABLE, startServer, stopServers } from "../../support/client.js";
import { commitAll, git, makeRepository, makeTree, writeTree } from "../../support/trees.js";
import {
  closeWorkspaces,
  indexed,
  listedByGit,
  openWorkspace,
  scanned,
  served,
} from "../../support/workspaces.js";

/** Both the index and real git must list exactly these. */
async function assertLists(root, expected) {
  assert.deepEqual(listedByGit(root), expected);
  assert.deepEqual(await scanned(root), expected);
}

describe("the index of a git repository", () => {
  afterEach(closeWorkspaces);
  afterEach(stopServers);

  it("holds an ignored file only if it is tracked", async () => {
    const root = makeRepository({ ".gitignore": "*.log\n", "keep.log": "", "tmp.log": "" });
    git(root, "add", "--force", "keep.log");
    await assertLists(root, [".gitignore", "keep.log"]);
  });

  it("goes into an ignored directory for its tracked files alone", async () => {
    const root = makeRepository({ ".gitignore": "out/\n" });
    writeTree(root, ["out/a/kept.js", "out/a/other.js", "out/b/other.js", "out/a.js"]);
    git(root, "add", "--force", "out/a/kept.js");
    await assertLists(root, [".gitignore", "out/a/kept.js"]);
    assert.deepEqual(indexed(await openWorkspace(root), "directory"), ["out", "out/a"]);
  });

  it("takes a file back from an ignored directory's contents, but not from the directory", async () => {
    const root = makeRepository();
    writeTree(root, { ".gitignore": "gen/*\n!gen/keep.c\n", "gen/keep.c": "", "gen/x.c": "" });
    await assertLists(root, [".gitignore", "gen/keep.c"]);
    writeTree(root, { ".gitignore": "gen/\n!gen/keep.c\n" });
    await assertLists(root, [".gitignore"]);
  });

  it("has only the new name of a tracked file that was moved without git", async () => {
    const root = makeRepository(["old.txt"]);
    renameSync(join(root, "old.txt"), join(root, "new.txt"));
    await assertLists(root, ["new.txt"]);
  });

  it("holds node_modules when git would", async () => {
    await assertLists(makeRepository(["node_modules/a.js"]), ["node_modules/a.js"]);
  });

  it("holds every link as a file, as git does", async () => {
    const root = makeRepository(["d/f"]);
    for (const [name, target] of Object.entries({ a: "d", b: "d/f", c: "nowhere" })) {
      symlinkSync(target, join(root, name));
    }
    await assertLists(root, ["a", "b", "c", "d/f"]);
  });

  it("does not read a .gitignore that is a link, as git does not", async () => {
    const root = makeRepository({ rules: "*.log\n" });
    symlinkSync("rules", join(root, ".gitignore"));
    writeTree(root, ["a.log"]);
    await assertLists(root, [".gitignore", "a.log", "rules"]);
  });

  it("ignores letter case in rules where core.ignoreCase says so", async () => {
    const root = makeRepository({ ".gitignore": "*.LOG\nBuild/\n" });
    git(root, "config", "core.ignoreCase", "true");
    writeTree(root, ["a.log", "build/x", "b.txt"]);
    await assertLists(root, [".gitignore", "b.txt"]);
  });

  for (const [form, content, left] of [
    ["a BOM", "\ufeffa\nb\n", ["a ", "c"]],
    ["CRLF", "a\r\nb\r\n", ["a ", "c"]],
    ["trailing spaces", "a  \nb \r\n", ["a ", "c"]],
    ["an escaped space", "a\\ \n", ["a", "b", "c"]],
    ["no last newline", "a\nb", ["a ", "c"]],
  ]) {
    it(`reads an ignore file with ${form}`, async () => {
      const root = makeRepository();
      writeTree(root, { ".gitignore": content, a: "", "a ": "", b: "", c: "" });
      await assertLists(root, [".gitignore", ...left]);
    });
  }

  for (const [form, content, problem] of [
    ["UTF-16", Buffer.from("\ufeffé.log\r\n", "utf16le"), /^\.gitignore .*UTF-16/],
    ["Latin-1", Buffer.from("# é\né.log\n", "latin1"), /^\.gitignore is not UTF-8 in line 2/],
    ["lines that end in CR", "a\ré.log\r", /^\.gitignore .*CR alone/],
  ]) {
    it(`names an ignore file in ${form}, which git cannot read either`, async () => {
      const root = makeRepository();
      writeTree(root, { ".gitignore": content, "é.log": "" });
      await assertLists(root, [".gitignore", "é.log"]);
      assert.match((await openWorkspace(root)).status()[0].problems[0], problem);
    });
  }

  describe("with info/exclude and the user's excludes file", () => {
    const FILES = ["sub/a.txt", "sub/b.local", "sub/c.global", "sub/d.top", "sub/anchored"];
    let root;
    let home;

    beforeEach(() => {
      root = makeRepository({ ".gitignore": "*.top\n/sub/anchored\n" });
      writeTree(root, { ".git/info/exclude": "*.local\n" });
      writeTree(root, FILES);
      home = makeTree({ ".gitconfig": "[core]\nexcludesFile = ~/mine\n", mine: "*.global\n" });
    });

    const listAt = async (at) => served(await startServer({ root: at, home }), { fresh: true });

    it("honours both", async () => {
      assert.deepEqual(await listAt(root), [".gitignore", "sub/a.txt"]);
    });

    it("honours them from a linked worktree", async () => {
      const worktree = join(makeTree(), "worktree");
      git(root, "worktree", "add", worktree);
      writeTree(worktree, FILES);
      assert.deepEqual(await listAt(worktree), [".gitignore", "sub/a.txt"]);
    });

    it("honours them, and the rules above, from a subdirectory", async () => {
      writeTree(root, ["sub/forced.top"]);
      git(root, "add", "--force", "sub/forced.top");
      assert.deepEqual(await listAt(join(root, "sub")), ["a.txt", "forced.top"]);
    });

    it("finds the excludes file at its default place, and sees it change", async () => {
      home = makeTree({ "config/git/ignore": "*.global\n" });
      const client = await startServer({ root, home });
      assert.deepEqual(await served(client, { fresh: true }), [".gitignore", "sub/a.txt"]);
      writeTree(home, { "config/git/ignore": "*.txt\n" });
      assert.deepEqual(await served(client, { fresh: true }), [".gitignore", "sub/c.global"]);
    });
  });

  it("lists a root that its repository ignores", async () => {
    const repository = makeRepository({ ".gitignore": "vendor/\n", "vendor/lib/a.c": "" });
    assert.deepEqual(await scanned(join(repository, "vendor/lib")), ["a.c"]);
  });

  it("lists submodules and nested clones, each by its own rules", async () => {
    const root = makeRepository({ ".gitignore": "*.c\n" });
    const library = makeRepository({ ".gitignore": "*.o\n", "lib.c": "" });
    git(root, "-c", "protocol.file.allow=always", "submodule", "add", library, "module");
    git(root, "clone", library, "clone");
    writeTree(root, ["module/new.c", "module/lib.o", "clone/lib.o", "top.c"]);
    assert.deepEqual(await scanned(root), [
      ".gitignore",
      ".gitmodules",
      "clone/.gitignore",
      "clone/lib.c",
      "module/.gitignore",
      "module/lib.c",
      "module/new.c",
    ]);
  });

  it("leaves out a linked worktree inside the root, also one made later", async () => {
    const root = makeRepository(["a.txt"]);
    git(root, "worktree", "add", "first");
    mkdirSync(join(root, "second"));
    const workspace = await openWorkspace(root);
    assert.deepEqual(indexed(workspace, "directory"), ["second"]);
    git(root, "worktree", "add", "second");
    await workspace.refresh();
    assert.deepEqual(indexed(workspace), ["a.txt"]);
    assert.deepEqual(indexed(workspace, "directory"), []);
    rmSync(join(root, "second/.git"));
    await workspace.refresh();
    assert.deepEqual(indexed(workspace), ["a.txt", "second/a.txt"]);
  });

  it("lists the worktrees of a bare repository, which has no files but theirs", async () => {
    const root = makeTree();
    git(root, "clone", "--bare", makeRepository(["a.txt"]), ".git");
    git(root, "worktree", "add", "main");
    assert.deepEqual(await scanned(root), ["main/a.txt"]);
  });

  it("follows a directory into and out of version control", async () => {
    const root = makeTree({ ".gitignore": "*.log\n", "a.log": "" });
    const workspace = await openWorkspace(root);
    git(root, "init");
    git(root, "add", "--force", "a.log");
    commitAll(root);
    await workspace.refresh();
    assert.deepEqual(indexed(workspace), [".gitignore", "a.log"]);
    rmSync(join(root, ".git"), { recursive: true });
    await workspace.refresh();
    assert.deepEqual(indexed(workspace), [".gitignore"]);
  });

  describe("without git's help", () => {
    for (const [cause, env, problem, spoil] of [
      ["is not installed", { PATH: makeTree() }, /not installed/],
      ["refuses the directory", { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" }, /git failed: .+/],
      ["cannot read its index", {}, /git failed: .*index/, ".git/index"],
    ]) {
      it(`goes by the ignore files when git ${cause}, and says so`, async () => {
        const root = makeRepository({ ".gitignore": "*.log\n", "a.txt": "", "b.log": "" });
        writeTree(root, { ".git/info/exclude": "*.local\n", "c.local": "" });
        if (spoil) writeFileSync(join(root, spoil), "spoiled");
        const client = await startServer({ root, env });
        const [{ problems }] = await client.indexed();
        assert.deepEqual(await served(client), [".gitignore", "a.txt"]);
        assert.equal(problems.length, 1);
        assert.match(problems[0], problem);
      });
    }

    it("goes by .gitignore files where there is no repository", async () => {
      const root = makeTree({ ".gitignore": "*.log\n", "a/.gitignore": "!b.log\n" });
      writeTree(root, ["b.log", "a/b.log", "a/c.log", ".hg/store", "node_modules/x.js"]);
      const expected = [".gitignore", "a/.gitignore", "a/b.log", "node_modules/x.js"];
      assert.deepEqual(await scanned(root), expected);
    });

    it("skips node_modules and the like where there is no ignore file at all", async () => {
      const root = makeTree([".env", "a/node_modules/x.js", "__pycache__/x.pyc", "a/b.js"]);
      assert.deepEqual(await scanned(root), [".env", "a/b.js"]);
    });
  });

  it("still has git's help after an upgrade removed Node's directory", async () => {
    const [root, bin] = [makeRepository({ "a.log": "" }), makeTree()];
    writeTree(root, { ".gitignore": "*.log\n" });
    const oldNode = `data:text/javascript,process.execPath=${JSON.stringify(join(bin, "node"))}`;
    const command = [process.execPath, "--import", oldNode, EXECUTABLE, "--stdio"];
    const client = await startServer({ root, command });
    await client.indexed();
    rmSync(bin, { recursive: true });
    await client.command("reindex");
    assert.deepEqual((await client.indexed())[0].problems, []);
    assert.deepEqual(await served(client), [".gitignore", "a.log"]);
  });

  it("is not misled by the variables of the git that started the editor", async () => {
    const root = makeRepository({ ".gitignore": "*.log\n", "a.log": "" });
    git(root, "add", "--force", "a.log");
    const other = join(makeRepository(), ".git");
    const env = { GIT_DIR: other, GIT_INDEX_FILE: join(other, "index") };
    const client = await startServer({ root, env });
    assert.deepEqual(await served(client, { fresh: true }), [".gitignore", "a.log"]);
  });
});
