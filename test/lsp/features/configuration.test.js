import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { afterEach, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { makeTree } from "../../support/trees.js";

const PULLS = { workspace: { configuration: true } };

describe("settings over the protocol", () => {
  afterEach(stopServers);
  const root = makeTree(["a/n.txt", "b/n.txt", "build.log"]);

  async function label(client) {
    const { entries } = await client.command("find", { query: "a/n.txt", fresh: true });
    return entries[0].label;
  }
  const warnings = (client) => client.paramsOf("window/showMessage").map(({ message }) => message);

  it("come from initializationOptions, bare or under namefirst", async () => {
    for (const settings of [{ separator: "<" }, { namefirst: { separator: "<" } }]) {
      assert.equal(await label(await startServer({ root, settings })), "n.txt<a");
    }
  });

  it("apply at once when pushed, over initializationOptions", async () => {
    const client = await startServer({ root, settings: { separator: "<" } });
    client.configure({ reverse: false });
    assert.equal(await label(client), "a/n.txt");
    client.configure({ separator: " in " });
    assert.equal(await label(client), "n.txt in a");
    client.notify("workspace/didChangeConfiguration", { settings: null });
    assert.equal(await label(client), "n.txt in a");
    client.configure({});
    assert.equal(await label(client), "n.txt<a");
  });

  it("are asked for at the start and after each change, ahead of the next answer", async () => {
    let separator = "<";
    const handlers = { "workspace/configuration": () => [{ separator }] };
    const client = await startServer({ root, capabilities: PULLS, handlers });
    assert.equal(await label(client), "n.txt<a");
    separator = "|";
    client.notify("workspace/didChangeConfiguration", { settings: null });
    const { entries } = await client.command("uniquify", { paths: ["a/n", "b/n"] });
    assert.equal(entries[0].label, "n|a");
    assert.deepEqual(client.paramsOf("workspace/configuration")[0], {
      items: [{ section: "namefirst" }],
    });
  });

  it("do not hold answers back for long, nor undo newer ones, when they come late", async () => {
    let answer;
    const handlers = { "workspace/configuration": () => new Promise((send) => (answer = send)) };
    const client = await startServer({ root, capabilities: PULLS, handlers });
    assert.equal(await label(client), "n.txt..a");
    client.configure({ separator: "|" });
    answer([{ separator: "<" }]);
    await client.indexed();
    assert.equal(await label(client), "n.txt|a");
  });

  it("stay as they are when the client fails to give them", async () => {
    const handlers = { "workspace/configuration": () => Promise.reject(new Error("No")) };
    const settings = { separator: "<" };
    const client = await startServer({ root, settings, capabilities: PULLS, handlers });
    assert.equal(await label(client), "n.txt<a");
  });

  it("keep a file out of the history that is opened before they come", async () => {
    const handlers = { "workspace/configuration": () => [{ history: false }] };
    const client = await startServer({ root, capabilities: PULLS, handlers });
    client.open(uriOf(root, "b/n.txt"));
    await client.indexed();
    assert.ok(!readdirSync(client.home).includes("state"));
  });

  it("are subscribed to where the client wants that", async () => {
    const capabilities = { workspace: { didChangeConfiguration: { dynamicRegistration: true } } };
    const client = await startServer({ capabilities });
    const { params } = await client.waitFor(({ method }) => method === "client/registerCapability");
    assert.equal(params.registrations[0].method, "workspace/didChangeConfiguration");
  });

  it("change the index without a restart", async () => {
    const client = await startServer({ root });
    const files = async () => (await client.paths("", { fresh: true })).sort();
    client.configure({ exclude: ["*.log", "b/"] });
    assert.deepEqual(await files(), ["a/n.txt"]);
    client.configure({ watcher: "polling" });
    assert.deepEqual(await files(), ["a/n.txt", "b/n.txt", "build.log"]);
    assert.equal((await client.indexed())[0].watcher, "polling");
  });

  it("stop the index at maxFiles, say so, and serve what is there", async () => {
    const client = await startServer({ root, settings: { maxFiles: 2 } });
    const [{ files, problems }] = await client.indexed();
    assert.equal(files, 2);
    assert.match(problems.join(), /maxFiles/);
    assert.match(warnings(client).join(), /maxFiles/);
    assert.equal((await client.paths()).length, 2);
  });

  it("report a bad value once, by name, and keep the good ones", async () => {
    const client = await startServer({ root, settings: { separator: "<", reverse: "no" } });
    client.configure({ history: false });
    assert.equal(await label(client), "n.txt<a");
    assert.deepEqual(warnings(client), ["namefirst: reverse must be true or false; using true"]);
  });
});
