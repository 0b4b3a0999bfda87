import assert from "node:assert/strict";
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { namefirst } from "../../support/command-line.js";
import { git, makeRepository, makeTree, writeTree } from "../../support/trees.js";
import {
  closeWorkspaces,
  indexed,
  listedByGit,
  openWorkspace,
  scanned,
} from "../../support/workspaces.js";

const found = (options) => namefirst(["find"], options).stdout.split("\n").filter(Boolean).sort();

async function assertAsGit(root, expected) {
  assert.deepEqual([await scanned(root), listedByGit(root)], [expected, expected]);
}

describe("git's configuration", () => {
  afterEach(closeWorkspaces);

  for (const [line, isOn] of Object.entries({
    ignorecase: true,
    "ignoreCase = 2": true,
    "ignorecase = YES": true,
    "ignorecase =": false,
    "ignorecase = 00": false,
    "ignorecase\nignorecase = off": false,
  })) {
    it(`is read as git reads ${JSON.stringify(line)}`, async () => {
      const root = makeRepository();
      writeTree(root, { ".git/rules": "*.log", "a.log": "", "b.LOG": "", c: "" });
      appendFileSync(join(root, ".git/config"), `[core]\n${line}\nexcludesFile = .git/rules\n`);
      await assertAsGit(root, isOn ? ["c"] : ["b.LOG", "c"]);
    });
  }

  it("has git expand a path that only git can", async () => {
    const root = makeRepository();
    writeTree(root, { ".git/rules": "*.log", "a.log": "", c: "" });
    git(root, "config", "core.excludesFile", `%(prefix)/../../../../../..${root}/.git/rules`);
    await assertAsGit(root, ["c"]);
  });

  describe("core.precomposeUnicode", () => {
    const [composed, decomposed] = ["caf\u00e9", "cafe\u0301"];
    const platform = Object.getOwnPropertyDescriptor(process, "platform");
    afterEach(() => Object.defineProperty(process, "platform", platform));

    function repository() {
      const root = makeRepository([`${composed}/${composed}.kept`]);
      rmSync(join(root, composed), { recursive: true });
      writeTree(root, { ".git/info/exclude": `${composed}/${composed}.*` });
      writeTree(root, [`${decomposed}/${decomposed}.kept`, `${decomposed}/${decomposed}.log`]);
      git(root, "config", "core.precomposeUnicode", "true");
      return root;
    }

    it("composes names for the rules and the tracked files on macOS", async () => {
      const root = repository();
      Object.defineProperty(process, "platform", { value: "darwin" });
      assert.deepEqual(await scanned(root), [`${decomposed}/${decomposed}.kept`]);
    });

    it("does here what git does here", async () => {
      const root = repository();
      assert.deepEqual(await scanned(root), listedByGit(root));
    });
  });
});

describe("a sparse checkout", () => {
  afterEach(closeWorkspaces);

  function repository() {
    const root = makeRepository({
      ".gitignore": "*.log\n",
      "src/a.c": "",
      "src/é/.gitignore": "\ufeff*.tmp\n",
      "src/é/b.c": "",
    });
    writeTree(root, ["src/x.log", "src/é/y.tmp"]);
    return root;
  }

  it("is ruled by the .gitignore files that it leaves out", async () => {
    const root = repository();
    git(root, "sparse-checkout", "set", "--no-cone", "*.c");
    await assertAsGit(root, ["src/a.c", "src/é/b.c"]);
    // Run in src, `git ls-files` overlooks those above, though `git status` does not.
    assert.deepEqual(await scanned(join(root, "src")), ["a.c", "é/b.c"]);
  });

  it("is followed as it comes and goes", async () => {
    const root = repository();
    const workspace = await openWorkspace(root);
    for (const command of [["set", "--no-cone", "/src/"], ["disable"]]) {
      git(root, "sparse-checkout", ...command);
      await workspace.refresh();
      assert.deepEqual(indexed(workspace), listedByGit(root));
    }
  });
});

describe("outside a repository", () => {
  const FILES = { "a.log": "", "b.tmp": "", "sub/keep.log": "", "sub/.gitignore": "!keep.log" };

  it("the user's excludes apply, below every .gitignore", () => {
    const [cwd, home] = [makeTree(FILES), makeTree({ "config/git/ignore": "*.log\n.git*" })];
    assert.deepEqual(found({ cwd, home }), ["b.tmp", "sub/keep.log"]);
    writeTree(home, { ".gitconfig": "[core]\nexcludesFile = ~/rules", rules: "*.tmp\n.git*" });
    assert.deepEqual(found({ cwd, home }), ["a.log", "sub/keep.log"]);
  });

  it("dependencies stay out, whatever the user's excludes", () => {
    const home = makeTree({ "config/git/ignore": "*.log" });
    assert.deepEqual(found({ cwd: makeTree(["a", "node_modules/b"]), home }), ["a"]);
  });
});

describe("the home directory", () => {
  for (const [title, files] of Object.entries({
    "a repository that ignores everything": { ".gitignore": "*" },
    "a repository that ignores every file": { ".gitignore": "*\n!*/\n!.bashrc" },
    "a stray manifest": { "package.json": "{}" },
  })) {
    it(`is no project, with ${title}`, () => {
      const home = makeTree({ ...files, "docs/note.md": "", "other/file": "" });
      if (".gitignore" in files) git(home, "init", "--template=");
      assert.deepEqual(found({ cwd: join(home, "docs"), home }), ["note.md"]);
    });
  }
});

describe("a nested clone that its parent ignores", () => {
  afterEach(closeWorkspaces);

  it("is out, and in by its own rules once an .ignore file names it", async () => {
    const root = makeRepository({ ".gitignore": "clone/" });
    writeTree(root, { "clone/.gitignore": "*.o", "clone/a.c": "", "clone/a.o": "" });
    git(join(root, "clone"), "init", "--template=");
    assert.deepEqual(await scanned(root), [".gitignore"]);
    writeTree(root, { ".ignore": "!/clone/" });
    const expected = [".gitignore", ".ignore", "clone/.gitignore", "clone/a.c"];
    assert.deepEqual(await scanned(root), expected);
  });
});
