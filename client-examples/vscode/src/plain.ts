import * as vscode from "vscode";

const WORD_JOINER = "\u2060";

/**
 * Text that VS Code shows as it is. It draws `$(name)` as an icon in a list and `[a](command:b)`
 * as a link in a message, so an invisible character breaks both up.
 */
export function plain(text: string): string {
  return text.replace(/([$\]])\(/g, `$1${WORD_JOINER}(`).replaceAll("\n", "␊");
}

/** The path from the workspace folder. */
export function shortPath(uri: vscode.Uri): string {
  return vscode.workspace.asRelativePath(uri);
}
