import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "mocha";
import { git, makeRepository, makeTree, writeTree } from "../../support/trees.js";
import { closeWorkspaces, openWorkspace } from "../../support/workspaces.js";

describe("why a path is or is not in the index", () => {
  let root;
  let workspace;

  before(async () => {
    root = makeRepository({ ".gitignore": "# logs\n*.log\n!ok.log\nbuild/\n", "src/a.c": "" });
    writeTree(root, { ".projectile": "-/vendor", "src/.ignore": "*.gen" });
    writeTree(root, { ".git/info/exclude": "*.local", "src/b.gen": "", "vendor/x": "" });
    writeTree(root, ["a.log", "ok.log", "kept.log", "in.log", "a.local", "a.bak", "build/x/y"]);
    git(root, "add", "--force", "kept.log");
    git(root, "worktree", "add", "tree");
    execFileSync("mkfifo", [join(root, "pipe")]);
    symlinkSync("src", join(root, "link"));
    workspace = await openWorkspace(root, { exclude: ["*.bak"], include: ["in.log"] });
  });
  after(closeWorkspaces);

  for (const [path, indexed, reason] of [
    [".", true, "it is a root"],
    ["src", true, "no rule leaves it out"],
    ["src/a.c", true, "no rule leaves it out"],
    ["ok.log", true, 'it is brought in by "!ok.log" (ROOT/.gitignore:3)'],
    ["in.log", true, 'it is brought in by "in.log" (the include setting)'],
    ["kept.log", true, 'it is tracked by git, in spite of "*.log" (ROOT/.gitignore:2)'],
    ["a.log", false, 'it is left out by "*.log" (ROOT/.gitignore:2)'],
    ["a.local", false, 'it is left out by "*.local" (ROOT/.git/info/exclude:1)'],
    ["a.bak", false, 'it is left out by "*.bak" (the exclude setting)'],
    ["src/b.gen", false, 'it is left out by "*.gen" (ROOT/src/.ignore:1)'],
    ["build/x/y", false, 'its parent build is left out by "build/" (ROOT/.gitignore:4)'],
    ["vendor/x", false, 'its parent vendor is left out by "-/vendor" (ROOT/.projectile:1)'],
    [".git/HEAD", false, "its parent .git belongs to version control"],
    ["tree/src/a.c", false, "its parent tree is a linked worktree inside the root"],
    ["link/a.c", false, "its parent link is a link that is not followed"],
    ["pipe", false, "it is a socket, a pipe or a device"],
    ["src/nothing", false, "it does not exist"],
    ["src/a.c/below", false, "it does not exist"],
    ["../elsewhere", false, "it is outside every root"],
  ]) {
    it(`${path}: ${reason}`, async () => {
      const expected = { indexed, reason: reason.replace("ROOT", root) };
      assert.deepEqual(await workspace.explain(join(root, path)), expected);
    });
  }

  it("names the limit, and the default rule", async () => {
    const plain = makeTree(["a", "b", "c/d", "node_modules/e"]);
    const limited = await openWorkspace(plain, { maxFiles: 1 });
    const reason = async (path) => (await limited.explain(join(plain, path))).reason;
    for (const path of ["b", "c/d"]) assert.match(await reason(path), /limit of maxFiles/);
    assert.match(await reason("node_modules/e"), /"node_modules\/" \(the default where/);
  });
});
