import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { Client, EXECUTABLE, startServer, stopServers, uriOf } from "../../support/client.js";
import { makeTree } from "../../support/trees.js";

const isProgress = (kind) => (message) => message.params?.value?.kind === kind;

describe("the server's life", () => {
  afterEach(stopServers);

  it("names itself and what it serves", async () => {
    const { serverInfo, capabilities } = (await startServer()).initializeResult;
    assert.equal(serverInfo.name, "namefirst");
    assert.equal(capabilities.workspaceSymbolProvider, true);
    assert.equal(capabilities.workspace.workspaceFolders.changeNotifications, true);
    for (const name of ["find", "uniquify", "status", "reindex", "open", "visit"]) {
      assert.ok(capabilities.executeCommandProvider.commands.includes(`namefirst.${name}`), name);
    }
  });

  it("accepts the flag that VS Code's client adds", async () => {
    const command = [process.execPath, EXECUTABLE, "--stdio", `--clientProcessId=${process.pid}`];
    const client = await startServer({ command });
    assert.equal(await client.stop(), 0);
  });

  it("takes requests only between initialize and shutdown", async () => {
    const client = new Client();
    await assert.rejects(client.command("status"), { code: -32002, message: /before initialize/ });
    await client.initialize();
    await assert.rejects(client.initialize(), { code: -32600, message: /second time/ });
    assert.deepEqual(await client.command("status"), { roots: [] });
    assert.equal(await client.request("shutdown", null), null);
    await assert.rejects(client.command("status"), { code: -32600, message: /after shutdown/ });
    client.notify("exit");
    assert.equal(await client.exited, 0);
  });

  it("sends nothing unasked to a client that declares nothing", async () => {
    const root = makeTree(["a.txt"]);
    const client = await startServer({ root });
    await client.command("reindex");
    await client.command("open", { uri: uriOf(root, "a.txt") });
    client.notify("workspace/didChangeConfiguration", { settings: null });
    await client.indexed();
    assert.deepEqual(client.received, []);
    assert.equal(client.stderr, "");
  });

  it("keeps what other code logs off standard output", async () => {
    const noisy = join(
      makeTree({ "noisy.cjs": 'process.stdin.on("end", () => console.log("noise"));' }),
      "noisy.cjs",
    );
    const command = [process.execPath, "--require", noisy, EXECUTABLE, "--stdio"];
    const client = await startServer({ command });
    client.process.stdin.end();
    await client.exited;
    assert.equal(client.stderr, "noise\n");
  });

  describe("exit", () => {
    it("has the code 1 without a shutdown", async () => {
      const client = await startServer();
      client.notify("exit");
      assert.equal(await client.exited, 1);
    });

    it("follows the end of input, with no process id to watch", async () => {
      const client = await startServer({ root: makeTree(["a"]), params: { processId: null } });
      await client.indexed();
      client.process.stdin.end();
      assert.equal(await client.exited, 1);
    });

    it("follows the closing of its output, without a stack trace", async () => {
      const client = await startServer();
      client.process.stdout.destroy();
      client.send({ id: "unread", method: "no/suchMethod" });
      assert.equal(await client.exited, 1);
      assert.equal(client.stderr, "");
    });

    it("follows the death of the client's process, though the pipes stay open", async () => {
      const editor = spawn(process.execPath, ["--eval", "process.stdin.resume()"]);
      const client = await startServer({ params: { processId: editor.pid } });
      editor.kill();
      assert.equal(await client.exited, 1);
    });

    it("comes after the whole of each answer that was asked for", async () => {
      const client = await startServer();
      const paths = Array.from({ length: 10_000 }, (_, index) => `directory/${index}.txt`);
      const answer = client.command("uniquify", { paths });
      assert.equal(await client.stop(), 0);
      assert.equal((await answer).entries.length, paths.length);
    });
  });

  describe("progress", () => {
    const capabilities = { window: { workDoneProgress: true } };

    it("begins and ends for each scan, on a token that the client took", async () => {
      const client = await startServer({ root: makeTree(["a"]), capabilities });
      const { params: first } = await client.waitFor(isProgress("end"));
      await client.command("reindex");
      await client.waitFor((sent) => isProgress("end")(sent) && sent.params.token !== first.token);

      const tokens = client.paramsOf("window/workDoneProgress/create").map(({ token }) => token);
      assert.equal(tokens.length, 2);
      for (const token of tokens) {
        const steps = client.paramsOf("$/progress").filter((step) => step.token === token);
        assert.match(steps.map(({ value }) => value.kind).join(), /^begin,(report,)*end$/);
        assert.equal(steps[0].value.title, "Indexing");
      }
    });

    it("waits for initialized", async () => {
      const client = new Client();
      await client.request("initialize", { capabilities, rootUri: uriOf(makeTree(["a"])) });
      await client.indexed();
      assert.deepEqual(client.received, []);
      client.notify("initialized", {});
      await client.waitFor(isProgress("end"));
    });

    it("stays away when the client refuses the token", async () => {
      const handlers = { "window/workDoneProgress/create": () => Promise.reject(new Error("No")) };
      const client = await startServer({ root: makeTree(["a"]), capabilities, handlers });
      await client.waitFor(({ method }) => method === "window/workDoneProgress/create");
      await client.indexed();
      assert.deepEqual(await client.paths(), ["a"]);
      assert.deepEqual(client.paramsOf("$/progress"), []);
    });
  });

  describe("cancellation", () => {
    it("drops a request that has not started", async () => {
      const client = await startServer({ root: makeTree(["a"]) });
      await client.indexed();
      client.process.stdin.cork();
      const stale = client.command("find", { query: "a" });
      client.notify("$/cancelRequest", { id: stale.id });
      client.process.stdin.uncork();
      await assert.rejects(stale, { code: -32800 });
      assert.deepEqual(await client.paths("a"), ["a"]);
    });

    it("ends a request that is waiting", async () => {
      const client = await startServer({
        capabilities: { window: { showDocument: { support: true } } },
        handlers: { "window/showDocument": () => new Promise(() => {}) },
      });
      const opening = client.command("open", { uri: uriOf(makeTree(["a"]), "a") });
      await client.waitFor(({ method }) => method === "window/showDocument");
      client.notify("$/cancelRequest", { id: opening.id });
      await assert.rejects(opening, { code: -32800 });
    });

    it("of a request that was answered, or never made, does nothing", async () => {
      const client = await startServer();
      client.notify("$/cancelRequest", { id: 1 });
      client.notify("$/cancelRequest", { id: "unknown" });
      assert.deepEqual(await client.indexed(), []);
      assert.deepEqual(client.received, []);
    });
  });
});
