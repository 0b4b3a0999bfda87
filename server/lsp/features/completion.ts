import { basename, sep } from "node:path";
import {
  type CancellationToken,
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  type CompletionParams,
  CompletionTriggerKind,
  InsertTextMode,
  type ServerCapabilities,
} from "vscode-languageserver";
import { aliasesBeginning } from "../../text/aliases.js";
import { mayStandFor } from "../../text/bare-words.js";
import { visible } from "../../text/preview.js";
import { type Token, tokensAt } from "../../text/tokens.js";
import type { Document } from "../../workspace/documents/document.js";
import { isObject } from "../../workspace/schemas.js";
import { type Suggestion, suggestionsFor } from "../../workspace/documents/suggestions.js";
import { isAmongPaths } from "../../workspace/documents/targets.js";
import { position, uri } from "../arguments.js";
import { itemsForClient } from "../client-quirks.js";
import { previewOf } from "./previews.js";
import type { Session } from "../session.js";

/** Paths by name and by directory, and a preview of the one that is selected. */
export function completion(session: Session): ServerCapabilities {
  const { capabilities, commands, connection } = session;

  async function listAt(
    params: CompletionParams,
    isAsked: boolean,
    cancellation: CancellationToken,
  ): Promise<CompletionList> {
    const items = await itemsAt(params, isAsked, session, cancellation);
    // Else a client filters the old items by itself, and never asks for the next letter's.
    return { isIncomplete: true, items: itemsForClient(items, session) };
  }

  connection.onCompletion((params, cancellation) => listAt(params, false, cancellation));

  commands.add("namefirst.complete", { uri, position }, ({ uri, position }, cancellation) =>
    listAt({ textDocument: { uri }, position }, true, cancellation),
  );

  connection.onCompletionResolve(async (item) => {
    const data: unknown = item.data;
    if (!isObject(data) || typeof data.path !== "string") return item;
    const formats = capabilities.textDocument?.completion?.completionItem?.documentationFormat;
    const preview = await previewOf(data.path, formats);
    return { ...item, documentation: formats ? preview : preview?.value };
  });

  const triggerCharacters = [...new Set(["/", ".", sep])];
  return { completionProvider: { triggerCharacters, resolveProvider: true } };
}

async function itemsAt(
  params: CompletionParams,
  isAsked: boolean,
  session: Session,
  cancellation: CancellationToken,
): Promise<CompletionItem[]> {
  const { document, offset } = session.documents.cursorAt(params);
  await session.whenReady(cancellation);
  const { finder, resolver, workspace } = session;
  const { settings } = workspace;
  const place = resolver.placeOf(document);
  const trigger = params.context?.triggerKind ?? CompletionTriggerKind.Invoked;
  const { bareWords } = settings.completion;
  const tokens = tokensAt(document.text, offset, document.language, {
    invoked: trigger === CompletionTriggerKind.Invoked,
    bareWords: isAsked ? "asked" : bareWords,
    separator: settings.separator,
    isAliased: (path) => aliasesBeginning(path, place.aliases).length > 0,
    isAmongPaths: (line) => isAmongPaths(place, line),
  });
  for (const token of tokens) {
    const suggestions = (await suggestionsFor(token, { finder, resolver, place })).filter(
      ({ target }) => !token.isBareWord || mayStandFor(token.path, basename(target), bareWords),
    );
    if (suggestions.length > 0) return itemsOf(suggestions, token, document, session);
  }
  return [];
}

/** Each field is the way it is because some client needs it: see docs/paths-in-documents.md. */
function itemsOf(
  suggestions: readonly Suggestion[],
  token: Token,
  { text }: Document,
  { capabilities }: Session,
): CompletionItem[] {
  const { completionItem, completionItemKind } = capabilities.textDocument?.completion ?? {};
  const showsDetails = completionItem?.labelDetailsSupport;
  const { Folder, File } = CompletionItemKind;
  const folderKind = isListed(Folder, completionItemKind?.valueSet) ? Folder : File;
  const { asIs } = InsertTextMode;
  const takesMode = isListed(asIs, completionItem?.insertTextModeSupport?.valueSet);
  const start = text.positionAt(token.start);
  const offsets = new Set(suggestions.map(({ end }) => end));
  const ends = new Map([...offsets].map((end) => [end, text.positionAt(end)]));
  const labels = new Set<string>();
  return suggestions.map((suggestion, index) => {
    const isDirectory = suggestion.kind === "directory";
    const detail = visible(suggestion.detail);
    let label = visible(suggestion.label) + (isDirectory ? "/" : "");
    // An ignored file is labelled without regard to its namesakes, and a file may have two spellings.
    if (labels.has(label)) label += ` (${visible(suggestion.text)})`;
    labels.add(label);
    return {
      label,
      kind: isDirectory ? folderKind : File,
      detail,
      labelDetails: showsDetails ? { description: detail } : undefined,
      filterText: token.typed,
      sortText: String(index).padStart(4, "0"),
      insertTextMode: takesMode ? asIs : undefined,
      textEdit: {
        range: { start, end: ends.get(suggestion.end) ?? start },
        newText: suggestion.text,
      },
      data: { path: suggestion.target },
    };
  });
}

function isListed(value: number, declared: unknown): boolean {
  return Array.isArray(declared) && declared.includes(value);
}
