import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, watch } from "node:fs";
import { join } from "node:path";
import { afterEach, before, describe, it } from "mocha";
import { makeTreeOnAnotherDevice } from "../../support/changes.js";
import { EXECUTABLE, startServer, stopServers, uriOf } from "../../support/client.js";
import { makeTree } from "../../support/trees.js";

const FILES = Array.from({ length: 3000 }, (_, index) => `d/${index % 10}/${index}.txt`);
const countFiles = (directory) =>
  readdirSync(directory, { recursive: true }).filter((path) => path.endsWith(".txt")).length;

/** Sends a command, and the signal as soon as `isDue` for a name that changes in `directory`. */
async function interrupt(client, command, signal, directory, isDue) {
  const watcher = watch(directory, (_, name) => {
    if (!isDue(name)) return;
    watcher.close();
    client.process.kill(signal);
  });
  client.command(...command).catch(() => {});
  await client.exited;
}

describe("a change that is cut short", function () {
  this.timeout(120_000);
  before(function () {
    // There, a signal from another process is always a kill.
    if (process.platform === "win32") this.skip();
  });
  afterEach(stopServers);
  const isDraft = (name) => name.startsWith(".namefirst-");
  const settings = { watcher: "polling" };

  let source;
  for (const signal of ["SIGTERM", "SIGHUP", "SIGINT"]) {
    it(`leaves no draft and no new parents of a copy, on ${signal}`, async () => {
      const [from, root] = [(source ??= makeTree(FILES)), makeTree()];
      const client = await startServer({ roots: [from, root], settings });
      const argument = { from: uriOf(from, "d"), to: uriOf(root, "new/er/d"), recursive: true };
      await interrupt(client, ["copy", argument], signal, root, (name) => name === "new");
      assert.deepEqual(readdirSync(root), []);
    });
  }

  it("finishes a move across devices whose copy is in place", async function () {
    const here = makeTreeOnAnotherDevice(FILES) ?? this.skip();
    const there = makeTree();
    const client = await startServer({ roots: [here, there], settings });
    const argument = { from: uriOf(here, "d"), to: uriOf(there, "d") };
    await interrupt(client, ["move", argument], "SIGTERM", there, (name) => name === "d");
    assert.deepEqual([readdirSync(here), countFiles(there)], [[], FILES.length]);
  });

  // A server that is told to quit exits so too, once it has waited a little for its answers.
  it("finishes such a move when the process exits", function () {
    const [here, there] = [makeTreeOnAnotherDevice(FILES) ?? this.skip(), makeTree()];
    const program = `
      const [library, here, there] = process.argv.slice(1);
      fs.watch(there, (_, name) => name === "d" && process.exit(7));
      require(library).withSandbox([here, there]).move(here + "/d", there + "/d");`;
    const library = join(EXECUTABLE, "../index.js");
    assert.equal(spawnSync(process.execPath, ["-e", program, library, here, there]).status, 7);
    assert.deepEqual([readdirSync(here), countFiles(there)], [[], FILES.length]);
  });

  it("is reported by the next server after a kill, which lists none of the draft", async () => {
    const [from, root] = [(source ??= makeTree(FILES)), makeTree()];
    const killed = await startServer({ roots: [from, root], settings });
    const argument = { from: uriOf(from, "d"), to: uriOf(root, "d"), recursive: true };
    await interrupt(killed, ["copy", argument], "SIGKILL", root, isDraft);
    const client = await startServer({ root });
    assert.match((await client.indexed())[0].problems.join(), /\.namefirst-.* was cut short/);
    assert.deepEqual(await client.paths("", { kind: "any" }), []);
    await client.waitFor(({ params }) => /was cut short/.test(params?.message));
  });

  it("finishes a delete", async () => {
    const root = makeTree(FILES);
    const client = await startServer({ root, settings });
    const argument = { uri: uriOf(root, "d"), recursive: true };
    await interrupt(client, ["delete", argument], "SIGTERM", root, isDraft);
    assert.deepEqual(readdirSync(root), []);
  });
});
