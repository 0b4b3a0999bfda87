// Every departure from the protocol that a particular client needs is here.
import {
  type ClientCapabilities,
  type CompletionItem,
  CompletionItemKind,
} from "vscode-languageserver";
import type { ColumnEncoding } from "../text/buffer.js";
import type { Language } from "../text/languages.js";
import type { Context } from "../text/spans.js";

/** What a client can be told by. */
interface Client {
  readonly clientName: string | undefined;
  readonly capabilities: ClientCapabilities;
}

const LSP_MODE = "emacs";
const VS_CODE = /^(?:Visual Studio Code|VSCodium|Code - OSS|code-server|Cursor|Windsurf)/;
/** In Emacs's text modes. */
const ENDS_A_SYMBOL = /[\s.,;:?!#@~^`"\\()[\]{}]/;

/** lsp-mode 8 counts code points, and does not say so. */
export function unannouncedEncoding(clientName: string | undefined): ColumnEncoding | undefined {
  return clientName === LSP_MODE ? "utf-32" : undefined;
}

/** lsp-mode hands a symbol's line to xref as if it counted from one, and xref fails on line 0. */
export function firstSymbolLine(clientName: string | undefined): number {
  return clientName === LSP_MODE ? 1 : 0;
}

/** VS Code drops a symbol whose name lacks the query's letters. */
export function filtersSymbolsByName(clientName: string | undefined): boolean {
  return VS_CODE.test(clientName ?? "");
}

/**
 * Helix names the nearest `.git` or manifest above a file unasked, which may be in the home
 * directory. Where it finds none, its `rootPath` is whatever directory it was started in.
 */
export function guessesFolders(clientName: string | undefined): boolean {
  return clientName === "helix";
}

/**
 * VS Code's client library makes each command of a server a command of the editor, and fails to
 * start if another copy of the server has the name. A late registration fails with no harm.
 */
export function takesCommandsLate({ clientName, capabilities }: Client): boolean {
  const canRegister = capabilities.workspace?.executeCommand?.dynamicRegistration === true;
  return canRegister && VS_CODE.test(clientName ?? "");
}

/** VS Code underlines a link for good, which is noise on imports. Definition still follows them. */
export function showsLink({ clientName }: Client, context: Context, { body }: Language): boolean {
  const isInclude = body === "code" && (context === "link" || context === "url");
  return !((context === "import" || isInclude) && VS_CODE.test(clientName ?? ""));
}

/** The finished items, as this client needs them. */
export function itemsForClient(items: CompletionItem[], client: Client): CompletionItem[] {
  if (VS_CODE.test(client.clientName ?? "")) return items.map(reopeningAfterDirectory);
  if (client.clientName === LSP_MODE) return neverSole(items);
  return isEglot(client) ? items.map(fittingTheSymbol) : items;
}

/** VS Code takes a `/` for a trigger only when it is typed, not when an item inserts it. */
function reopeningAfterDirectory(item: CompletionItem): CompletionItem {
  if (item.kind !== CompletionItemKind.Folder) return item;
  return { ...item, command: { title: "Suggest", command: "editor.action.triggerSuggest" } };
}

/**
 * Without company, lsp-mode inserts the label of a sole item and skips its edit. Of two it shows a
 * list, in which equal items are one row, and the row that is chosen gets its edit.
 */
function neverSole(items: CompletionItem[]): CompletionItem[] {
  return items.length === 1 ? [...items, ...items] : items;
}

/** Eglot 1.9 sends no name. It spells out an option that other clients leave out or turn on. */
function isEglot({ clientName, capabilities }: Client): boolean {
  if (clientName !== undefined) return clientName === "Eglot";
  const diagnostics = capabilities.textDocument?.publishDiagnostics;
  return diagnostics?.codeDescriptionSupport === false;
}

/**
 * Eglot completes Emacs's symbol at the cursor, whatever the edit's range: `/not` of `../not`.
 * It drops an item whose `filterText` does not begin with that symbol. To undo a label that it has
 * inserted it cuts it to the symbol's length, so a shorter label would take text after it along.
 * In some modes the symbol is all that was typed.
 */
function fittingTheSymbol(item: CompletionItem): CompletionItem {
  const typed = item.filterText ?? "";
  const padding = " ".repeat(Math.max(0, typed.length - Array.from(item.label).length));
  return { ...item, filterText: typed.split(ENDS_A_SYMBOL).at(-1), label: item.label + padding };
}
