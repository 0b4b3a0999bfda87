// Changes where the file system has a say: devices, mounts, letter case, limits and permissions.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import {
  difference,
  FORCE,
  makeTreeOnAnotherDevice,
  run,
  snapshot,
} from "../../support/changes.js";
import {
  EXECUTABLE,
  isolatedEnvironment,
  startServer,
  stopServers,
  uriOf,
} from "../../support/client.js";
import { makeTree, writeTree } from "../../support/trees.js";
import { makeUnprivilegedTree, unprivileged } from "../../support/unprivileged.js";

/** A server that alone sees the mounts that `script` makes in `root`, if the system allows that. */
function startWithMounts(root, script) {
  const inPrivate = ["unshare", "--map-root-user", "--mount", "sh", "-ec"];
  const mounting = [...inPrivate, `cd "$0"; ${script}; exec "$@"`, root];
  if (spawnSync(mounting[0], [...mounting.slice(1), "true"]).status !== 0) return undefined;
  return startServer({ root, command: [...mounting, process.execPath, EXECUTABLE, "--stdio"] });
}

describe("changes on a file system", () => {
  afterEach(stopServers);

  it("deletes nothing that is mounted in a directory", async function () {
    const root = makeTree({ "d/a.txt": "A", "d/volume/": "", "e/": "" });
    const client = await startWithMounts(root, "mount -t tmpfs none d/volume; : >d/volume/kept");
    if (!client) this.skip();
    for (const line of ["delete d", "delete d/volume", "copy e d"]) {
      await assert.rejects(run(client, root, line, FORCE), /volume" is a mount point/);
    }
    assert.deepEqual(await client.paths("", { fresh: true }), ["d/a.txt", "d/volume/kept"]);
    await run(client, root, "move d/volume/kept e/kept");
    assert.deepEqual((await client.paths()).sort(), ["d/a.txt", "e/kept"]);
  });

  it("knows the source under the second path of a directory that is mounted twice", async function () {
    const root = makeTree({ "d/a.txt": "A", "d/sub/b.txt": "B", "twin/": "" });
    const client = await startWithMounts(root, "mount --bind d twin");
    if (!client) this.skip();
    const before = snapshot(root);
    for (const line of ["move d/a.txt twin/a.txt", "move d/sub twin/sub"]) {
      await assert.rejects(run(client, root, line, FORCE), /is the source itself/);
    }
    assert.deepEqual(snapshot(root), before);
  });

  it("moves across devices, with times and links, or not at all", async function () {
    const here = makeTree({ "d/a.txt": "A", "b.txt": "B", "piped/c.txt": "C" });
    const there = makeTreeOnAnotherDevice({ "b.txt": "old" }) ?? this.skip();
    fs.symlinkSync("a.txt", join(here, "d/link"));
    fs.utimesSync(join(here, "d/a.txt"), 1000, 2000);
    execFileSync("mkfifo", [join(here, "piped/pipe")]);
    const client = await startServer({ roots: [here, there] });
    const move = (path, options) =>
      client.command("move", { from: uriOf(here, path), to: uriOf(there, path), ...options });
    await move("d");
    await move("b.txt", { overwrite: true });
    await assert.rejects(move("piped"), /a pipe/);
    assert.equal(fs.statSync(join(there, "d/a.txt")).mtimeMs, 2_000_000);
    assert.deepEqual(snapshot(there), {
      "b.txt": "B",
      d: "/",
      "d/a.txt": "A",
      "d/link": "-> a.txt",
    });
    assert.deepEqual(snapshot(here), { piped: "/", "piped/c.txt": "C", "piped/pipe": "special" });
  });

  it("warns when a move across devices parts a file from its hard link", async function () {
    const [here, there] = [makeTree({ a: "A" }), makeTreeOnAnotherDevice() ?? this.skip()];
    fs.linkSync(join(here, "a"), join(here, "twin"));
    const client = await startServer({ roots: [here, there] });
    await client.command("move", { from: uriOf(here, "a"), to: uriOf(there, "a") });
    assert.match(client.paramsOf("window/showMessage")[0].message, /a" is parted from its hard/);
  });

  it("trashes into the user's trash, from where another program restores it", async function () {
    const root = makeTree({ "d/é a.txt": "A" });
    if (spawnSync("trash-restore", ["--version"]).status !== 0) this.skip();
    const client = await startServer({ root });
    await run(client, root, "delete d", { recursive: true, trash: true });
    assert.deepEqual([await client.paths(), snapshot(root)], [[], {}]);
    const env = isolatedEnvironment(client.home);
    execFileSync("trash-restore", { cwd: root, env, input: "0\n", stdio: "pipe" });
    assert.deepEqual(snapshot(root), { d: "/", "d/é a.txt": "A" });
  });

  // The server is root among its own mounts.
  for (const [what, script, trash] of [
    ["nothing", ":", ".Trash-0"],
    ["a shared trash", "mkdir -m 1777 .Trash", ".Trash/0"],
    ["a shared trash that is not sticky", "mkdir -m 777 .Trash", ".Trash-0"],
    ["a link for a shared trash", "mkdir -m 1777 x; ln -s x .Trash", ".Trash-0"],
    ["a link for the user's trash", "mkdir x; ln -s x .Trash-0", undefined],
  ]) {
    it(`trashes into ${trash ?? "nowhere"} on a device that has ${what}`, async function () {
      const root = makeTree(["my disk/"]);
      const mounting = `mount -t tmpfs none "my disk"; cd "my disk"; mkdir d; echo A >"d/a b"; ${script}`;
      const client = (await startWithMounts(root, mounting)) ?? this.skip();
      const trashing = run(client, root, "delete my%20disk/d/a%20b", { trash: true });
      await (trash ? trashing : assert.rejects(trashing, ({ data }) => data.reason === "noTrash"));
      const found = snapshot(`/proc/${client.process.pid}/root${root}/my disk`);
      assert.equal(found[trash ? `${trash}/files/a b` : "d/a b"], "A\n");
      if (trash) assert.match(found[`${trash}/info/a b.trashinfo`], /^Path=d\/a%20b$/m);
      assert.deepEqual(fs.readdirSync(join(client.home, "data/Trash/info")), []);
    });
  }

  // macOS has such a file system by default. Elsewhere, name a directory on one in the variable.
  it("knows a name in any letter case, where the file system does", async function () {
    const root = fs.mkdtempSync(join(process.env.NAMEFIRST_TEST_CASELESS ?? makeTree(), "case-"));
    try {
      writeTree(root, { "a.txt": "A", "src/sub/b.txt": "B", "inner/": "" });
      // Under Wine, a rename that changes only letter case does nothing.
      if (!fs.existsSync(join(root, "A.TXT")) || process.env.WINEPREFIX) this.skip();
      const client = await startServer({ roots: [root, join(root, "inner")] });
      await client.indexed();
      await run(client, root, "move a.txt A.txt");
      await run(client, root, "move src Src", FORCE);
      assert.deepEqual(await client.paths(), ["A.txt", "Src/sub/b.txt"]);
      const under = uriOf(root.replace("case-", "CASE-"), "SRC/Sub");
      assert.deepEqual(await client.paths("", { under }), ["Src/sub/b.txt"]);
      for (const [line, words] of [
        ["copy A.txt a.TXT", /the source itself/],
        ["move Src/sub/b.txt SRC/SUB/b.txt", /the source itself/],
        ["move Src SRC/x", /into itself/],
        ["copy Src/sub SRC", /holds the source/],
        ["delete INNER", /is a root/],
      ]) {
        await assert.rejects(run(client, root, line, FORCE), words);
      }
      assert.deepEqual(snapshot(root), {
        "A.txt": "A",
        Src: "/",
        "Src/sub": "/",
        "Src/sub/b.txt": "B",
        inner: "/",
      });
    } finally {
      fs.rmSync(root, { recursive: true });
    }
  });

  it("leaves no half file when a copy breaks off in mid-write", async () => {
    const root = makeTree({ big: "x".repeat(1 << 20), old: "old" });
    const limited = ["sh", "-c", 'ulimit -f 64 && exec "$@"', "sh"];
    const client = await startServer({
      root,
      command: [...limited, process.execPath, EXECUTABLE, "--stdio"],
    });
    const before = snapshot(root);
    await assert.rejects(run(client, root, "copy big old", FORCE), /file too large/);
    await assert.rejects(run(client, root, "copy big new/big"), /file too large/);
    assert.deepEqual(difference(before, snapshot(root)), {});
  });

  it("stops before any harm where permissions forbid a part of the work", async () => {
    const home = makeUnprivilegedTree({
      "server.cjs": fs.readFileSync(EXECUTABLE),
      "root/d/a.txt": "A",
      "root/d/locked/b.txt": "B",
      "root/d/z.txt": "Z",
    });
    const root = join(home, "root");
    const before = snapshot(root);
    fs.chmodSync(join(root, "d/locked"), 0o555);
    fs.chmodSync(join(root, "d/z.txt"), 0o000);
    const { uid, gid } = unprivileged;
    const start = `process.setgid(${gid}); process.setuid(${uid}); require("./server.cjs")`;
    const client = await startServer({
      root,
      home,
      command: [process.execPath, "-e", start, "-", "--stdio"],
    });
    await assert.rejects(run(client, root, "delete d", FORCE), /locked" is not writable/);
    await assert.rejects(run(client, root, "create d/locked/x"), /locked\/x": permission denied/);
    await assert.rejects(run(client, root, "move d/locked/b.txt x/b.txt"), /permission denied/);
    await assert.rejects(run(client, root, "copy d x/d", FORCE), /permission denied/);
    const { readable, writable } = await run(client, root, "stat d/locked");
    assert.deepEqual([readable, writable], [true, false]);
    fs.chmodSync(join(root, "d/z.txt"), 0o644);
    assert.deepEqual(snapshot(root), before);
  });
});
