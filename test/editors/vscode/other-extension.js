import { join } from "node:path";
import { build } from "esbuild";
import { EXECUTABLE } from "../../support/client.js";
import { writeTree } from "../../support/trees.js";
import { EXTENSION } from "./driver.js";

async function install(extensions, name, source, commands = {}) {
  const directory = join(extensions, `test.${name}-1.0.0`);
  const manifest = {
    name,
    publisher: "test",
    version: "1.0.0",
    engines: { vscode: "^1.91.0" },
    main: "main.cjs",
    activationEvents: ["onStartupFinished"],
    contributes: {
      commands: Object.entries(commands).map(([command, title]) => ({ command, title })),
    },
  };
  writeTree(directory, { "package.json": JSON.stringify(manifest) });
  await build({
    stdin: { contents: source, resolveDir: EXTENSION },
    outfile: join(directory, "main.cjs"),
    bundle: true,
    external: ["vscode"],
    platform: "node",
  });
}

/** The stock client library with no settings, which is what a generic LSP client is. */
export function installGenericClient(extensions) {
  const server = { command: process.execPath, args: [EXECUTABLE, "--stdio"] };
  const source = `
    const vscode = require("vscode");
    const { LanguageClient } = require("vscode-languageclient/node");
    let client;
    async function start() {
      client = new LanguageClient("generic", ${JSON.stringify(server)}, {});
      await client.start();
      await client.sendRequest("workspace/symbol", { query: "guide" });
    }
    const report = () => void vscode.window.showWarningMessage("namefirst answered the generic client");
    exports.activate = () => {
      vscode.commands.registerCommand("generic.start", () => start().then(report));
      vscode.commands.registerCommand("generic.try", () => start().then(() => client.stop()).then(report));
      vscode.commands.registerCommand("generic.stop", () => client.stop());
    };`;
  return install(extensions, "generic", source, {
    "generic.start": "Generic: Start the Server",
    "generic.try": "Generic: Try the Server",
    "generic.stop": "Generic: Stop the Server",
  });
}

/** Takes part in renames as a language's server would, and notes them in `renames.log`. */
export function installRenameWitness(extensions) {
  const source = `
    const { workspace } = require("vscode");
    const { appendFileSync } = require("node:fs");
    const { basename } = require("node:path");
    const note = (when) => ({ files: [{ oldUri, newUri }] }) => appendFileSync(
      workspace.rootPath + "/renames.log",
      [when, basename(oldUri.path), basename(newUri.path)].join(" ") + "\\n",
    );
    exports.activate = () => {
      workspace.onWillRenameFiles(note("will"));
      workspace.onDidRenameFiles(note("did"));
    };`;
  return install(extensions, "witness", source);
}
