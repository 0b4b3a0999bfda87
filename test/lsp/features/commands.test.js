import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { eventually, makeTree, writeTree } from "../../support/trees.js";

const FILES = [
  ".gitignore",
  "elisp/custom-zone/zone-waves.el",
  "elisp/promise/.gitignore",
  "elisp/promise/promise.el",
];

describe("commands", () => {
  const root = makeTree(FILES);
  let client;
  before(async () => {
    client = await startServer({ root });
    await client.indexed();
  });
  after(stopServers);

  describe("namefirst.find", () => {
    it("answers with labelled and highlighted entries", async () => {
      assert.deepEqual(await client.command("find", { query: "giti..prom", limit: 1 }), {
        entries: [
          {
            uri: uriOf(root, "elisp/promise/.gitignore"),
            path: "elisp/promise/.gitignore",
            root: uriOf(root),
            kind: "file",
            label: ".gitignore..promise",
            detail: "elisp",
            labelMatches: [
              [1, 5],
              [12, 16],
            ],
            detailMatches: [],
          },
        ],
        hasMore: false,
        indexing: false,
      });
    });

    it("takes an argument that is left out, null, or empty as Lua writes it", async () => {
      for (const given of [undefined, null, [], [null], [[]], [{ query: null, limit: null }]]) {
        const params = { command: "namefirst.find", arguments: given };
        const { entries } = await client.request("workspace/executeCommand", params);
        assert.deepEqual(entries.map(({ path }) => path).sort(), FILES);
      }
    });

    it("ignores fields that it does not know", async () => {
      assert.deepEqual(await client.paths("zonwav", { newer: 1 }), [FILES[1]]);
    });

    it("pages with limit and offset", async () => {
      const first = await client.command("find", { limit: 3 });
      const second = await client.command("find", { limit: 3, offset: 3 });
      assert.deepEqual([first.hasMore, second.hasMore], [true, false]);
      const paged = [...first.entries, ...second.entries].map(({ path }) => path);
      assert.deepEqual(paged, await client.paths());
    });

    it("passes on kind, under and from", async () => {
      assert.deepEqual(await client.paths("prom", { kind: "directory" }), ["elisp/promise"]);
      const under = uriOf(root, "elisp/custom-zone");
      assert.deepEqual(await client.paths("", { under }), [FILES[1]]);
      assert.deepEqual(await client.paths("./giti", { from: uriOf(root, FILES[3]) }), [FILES[2]]);
      assert.deepEqual(await client.paths("zonwav", { from: "untitled:1" }), [FILES[1]]);
    });

    it("gives the position that a query asks for, counted from zero", async () => {
      const { position } = await client.command("find", { query: "promise.el:12:4" });
      assert.deepEqual(position, { line: 11, character: 3 });
    });
  });

  describe("namefirst.uniquify", () => {
    it("labels any strings, in the order given", async () => {
      const { entries } = await client.command("uniquify", { paths: ["x/b/n", "x/a/n", ""] });
      assert.deepEqual(entries, [
        { path: "x/b/n", suffix: "b/n", label: "n..b", detail: "x" },
        { path: "x/a/n", suffix: "a/n", label: "n..a", detail: "x" },
        { path: "", suffix: "", label: "", detail: "" },
      ]);
    });

    it("takes its own separator and order", async () => {
      const label = async (style) =>
        (await client.command("uniquify", { paths: ["a/n", "b/n"], ...style })).entries[0].label;
      assert.equal(await label({ separator: "|" }), "n|a");
      assert.equal(await label({ reverse: false }), "a/n");
    });
  });

  it("namefirst.status and namefirst.reindex count what is indexed", async () => {
    const status = await client.command("status");
    assert.deepEqual(status.roots, [
      {
        uri: uriOf(root),
        files: 4,
        directories: 3,
        indexing: false,
        watcher: "chokidar",
        problems: [],
      },
    ]);
    assert.deepEqual(await client.command("reindex"), status);
  });
});

describe("the index behind the commands", () => {
  afterEach(stopServers);

  it("follows the disk unasked", async () => {
    const root = makeTree(["old.txt"]);
    const client = await startServer({ root });
    await client.indexed();
    writeTree(root, ["new/new.txt"]);
    rmSync(join(root, "old.txt"));
    await eventually(async () => assert.deepEqual(await client.paths(), ["new/new.txt"]));
  });

  it("holds every earlier change for fresh and reindex, however slow the watcher", async () => {
    const root = makeTree();
    const client = await startServer({ root, settings: { watcher: "polling" } });
    await client.indexed();
    writeTree(root, ["a"]);
    assert.deepEqual(await client.paths("", { fresh: true }), ["a"]);
    writeTree(root, ["b"]);
    assert.equal((await client.command("status", { fresh: true })).roots[0].files, 2);
    writeTree(root, ["c"]);
    assert.equal((await client.command("reindex")).roots[0].files, 3);
  });
});

describe("namefirst.open", () => {
  afterEach(stopServers);
  const root = makeTree(["a.txt", "b.txt"]);
  const uri = uriOf(root, "b.txt");
  const capabilities = { window: { showDocument: { support: true } } };

  it("asks the client to show the file at the position", async () => {
    const handlers = { "window/showDocument": () => ({ success: true }) };
    const client = await startServer({ root, capabilities, handlers });
    const position = { line: 3, character: 1 };
    assert.deepEqual(await client.command("open", { uri, position }), { shown: true });
    assert.deepEqual(client.paramsOf("window/showDocument"), [
      { uri, takeFocus: true, selection: { start: position, end: position } },
    ]);
  });

  it("says so when the client fails to", async () => {
    const handlers = { "window/showDocument": () => Promise.reject(new Error("No")) };
    const client = await startServer({ root, capabilities, handlers });
    assert.deepEqual(await client.command("open", { uri }), { shown: false });
  });

  it("only records the visit when the client cannot", async () => {
    const client = await startServer({ root });
    assert.deepEqual(await client.command("open", { uri }), { shown: false });
    assert.deepEqual(await client.paths("", { fresh: true }), ["b.txt", "a.txt"]);
  });
});
