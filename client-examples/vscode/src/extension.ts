import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import { findDirectory, findFile, findRelated, insertPath } from "./commands.js";
import { completePath, completingWhenAsked } from "./completion.js";
import { provideDefinition } from "./definition.js";
import { ACTIONS, Picker } from "./picker.js";
import { plain, shortPath } from "./plain.js";
import { refusalOf } from "./protocol.js";
import { findReferences } from "./references.js";
import { undoRename, willRenameFiles } from "./renaming.js";
import { Server, ServerDown } from "./server.js";
import { affectsServer } from "./settings.js";
import { recordVisits } from "./visits.js";

let server: Server;

function report(error: Error): void {
  const isCancelled =
    error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled;
  if (error instanceof ServerDown || isCancelled) return;
  const { reason, uri } = refusalOf(error) ?? {};
  const message =
    reason === "exists" && uri
      ? `${shortPath(vscode.Uri.parse(uri))} already exists.`
      : error.message;
  void vscode.window.showErrorMessage(plain(`namefirst: ${message}`));
}

export function activate(context: vscode.ExtensionContext): void {
  server = new Server(context.asAbsolutePath("dist/namefirst.cjs"), () => ({
    provideCompletionItem: completingWhenAsked(server),
    provideDefinition,
    workspace: { willRenameFiles },
  }));

  // The client library registers the server's own commands, so no name here may be one of those.
  const commands: Record<string, (argument?: unknown) => Promise<unknown>> = {
    findFile: () => findFile(server),
    findDirectory: () => findDirectory(server),
    findRelated: () => findRelated(server),
    findReferences: (clicked) => findReferences(server, clicked),
    completePath: () => completePath(server),
    insertPath: () => insertPath(server, "file"),
    insertPathFromRoot: () => insertPath(server, "root"),
    undoRename: () => undoRename(server),
    restart: () => server.stop().then(() => server.start()),
  };
  for (const action of ACTIONS) {
    commands[`picker.${action}`] = async () => Picker.current?.act(action);
  }
  for (const [name, run] of Object.entries(commands)) {
    const handler = (argument?: unknown): Promise<void> =>
      run(argument).then(() => undefined, report);
    context.subscriptions.push(vscode.commands.registerCommand(`namefirst.${name}`, handler));
  }

  context.subscriptions.push(
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("namefirst.serverCommand")) {
        void vscode.commands.executeCommand("namefirst.restart");
      } else if (affectsServer(change)) {
        server.reconfigure().catch(report);
      }
    }),
    vscode.workspace.onDidChangeWorkspaceFolders(() => server.reconfigure().catch(report)),
    vscode.workspace.onDidGrantWorkspaceTrust(begin),
  );

  function begin(): void {
    server.start().catch(report);
    context.subscriptions.push(recordVisits(server));
  }
  if (vscode.workspace.isTrusted) begin();
}

export function deactivate(): Promise<void> {
  return server.stop();
}
