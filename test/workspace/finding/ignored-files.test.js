import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { makeRepository, writeTree } from "../../support/trees.js";

describe("ignored files", () => {
  afterEach(stopServers);

  async function serve(...visits) {
    const root = makeRepository({
      ".gitignore": ".env*\n!.env.sample\nbuild/\n",
      "src/out.js": "",
      "src/outline.js": "",
    });
    writeTree(root, ["api/.env.local", "web/.env.local", "web/.env.sample"]);
    writeTree(root, ["build/out.js", "build/other.js", "build/.envoy"]);
    const client = await startServer({ root });
    await client.indexed();
    for (const path of visits) await client.command("visit", { uri: uriOf(root, path) });
    const rows = async (query, options) => {
      const { entries } = await client.command("find", { query, ...options });
      return entries.map(({ label, ignored }) => (ignored ? `(${label})` : label));
    };
    return { root, client, rows };
  }

  it("are found by the start of their names, if they are dotfiles in indexed directories", async () => {
    const { root, rows } = await serve();
    const both = ["(.env.local..api)", "(.env.local..web)"];
    assert.deepEqual(await rows(".env.local"), both);
    assert.deepEqual(await rows(".env.local", { from: uriOf(root, "web/x") }), both.toReversed());
    assert.deepEqual(await rows(".en"), [".env.sample", ...both]);
    assert.deepEqual(await rows(".env.local..web"), [both[1]]);
    assert.deepEqual(await rows(".env api"), [both[0]]);
    assert.deepEqual(await rows(".env.l", { under: uriOf(root, "web") }), [both[1], ".env.sample"]);
    assert.deepEqual(await rows("local"), []);
  });

  it("are found like any other once visited, and change no label", async () => {
    const { root, rows } = await serve("build/out.js");
    assert.deepEqual(await rows("ou"), ["(out.js..build)", "out.js", "outline.js"]);
    assert.deepEqual(await rows("out.js"), ["out.js", "(out.js..build)", "outline.js"]);
    assert.deepEqual(await rows("build/out.js"), ["(out.js)"]);
    assert.equal((await rows("", { from: uriOf(root, "src/out.js") }))[0], "(out.js..build)");
    rmSync(join(root, "build/out.js"));
    assert.deepEqual(await rows("ou"), ["out.js", "outline.js"]);
  });

  it("are in no glob's listing, and git's own files are in none at all", async () => {
    const { rows } = await serve("build/out.js", "api/.env.local", ".git/config");
    assert.deepEqual(await rows("*.js"), ["out.js", "outline.js"]);
    assert.deepEqual(await rows(".env*"), [".env.sample"]);
    assert.deepEqual(await rows("config"), []);
  });

  it("take their places on every page", async () => {
    const { client } = await serve("build/out.js", "src/out.js", "build/other.js");
    const all = await client.paths("o");
    assert.deepEqual(all.slice(0, 3), ["build/other.js", "src/out.js", "build/out.js"]);
    for (const [offset, path] of all.entries()) {
      const page = await client.command("find", { query: "o", limit: 1, offset });
      assert.deepEqual([page.entries[0].path, page.hasMore], [path, offset < all.length - 1]);
    }
  });
});
