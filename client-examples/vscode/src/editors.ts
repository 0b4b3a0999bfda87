import * as vscode from "vscode";
import type { Position } from "./protocol.js";
import { setting } from "./settings.js";

/** The file in the active tab, be it text, an image or a notebook. */
export function currentFile(): vscode.Uri | undefined {
  const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
  const uri = tab && (fileOf(tab) ?? vscode.window.activeTextEditor?.document.uri);
  return uri?.scheme === "file" ? uri : undefined;
}

function fileOf({ input }: vscode.Tab): vscode.Uri | undefined {
  const hasFile =
    input instanceof vscode.TabInputText ||
    input instanceof vscode.TabInputCustom ||
    input instanceof vscode.TabInputNotebook;
  return hasFile ? input.uri : undefined;
}

export interface Opening extends vscode.TextDocumentShowOptions {
  readonly position?: Position;
}

/** Opens a file in whichever editor VS Code has for it, and as Quick Open would. */
export async function openFile(
  uri: vscode.Uri,
  { position, ...options }: Opening = {},
): Promise<void> {
  const cursor = position && new vscode.Position(position.line, position.character);
  await vscode.commands.executeCommand("vscode.open", uri, {
    viewColumn: vscode.ViewColumn.Active,
    selection: cursor && new vscode.Range(cursor, cursor),
    preview: !options.preserveFocus && setting("workbench.editor.enablePreviewFromQuickOpen"),
    ...options,
  });
}

export function isAtOrBelow(uri: vscode.Uri, place: vscode.Uri): boolean {
  return `${uri.toString()}/`.startsWith(`${place.toString()}/`);
}

/** The tabs that show `place` or a file below it. */
export function tabsBelow(place: vscode.Uri): vscode.Tab[] {
  return vscode.window.tabGroups.all
    .flatMap((group) => group.tabs)
    .filter((tab) => {
      const uri = fileOf(tab);
      return uri && isAtOrBelow(uri, place);
    });
}

/** Closes the tabs of a file or a directory that is gone, but for those with unsaved changes. */
export async function closeTabsBelow(place: vscode.Uri): Promise<void> {
  const saved = tabsBelow(place).filter((tab) => !tab.isDirty);
  await vscode.window.tabGroups.close(saved);
}
