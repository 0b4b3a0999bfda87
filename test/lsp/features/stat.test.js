import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { join, sep } from "node:path";
import { after, before, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { makeTree, ON_WINDOWS } from "../../support/trees.js";

describe("namefirst.stat", () => {
  const root = makeTree({
    "d/a.txt": "abc",
    "d/deep/.b": "é",
    "d/deep/empty.sh": "",
    "hollow/empty/": "",
    "big.bin": "x".repeat(1000),
  });
  let client;
  before(async () => {
    utimesSync(join(root, "d/a.txt"), 1000, 2000);
    client = await startServer({ root });
    if (ON_WINDOWS) return;
    symlinkSync("../big.bin", join(root, "d/link"));
    symlinkSync(".", join(root, "d/loop"));
    symlinkSync("nowhere", join(root, "dangling"));
    execFileSync("mkfifo", [join(root, "pipe")]);
    chmodSync(join(root, "d/deep/empty.sh"), 0o755);
  });
  after(stopServers);

  const stat = (path) => client.command("stat", { uri: uriOf(root, path) });
  const depthOf = (path) => join(root, path).split(sep).length - 1;

  it("describes a file", async () => {
    assert.deepEqual(await stat("d/a.txt"), {
      exists: true,
      kind: "file",
      symlink: false,
      realUri: uriOf(root, "d/a.txt"),
      size: 3,
      empty: false,
      hidden: false,
      depth: depthOf("d/a.txt"),
      readable: true,
      writable: true,
      executable: ON_WINDOWS,
      modified: 2_000_000,
      changed: statSync(join(root, "d/a.txt")).ctime.getTime(),
      accessed: ON_WINDOWS ? statSync(join(root, "d/a.txt")).atime.getTime() : 1_000_000,
    });
  });

  it("describes a path where nothing is", async () => {
    assert.deepEqual(await stat("d/a.txt/.x"), {
      exists: false,
      kind: null,
      symlink: false,
      realUri: null,
      size: null,
      empty: null,
      hidden: true,
      depth: depthOf("d/a.txt/.x"),
      readable: false,
      writable: false,
      executable: false,
      modified: null,
      changed: null,
      accessed: null,
    });
  });

  for (const [path, expected] of Object.entries({
    d: { kind: "directory", size: 5, empty: false },
    hollow: { size: 0, empty: false },
    "hollow/empty/": { size: 0, empty: true },
    "d/deep/.b": { hidden: true, size: 2 },
    "d/deep/empty.sh": { empty: true, executable: true },
    "d/link": { kind: "file", symlink: true, size: 1000, realUri: uriOf(root, "big.bin") },
    "d/loop/": { kind: "directory", symlink: true, size: 5, realUri: uriOf(root, "d") },
    dangling: { exists: false, symlink: true, realUri: null },
    pipe: { exists: true, kind: "other" },
  })) {
    it(`knows ${Object.keys(expected).join(", ")} of ${path}`, async function () {
      if (ON_WINDOWS && (expected.symlink || expected.kind === "other")) this.skip();
      const facts = await stat(path);
      assert.deepEqual(facts, { ...facts, ...expected });
    });
  }

  it("can be cancelled", async () => {
    // Stopped, the server finds the cancellation right behind the request.
    client.process.kill("SIGSTOP");
    const summing = stat("");
    client.notify("$/cancelRequest", { id: summing.id });
    client.process.kill("SIGCONT");
    await assert.rejects(summing, { code: -32800 });
  });
});
