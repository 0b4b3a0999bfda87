// A language's own server, for tests of living beside one. It completes one word, mends the import in
// src/app.js in a way of its own, and writes what it hears of files to heard.txt.
import { appendFileSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { createConnection } from "vscode-languageserver/node";

const connection = createConnection(process.stdin, process.stdout);
const everything = { filters: [{ pattern: { glob: "**/*" } }] };
let root, positionEncoding;

const hear = (verb, uri) =>
  appendFileSync(new URL("heard.txt", root), `${verb} ${basename(uri)}\n`);

connection.onInitialize(({ rootUri, capabilities }) => {
  root = `${rootUri}/`;
  positionEncoding = capabilities.general?.positionEncodings?.find((name) => name === "utf-8");
  return {
    capabilities: {
      positionEncoding,
      textDocumentSync: { openClose: true, change: 1 },
      completionProvider: {},
      workspace: { fileOperations: { willRename: everything, didRename: everything } },
    },
    serverInfo: { name: "other" },
  };
});
connection.onCompletion(() => [{ label: "zoneCount" }]);
connection.onDidOpenTextDocument(({ textDocument }) => hear("opened", textDocument.uri));
connection.onDidCloseTextDocument(({ textDocument }) => hear("closed", textDocument.uri));
connection.workspace.onDidRenameFiles(({ files }) => hear("renamed", files[0].newUri));

connection.workspace.onWillRenameFiles(({ files: [{ oldUri, newUri }] }) => {
  const importer = new URL("src/app.js", root);
  const [before] = readFileSync(importer, "utf8").split(basename(oldUri));
  const character = positionEncoding ? Buffer.byteLength(before) : before.length;
  const range = {
    start: { line: 0, character },
    end: { line: 0, character: character + basename(oldUri).length },
  };
  const edits = [{ range, newText: `theirs/${basename(newUri)}` }];
  return { documentChanges: [{ textDocument: { uri: importer.href, version: null }, edits }] };
});
connection.listen();
