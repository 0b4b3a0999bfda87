import assert from "node:assert/strict";
import { rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { stampOf } from "../../../server/disk/stamps.js";
import { EXECUTABLE, startServer, stopServers } from "../../support/client.js";
import { SHORT_RESTS } from "../../support/short-rests.cjs";
import { eventually, makeTree, until, writeTree } from "../../support/trees.js";
import {
  closeWorkspaces,
  indexed,
  onDisk,
  openWorkspace,
  served,
} from "../../support/workspaces.js";

/** A server in which `fs.watch` is replaced by `replacement`, which may call `watch`. */
function startWithWatch(replacement, options) {
  const script = `const fs = require("node:fs"), { watch } = fs; fs.watch = ${replacement};
    require(${JSON.stringify(SHORT_RESTS)}).shortenRests();`;
  const preload = join(makeTree({ "watch.cjs": script }), "watch.cjs");
  const command = [process.execPath, "--require", preload, EXECUTABLE, "--stdio"];
  return startServer({ ...options, command });
}

const catchesUp = (client, root) => {
  const expected = onDisk(root);
  return eventually(async () => {
    const { roots } = await client.command("status");
    assert.equal(roots[0].files, expected.length);
    assert.deepEqual(await served(client), expected);
  }, 60_000);
};

describe("changes that no watcher reports", function () {
  this.timeout(120_000);
  afterEach(stopServers);
  afterEach(closeWorkspaces);

  for (const watcher of ["auto", "chokidar", "native", "polling"]) {
    it(`are found unasked after 20,000 files were made during a stop (${watcher})`, async () => {
      const root = makeTree(["flood/", "quiet/old", "quiet/kept", "gone/old"]);
      const client = await startServer({ root, settings: { watcher } });
      await client.indexed();
      writeTree(root, ["flood/first"]);
      await catchesUp(client, root);

      client.process.kill("SIGSTOP");
      writeTree(
        root,
        Array.from({ length: 20_000 }, (_, number) => `flood/${number}`),
      );
      // The system's queue is full by now, so these leave no trace in it.
      for (const path of ["flood/7", "quiet/old", "gone"]) {
        rmSync(join(root, path), { recursive: true });
      }
      writeTree(root, ["quiet/new/file"]);
      client.process.kill("SIGCONT");
      await catchesUp(client, root);
    });
  }

  it("are found unasked when the watcher stays silent, as on a network disk", async () => {
    const root = makeTree(["a/old"]);
    const deaf = "(path, options) => watch(path, options)";
    const client = await startWithWatch(deaf, { root, settings: { watcher: "native" } });
    await client.indexed();
    // The first may be seen by the watch as it starts.
    for (const path of ["a/first", "a/second"]) {
      writeTree(root, [path]);
      await catchesUp(client, root);
    }
  });

  for (const [code, watcher, remedy] of [
    ["ENOSPC", "chokidar", /max_user_watches/],
    ["ENOSPC", "native", /max_user_watches/],
    ["EMFILE", "auto", /ulimit -n/],
  ]) {
    it(`are polled for after ${code}, with one warning (${watcher})`, async () => {
      const roots = [makeTree(["a/1", "b/2", "c/3", "d/4"]), makeTree(["a/", "b/", "c/"])];
      const runOut = `(...given) => {
        if ((globalThis.watches = (globalThis.watches ?? 0) + 1) <= 2) return watch(...given);
        throw Object.assign(new Error("no more watches"), { code: "${code}" });
      }`;
      const client = await startWithWatch(runOut, { roots, settings: { watcher } });
      await eventually(async () => {
        for (const status of await client.indexed()) {
          assert.equal(status.watcher, "polling");
          assert.match(status.problems.join(), remedy);
        }
      });
      writeTree(roots[0], ["d/5"]);
      await catchesUp(client, roots[0]);
      const warnings = client.paramsOf("window/showMessage");
      assert.equal(warnings.length, 1);
      assert.match(warnings[0].message, remedy);
    });
  }

  it("are all in a fresh answer, however fast they follow one another", async () => {
    const root = makeTree(["a/b/"]);
    const client = await startServer({ root, settings: { watcher: "polling" } });
    for (let round = 0; round < 100; round++) {
      writeTree(root, [`a/b/${round}`]);
      rmSync(join(root, `a/b/${round - 1}`), { force: true });
      assert.deepEqual(await served(client, { fresh: true }), [`a/b/${round}`]);
    }
  });

  it("are found although the directory's time was set back, as tar and rsync do", async () => {
    const root = makeTree(["a/old"]);
    utimesSync(join(root, "a"), 1000.5, 1000.5);
    // A directory that has only just changed is read again in any case.
    await until(() => !Number.isNaN(stampOf(statSync(join(root, "a"))).time));
    const workspace = await openWorkspace(root);
    writeTree(root, ["a/new"]);
    utimesSync(join(root, "a"), 1000.5, 1000.5);
    await workspace.refresh();
    assert.deepEqual(indexed(workspace), ["a/new", "a/old"]);
  });

  it("do not keep a fresh answer waiting, though they never end", async () => {
    const root = makeTree(["busy/"]);
    const workspace = await openWorkspace(root, { watch: true, watcher: "native" });
    let count = 0;
    let next;
    (function churn() {
      writeTree(root, [`busy/${count++}`]);
      next = setImmediate(churn);
    })();
    try {
      await eventually(() => assert.ok(indexed(workspace).length > 20));
      const last = `busy/${count - 1}`;
      await workspace.refresh();
      assert.ok(indexed(workspace).includes(last));
    } finally {
      clearImmediate(next);
    }
  });
});
