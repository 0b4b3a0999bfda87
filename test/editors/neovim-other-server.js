// Stands for a language's own server. It completes one word, and counts columns in bytes where it may.
// On a rename it changes the word `OLD` in the first line of names.ts, and notes the news in a file.
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createConnection } from "vscode-languageserver/node";

const connection = createConnection(process.stdin, process.stdout);
const scripts = { filters: [{ pattern: { glob: "**/*.{js,ts}", matches: "file" } }] };
let positionEncoding;

connection.onInitialize(({ capabilities }) => {
  positionEncoding = capabilities.general?.positionEncodings?.find((name) => name === "utf-8");
  const workspace = { fileOperations: { willRename: scripts, didRename: scripts } };
  return {
    capabilities: { positionEncoding, textDocumentSync: 1, completionProvider: {}, workspace },
  };
});
connection.onCompletion(() => [{ label: "wordFromTheOtherServer" }]);
connection.workspace.onWillRenameFiles(() => {
  const [before] = readFileSync("names.ts", "utf8").split("OLD");
  const column = positionEncoding ? Buffer.byteLength(before) : before.length;
  const [start, end] = [column, column + 3].map((character) => ({ line: 0, character }));
  const textDocument = { uri: pathToFileURL("names.ts").href, version: null };
  return {
    documentChanges: [{ textDocument, edits: [{ range: { start, end }, newText: "NEW" }] }],
  };
});
connection.workspace.onDidRenameFiles(({ files }) => writeFileSync("renamed", files[0].newUri));
connection.listen();
