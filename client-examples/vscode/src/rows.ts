import * as vscode from "vscode";
import { plain } from "./plain.js";
import type { Entry } from "./protocol.js";

/** Before 1.108, a row that names a resource is ignored or, in the last versions, an error. */
const HAS_FILE_ICONS = vscode.version.localeCompare("1.108", "en", { numeric: true }) >= 0;

/** The fields that give a row its icon from the user's file icon theme. */
export function iconOf({ uri, kind }: Pick<Entry, "uri" | "kind">): object {
  const iconPath = kind === "directory" ? vscode.ThemeIcon.Folder : vscode.ThemeIcon.File;
  return HAS_FILE_ICONS ? { iconPath, resourceUri: vscode.Uri.parse(uri) } : {};
}

export function rowOf(entry: Entry): vscode.QuickPickItem & { entry: Entry } {
  const mark = entry.ignored ? "ignored" : entry.git;
  const description = [plain(entry.detail), mark && `• ${mark}`].filter(Boolean).join("  ");
  return { entry, label: plain(entry.label), description, ...iconOf(entry) };
}
