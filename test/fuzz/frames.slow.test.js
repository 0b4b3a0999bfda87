import assert from "node:assert/strict";
import { PassThrough } from "node:stream";
import fc from "fast-check";
import { afterEach, describe, it } from "mocha";
import { frame, FrameReader } from "../../server/lsp/wire/frames.ts";
import { Reader } from "../../server/lsp/wire/transport.ts";
import { startServer, stopServers, uriOf } from "../support/client.js";
import { assertLinear, runs, textOf } from "../support/fuzz.js";
import { makeTree } from "../support/trees.js";

const INTERNAL_ERROR = -32603;
const TYPE_ERROR = /Cannot (read|destructure)|is not (a function|iterable)/;
const STREAM = [
  ...["Content-Length:", "content-length: 2", "Content-Type: x", "\r\n\r\n", "\r\n", "{}"],
  ...["", "{}", "é", "\r\n\r\n"].map(frame),
  ..."\r\n \t019-{[\0\ufeff",
];
const BODY = [...'{}[]",: \\0-e', '"id":', '"method":', '"params":', '"initialize"', "null"];

function read(bytes, chunkSize) {
  const events = [];
  const reader = new FrameReader({
    onBody: (body) => events.push(body),
    onOversized: () => assert.fail("Nothing here is too large"),
    onBrokenStream: () => events.push(null),
  });
  for (let at = 0; at < bytes.length; at += chunkSize) {
    reader.push(bytes.subarray(at, at + chunkSize));
  }
  reader.end();
  return events;
}

/** The places in a JSON value, each as its holder and its key. */
function placesIn(holder) {
  return Object.entries(holder).flatMap(([key, value]) => [
    [holder, key],
    ...(typeof value === "object" && value !== null ? placesIn(value) : []),
  ]);
}

describe("fuzzed frames", () => {
  afterEach(stopServers);

  it("give no body after a fault, and none that the stream does not hold", () => {
    const property = fc.property(textOf(STREAM), fc.integer({ min: 1, max: 50 }), (text, size) => {
      const events = read(Buffer.from(text), size);
      assert.ok(!events.slice(0, -1).includes(null));
      // A length may end in the middle of a character.
      for (const body of events) assert.ok(text.includes(body?.replace(/\ufffd+$/, "") ?? ""));
    });
    fc.assert(property, runs());
  });

  it("take time in proportion, in large chunks and in small", () => {
    assertLinear(STREAM, (text) => [text.length, 64].map((size) => read(Buffer.from(text), size)));
  });

  it("take time in proportion to a body", () => {
    assertLinear(BODY, (body) => {
      const input = new PassThrough();
      new Reader(input, { write: JSON.stringify }).listen(() => {});
      input.emit("data", Buffer.from(frame(body)));
    });
  });

  it("get an answer that is no internal error, whatever value takes a field's place", async () => {
    const root = makeTree({ "a.md": "[b](b.md)", "b.md": "" });
    const client = await startServer({ root });
    const [uri, to] = [uriOf(root, "a.md"), uriOf(root, "c.md")];
    const position = { line: 0, character: 5 };
    const [textDocument, range] = [
      { uri, version: 2 },
      { start: position, end: position },
    ];
    const argument = {
      ...{ uri, from: uri, to, under: uriOf(root), position, query: "b", paths: ["a/b"] },
      ...{ limit: 5, offset: 0, kind: "file", unsaved: [{ uri, text: "b.md" }] },
    };
    const { commands } = client.initializeResult.capabilities.executeCommandProvider;
    const requests = [
      ...commands.map((command) => [
        "workspace/executeCommand",
        { command, arguments: [argument] },
      ]),
      ...["completion", "hover", "definition", "documentLink", "references", "codeAction"].map(
        (name) => [
          `textDocument/${name}`,
          { textDocument, position, range, context: { triggerKind: 1, diagnostics: [{ range }] } },
        ],
      ),
      ["workspace/symbol", { query: "b" }],
      ["workspace/willRenameFiles", { files: [{ oldUri: uri, newUri: to }] }],
    ];
    const notifications = [
      ["textDocument/didOpen", { textDocument: { uri, languageId: "md", version: 1, text: "b" } }],
      ["textDocument/didChange", { textDocument, contentChanges: [{ range, text: "[b](b.md)" }] }],
      ["textDocument/didSave", { textDocument }],
      ["textDocument/didClose", { textDocument }],
      ["workspace/didChangeConfiguration", { settings: { namefirst: { separator: ".." } } }],
      ["workspace/didRenameFiles", { files: [{ oldUri: uri, newUri: to }] }],
    ];
    const value = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom(undefined, -1, 2 ** 53));
    const mutated = (messages) =>
      fc.tuple(fc.constantFrom(...messages), fc.nat(), value).map(([message, at, value]) => {
        const [method, params] = JSON.parse(JSON.stringify(message));
        const whole = { params };
        const places = placesIn(whole);
        const [holder, key] = places[at % places.length];
        holder[key] = value;
        return [method, whole.params];
      });
    const property = fc.asyncProperty(mutated(notifications), mutated(requests), async (a, b) => {
      client.notify(...a);
      await client.request(...b).catch(({ code, message }) => {
        assert.ok(code !== undefined && code !== INTERNAL_ERROR, message);
      });
      const logged = client.paramsOf("window/logMessage").map(({ message }) => message);
      client.received.length = 0;
      assert.doesNotMatch(logged.join("\n"), TYPE_ERROR);
    });
    await fc.assert(property, runs());
    assert.deepEqual([await client.stop(), client.stderr], [0, ""]);
  });
});
