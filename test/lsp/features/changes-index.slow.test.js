// After each change, the index must be what a new scan finds: no watcher gets the time to help.
import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { openIndex } from "../../../server/index.ts";
import { FORCE, run } from "../../support/changes.js";
import { startServer, stopServers } from "../../support/client.js";
import { git, makeRepository, makeTree } from "../../support/trees.js";

const FILES = {
  ".gitignore": "*.log\nbuild/\n",
  "rules.txt": "*.md\n",
  "a.log": "",
  "build/out.js": "",
  "src/a.ts": "",
  "src/deep/b.md": "",
  "lib/deep/c.ts": "",
  "lib/deep/d.md": "",
  "inner/e.ts": "",
  "vendor/clone/f.log": "",
};

const CHANGES = [
  "create src/new/deep/x.ts",
  "create src/x.log",
  "move a.log a.txt",
  "move build dist",
  "move src/new build",
  "copy lib src",
  "move src/deep lib/deep",
  "copy rules.txt lib/.gitignore",
  "create lib/.gitignore",
  "copy rules.txt .ignore",
  "move inner/e.ts lib/e.ts",
  "copy lib inner/lib",
  "move vendor third",
  "move to-lib to-lib-2",
  "move .gitignore src/.gitignore",
  "delete .ignore",
  "delete lib",
];

const shown = ({ entries }) => entries.map(({ uri, label }) => `${uri} ${label}`).sort();

describe("the index after a change", function () {
  this.timeout(120_000);
  afterEach(stopServers);

  for (const [name, make, more = [], settings = {}] of [
    ["in a repository", makeRepository],
    ["without git", makeTree],
    ["with a root inside another", makeRepository, ["inner"]],
    ["with links followed", makeRepository, [], { followSymlinks: true }],
  ]) {
    it(`equals a new scan ${name}`, async () => {
      const root = make(FILES);
      git(join(root, "vendor/clone"), "init", "--template=");
      symlinkSync("lib", join(root, "to-lib"));
      const roots = [root, ...more.map((path) => join(root, path))];
      const client = await startServer({ roots, settings: { ...settings, watcher: "polling" } });
      await client.indexed();
      const all = { kind: "any", limit: 1000 };
      for (const line of CHANGES) {
        await run(client, root, line, FORCE);
        const found = await client.command("find", all);
        const scanned = (await openIndex(roots, settings)).find("", all);
        assert.deepEqual({ [line]: shown(found) }, { [line]: shown(scanned) });
      }
    });
  }
});
