import assert from "node:assert/strict";
import { linkSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { afterEach, describe, it } from "mocha";
import { makeTree } from "../../support/trees.js";
import { closeWorkspaces, openWorkspace } from "../../support/workspaces.js";

const FILES_A_BATCH = 500;
const DIRECTORIES_A_BATCH = 10;

async function bytesInUse() {
  setFlagsFromString("--expose-gc");
  for (let pass = 0; pass < 3; pass++) {
    await setImmediate();
    runInNewContext("gc")();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

describe("the index's memory", function () {
  this.timeout(300_000);
  afterEach(closeWorkspaces);

  for (const watcher of ["chokidar", "native"]) {
    it(`is flat after 100,000 files were created and deleted (${watcher})`, async () => {
      const root = makeTree(["original"]);
      const workspace = await openWorkspace(root, { watch: true, watcher });
      let made = 0;

      async function churnUpTo(total) {
        while (made < total) {
          const directories = Array.from({ length: DIRECTORIES_A_BATCH }, (_, number) =>
            join(root, `directory-${made + number}`),
          );
          for (const directory of directories) mkdirSync(directory);
          for (let number = 0; number < FILES_A_BATCH; number++) {
            const directory = directories[number % directories.length];
            // A hard link is the cheapest new name that a disk can make.
            linkSync(join(root, "original"), join(directory, `file-${made++}-é`));
          }
          await workspace.refresh();
          assert.equal(workspace.catalog.fileCount, 1 + FILES_A_BATCH);
          for (const directory of directories) rmSync(directory, { recursive: true });
          await workspace.refresh();
        }
        assert.equal(workspace.catalog.fileCount, 1);
        return bytesInUse();
      }

      const warm = await churnUpTo(20_000);
      const growth = (await churnUpTo(120_000)) - warm;
      // That is ten bytes a file, or five hundred a directory.
      assert.ok(growth < 1_000_000, `It grew by ${growth} bytes`);
    });
  }
});
