import assert from "node:assert/strict";
import { appendFileSync, chmodSync, existsSync, readdirSync, statSync, utimesSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { commitChanges, edit } from "../../support/commits.js";
import { eventually, git, makeRepository, makeTree, writeTree } from "../../support/trees.js";

const NOTES = ["a/note.md", "b/note.md", "c/note.md"];

async function marks(client, request = { fresh: true }) {
  const { entries } = await client.command("find", request);
  return Object.fromEntries(entries.flatMap(({ path, git }) => (git ? [[path, git]] : [])));
}

function busyIn(path, files = NOTES) {
  const root = makeRepository(files);
  commitChanges(root, [path], [path]);
  return root;
}

describe("git's marks", () => {
  afterEach(stopServers);

  function withEveryState() {
    const root = makeRepository(["same.c", "src/edited.c", "src/staged.c", "both.c"]);
    git(root, "checkout", "-b", "other");
    commitChanges(root, ["both.c"]);
    git(root, "checkout", "main");
    commitChanges(root, ["both.c"]);
    assert.throws(() => git(root, "merge", "other"));
    edit(root, "src/edited.c", "src/staged.c", "src/added é.c", "new/deep/loose.c");
    git(root, "add", "src/staged.c", "src/added é.c");
    return root;
  }

  it("name each state", async () => {
    assert.deepEqual(await marks(await startServer({ root: withEveryState() })), {
      "both.c": "conflicted",
      "new/deep/loose.c": "untracked",
      "src/added é.c": "added",
      "src/edited.c": "modified",
      "src/staged.c": "modified",
    });
  });

  it("filter by a word of the query", async () => {
    const client = await startServer({ root: withEveryState() });
    for (const [query, ...paths] of [
      ["git:modified", "src/edited.c", "src/staged.c"],
      ["stag git:modified", "src/staged.c"],
      ["git:a git:conflicted", "both.c", "src/added é.c"],
      ["git:untracked *.c", "new/deep/loose.c"],
      ["same.c git:modified"],
      ["!git:", "same.c"],
    ]) {
      assert.deepEqual((await client.paths(query, { fresh: true })).sort(), paths, query);
    }
  });

  it("are right for a root inside a repository, and for a repository inside a root", async () => {
    const outer = makeRepository(["a.c", "sub/a.c", "sub/inner/a.c"]);
    edit(outer, "a.c", "sub/a.c", "sub/clone/a.c", "sub/clone/b.c");
    git(join(outer, "sub/clone"), "init");
    git(join(outer, "sub/clone"), "add", "a.c");
    assert.deepEqual(await marks(await startServer({ root: join(outer, "sub") })), {
      "a.c": "modified",
      "clone/a.c": "added",
      "clone/b.c": "untracked",
    });
  });

  it("follow edits and commits unasked", async () => {
    const root = makeRepository(NOTES);
    const client = await startServer({ root });
    assert.deepEqual(await marks(client), {});
    edit(root, "b/note.md");
    const shown = () => marks(client, { picker: "one" });
    await eventually(async () => assert.deepEqual(await shown(), { "b/note.md": "modified" }));
    git(root, "commit", "--all", "--message=Edit");
    await eventually(async () => assert.deepEqual(await shown(), {}));
    await eventually(async () => assert.equal((await client.paths("note"))[0], "b/note.md"));
  });

  for (const watcher of ["chokidar", "native"]) {
    it(`follow an edit that was made before the watch began (${watcher})`, async () => {
      const root = makeRepository(NOTES);
      const client = await startServer({ root, settings: { watcher: "polling" } });
      assert.deepEqual(await marks(client, { picker: "one", fresh: true }), {});
      edit(root, "b/note.md");
      client.configure({ watcher });
      const shown = () => marks(client, { picker: "one" });
      await eventually(async () => assert.deepEqual(await shown(), { "b/note.md": "modified" }));
    });
  }
});

describe("ranking by git", () => {
  afterEach(stopServers);

  const first = async (options, query = "no") =>
    (await (await startServer(options)).paths(query, { fresh: true }))[0];

  it("is off with git: false, and so are the marks", async () => {
    const root = busyIn("c/note.md");
    edit(root, "b/note.md");
    const client = await startServer({ root, settings: { git: false } });
    assert.deepEqual([await marks(client), await client.paths("no")], [{}, NOTES]);
    client.configure({ git: true });
    assert.deepEqual(await client.paths("no", { fresh: true }), [NOTES[1], NOTES[2], NOTES[0]]);
  });

  it("holds still under one picker, and while an unnamed one types on", async () => {
    const root = busyIn("c/note.md");
    const client = await startServer({ root });
    const before = await client.paths("n", { picker: "one", fresh: true });
    commitChanges(root, ["b/note.md"], ["b/note.md"], ["b/note.md"]);
    await client.command("visit", { uri: uriOf(root, "a/note.md") });
    assert.deepEqual(await client.paths("no", { picker: "one", fresh: true }), before);
    assert.deepEqual(await client.paths("no", { picker: "two" }), NOTES);

    await client.paths("n");
    edit(root, "c/note.md");
    await client.paths("", { picker: "two", fresh: true });
    assert.deepEqual(await client.paths("no"), NOTES);
    assert.deepEqual(await client.paths(""), [NOTES[0], NOTES[2], NOTES[1]]);
  });

  for (const option of ["--depth=2", "--filter=blob:none"]) {
    it(`works in a clone with ${option}`, async () => {
      const [source, root] = [busyIn("c/note.md"), makeTree()];
      git(source, "config", "uploadpack.allowFilter", "true");
      git(root, "clone", option, uriOf(source), ".");
      assert.equal(await first({ root }), "c/note.md");
    });
  }

  it("works in a linked worktree", async () => {
    const root = join(makeTree(), "linked");
    git(busyIn("c/note.md"), "worktree", "add", root);
    assert.equal(await first({ root }), "c/note.md");
  });

  it("does without, where there is no commit or git fails", async () => {
    const root = makeTree(NOTES);
    git(root, "init");
    assert.equal(await first({ root }), "a/note.md");
    assert.equal(
      await first({ root: busyIn("c/note.md"), env: { PATH: makeTree() } }),
      "a/note.md",
    );
  });

  it("answers by the kept commits while git is still at work", async function () {
    if (process.platform === "win32") this.skip();
    const [root, home] = [busyIn("c/note.md"), makeTree()];
    await first({ root, home });
    await stopServers();
    commitChanges(root, ["b/note.md"], ["b/note.md"], ["b/note.md"]);
    const stuck = makeTree({
      git: `#!/bin/sh
        case "$*" in *rev-list*|*status*) exec sleep 60;; esac
        PATH="\${PATH#*:}" exec git "$@"`,
    });
    chmodSync(join(stuck, "git"), 0o755);
    const env = { PATH: stuck + delimiter + process.env.PATH };
    const client = await startServer({ root, home, env });
    await client.indexed();
    assert.equal((await client.paths("no"))[0], "c/note.md");
  });

  it("runs nothing that the repository names, and writes nothing", async function () {
    if (process.platform === "win32") this.skip();
    const root = busyIn("c/note.md", [...NOTES, "touched.txt"]);
    const outside = makeTree({ trap: '#!/bin/sh\necho "$@" >> "$0.ran"\n' });
    const trap = join(outside, "trap");
    chmodSync(trap, 0o755);
    const signed = git(root, "cat-file", "commit", "HEAD").replace(
      "\n\n",
      "\ngpgsig -----BEGIN PGP SIGNATURE-----\n \n -----END PGP SIGNATURE-----\n\n",
    );
    writeTree(outside, { signed, included: `[filter "in.cluded"]\nprocess = ${trap}\n` });
    git(root, "reset", git(root, "hash-object", "-tcommit", "-w", join(outside, "signed")).trim());
    writeTree(root, { ".gitattributes": "*.md filter=x diff=x\n*.txt filter=in.cluded\n" });
    appendFileSync(
      join(root, ".git/config"),
      `[filter "x"]\nclean = ${trap}\nsmudge = ${trap}\nrequired = true
       [diff "x"]\ntextconv = ${trap}\ncommand = ${trap}\n[diff]\nexternal = ${trap}
       [log]\nshowSignature = true\n[gpg]\nprogram = ${trap}
       [core]\nfsmonitor = ${trap}\npager = ${trap}\nuntrackedCache = true
       [include]\npath = ${outside}/included\n`,
    );
    edit(root, "c/note.md");
    for (const path of ["a/note.md", "touched.txt"]) utimesSync(join(root, path), 1, 1);
    const times = () =>
      readdirSync(root, { recursive: true }).map((path) => [
        path,
        statSync(join(root, path)).ctimeMs,
      ]);
    const before = times();

    const client = await startServer({ root });
    assert.deepEqual(await marks(client), {
      ".gitattributes": "untracked",
      "c/note.md": "modified",
    });
    const { entries } = await client.command("find", { query: "no", explain: true });
    assert.match(entries[0].why.join(), /recent commits/);
    assert.deepEqual([existsSync(`${trap}.ran`), times()], [false, before]);

    // The traps are real.
    git(root, "log", "-1");
    assert.ok(existsSync(`${trap}.ran`));
  });
});
