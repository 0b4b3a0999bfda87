import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, it } from "mocha";
import { openIndex } from "../../../server/index.js";
import { EXECUTABLE, isolatedEnvironment, startServer, stopServers } from "../../support/client.js";
import { namefirst } from "../../support/command-line.js";
import { gatedGit } from "../../support/gated-git.js";
import { git, makeRepository, makeTree, settled, until, writeTree } from "../../support/trees.js";
import { served } from "../../support/workspaces.js";

/** Loaded before the executable, these watch or disturb its calls to the file system. */
const HOOKS = makeTree({
  "listings.cjs": `const fs = require("node:fs"), { readdirSync } = fs;
    fs.readdirSync = (path, ...rest) => (console.error("listed " + path), readdirSync(path, ...rest));`,
  "programs.cjs": `const programs = require("node:child_process"), { spawn } = programs;
    programs.spawn = (name, words, ...rest) => (console.error(...words), spawn(name, words, ...rest));`,
  "killed.cjs": `const fs = require("node:fs"), { writeFileSync } = fs;
    let writes = 0;
    fs.writeFileSync = (...values) =>
      ++writes === 5 ? process.kill(process.pid, "SIGKILL") : writeFileSync(...values);`,
  "full.cjs": `const fs = require("node:fs"), { writeFileSync } = fs;
    fs.writeFileSync = (_, bytes) => writeFileSync("/dev/full", bytes);`,
});
const hook = (name) => ({ NODE_OPTIONS: `--require "${join(HOOKS, name)}"` });

