import * as vscode from "vscode";
import { currentFile } from "./editors.js";
import type { Server } from "./server.js";

/**
 * A file is visited when it comes to the front. The opening of a document is no sign of that: a
 * change of tabs opens none, and a rename or another extension opens many that nobody sees.
 */
export function recordVisits(server: Server): vscode.Disposable {
  let last: string | undefined;

  function record(): void {
    const uri = currentFile()?.toString();
    if (uri === last || !server.isOn) return;
    last = uri;
    if (uri) server.execute("visit", { uri }).catch(() => undefined);
  }

  record();
  const { onDidChangeTabs, onDidChangeTabGroups } = vscode.window.tabGroups;
  return vscode.Disposable.from(onDidChangeTabs(record), onDidChangeTabGroups(record));
}
