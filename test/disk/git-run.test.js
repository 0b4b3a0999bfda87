import assert from "node:assert/strict";
import { join } from "node:path";
import { describe, it } from "mocha";
import { runGit } from "../../server/disk/git/run.ts";
import { makeRepository, makeTree } from "../support/trees.js";

describe("running git", () => {
  it("goes on when an upgrade has removed Node's directory", async () => {
    const root = makeRepository(["a.txt"]);
    const { execPath } = process;
    process.execPath = join(makeTree(), "removed/bin/node");
    try {
      const output = await runGit(root, ["ls-files"], new AbortController().signal);
      assert.equal(output.toString(), "a.txt\n");
    } finally {
      process.execPath = execPath;
    }
  });
});
