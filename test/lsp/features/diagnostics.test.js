import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { startEditor } from "../../support/editing.js";
import { edited } from "../../support/moves.js";
import { eventually, makeRepository, ON_WINDOWS, writeTree } from "../../support/trees.js";

const FILES = ["a.md", "docs/guide.md"];
const TEXT = "[a](a.md)\n😀 [g](guide.md#top)\n";
const RANGE = { start: { line: 1, character: 7 }, end: { line: 1, character: 15 } };

const shown = (client, uri) =>
  client.paramsOf("textDocument/publishDiagnostics").findLast((params) => params.uri === uri)
    ?.diagnostics;
const untilShown = (client, uri, messages) =>
  eventually(() =>
    assert.deepEqual(
      shown(client, uri)?.map(({ message }) => message),
      messages,
    ),
  );

describe("diagnostics", () => {
  afterEach(stopServers);
  const MESSAGE = "guide.md does not exist; did you mean docs/guide.md?";

  async function warned() {
    const { client, root } = await startEditor(FILES);
    const uri = uriOf(root, "README.md");
    client.open(uri, TEXT, "markdown");
    await untilShown(client, uri, [MESSAGE]);
    return { client, root, uri };
  }

  it("warn of a link that names nothing, with a quick fix that clears it", async () => {
    const { client, uri } = await warned();
    const diagnostics = shown(client, uri);
    assert.deepEqual(diagnostics, [
      { range: RANGE, severity: 2, source: "namefirst", message: MESSAGE },
    ]);
    const actionsAt = (range, only) =>
      client.request("textDocument/codeAction", {
        textDocument: { uri },
        range,
        context: { diagnostics: [], only },
      });
    const start = { line: 0, character: 0 };
    assert.deepEqual(await actionsAt({ start, end: start }), []);
    assert.deepEqual(await actionsAt(RANGE, ["source.organizeImports"]), []);

    const [{ edit, ...action }, ...others] = await actionsAt(RANGE);
    assert.deepEqual(action, {
      title: "Change to docs/guide.md",
      kind: "quickfix",
      diagnostics,
      isPreferred: true,
    });
    assert.deepEqual(others, []);
    const text = edited(TEXT, edit.changes[uri]);
    assert.equal(text, "[a](a.md)\n😀 [g](docs/guide.md#top)\n");
    client.change(uri, { text });
    await untilShown(client, uri, []);
  });

  it("clear when the file appears, and come when one goes", async () => {
    const { client, root, uri } = await warned();
    writeTree(root, ["guide.md"]);
    await untilShown(client, uri, []);
    rmSync(join(root, "a.md"));
    await untilShown(client, uri, ["a.md does not exist"]);
  });

  for (const [older, newer] of [
    ["x/guide.md", "y/guide.md"],
    ["y/guide.md", "x/guide.md"],
  ]) {
    it(`choose alike between namesakes, though ${older} was indexed first`, async () => {
      const { client, root } = await startEditor(["a.md", older]);
      await client.indexed();
      writeTree(root, [newer]);
      await client.indexed();
      const uri = uriOf(root, "README.md");
      client.open(uri, TEXT, "markdown");
      await untilShown(client, uri, ["guide.md does not exist; did you mean x/guide.md?"]);
    });
  }

  it("clear when the document closes", async () => {
    const { client, uri } = await warned();
    client.notify("textDocument/didClose", { textDocument: { uri } });
    await untilShown(client, uri, []);
  });

  it("follow their setting", async () => {
    const { client, uri } = await warned();
    client.configure({ diagnostics: false });
    await untilShown(client, uri, []);
    client.configure({ diagnostics: true });
    await untilShown(client, uri, [MESSAGE]);
  });

  it("leave to a language's own server what it reports", async function () {
    // Only git knows that a file once existed, and Wine has none.
    if (ON_WINDOWS) this.skip();
    const root = makeRepository(["a.ts", "a.css", "a.h"]);
    for (const name of ["a.ts", "a.css", "a.h"]) rmSync(join(root, name));
    const client = await startServer({ root });
    client.open(uriOf(root, "b.c"), '#include "a.h"', "c");
    client.open(uriOf(root, "b.ts"), 'import "./a";\nimport "./a.css";', "typescript");
    await untilShown(client, uriOf(root, "b.c"), []);
    await untilShown(client, uriOf(root, "b.ts"), ["./a.css no longer exists"]);
  });
});
