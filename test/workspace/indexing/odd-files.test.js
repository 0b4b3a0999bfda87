import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  cpSync,
  mkdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { basename, dirname, join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { EXECUTABLE, startServer, stopServers } from "../../support/client.js";
import { eventually, makeRepository, makeTree, writeTree } from "../../support/trees.js";
import { makeUnprivilegedTree, unprivileged } from "../../support/unprivileged.js";
import { closeWorkspaces, indexed, openWorkspace, served } from "../../support/workspaces.js";

function link(root, targets) {
  for (const [path, target] of Object.entries(targets)) symlinkSync(target, join(root, path));
}

describe("odd files", () => {
  afterEach(stopServers);
  afterEach(closeWorkspaces);

  for (const followSymlinks of [false, true]) {
    it(`do not stop the scan or the watcher (followSymlinks: ${followSymlinks})`, async () => {
      const root = join(makeTree(["p/f", "p/a/b/g", "beside"]), "p");
      link(root, { "a/b/up": "../..", "a/out": "../..", l: "f/child", me: "me", good: "f" });
      execFileSync("mkfifo", [join(root, "pipe"), join(root, "a/.gitignore")]);
      link(root, { "a/.ignore": "../pipe" });
      const socket = createServer().listen(join(root, "socket")).unref();
      await once(socket, "listening");

      const client = await startServer({ root, settings: { followSymlinks } });
      const [{ problems }] = await client.indexed();
      assert.deepEqual(await served(client), ["a/b/g", "f", "good"]);
      assert.deepEqual(problems.sort(), [
        ...(followSymlinks ? ["a/b/up", "a/out"] : []).map(
          (path) => `${path} is not followed: it makes a loop`,
        ),
        "l is a broken link: not a directory (ENOTDIR)",
        "me is a broken link: too many symbolic links encountered (ELOOP)",
      ]);
      writeTree(root, ["a/b/new"]);
      await eventually(async () => assert.ok((await served(client)).includes("a/b/new")));
      socket.close();
    });
  }

  it("are each listed once, however many links lead to them", async () => {
    const outside = makeTree(["inner/x", "y"]);
    const root = makeTree(["real/z", "sub/"]);
    link(root, { a: join(outside, "inner"), b: outside, "sub/c": outside, alias: "real" });
    const workspace = await openWorkspace(root, { followSymlinks: true });
    assert.deepEqual(indexed(workspace), ["a/x", "b/y", "real/z"]);
    assert.match(workspace.status()[0].problems.join("\n"), /^alias is not followed: it leads/m);
    rmSync(join(root, "a"));
    await workspace.refresh();
    assert.deepEqual(indexed(workspace), ["b/inner/x", "b/y", "real/z"]);
    rmSync(join(root, "b"));
    await workspace.refresh();
    assert.deepEqual(indexed(workspace), ["real/z", "sub/c/inner/x", "sub/c/y"]);
  });

  it("follow a link's target as it goes and comes", async () => {
    const outside = makeTree(["file"]);
    const root = makeTree();
    link(root, { link: join(outside, "file") });
    const workspace = await openWorkspace(root);
    rmSync(join(outside, "file"));
    await workspace.refresh();
    assert.deepEqual(indexed(workspace), []);
    writeTree(outside, ["file"]);
    await workspace.refresh();
    assert.deepEqual(indexed(workspace), ["link"]);
  });

  it("include a directory that cannot be read, which status names until it can be", async () => {
    const root = makeUnprivilegedTree(["open/a", "shut/b"]);
    chmodSync(join(root, "shut"), 0);
    const { uid, gid } = unprivileged;
    const home = makeUnprivilegedTree({
      "drop.cjs": `process.setgid(${gid}); process.setuid(${uid});`,
    });
    // The checkout may be out of that user's reach.
    cpSync(dirname(EXECUTABLE), home, { recursive: true });
    const program = ["--require", join(home, "drop.cjs"), join(home, basename(EXECUTABLE))];
    const command = [process.execPath, ...program, "--stdio"];
    const client = await startServer({ root, home, command });
    const [{ problems }] = await client.indexed();
    assert.deepEqual(problems, ["shut cannot be read: permission denied (EACCES)"]);
    assert.deepEqual(await served(client), ["open/a"]);

    chmodSync(join(root, "shut"), 0o755);
    await eventually(async () => assert.deepEqual(await served(client), ["open/a", "shut/b"]));
    writeTree(root, ["shut/c"]);
    await eventually(async () => assert.ok((await served(client)).includes("shut/c")));
    assert.deepEqual((await client.indexed())[0].problems, []);
  });

  for (const make of [makeTree, makeRepository]) {
    it(`are listed as on disk, with URIs that open them (${make.name})`, async () => {
      const names = ["λ.txt", "🙂.txt", "e\u0301.txt", "new\nline", "100%", "%41", "#1", "a?b"];
      names.push("a~", "__proto__", "constructor", " a ", "a\\b", '"a"', "-n", "\ufffd", "\ufeffa");
      const paths = [...names, ...names.map((name) => `in/${name}/${name}`)];
      const root = make(Object.fromEntries(paths.map((path) => [path, path])));
      const client = await startServer({ root });
      const { entries } = await client.command("find", { fresh: true });
      assert.deepEqual(entries.map(({ path }) => path).sort(), paths.sort());
      for (const { uri, path } of entries) assert.equal(readFileSync(new URL(uri), "utf8"), path);
    });
  }

  it("include names that are not UTF-8, which status names", async function () {
    // Other systems refuse to make such a name.
    if (process.platform !== "linux") this.skip();
    const root = makeTree(["a/good", "z"]);
    const latin1 = (path) => Buffer.concat([Buffer.from(root), Buffer.from(path, "latin1")]);
    writeFileSync(latin1("/a/caf\xe9"), "");
    mkdirSync(latin1("/\xff"));
    const client = await startServer({ root });
    assert.deepEqual((await client.indexed())[0].problems.sort(), [
      "\\xff is left out: its name is not UTF-8",
      "a/caf\\xe9 is left out: its name is not UTF-8",
    ]);
    writeFileSync(latin1("/a/\xfe"), "");
    writeTree(root, ["a/new"]);
    await eventually(async () => assert.deepEqual(await served(client), ["a/good", "a/new", "z"]));
  });

  it("do not drown status in problems", async () => {
    const root = makeTree();
    for (let number = 0; number < 60; number++) link(root, { [number]: "nowhere" });
    const { problems } = (await openWorkspace(root)).status()[0];
    assert.deepEqual([problems.length, problems.at(-1)], [51, "and 10 more"]);
  });
});
