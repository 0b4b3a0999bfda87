import assert from "node:assert/strict";
import { afterEach, beforeEach, describe, it } from "mocha";
import { startServer, stopServers } from "../support/client.js";
import { gatedGit } from "../support/gated-git.js";
import { makeRepository, until } from "../support/trees.js";

describe("during the first scan", () => {
  const root = makeRepository(["a.txt"]);
  let gate, client;
  beforeEach(async () => {
    gate = gatedGit();
    client = await startServer({ root, env: gate.env });
  });
  afterEach(() => {
    gate?.open();
    return stopServers();
  });

  it("requests are answered, and say that it goes on", async () => {
    assert.equal((await client.command("find")).indexing, true);
    assert.equal((await client.command("status")).roots[0].indexing, true);
    assert.ok(Array.isArray(await client.request("workspace/symbol", { query: "a" })));
  });

  it("a request that is sent again and again is answered each time, till the end", async () => {
    const isIndexing = async () => (await client.command("find", { query: "a" })).indexing;
    assert.deepEqual([await isIndexing(), await isIndexing()], [true, true]);
    gate.open();
    await until(async () => !(await isIndexing()));
  });

  it("a fresh request waits for its end, and holds no other back", async () => {
    const fresh = client.command("find", { fresh: true });
    assert.equal((await client.command("find")).indexing, true);
    gate.open();
    const { entries, indexing } = await fresh;
    assert.deepEqual([entries.map(({ path }) => path), indexing], [["a.txt"], false]);
  });

  it("a request that waits can be cancelled", async () => {
    const waiting = [client.command("find", { fresh: true }), client.command("reindex")];
    await client.command("uniquify", { paths: [] });
    for (const request of waiting) {
      client.notify("$/cancelRequest", { id: request.id });
      await assert.rejects(request, { code: -32800 });
    }
  });

  it("the server can be stopped", async () => assert.equal(await client.stop(), 0));
});
