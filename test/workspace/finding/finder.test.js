import assert from "node:assert/strict";
import { basename, join } from "node:path";
import { after, afterEach, before, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { makeRepository, makeTree } from "../../support/trees.js";

async function serve(options) {
  const client = await startServer(options);
  await client.indexed();
  return client;
}

/** An entry as a picker shows it, with what matched in angle brackets. */
function shown({ label, labelMatches, detail, detailMatches }) {
  const mark = (text, spans) =>
    spans.reduceRight(
      (marked, [start, end]) =>
        `${marked.slice(0, start)}<${marked.slice(start, end)}>${marked.slice(end)}`,
      text,
    );
  return `${mark(label, labelMatches)}  ${mark(detail, detailMatches)}`.trim();
}

describe("finding files", () => {
  let home, root, client;
  const first = async (query, options) =>
    (await client.command("find", { query, ...options })).entries[0];

  before(async () => {
    home = makeTree({
      "outside.txt": "",
      "project/.gitignore": ".env\nbuild/\n",
      ...Object.fromEntries(
        [
          ".env",
          "build/out.js",
          "docs/index.md",
          "docs/my note.md",
          "elisp/promise/.gitignore",
          "src/index.md",
          "src/main.rs",
          "src/ui/index.md",
          "🙂 cafe\u0301.txt",
        ].map((path) => [`project/${path}`, ""]),
      ),
    });
    root = join(home, "project");
    client = await serve({ root, home });
  });
  after(stopServers);

  for (const [query, expected] of [
    ["giti..prom", ".<giti>gnore..<prom>ise  elisp"],
    ["giti elisp", ".<giti>gnore..promise  <elisp>"],
    ["src/main.rs", "<main.rs>  <src>"],
    ["src/mian", "<main>.rs  <src>"],
    ["caf\u00e9", "🙂 <cafe\u0301>.txt"],
    ["🙂t", "<🙂> cafe\u0301.<t>xt"],
  ]) {
    it(`shows ${query} as ${expected}`, async () => {
      assert.equal(shown(await first(query)), expected);
    });
  }

  for (const [suffix, position] of [
    [":12", { line: 11, character: 0 }],
    [":12:4", { line: 11, character: 3 }],
    [":12:4:", { line: 11, character: 3 }],
    [":12:4: error: expected ';' before 'x:3'", { line: 11, character: 3 }],
    [":12:fn main() {", { line: 11, character: 0 }],
    ["(12,4): error TS2304", { line: 11, character: 3 }],
    ["(12,4)", { line: 11, character: 3 }],
    ["#L12", { line: 11, character: 0 }],
    ["#L12-L20", { line: 11, character: 0 }],
    [":0", { line: 0, character: 0 }],
    [":", undefined],
    ["", undefined],
  ]) {
    it(`reads the position in main.rs${suffix}, typed or pasted`, async () => {
      const path = join(root, "src/main.rs");
      for (const start of [
        "main.rs",
        "b/src/main.rs",
        path,
        uriOf(path),
        "~/project/src/main.rs",
      ]) {
        const result = await client.command("find", { query: start + suffix });
        assert.deepEqual([result.entries[0]?.path, result.position], ["src/main.rs", position]);
      }
    });
  }

  it("decodes a pasted URI", async () => {
    assert.equal((await first(uriOf(root, "docs/my note.md"))).path, "docs/my note.md");
  });

  it("takes a pasted path out of its quotes", async () => {
    assert.equal((await first(`"${root}/docs/my note.md"`)).path, "docs/my note.md");
  });

  it("finds a pasted path outside the roots", async () => {
    assert.equal((await first("~/outside.txt:3")).uri, uriOf(home, "outside.txt"));
  });

  it("reads ./ and ../ from the current file", async () => {
    const from = uriOf(root, "src/ui/index.md");
    assert.deepEqual(await client.paths("./", { from }), ["src/ui/index.md"]);
    assert.deepEqual(await client.paths("../index.md", { from }), [
      "src/index.md",
      "src/ui/index.md",
    ]);
    assert.deepEqual(await client.paths("../../docs/ind", { from }), ["docs/index.md"]);
  });

  it("follows a path that leaves the root, or turns back on itself", async () => {
    const from = uriOf(root, "src/main.rs");
    assert.equal((await first("../../outside.txt", { from }))?.uri, uriOf(home, "outside.txt"));
    assert.equal((await first("src/ui/../../docs/index.md"))?.path, "docs/index.md");
    const result = await client.command("find", { query: "docs/../src/main.rs:2" });
    assert.deepEqual([result.entries[0]?.path, result.position?.line], ["src/main.rs", 1]);
  });

  it("finds an ignored file by its exact path alone", async () => {
    assert.equal((await first(".env")).path, ".env");
    assert.equal((await first("build/out.js:3")).path, "build/out.js");
    assert.deepEqual(await client.paths("out.js"), []);
  });

  it("puts the namesake nearest to the current file first", async () => {
    for (const [from, nearest] of [
      ["docs/my note.md", "docs/index.md"],
      ["src/main.rs", "src/index.md"],
      ["src/ui/unsaved/new.ts", "src/ui/index.md"],
      [`docs/${"a/".repeat(100_000)}x`, "docs/index.md"],
    ]) {
      assert.equal((await first("index.md", { from: uriOf(root, from) })).path, nearest);
    }
  });

  it("keeps to a directory, and to a kind", async () => {
    const under = uriOf(root, "src");
    assert.deepEqual(await client.paths("*.md", { under }), ["src/index.md", "src/ui/index.md"]);
    assert.deepEqual(await client.paths("", { under, kind: "directory" }), ["src/ui"]);
    assert.deepEqual(await client.paths(".env", { under }), []);
    assert.deepEqual(await client.paths("", { under: uriOf(root, "missing") }), []);
  });

  it("pages through one order, with an ignored file at its head or without", async () => {
    for (const query of ["", "e", "build"]) {
      const all = await client.paths(query, { kind: "any" });
      for (const [offset, path] of all.entries()) {
        const page = await client.command("find", { query, kind: "any", limit: 1, offset });
        assert.deepEqual([page.entries[0].path, page.hasMore], [path, offset < all.length - 1]);
      }
    }
  });
});

describe("finding with history", () => {
  afterEach(stopServers);

  async function visited(paths, ...visits) {
    const root = makeRepository(paths);
    const client = await serve({ root });
    for (const path of visits) await client.command("visit", { uri: uriOf(root, path) });
    return { root, client };
  }

  it("never lifts a near match over an exact name", async () => {
    const paths = ["NewOrderTest.php", "NewOrdersTest.php"];
    const { client } = await visited(paths, ...Array(20).fill(paths[1]));
    assert.deepEqual(await client.paths("NewOrderTest"), paths);
    assert.deepEqual(await client.paths("NewOrd"), paths.toReversed());
  });

  it("puts the nearest exact namesake before a visited one", async () => {
    const paths = ["a/index.ts", "b/index.ts"];
    const { root, client } = await visited(paths, "b/index.ts");
    assert.deepEqual(await client.paths("index.ts"), paths.toReversed());
    assert.deepEqual(await client.paths("index.ts", { from: uriOf(root, "a/x.ts") }), paths);
  });

  it("lists history first for the empty query, with the current file not on top", async () => {
    const { root, client } = await visited(["a", "b", "c"], "b", "c", "c");
    assert.deepEqual(await client.paths(""), ["c", "b", "a"]);
    assert.deepEqual(await client.paths("", { from: uriOf(root, "c") }), ["b", "c", "a"]);
  });

  it("lists history before nearer files while no letters are typed", async () => {
    const { root, client } = await visited(["a.c", "far/b.c"], "far/b.c");
    for (const query of ["", "*.c"]) {
      assert.deepEqual(await client.paths(query, { from: uriOf(root, "x") }), ["far/b.c", "a.c"]);
    }
  });
});

describe("finding in several roots", () => {
  afterEach(stopServers);

  it("tells namesakes apart by their roots' names, which can be typed", async () => {
    const roots = [makeTree(["src/a.c"]), makeTree(["src/a.c"])];
    const client = await serve({ roots });
    for (const root of roots) {
      const name = basename(root);
      for (const query of [`a.c..src..${name}`, `${name}/src/a.c`, `a.c ${name}`]) {
        const [entry] = (await client.command("find", { query })).entries;
        assert.deepEqual(
          [entry.root, entry.path, entry.label],
          [uriOf(root), "src/a.c", `a.c..src..${name}`],
        );
      }
    }
    assert.equal((await client.paths("/src/a.c")).length, 2);
  });

  it("reaches into a root inside another", async () => {
    const outer = makeTree(["top.c", "packages/a/x.c"]);
    const client = await serve({ roots: [outer, join(outer, "packages/a")] });
    const uris = async (request) =>
      (await client.command("find", request)).entries.map(({ uri }) => uri);
    const inner = [uriOf(outer, "packages/a/x.c")];
    assert.deepEqual(await uris({ query: "packages/a/x.c" }), inner);
    assert.deepEqual(await uris({ query: "./packages/a/x", from: uriOf(outer, "top.c") }), inner);
    assert.deepEqual(await uris({ under: uriOf(outer, "packages") }), inner);
    assert.deepEqual(await uris({ query: "../../top", from: inner[0] }), [uriOf(outer, "top.c")]);
  });
});
