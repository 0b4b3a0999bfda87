import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { afterEach, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { makeTree } from "../../support/trees.js";

describe("history in the server", () => {
  afterEach(stopServers);

  const FILES = ["a/note.md", "b/note.md", "c/note.md", "d/note.md"];

  async function start(options) {
    const client = await startServer(options);
    await client.indexed();
    return client;
  }

  it("ranks a file higher in a running server once another has opened it, and after a restart", async () => {
    const shared = { root: makeTree(FILES), home: makeTree() };
    const [one, other] = await Promise.all([start(shared), start(shared)]);
    assert.deepEqual(await other.paths("not"), FILES);
    one.open(uriOf(shared.root, "b/note.md"));
    await one.command("visit", { uri: uriOf(shared.root, "c/note.md") });
    await one.command("open", { uri: uriOf(shared.root, "d/note.md") });
    assert.deepEqual(await other.paths("not"), FILES.toReversed());
    await stopServers();
    assert.deepEqual(await (await start(shared)).paths(""), FILES.toReversed());
  });

  it("follows a moved file and a moved directory, but not a copy", async () => {
    const root = makeTree(FILES);
    const client = await start({ root });
    const change = (verb, from, to) =>
      client.command(verb, { from: uriOf(root, from), to: uriOf(root, to) });
    await client.command("visit", { uri: uriOf(root, "c/note.md") });
    await client.command("visit", { uri: uriOf(root, "d/note.md") });
    await change("move", "d/note.md", "z/note.md");
    await change("move", "c", "y");
    await change("copy", "z/note.md", "d/note.md");
    assert.deepEqual(
      await client.paths(""),
      [..."zyabd"].map((name) => `${name}/note.md`),
    );
  });

  it("writes nothing and changes no order with history: false", async () => {
    const [root, home] = [makeTree(FILES), makeTree()];
    const client = await start({ root, home, settings: { history: false, cache: false } });
    await client.command("visit", { uri: uriOf(root, "d/note.md") });
    assert.deepEqual([await client.paths("not"), readdirSync(home)], [FILES, []]);
  });

  it("says so and serves on when history cannot be saved", async () => {
    const root = makeTree(FILES);
    const client = await start({ root, home: makeTree({ state: "a file, not a directory" }) });
    await client.command("visit", { uri: uriOf(root, "d/note.md") });
    assert.equal((await client.paths("not"))[0], "d/note.md");
    await client.waitFor(({ params }) => /History is not being saved/.test(params?.message));
  });
});
