// Create, rename, copy and delete. The server refuses what is unsafe.
import { posix } from "node:path";
import * as vscode from "vscode";
import { closeTabsBelow } from "./editors.js";
import { plain } from "./plain.js";
import { type Entry, type Kind, refusalOf } from "./protocol.js";
import { renameWithPaths } from "./renaming.js";
import type { Server } from "./server.js";
import { setting } from "./settings.js";

/** A typed path, read as a query is: from `file` after `./` or `../`, otherwise from `root`. */
function resolve(typed: string, root: vscode.Uri, file?: vscode.Uri): vscode.Uri {
  if (typed.startsWith(`${root.path}/`)) return root.with({ path: posix.normalize(typed) });
  const fromFile = file && /^\.\.?\//.test(typed);
  return fromFile ? vscode.Uri.joinPath(file, "..", typed) : vscode.Uri.joinPath(root, typed);
}

export async function create(
  server: Server,
  typed: string,
  defaultKind: Kind,
  file?: vscode.Uri,
): Promise<{ uri: string; kind: Kind }> {
  const folder =
    (file && vscode.workspace.getWorkspaceFolder(file)) ?? vscode.workspace.workspaceFolders?.[0];
  if (!folder) throw new Error("Open a folder to create files in.");
  const kind = typed.endsWith("/") ? "directory" : defaultKind;
  const uri = resolve(typed, folder.uri, file).toString();
  return { ...(await server.execute("create", { uri, kind })), kind };
}

/** Asks for a path from the root. One that ends in `/` means into that directory. */
async function askDestination(entry: Entry, verb: string): Promise<vscode.Uri | undefined> {
  const { base, ext } = posix.parse(entry.path);
  const value = entry.path.replaceAll("\n", " "); // An input box holds one line.
  const typed = await vscode.window.showInputBox({
    prompt: plain(`${verb} ${entry.path} to`),
    value,
    valueSelection: [value.length - base.length, value.length - ext.length],
  });
  if (!typed || typed === entry.path) return undefined;
  return resolve(typed.endsWith("/") ? typed + base : typed, vscode.Uri.parse(entry.root));
}

export async function rename(server: Server, entry: Entry): Promise<void> {
  const to = await askDestination(entry, "Rename");
  if (to) await renameWithPaths(server, { from: vscode.Uri.parse(entry.uri), to });
}

export async function copy(server: Server, entry: Entry): Promise<void> {
  const to = await askDestination(entry, "Copy");
  if (to) await server.execute("copy", { from: entry.uri, to: to.toString(), recursive: true });
}

/** Goes to the trash where there is one, unless `files.enableTrash` is off. */
export async function remove(server: Server, entry: Entry): Promise<void> {
  const recursive = entry.kind === "directory";
  const what = `${entry.path}${recursive ? " and all that is in it" : ""}`;
  let detail = "This is final: it does not go to the trash.";
  if (setting("files.enableTrash") && (await server.knowsTrash())) {
    const restorable = "You can restore it from there.";
    if (!(await confirms(`Move ${what} to the trash?`, "Move to Trash", restorable))) return;
    if (await trash(server, entry)) return closeTabsBelow(vscode.Uri.parse(entry.uri));
    detail = "This is final: there is no trash that can take it.";
  }
  if (!(await confirms(`Delete ${what} for good?`, "Delete", detail))) return;
  await server.execute("delete", { uri: entry.uri, recursive, trash: false });
  await closeTabsBelow(vscode.Uri.parse(entry.uri));
}

async function confirms(question: string, yes: string, detail: string): Promise<boolean> {
  const options = { modal: true, detail };
  return (await vscode.window.showWarningMessage(plain(question), options, yes)) === yes;
}

/** False where there is no trash. The desktop application may reach one that the server cannot. */
async function trash(server: Server, { uri, kind }: Entry): Promise<boolean> {
  const recursive = kind === "directory";
  try {
    await server.execute("delete", { uri, recursive, trash: true });
    return true;
  } catch (error) {
    if (refusalOf(error)?.reason !== "noTrash") throw error;
    return vscode.workspace.fs.delete(vscode.Uri.parse(uri), { recursive, useTrash: true }).then(
      () => true,
      () => false,
    );
  }
}
