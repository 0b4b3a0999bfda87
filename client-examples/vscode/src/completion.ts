// Completion of any word. To the server, a menu that was asked for looks like one that typing opened.
import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";
import type { Server } from "./server.js";

/** Where the key was pressed, until VS Code asks for that place's suggestions. */
let askedAt: string | undefined;
let isMenuAsked = false;

function placeOf(document: vscode.TextDocument, position: vscode.Position): string {
  return [document.uri.toString(), document.version, document.offsetAt(position)].join(" ");
}

export async function completePath(server: Server): Promise<void> {
  await server.start();
  const editor = vscode.window.activeTextEditor;
  if (!editor) throw new Error("There is no text editor to complete a path in.");
  await vscode.commands.executeCommand("hideSuggestWidget");
  askedAt = placeOf(editor.document, editor.selection.active);
  await vscode.commands.executeCommand("editor.action.triggerSuggest");
}

export function completingWhenAsked(server: Server): Middleware["provideCompletionItem"] {
  return async (document, position, context, token, next) => {
    const isSameMenu =
      context.triggerKind === vscode.CompletionTriggerKind.TriggerForIncompleteCompletions;
    if (!isSameMenu) isMenuAsked = askedAt === placeOf(document, position);
    askedAt = undefined;
    if (!isMenuAsked) return next(document, position, context, token);

    const { line, character } = position;
    const place = { uri: document.uri.toString(), position: { line, character } };
    const list = await server.execute("complete", place, token);
    // A menu that others keep open must not turn to paths at the next word.
    isMenuAsked = list.items.length > 0;
    return (await server.start()).protocol2CodeConverter.asCompletionResult(list);
  };
}
