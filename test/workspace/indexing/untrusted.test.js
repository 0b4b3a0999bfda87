import assert from "node:assert/strict";
import { chmodSync, existsSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterEach, beforeEach, describe, it } from "mocha";
import { startServer, stopServers } from "../../support/client.js";
import { git, makeRepository, makeTree, writeTree } from "../../support/trees.js";
import { served } from "../../support/workspaces.js";

/** Writes a program that leaves a mark when it runs. */
function plant(path, mark) {
  writeTree("/", { [path]: `#!/bin/sh\n: > '${mark}'\nexit 1\n` });
  chmodSync(path, 0o755);
  return path;
}

describe("an untrusted project", () => {
  let mark;
  let root;

  beforeEach(() => {
    mark = join(makeTree(), "ran");
    root = makeRepository({ ".gitignore": "*.log", ".gitattributes": "* filter=x", "a.log": "" });
    git(root, "add", "--force", "a.log");
  });
  afterEach(stopServers);

  /** The tracked file shows that git did run. */
  async function assertOpensSafely(options) {
    const client = await startServer({ root, ...options });
    await client.command("reindex");
    assert.ok((await served(client)).some((path) => path.endsWith("a.log")));
    assert.equal(existsSync(mark), false);
  }

  for (const where of ["the root", "a nested clone"]) {
    it(`has none of the commands in the configuration of ${where} run`, async () => {
      const program = plant(join(root, ".git/hooks/post-index-change"), mark);
      const keys = ["core.fsmonitor", "core.pager", "pager.ls-files", "pager.config"];
      keys.push("core.sshCommand", "filter.x.clean", "filter.x.process", "diff.external");
      for (const key of keys) git(root, "config", key, program);
      git(root, "ls-files");
      assert.equal(existsSync(mark), true, "Plain git runs it");
      rmSync(mark);
      if (where === "the root") return assertOpensSafely();
      const outer = makeRepository();
      renameSync(root, join(outer, "clone"));
      git(join(outer, "clone"), "config", "core.fsmonitor", plant(join(outer, "monitor"), mark));
      await assertOpensSafely({ root: outer });
    });
  }

  it("cannot supply its own git", async () => {
    plant(join(root, "git"), mark);
    // The server starts in `home`, as editors start it in the project.
    await assertOpensSafely({ home: root, env: { PATH: `.${delimiter}${process.env.PATH}` } });
  });

  it("has its name taken as text", async () => {
    const odd = join(makeTree(), `-c $(touch "$MARK"); 'x`);
    renameSync(root, odd);
    await assertOpensSafely({ root: odd, env: { MARK: mark } });
  });

  it("is not written to", async () => {
    const times = () =>
      readdirSync(root, { recursive: true }).map((path) => [
        path,
        statSync(join(root, path)).ctimeMs,
      ]);
    writeTree(root, { "a.log": "changed" });
    const before = times();
    await assertOpensSafely();
    assert.deepEqual(times(), before);
  });
});
