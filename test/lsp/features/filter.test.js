import assert from "node:assert/strict";
import fc from "fast-check";
import { after, before, describe, it } from "mocha";
import { startServer } from "../../support/client.js";

describe("namefirst.filter", () => {
  let client;
  before(async () => (client = await startServer()));
  after(() => client.stop());

  const filter = async (paths, query) => (await client.command("filter", { paths, query })).entries;
  const pathsOf = (entries) => entries.map(({ path }) => path);

  it("needs paths the first time", async () => {
    await assert.rejects(client.command("filter", { query: "a" }), {
      code: -32602,
      message: /paths/,
    });
  });

  it("labels a match among the list, and marks its letters", async () => {
    assert.deepEqual(await filter([".gitignore", "elisp/promise/.gitignore"], "giti..prom"), [
      {
        index: 1,
        path: "elisp/promise/.gitignore",
        label: ".gitignore..promise",
        detail: "elisp",
        labelMatches: [
          [1, 5],
          [12, 16],
        ],
        detailMatches: [],
      },
    ]);
  });

  it("keeps the list's order for the empty query, and ranks otherwise", async () => {
    const paths = ["z/domain.c", "b/other.c", "a/main.c"];
    assert.deepEqual(pathsOf(await filter(paths)), paths);
    assert.deepEqual(pathsOf(await filter(paths, "main")), ["a/main.c", "z/domain.c"]);
  });

  it("searches the last list when paths are left out", async () => {
    await filter(["old/a.c"]);
    await filter(["new/a.c"]);
    assert.deepEqual(pathsOf(await filter(undefined, "a.c")), ["new/a.c"]);
  });

  it("says when the limit has cut the list", async () => {
    for (const query of ["", "a"]) {
      for (const [limit, hasMore] of [
        [1, true],
        [2, false],
      ]) {
        const result = await client.command("filter", { paths: ["a1", "a2"], query, limit });
        assert.deepEqual([result.entries.length, result.hasMore], [limit, hasMore]);
      }
    }
  });

  for (const paths of [
    ["./", "src/", "src/ui/", "test/src/", "/", "~/work/app/", "/opt/app/"],
    ["a.c", "x/a.c", "../a.c", "../../up/a.c", "/etc/a.c", "~/a.c", "./dot/a.c", "a b/[id].c"],
  ]) {
    it(`finds each of ${paths.join(" ")} first by its own text`, async () => {
      for (const path of paths) assert.equal((await filter(paths, path))[0]?.path, path);
    });
  }

  it("gives the labels that uniquify gives", async () => {
    const segments = fc.array(fc.constantFrom("a", "B", "b", "..", "é"), {
      minLength: 1,
      maxLength: 4,
    });
    const path = fc
      .tuple(fc.constantFrom("", "/"), segments, fc.constantFrom("", "/"))
      .map(([start, middle, end]) => start + middle.join("/") + end);
    const shown = (entries) => entries.map(({ path, label, detail }) => [path, label, detail]);
    await fc.assert(
      fc.asyncProperty(fc.array(path), async (paths) => {
        const { entries } = await client.command("uniquify", { paths });
        assert.deepEqual(shown(await filter(paths)), shown(entries));
      }),
      { seed: 1 },
    );
  });

  it("finds a file thousands of directories deep", async () => {
    const paths = ["a", "b"].map((top) => `${top}/${"d/".repeat(20_000)}${top}.txt`);
    const entries = await filter(paths, "d/b.t");
    assert.deepEqual(
      entries.map(({ index, label }) => [index, label]),
      [[1, "b.txt"]],
    );
  });
});
