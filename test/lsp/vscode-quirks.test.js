import assert from "node:assert/strict";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../support/client.js";
import { makeTree } from "../support/trees.js";

const capabilities = { workspace: { executeCommand: { dynamicRegistration: true } } };
const named = (name) => ({ clientInfo: { name } });

describe("for VS Code alone, the server", () => {
  afterEach(stopServers);

  it("registers its commands late, and serves them although that fails", async () => {
    const root = makeTree(["a.txt"]);
    const other = await startServer({ root, capabilities, params: named("another") });
    const { commands } = other.initializeResult.capabilities.executeCommandProvider;

    const method = "client/registerCapability";
    const handlers = { [method]: () => assert.fail("command 'namefirst.find' already exists") };
    const code = await startServer({ root, capabilities, handlers, params: named("VSCodium") });
    assert.equal(code.initializeResult.capabilities.executeCommandProvider, undefined);
    const { params } = await code.waitFor((message) => message.method === method);
    assert.deepEqual(params.registrations[0].registerOptions, { commands });
    assert.deepEqual(await code.paths("a", { fresh: true }), ["a.txt"]);
  });

  for (const [file, language, text, lines] of [
    ["x.ts", "typescript", 'import "./a";\nread("./a.ts");', [1]],
    ["x.c", "c", '#include "a.h"\n// See ./a.ts', [1]],
    ["x.dart", "dart", "import 'a.dart';\n// See ./a.ts", [1]],
    ["x.md", "markdown", "[a](a.ts)\nSee ./a.ts", [0, 1]],
  ]) {
    it(`gives links in ${language} on all but imports`, async () => {
      const root = makeTree(["a.ts", "a.h", "a.dart"]);
      const uri = uriOf(join(root, file));
      async function linkedLines(name) {
        const client = await startServer({ root, params: named(name) });
        client.open(uri, text, language);
        const links = await client.request("textDocument/documentLink", { textDocument: { uri } });
        return links.map(({ range }) => range.start.line);
      }
      assert.deepEqual(await linkedLines("another"), [0, 1]);
      assert.deepEqual(await linkedLines("Visual Studio Code"), lines);
    });
  }
});
