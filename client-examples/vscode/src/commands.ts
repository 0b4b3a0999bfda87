import { posix } from "node:path";
import * as vscode from "vscode";
import { currentFile, openFile, type Opening } from "./editors.js";
import { copy, create, remove, rename } from "./files.js";
import { Picker, type PickRequest } from "./picker.js";
import type { Entry, Kind } from "./protocol.js";
import { quickOpen } from "./quick-open.js";
import { rowOf } from "./rows.js";
import type { Server } from "./server.js";

const CHANGES = { rename, copy, delete: remove };

type Target = Pick<Entry, "uri" | "kind">;

async function show({ uri, kind }: Target, opening?: Opening): Promise<void> {
  if (kind === "file") return openFile(vscode.Uri.parse(uri), opening);
  await vscode.commands.executeCommand("revealInExplorer", vscode.Uri.parse(uri));
}

/** Runs the picker until something is chosen. After a rename, a copy or a delete it comes back. */
async function choose(
  server: Server,
  request: PickRequest,
): Promise<{ target: Target; opening?: Opening } | undefined> {
  const from = currentFile();
  const choice = await new Picker(server, { ...request, from }).pick();
  if (!choice) return undefined;
  const { action, query } = choice;
  if (action === "create") return { target: await create(server, query, request.kind, from) };
  if (action === "open" || action === "openToSide") {
    const viewColumn = action === "open" ? vscode.ViewColumn.Active : vscode.ViewColumn.Beside;
    return { target: choice.entry, opening: { viewColumn, position: choice.position } };
  }
  await CHANGES[action](server, choice.entry);
  return choose(server, { ...request, query, fresh: action === "rename" });
}

async function find(server: Server, kind: Kind): Promise<void> {
  const placeholder = `Find a ${kind} by its name`;
  const chosen = await choose(server, { kind, placeholder, isQuickOpen: kind === "file" });
  if (chosen) await show(chosen.target, chosen.opening);
}

/** This may be on Quick Open's key, so where it has nothing to search, Quick Open takes over. */
export async function findFile(server: Server): Promise<void> {
  if (Picker.current) return vscode.commands.executeCommand("workbench.action.quickOpenSelectNext");
  const hasProject = vscode.workspace.workspaceFolders?.length || currentFile();
  if (!vscode.workspace.isTrusted || !hasProject) return quickOpen();
  // The picker opens at once, to take the keys that are typed while the server starts.
  server.start().catch(() => quickOpen());
  await find(server, "file");
}

export function findDirectory(server: Server): Promise<void> {
  return find(server, "directory");
}

export async function insertPath(server: Server, base: "root" | "file"): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) throw new Error("There is no text editor to insert a path in.");
  const chosen = await choose(server, { kind: "file", placeholder: "Insert the path of a file" });
  if (!chosen) return;
  const uri = vscode.Uri.parse(chosen.target.uri);
  const path =
    base === "file" && editor.document.uri.scheme === "file"
      ? posix.relative(posix.dirname(editor.document.uri.path), uri.path)
      : vscode.workspace.asRelativePath(uri, false);
  await editor.insertSnippet(new vscode.SnippetString().appendText(path));
}

export async function findRelated(server: Server): Promise<void> {
  const file = currentFile();
  if (!file) throw new Error("Open a file first.");
  const { entries } = await server.execute("related", { uri: file.toString() });
  if (entries.length === 0) {
    return void vscode.window.showInformationMessage("namefirst: this file has no related file.");
  }
  const items = entries.map(rowOf);
  const options = { placeHolder: "Related files" };
  const item = items.length > 1 ? await vscode.window.showQuickPick(items, options) : items[0];
  if (item) await show(item.entry);
}
