import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { namefirst } from "../support/command-line.js";
import { commitChanges, edit } from "../support/commits.js";
import { makeRepository, makeTree } from "../support/trees.js";

describe("namefirst find in a repository", () => {
  function project() {
    const [cwd, home] = [makeRepository(["a/note.md", "b/note.md", "c/note.md"]), makeTree()];
    commitChanges(cwd, ["c/note.md"]);
    edit(cwd, "b/note.md");
    return (...words) => namefirst(["find", ...words], { cwd, home }).stdout;
  }

  it("says why each row stands where it does, and then ranks by the commits that it kept", () => {
    const find = project();
    assert.equal(find("not", "--limit=1", "--no-cache"), "a/note.md\n");
    const [first, second] = find("not", "--explain").split("\n");
    assert.match(first, /^c\/note.md\tgrade 2, the start of its name; .*recent commits 9\d%/);
    assert.equal(second, "a/note.md\tgrade 2, the start of its name; nothing known of it");
    assert.equal(find("not", "--limit=1"), "c/note.md\n");
    assert.equal(find("not", "--limit=1", "--no-git"), "a/note.md\n");
  });

  it("waits for git where the answer depends on it", () => {
    const find = project();
    assert.equal(find("git:modified"), "b/note.md\n");
    const states = (...flags) =>
      Object.fromEntries(JSON.parse(find("--json", ...flags)).entries.map((e) => [e.path, e.git]));
    assert.deepEqual([states()["b/note.md"], states()["a/note.md"]], ["modified", undefined]);
    assert.equal(states("--no-git")["b/note.md"], undefined);
  });
});
