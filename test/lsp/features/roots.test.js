import assert from "node:assert/strict";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { pathToUri } from "../../../server/paths/uris.ts";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { namefirst } from "../../support/command-line.js";
import { makeTree } from "../../support/trees.js";

const rootsOf = async (client) => (await client.indexed()).map(({ uri }) => uri);

async function labels(client) {
  const { entries } = await client.command("find", { fresh: true });
  return entries.map(({ label }) => label).sort();
}

function changeFolders(client, { added = [], removed = [] }) {
  const folders = (uris) => uris.map((uri) => ({ uri, name: "folder" }));
  const event = { added: folders(added), removed: folders(removed) };
  client.notify("workspace/didChangeWorkspaceFolders", { event });
}

describe("roots", () => {
  afterEach(stopServers);
  const top = makeTree(["one/a.txt", "two/a.txt", "three/b.txt"]);
  const [one, two, three] = ["one", "two", "three"].map((name) => uriOf(top, name));
  const rootPath = join(top, "three");

  for (const [source, params, expected] of [
    ["workspaceFolders", { workspaceFolders: [{ uri: one }], rootUri: two, rootPath }, one],
    ["else rootUri", { workspaceFolders: [], rootUri: two, rootPath }, two],
    ["else rootPath", { workspaceFolders: null, rootUri: null, rootPath }, pathToUri(rootPath)],
  ]) {
    it(`come from ${source}`, async () => {
      assert.deepEqual(await rootsOf(await startServer({ params })), [expected]);
    });
  }

  it("else come from above the first opened file, and only the first", async () => {
    const project = makeTree([".projectile", "src/deep/main.c"]);
    const client = await startServer();
    client.open("untitled:Untitled-1");
    assert.deepEqual(await rootsOf(client), []);
    client.open(uriOf(project, "src/deep/main.c"));
    client.open(`${one}/a.txt`);
    assert.deepEqual(await rootsOf(client), [uriOf(project)]);
    assert.deepEqual(await client.paths("main"), ["src/deep/main.c"]);
  });

  for (const marker of [".git/", "package.json"]) {
    it(`are never the home directory for a ${marker} in it`, async () => {
      const home = makeTree([marker, "docs/a.md"]);
      const helix = { clientInfo: { name: "helix" }, rootUri: uriOf(home) };
      for (const params of [{}, helix]) {
        const client = await startServer({ home, params });
        client.open(uriOf(home, "docs/a.md"));
        assert.deepEqual(await rootsOf(client), [uriOf(home, "docs")]);
      }
      const { stdout } = namefirst(["status"], { home, cwd: join(home, "docs") });
      assert.ok(stdout.startsWith(`${join(home, "docs")}: 1 file`), stdout);
    });
  }

  it("are not Helix's working directory, nor a home that it adds later", async () => {
    const home = makeTree([".git/", "docs/a.md"]);
    const params = { clientInfo: { name: "helix" }, rootPath: top };
    const client = await startServer({ home, params });
    client.open(uriOf(home, "docs/a.md"));
    changeFolders(client, { added: [uriOf(home)] });
    assert.deepEqual(await rootsOf(client), [uriOf(home, "docs")]);
  });

  it("are the home directory for a user who opens it, or marks it with .projectile", async () => {
    for (const [name, marker] of [
      ["Visual Studio Code", ".git/"],
      ["helix", ".projectile"],
    ]) {
      const home = makeTree([marker]);
      const client = await startServer({ home, root: home, params: { clientInfo: { name } } });
      assert.deepEqual(await rootsOf(client), [uriOf(home)]);
    }
  });

  it("fall back on a loose file's directory, unless that is the home directory", async () => {
    const home = makeTree([".profile"]);
    const client = await startServer({ home });
    client.open(uriOf(home, ".profile"));
    assert.deepEqual(await rootsOf(client), []);
    client.open(`${one}/a.txt`);
    assert.deepEqual(await rootsOf(client), [one]);
  });

  it("are added and removed while the server runs, and labels follow", async () => {
    const client = await startServer({ params: { rootUri: one } });
    assert.deepEqual(await labels(client), ["a.txt"]);
    changeFolders(client, { added: [two, three] });
    assert.deepEqual(await labels(client), ["a.txt..one", "a.txt..two", "b.txt"]);
    changeFolders(client, { removed: [one] });
    assert.deepEqual(await labels(client), ["a.txt", "b.txt"]);
    assert.deepEqual(await rootsOf(client), [two, three]);
    changeFolders(client, { removed: [two, three] });
    assert.deepEqual(await labels(client), []);
  });

  it("are the same under another spelling", async () => {
    const client = await startServer({ params: { rootUri: one } });
    changeFolders(client, { added: [`${one}/`, two] });
    assert.deepEqual(await rootsOf(client), [one, two]);
    changeFolders(client, { removed: [one.replace(/e$/, "%65")] });
    assert.deepEqual(await rootsOf(client), [two]);
  });

  it("leave out, with a warning, a folder that is not on disk", async () => {
    const workspaceFolders = [{ uri: "memory:/project" }, { uri: one }];
    const client = await startServer({ params: { workspaceFolders } });
    assert.deepEqual(await rootsOf(client), [one]);
    assert.match(
      client.paramsOf("window/showMessage")[0].message,
      /memory:\/project is not indexed/,
    );
  });

  it("name a folder that does not exist as a problem", async () => {
    const client = await startServer({ root: join(top, "missing") });
    const [{ files, problems }] = await client.indexed();
    assert.deepEqual([files, problems.length], [0, 1]);
  });
});
