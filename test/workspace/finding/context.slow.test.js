import assert from "node:assert/strict";
import { afterEach, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { commitChanges } from "../../support/commits.js";
import { makeRepository, makeTree } from "../../support/trees.js";

async function serve(root, visits = [], settings = undefined) {
  const client = await startServer({ root, settings });
  await client.indexed();
  for (const path of visits) await client.command("visit", { uri: uriOf(root, path) });
  return client;
}

describe("the previous file", () => {
  afterEach(stopServers);

  it("leads the empty query, before one that always changes with the current file", async () => {
    const root = makeRepository(["a.c", "a.h", "old.c", "far/away.c"]);
    commitChanges(root, ["a.c", "a.h"], ["a.c", "a.h"]);
    const client = await serve(root, ["a.h", "old.c", "far/away.c", "a.c"]);
    const request = { from: uriOf(root, "a.c"), fresh: true };
    assert.deepEqual((await client.paths("", request)).slice(0, 2), ["far/away.c", "a.h"]);
    assert.equal((await client.paths("a", request)).at(-1), "far/away.c");
  });

  it("is not one that was merely opened, with visitOnOpen: false", async () => {
    const root = makeTree(["a.c", "b.c", "c.c"]);
    for (const [settings, previous] of [
      [{ visitOnOpen: false }, "b.c"],
      [{ namefirst: { visitOnOpen: false } }, "b.c"],
      [{}, "c.c"],
    ]) {
      const client = await serve(root, ["b.c"], settings);
      client.open(uriOf(root, "c.c"));
      assert.equal((await client.paths("", { from: uriOf(root, "a.c") }))[0], previous);
    }
  });
});

describe("what is spelled out", () => {
  afterEach(stopServers);

  for (const [query, spelled, visited] of [
    ["netcp", "Net.cpp", "NetConfig.cpp"],
    ["Button", "ui/deep/Button.ts", "a/button.ts"],
    ["user-card", "x/user-card.rb", "user_card.rb"],
    ["résumé", "x/résumé.md", "resume.md"],
    ["usercard", "x/user_card.rb", "user_old_card.rb"],
    ["sched/core", "kernel/sched/core.c", "sched/x/core.c"],
    ["page auth", "app/auth/page.ts", "auth/old/page.ts"],
    ["card", "user_card.rb", "discard.rb"],
  ]) {
    it(`${query} is ${spelled}, though ${visited} was visited`, async () => {
      const client = await serve(makeTree([spelled, visited]), [visited]);
      assert.deepEqual(await client.paths(query), [spelled, visited]);
    });
  }

  for (const [query, other, visited] of [
    ["button", "button.ts", "a/Button.ts"],
    ["ac", "ab_cd.rb", "application_controller.rb"],
    ["ui/", "ui/a.ts", "ui/deep/b.ts"],
  ]) {
    it(`${query} leaves it to history whether ${visited} or ${other} is meant`, async () => {
      const client = await serve(makeTree([other, visited]), [visited]);
      assert.deepEqual(await client.paths(query), [visited, other]);
    });
  }
});