describe("the kept index", () => {
  const FILES = ["a/one.txt", "b/two.txt", "top.txt"];
  let root, home;
  const kept = (cache = join(home, "cache")) => {
    const shelf = join(cache, "namefirst/index");
    return fs.existsSync(shelf) ? fs.readdirSync(shelf).map((name) => join(shelf, name)) : [];
  };

  /** What `find` prints, and the directories that it had to read. */
  function find(flags = [], env = {}) {
    const options = { cwd: root, home, env: { ...hook("listings.cjs"), ...env } };
    const { stdout, stderr, status } = namefirst(["find", "--all", ...flags], options);
    const lines = stderr.split("\n").filter(Boolean);
    assert.deepEqual([status, lines.filter((line) => !line.startsWith("listed "))], [0, []]);
    const listed = lines.map((line) => line.slice("listed ".length));
    return {
      files: stdout.split("\n").filter(Boolean).sort(),
      read: listed.filter((at) => at.startsWith(root)).map((at) => at.slice(root.length) || "/"),
    };
  }

  beforeEach(async () => {
    [root, home] = [makeRepository(FILES), makeTree()];
    await settled();
  });
  afterEach(stopServers);

  it("spares a later start every directory that has not changed", () => {
    assert.deepEqual(find(), { files: FILES, read: ["/", "/a", "/b"] });
    assert.deepEqual(find(), { files: FILES, read: [] });
    writeTree(root, ["b/new.txt"]);
    assert.deepEqual(find(), { files: [...FILES, "b/new.txt"].sort(), read: ["/b"] });
  });

  it("is written by a server while it runs, and shared with the command line", async () => {
    await startServer({ root, home });
    await until(() => kept().some((path) => !path.endsWith(".tmp")));
    assert.deepEqual(find(), { files: FILES, read: [] });
  });

  it("is answered from before it is checked, and says so", async () => {
    writeTree(root, { ".git/info/exclude": "*.log", "a/kept.log": "" });
    git(root, "add", "--force", "a/kept.log");
    find();
    git(root, "rm", "--cached", "a/kept.log");
    const gate = gatedGit();
    try {
      const client = await startServer({ root, home, env: gate.env });
      const early = await client.command("find", { query: "kept" });
      assert.deepEqual([early.entries[0].path, early.indexing], ["a/kept.log", true]);
      const fresh = served(client, { fresh: true });
      gate.open();
      assert.deepEqual(await fresh, FILES);
    } finally {
      gate.open();
    }
  });

  it("is kept apart for other settings, and found when those come late", async () => {
    find();
    const settings = { exclude: ["a"] };
    assert.deepEqual(find(["--exclude", "a"]).files, FILES.slice(1));
    assert.deepEqual(find(), { files: FILES, read: [] });
    const client = await startServer({ root, home, env: hook("listings.cjs") });
    client.notify("workspace/didChangeConfiguration", { settings: { namefirst: settings } });
    assert.deepEqual(await served(client, { fresh: true }), FILES.slice(1));
    assert.ok(!client.stderr.includes(root), client.stderr);
  });

  it("follows the user's git configuration, wherever that is written", () => {
    writeTree(root, ["a/new.tmp"]);
    writeTree(home, { ".gitconfig": "[include]\npath = more", rules: "*.tmp" });
    assert.ok(find().files.includes("a/new.tmp"));
    writeTree(home, { more: "[core]\nexcludesFile = ~/rules" });
    assert.deepEqual(find().files, FILES);
  });

  for (const [where, makeRoot] of [
    ["a repository", () => makeRepository(FILES)],
    ["a plain directory", () => makeTree(FILES)],
  ]) {
    it(`asks git for its configuration in ${where} only when that may have changed`, async () => {
      root = makeRoot();
      writeTree(root, ["a/new.tmp"]);
      writeTree(home, { rules: "*.tmp", none: "", system: "", ".gitconfig": "[user]\nname = A" });
      const system = { GIT_CONFIG_NOSYSTEM: "0", GIT_CONFIG_SYSTEM: join(home, "system") };
      const run = async (variables) => {
        await settled();
        const env = { ...hook("programs.cjs"), ...system, ...variables };
        const { stdout, stderr } = namefirst(["find", "--root", root], { cwd: root, home, env });
        return { asks: / --list$/m.test(stderr), ignores: !stdout.includes("new.tmp") };
      };
      assert.deepEqual(await run(), { asks: true, ignores: false });
      assert.deepEqual(await run(), { asks: false, ignores: false });
      writeTree(home, { system: "[core]\nexcludesFile = ~/rules" });
      assert.deepEqual(await run(), { asks: true, ignores: true });
      assert.deepEqual(await run(), { asks: false, ignores: true });
      writeTree(home, { "config/git/config": "[core]\nexcludesFile = ~/none" });
      assert.deepEqual(await run(), { asks: true, ignores: false });
      writeTree(home, { none: "new.*" });
      assert.deepEqual(await run(), { asks: false, ignores: true });
      assert.deepEqual(await run({ GIT_CONFIG_GLOBAL: join(home, "rules.absent") }), {
        asks: true,
        ignores: true,
      });
    });
  }

  it("is not believed about tracked files once git is gone", async () => {
    writeTree(root, { ".git/info/exclude": "one.txt" });
    await settled();
    assert.deepEqual(find().files, FILES);
    const options = { cwd: root, home, env: { PATH: makeTree() } };
    const [later, full] = [[], ["--no-cache"]].map((flags) =>
      namefirst(["find", ...flags], options),
    );
    assert.deepEqual(later, full);
    assert.doesNotMatch(later.stdout, /one/);
    assert.deepEqual(find().files, FILES);
  });

  it("gives the files of a first scan where the limit cuts it short", () => {
    const run = (...flags) =>
      namefirst(["find", "--max-files", "3", ...flags], { cwd: root, home });
    run();
    writeTree(root, ["new.txt"]);
    assert.deepEqual(run(), run("--no-cache"));
  });

  it("is dropped without a word when it is damaged", () => {
    find();
    const [path] = kept();
    const whole = fs.readFileSync(path);
    const renamed = Buffer.from(whole).fill(
      "x",
      whole.indexOf('"b"') + 1,
      whole.indexOf('"b"') + 2,
    );
    for (const bytes of [whole.subarray(0, whole.length >> 1), renamed, ""]) {
      fs.writeFileSync(path, bytes);
      assert.deepEqual(find(), { files: FILES, read: ["/", "/a", "/b"] });
    }
    assert.deepEqual(find().read, []);
  });

  it("has the compiled code beside it after a later start, which may be damaged too", () => {
    const shelf = join(home, "cache/namefirst/code");
    find();
    find();
    const [path] = fs.readdirSync(shelf).map((name) => join(shelf, name));
    const { ino, mtimeMs } = fs.statSync(path);
    assert.deepEqual(find().files, FILES);
    const after = fs.statSync(path);
    assert.deepEqual([after.ino, after.mtimeMs], [ino, mtimeMs], "V8 took it");
    fs.writeFileSync(path, fs.readFileSync(path).fill(7, 5000, 6000));
    assert.deepEqual(find(), { files: FILES, read: [] });
  });

  it("has compiled code that V8 takes after a server has warmed up its search", async () => {
    const shelf = join(home, "cache/namefirst/code");
    const hooks = makeTree({
      "tell.cjs": `const vm = require("node:vm");
        vm.Script = class extends vm.Script {
          runInThisContext() {
            process.stderr.write("rejected: " + this.cachedDataRejected);
            return super.runInThisContext();
          }
        };`,
    });
    const env = { NODE_OPTIONS: `--require "${join(hooks, "tell.cjs")}"` };
    root = makeTree(Array.from({ length: 10_000 }, (_, at) => `${at % 10}/${at}`));
    await settled();
    find();
    const first = await startServer({ root, home, env });
    await until(() => fs.readdirSync(shelf).some((name) => !name.endsWith(".tmp")));
    await first.stop();
    const second = await startServer({ root, home, env });
    await second.stop();
    assert.deepEqual([first.stderr, second.stderr], ["rejected: undefined", "rejected: false"]);
  });

  it("outlives a kill during a write", async () => {
    find();
    writeTree(root, ["b/new.txt"]);
    await settled();
    assert.equal(namefirst(["find"], { cwd: root, home, env: hook("killed.cjs") }).status, null);
    assert.equal(kept().length, 2, "The draft is left");
    assert.deepEqual(find(), { files: [...FILES, "b/new.txt"].sort(), read: ["/b"] });
    assert.deepEqual(find().read, []);
  });

  it("is whole after several wrote it at once", async () => {
    const options = { cwd: root, env: isolatedEnvironment(home), stdio: "ignore" };
    const writers = [1, 2, 3].map(() => spawn(process.execPath, [EXECUTABLE, "find"], options));
    const ends = await Promise.all(writers.map((writer) => once(writer, "close")));
    assert.deepEqual([ends.map(([code]) => code), kept().length], [[0, 0, 0], 1]);
    assert.deepEqual(find(), { files: FILES, read: [] });
  });

  it("costs only time on a full disk", () => {
    assert.deepEqual(find([], hook("full.cjs")).files, FILES);
    assert.deepEqual(kept(), []);
  });

  it("is neither written nor read with --no-cache", () => {
    find(["--no-cache"]);
    assert.equal(fs.existsSync(join(home, "cache")), false);
    find();
    assert.deepEqual(find(["--no-cache"]).read, ["/", "/a", "/b"]);
  });

  it("is not written when the editor's configuration turns it off", async () => {
    const client = await startServer({
      root,
      home,
      capabilities: { workspace: { configuration: true } },
      handlers: { "workspace/configuration": () => [{ cache: false }] },
    });
    await client.indexed();
    await client.stop();
    assert.deepEqual(kept(), []);
  });

  it("is used by the library only when it is asked to", async () => {
    const count = () => kept(process.env.XDG_CACHE_HOME).length;
    const before = count();
    await (await openIndex(root)).close();
    assert.equal(count(), before);
    await (await openIndex(root, { cache: true })).close();
    assert.equal(count(), before + 1);
  });
});
