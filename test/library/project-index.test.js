import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, it } from "mocha";
import { openIndex } from "../../server/index.ts";
import { startServer, stopServers, uriOf } from "../support/client.js";
import { eventually, makeRepository, makeTree, writeTree } from "../support/trees.js";

const paths = (index, ...request) => index.find(...request).entries.map(({ path }) => path);

describe("openIndex", () => {
  const { XDG_STATE_HOME } = process.env;
  let home;
  beforeEach(() => (process.env.XDG_STATE_HOME = join((home = makeTree()), "state")));
  afterEach(async () => {
    if (XDG_STATE_HOME === undefined) delete process.env.XDG_STATE_HOME;
    else process.env.XDG_STATE_HOME = XDG_STATE_HOME;
    await stopServers();
  });

  it("answers as the server does", async () => {
    const files = { ".gitignore": "*.log", "a.log": "", "a/x.ts": "", "b/x.ts": "", "c/x.ts": "" };
    const root = makeRepository(files);
    const settings = { separator: "<", exclude: ["c/"] };
    const [index, client] = await Promise.all([
      openIndex(root, settings),
      startServer({ root, settings }),
    ]);
    await client.indexed();
    assert.deepEqual(paths(index).sort(), [".gitignore", "a/x.ts", "b/x.ts"]);
    for (const [query, options] of [
      ["x.ts:3", { from: uriOf(root, "b/y.ts") }],
      ["", { kind: "any", limit: 2, offset: 1 }],
      ["*.ts", { under: uriOf(root, "a") }],
    ]) {
      assert.deepEqual(
        index.find(query, options),
        await client.command("find", { query, ...options }),
      );
    }
  });

  it("takes a URL wherever it takes a path", async () => {
    const root = makeTree(["a b/x.ts", "a b/x.test.ts", "x.ts"]);
    const url = (path) => new URL(uriOf(root, path));
    for (const roots of [url(""), [url("")]]) {
      const index = await openIndex(roots);
      assert.deepEqual(paths(index, "x.ts$", { under: url("a b") }), ["a b/x.ts"]);
      assert.equal(paths(index, "./x.ts", { from: url("a b/y.ts") })[0], "a b/x.ts");
      assert.equal(index.related(url("a b/x.ts"))[0].path, "a b/x.test.ts");
    }
    await assert.rejects(openIndex(new URL("untitled:a")), {
      name: "TypeError",
      message: "roots must be a path or a file: URL",
    });
  });

  it("takes in changes on refresh, or by itself with watch", async () => {
    const root = makeTree(["a.txt"]);
    const [still, watching] = await Promise.all([
      openIndex(root),
      openIndex(root, { watch: true }),
    ]);
    try {
      writeTree(root, ["d/b.txt"]);
      await eventually(() => assert.deepEqual(paths(watching), ["a.txt", "d/b.txt"]));
    } finally {
      await watching.close();
    }
    assert.deepEqual(paths(still), ["a.txt"]);
    await still.refresh();
    assert.deepEqual(paths(still), ["a.txt", "d/b.txt"]);
  });

  it("shares the editors' history only when asked to", async () => {
    const root = makeTree(["a.txt", "b.txt"]);
    const [plain, sharing] = await Promise.all([
      openIndex(root),
      openIndex(root, { history: true }),
    ]);
    plain.visit(join(root, "b.txt"));
    assert.deepEqual(readdirSync(home), []);
    sharing.visit(join(root, "b.txt"));
    const client = await startServer({ root, home });
    await client.indexed();
    const firsts = [paths(plain), paths(sharing), await client.paths()].map(([first]) => first);
    assert.deepEqual(firsts, ["a.txt", "b.txt", "b.txt"]);
  });

  it("passes warnings on", async () => {
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    const index = await openIndex(makeTree(["a", "b", "c"]), { maxFiles: 2, onWarning });
    assert.equal(paths(index).length, 2);
    assert.match(warnings.join(), /maxFiles/);
  });

  it("names a bad root or option", async () => {
    const root = makeTree(["a.txt"]);
    await assert.rejects(
      openIndex(join(root, "no")),
      /FileError: Cannot list ".*no": no such file/,
    );
    await assert.rejects(openIndex(join(root, "a.txt")), /a\.txt": not a directory/);
    await assert.rejects(openIndex(), /TypeError: roots is required/);
    await assert.rejects(
      openIndex(root, { exclude: "a" }),
      /TypeError: exclude must be a list of strings$/,
    );
    await assert.rejects(openIndex(root, { onWarning: true }), /onWarning must be a function/);
    const index = await openIndex(root, { separator: undefined });
    assert.throws(() => index.related(), /TypeError: path is required/);
    assert.throws(() => index.find("a", { limit: -1 }), /TypeError: limit must be a whole number/);
    assert.throws(() => index.find({ query: "a" }), /TypeError: query must be a string/);
  });
});
