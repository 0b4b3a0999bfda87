// What Quick Open does besides finding files stays with it.
import * as vscode from "vscode";
import type { Entry } from "./protocol.js";

/** Commands, symbols here and everywhere, a line, and text. With a `/` it is a pasted path. */
const OTHER_MODE = /^[>@#:%][^/]*$/;

export function quickOpen(query?: string): void {
  void vscode.commands.executeCommand("workbench.action.quickOpen", query);
}

export function isForQuickOpen(query: string): boolean {
  return OTHER_MODE.test(query);
}

/** Whether an `@` after a name asks for that file's symbols, as it does in `main.c@`. */
export function asksForSymbols(query: string, found: readonly Entry[]): boolean {
  return /[^\s/]@$/.test(query) && !found.some(({ path }) => path.includes("@"));
}
