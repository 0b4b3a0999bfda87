import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join, sep } from "node:path";
import { after, before, beforeEach, describe, it } from "mocha";
import { difference, FORCE, run, snapshot } from "../../support/changes.js";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { makeTree, ON_WINDOWS, writeTree } from "../../support/trees.js";

const REQUEST_FAILED = -32803;
const INVALID_PARAMS = -32602;
/** The cases that need a link, a pipe, or a name that Windows cannot have or tell from another. */
const UNIX_ONLY = /\bto-|dangling|d\/out|hard|piped|%3F|B\.txt|n{300}/;

describe("create, move, copy and delete", () => {
  after(stopServers);

  const tree = makeTree(["root/nest/inner/", "root-2/"]);
  const root = join(tree, "root");
  const FILES = {
    "a.txt": "A",
    "b.txt": "B",
    "d/c.txt": "C",
    "d/sub/e.txt": "E",
    "full/f.txt": "F",
    "empty/": "",
    ".hg/store": "",
    "vendor/clone/.svn/entries": "",
    "../outside/secret.txt": "S",
    "../outside/deep/": "",
  };
  const LINKS = {
    "d/out": "../../outside",
    "to-secret": "../outside/secret.txt",
    "to-deep": "../outside/deep",
    "to-d": "d",
    "to-a": "a.txt",
    "to-hg": ".hg",
    "to-root": ".",
    dangling: "../outside/new",
  };
  let client;
  before(async () => {
    // Without a watcher to help out, the index shows only what the commands tell it.
    const roots = [root, join(root, "nest/inner")];
    client = await startServer({ roots, settings: { watcher: "polling" } });
  });

  describe("in a project", () => {
    beforeEach(async () => {
      for (const name of fs.readdirSync(root)) {
        if (name !== "nest") fs.rmSync(join(root, name), { recursive: true });
      }
      writeTree(root, FILES);
      if (!ON_WINDOWS) {
        for (const [path, target] of Object.entries(LINKS))
          fs.symlinkSync(target, join(root, path));
        fs.linkSync(join(root, "a.txt"), join(root, "hard"));
        fs.mkdirSync(join(root, "piped"));
        execFileSync("mkfifo", [join(root, "piped/pipe")]);
      }
      await client.indexed();
    });

    const dAt = (path) => ({
      [`${path}/c.txt`]: "C",
      ...(!ON_WINDOWS && { [`${path}/out`]: "-> ../../outside" }),
      [`${path}/sub`]: "/",
      [`${path}/sub/e.txt`]: "E",
    });
    const D_GONE = Object.fromEntries(["d", ...Object.keys(dAt("d"))].map((path) => [path, null]));
    const itFor = (line) => (ON_WINDOWS && UNIX_ONLY.test(line) ? it.skip : it);

    // A command, its options, all that it changes on disk, and where it says that the result is.
    for (const [line, options, changes, result = line.split(" ").at(-1)] of [
      ["create x/y/new.txt", {}, { x: "/", "x/y": "/", "x/y/new.txt": "" }],
      ["create x/y", { kind: "directory" }, { x: "/", "x/y": "/" }],
      ["create x/", {}, { x: "/" }, "x"],
      ["create -rf%20%23%3F%0A%C3%A9", {}, { "-rf #?\né": "" }],
      ["create .gitignore", {}, { ".gitignore": "" }],
      ["create to-d/new", {}, { "d/new": "" }, "d/new"],
      ["create ../root/x/../..y", {}, { "..y": "" }, "..y"],
      ["create hard", FORCE, { hard: "" }],
      ["create to-secret", FORCE, { "to-secret": "" }],
      ["create dangling", FORCE, { dangling: "" }],
      ["create d", { kind: "directory", overwrite: true }, {}],
      ["move b.txt x/b.md", {}, { "b.txt": null, x: "/", "x/b.md": "B" }],
      ["move b.txt B.txt", {}, { "b.txt": null, "B.txt": "B" }],
      ["move b.txt d/c.txt", { overwrite: true }, { "b.txt": null, "d/c.txt": "B" }],
      ["move b.txt to-secret", FORCE, { "b.txt": null, "to-secret": "B" }],
      ["move hard a.txt", FORCE, { hard: null }],
      ["move to-secret x", {}, { "to-secret": null, x: "-> ../outside/secret.txt" }],
      ["move d d2", {}, { ...D_GONE, d2: "/", ...dAt("d2") }],
      ["move d empty", { overwrite: true }, { ...D_GONE, ...dAt("empty") }],
      ["move d full", FORCE, { ...D_GONE, "full/f.txt": null, ...dAt("full") }],
      ["copy a.txt x/a.txt", {}, { x: "/", "x/a.txt": "A" }],
      ["copy b.txt hard", FORCE, { hard: "B" }],
      ["copy b.txt to-secret", FORCE, { "to-secret": "B" }],
      ["copy to-secret x", {}, { x: "-> ../outside/secret.txt" }],
      ["copy empty x", {}, { x: "/" }],
      ["copy d d2", { recursive: true }, { d2: "/", ...dAt("d2") }],
      ["copy d full", FORCE, { "full/f.txt": null, ...dAt("full") }],
      ["delete b.txt", {}, { "b.txt": null }, null],
      ["delete empty", {}, { empty: null }, null],
      ["delete d", { recursive: true }, D_GONE, null],
      ["delete to-secret", {}, { "to-secret": null }, null],
      ["delete d/out/", FORCE, { "d/out": null }, null],
      ["delete to-root", FORCE, { "to-root": null }, null],
      ["delete dangling", {}, { dangling: null }, null],
    ]) {
      itFor(line)(`does ${line} ${Object.keys(options)}, and the index shows it`, async () => {
        const before = snapshot(tree);
        const answer = await run(client, root, line, options);
        const indexed = await client.paths("", { kind: "any" });
        assert.deepEqual(answer, result && { uri: `${uriOf(root)}/${result}` });
        const expected = Object.entries(changes).map(([path, now]) => [`root/${path}`, now]);
        assert.deepEqual(difference(before, snapshot(tree)), Object.fromEntries(expected));
        for (const [path, now] of Object.entries(changes)) {
          if (!now?.startsWith("->")) assert.equal(indexed.includes(path), now !== null, path);
        }
      });
    }

    // A command, the reason it is refused for, the path at fault, the cause in words, its options.
    for (const [line, reason, culprit, words, options = FORCE] of [
      ["create ../x", "outside", "../x", /outside the roots/],
      ["create ../root-2/x", "outside", "../root-2/x", /outside the roots/],
      ["create %2E%2E%2Fx", "outside", "../x", /outside the roots/],
      ["create x/../../y", "outside", "x/../../y", /outside the roots/],
      ["create d/out/x/y", "outside", "d/out/x/y", /leads to ".*\/outside\/x\/y"/],
      ["create to-deep/../x", "outside", "to-deep/../x", /leads to ".*\/outside\/x"/],
      ["create x/../d/out/y", "outside", "x/../d/out/y", /outside the roots/],
      ["move a.txt d/out/a.txt", "outside", "d/out/a.txt", /outside the roots/],
      ["move d/out/secret.txt x", "outside", "d/out/secret.txt", /outside the roots/],
      ["copy a.txt ../x", "outside", "../x", /outside the roots/],
      ["copy ../outside/secret.txt x", "outside", "../outside/secret.txt", /outside the roots/],
      ["delete d/out/secret.txt", "outside", "d/out/secret.txt", /outside the roots/],
      ["delete d/out/.", "outside", "d/out/.", /outside the roots/],
      ["delete ..", "outside", "..", /outside the roots/],
      ["delete .", "root", ".", /is a root/],
      ["delete d/..", "root", "d/..", /is a root/],
      ["delete nest/inner", "root", "nest/inner", /is a root/],
      ["delete nest", "root", "nest", /holds the root ".*\/inner"/],
      ["move nest x", "root", "nest", /holds the root/],
      ["move to-root/. x", "root", "to-root/.", /is a root/],
      ["copy d nest/inner", "root", "nest/inner", /is a root/],
      ["create .git/hooks/x", "versionControl", ".git/hooks/x", /version control \(\.git\)/],
      ["create d/.GIT", "versionControl", "d/.GIT", /version control/],
      ["create to-hg/x", "versionControl", "to-hg/x", /version control/],
      ["move .hg x", "versionControl", ".hg", /version control/],
      ["copy a.txt .hg/store", "versionControl", ".hg/store", /version control/],
      ["delete .hg", "versionControl", ".hg", /version control/],
      ["delete vendor", "versionControl", "vendor", /version control data \(".*\/\.svn"\)/],
      ["move d vendor", "versionControl", "vendor", /version control data/],
      ["create a.txt", "exists", "a.txt", /already exists, and overwrite/, {}],
      ["create dangling", "exists", "dangling", /already exists/, {}],
      ["create d/", "exists", "d/", /already exists/, {}],
      ["move a.txt b.txt", "exists", "b.txt", /already exists/, { recursive: true }],
      ["move a.txt hard", "exists", "hard", /already exists/, {}],
      ["move d empty", "exists", "empty", /already exists/, {}],
      ["copy a.txt b.txt", "exists", "b.txt", /already exists/, {}],
      ["delete d", "notEmpty", "d", /not empty, and recursive/, {}],
      ["copy d x/y", "notEmpty", "d", /not empty, and recursive/, {}],
      ["move d full", "notEmpty", "full", /not empty, and recursive/, { overwrite: true }],
      ["move d d/sub/x", "intoItself", "d/sub/x", /into itself/],
      ["move d to-d/x", "intoItself", "to-d/x", /into itself/],
      ["move d/sub d", "intoItself", "d", /holds the source/],
      ["move a.txt a.txt", "intoItself", "a.txt", /the source itself/],
      ["move to-a a.txt", "intoItself", "a.txt", /the source links to/],
      ["copy d d/x", "intoItself", "d/x", /into itself/],
      ["copy d/c.txt to-d/c.txt", "intoItself", "to-d/c.txt", /the source itself/],
      ["create d", "wrongKind", "d", /is a directory/],
      ["create a.txt/x", "wrongKind", "a.txt", /is not a directory/],
      ["move a.txt d", "wrongKind", "d", /is a directory/],
      ["move a.txt x/", "wrongKind", "x/", /cannot name a file/],
      ["copy d a.txt", "wrongKind", "a.txt", /is not a directory/],
      ["copy piped x/y/z", "wrongKind", "piped/pipe", /a pipe/],
      ["copy piped full", "wrongKind", "piped/pipe", /a pipe/],
      ["move x y/z", "missing", "x", /does not exist/],
      ["copy x a.txt", "missing", "x", /does not exist/],
      ["delete x", "missing", "x", /does not exist/],
      ["create dangling/x", "missing", "dangling", /leads nowhere/],
      [`create x/${"n".repeat(300)}/y`, "system", `x/${"n".repeat(300)}/y`, /name too long/],
      [`move a.txt x/${"n".repeat(300)}`, "system", "a.txt", /name too long/],
    ]) {
      itFor(line)(`refuses ${line.slice(0, 40)} (${reason}), and changes nothing`, async () => {
        const before = snapshot(tree);
        await assert.rejects(run(client, root, line, options), ({ code, message, data }) => {
          assert.deepEqual(
            [code, data],
            [REQUEST_FAILED, { reason, uri: `${uriOf(root)}/${culprit}` }],
          );
          assert.ok(message.includes(`"${root}/${culprit}"`.replaceAll("/", sep)), message);
          assert.match(message.replaceAll(sep, "/"), words);
          return true;
        });
        assert.deepEqual(snapshot(tree), before);
      });
    }

    it("names a bad argument, and changes nothing", async () => {
      const before = snapshot(tree);
      for (const [line, options, message] of [
        ["delete a.txt#1", {}, /uri must write \? as %3F and # as %23/],
        ["delete d", { recursive: "false" }, /recursive must be true or false/],
        ["delete a.txt", { uri: "untitled:1" }, /uri must be a file: URI/],
        ["create x", { kind: "link" }, /kind must be one of file, directory/],
        ["create x%00", {}, /uri must be a file: URI/],
        ["move a.txt x", { to: null }, /to is required/],
      ]) {
        await assert.rejects(run(client, root, line, options), { code: INVALID_PARAMS, message });
      }
      assert.deepEqual(snapshot(tree), before);
    });

    it("words a refusal as the docs show it", async () => {
      const page = fs.readFileSync(
        new URL("../../../docs/project-commands.md", import.meta.url),
        "utf8",
      );
      const message = /^Cannot move .*/m.exec(page)[0].replaceAll("/p/", root + sep);
      await assert.rejects(run(client, root, "move a.txt b.txt"), { message });
    });

    it("keeps control characters out of a message", async () => {
      await assert.rejects(run(client, root, "delete %1B%5B2J"), {
        message: /^[^\p{Cc}]*\\x1b\[2J/u,
      });
    });

    it("lets only one of two moves to one name through", async () => {
      const moves = ["move a.txt x", "move b.txt x"].map((line) => run(client, root, line));
      const [first, second] = await Promise.allSettled(moves);
      assert.deepEqual([first.status, second.reason.data.reason], ["fulfilled", "exists"]);
      const { x, "b.txt": b } = snapshot(root);
      assert.deepEqual([x, b], ["A", "B"]);
    });

    it("copies permissions, and names that are not UTF-8", async function () {
      if (process.platform !== "linux") this.skip();
      const odd = (directory) =>
        Buffer.concat([Buffer.from(`${root}/${directory}/`), Buffer.of(0xff)]);
      fs.writeFileSync(odd("full"), "odd");
      fs.chmodSync(odd("full"), 0o751);
      fs.chmodSync(join(root, "full"), 0o750);
      await run(client, root, "copy full x", FORCE);
      const modes = [join(root, "x"), odd("x")].map((path) => fs.statSync(path).mode & 0o777);
      assert.deepEqual([modes, fs.readFileSync(odd("x"), "utf8")], [[0o750, 0o751], "odd"]);
      await run(client, root, "delete x", FORCE);
      assert.equal(fs.existsSync(join(root, "x")), false);
    });
  });

  it("works in a root that is a link, and guards that link", async () => {
    const tree = makeTree({ "real/a.txt": "A" });
    const link = join(tree, "link");
    fs.symlinkSync("real", link);
    const client = await startServer({ root: link });
    await client.indexed();
    assert.deepEqual(await run(client, tree, "move real/a.txt link/b.txt"), {
      uri: uriOf(link, "b.txt"),
    });
    assert.deepEqual(await client.paths(), ["b.txt"]);
    await assert.rejects(run(client, tree, "delete link", FORCE), /is a root/);
  });

  it("changes nothing when there is no root", async () => {
    await assert.rejects(run(await startServer(), root, "create x"), /outside the roots/);
  });

  it("does not make a root that is gone, nor its parents", async () => {
    const tree = makeTree(["above/root/"]);
    const root = join(tree, "above/root");
    // On Windows a watched directory keeps its parents from being deleted.
    const client = await startServer({ root, settings: { watcher: "polling" } });
    await client.indexed();
    fs.rmSync(join(tree, "above"), { recursive: true });
    await assert.rejects(run(client, root, "create x"), {
      message: /root" is a root that does not exist/,
      data: { reason: "missing", uri: uriOf(root) },
    });
    assert.deepEqual(snapshot(tree), {});
  });
});
