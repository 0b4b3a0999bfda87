import assert from "node:assert/strict";
import { afterEach, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { makeTree } from "../../support/trees.js";

const FILE = 1;

describe("workspace/symbol", () => {
  afterEach(stopServers);
  const root = makeTree(["kernel/sched/core.c", "net/core.c", "lib/score.h"]);

  async function connect(clientName) {
    const clientInfo = clientName && { name: clientName };
    const client = await startServer({ root, params: { clientInfo } });
    await client.indexed();
    return { client, symbols: (query) => client.request("workspace/symbol", { query }) };
  }

  it("lists files by label, with a full range, in the order of find", async () => {
    const { client, symbols } = await connect();
    const start = { line: 0, character: 0 };
    assert.deepEqual(await symbols("sched/core.c"), [
      {
        name: "core.c..sched",
        containerName: "kernel",
        kind: FILE,
        location: { uri: uriOf(root, "kernel/sched/core.c"), range: { start, end: start } },
      },
    ]);
    for (const query of ["", "core"]) {
      const uris = (await symbols(query)).map(({ location }) => location.uri);
      assert.deepEqual(
        uris,
        (await client.paths(query)).map((path) => uriOf(root, path)),
      );
    }
  });

  it("points at the position in the query", async () => {
    const [{ location }] = await (await connect()).symbols("score.h:12:4");
    assert.deepEqual(location.range.start, { line: 11, character: 3 });
  });

  it("gives lsp-mode no line 0, on which its xref fails", async () => {
    const { symbols } = await connect("emacs");
    assert.equal((await symbols("score.h"))[0].location.range.start.line, 1);
    assert.equal((await symbols("score.h:1"))[0].location.range.start.line, 1);
  });

  it("gives VS Code a name that passes its own filter", async () => {
    const { symbols } = await connect("Visual Studio Code");
    assert.equal((await symbols("core..sched"))[0].name, "core.c..sched");
    assert.equal((await symbols("score..lib"))[0].name, "score.h..lib");
    assert.equal((await symbols("sched/core"))[0].name, "kernel/sched/core.c");
  });
});
