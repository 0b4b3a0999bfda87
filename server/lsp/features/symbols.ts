import { type ServerCapabilities, type SymbolInformation, SymbolKind } from "vscode-languageserver";
import type { Entry } from "../../workspace/finding/entries.js";
import { filtersSymbolsByName, firstSymbolLine } from "../client-quirks.js";
import type { Session } from "../session.js";

/** Files as workspace symbols, which gives an editor with no plugin a picker. */
export function workspaceSymbols(session: Session): ServerCapabilities {
  const { clientName, connection, finder, workspace } = session;
  const start = { line: firstSymbolLine(clientName), character: 0 };
  const filtersByName = filtersSymbolsByName(clientName);

  connection.onWorkspaceSymbol(async (params, token): Promise<SymbolInformation[]> => {
    await session.whenReady(token);
    if (!workspace.settings.symbols) return [];
    const query = params.query ?? "";
    const { entries, position = start } = finder.find({ query });
    const at = position.line < start.line ? { ...position, line: start.line } : position;
    return entries.map((entry) => {
      const name = filtersByName
        ? nameThatHolds(query, entry, workspace.settings.separator)
        : entry.label;
      return {
        name,
        containerName: name === entry.label ? entry.detail : "",
        kind: SymbolKind.File,
        location: { uri: entry.uri, range: { start: at, end: at } },
      };
    });
  });
  return { workspaceSymbolProvider: workspace.settings.symbols };
}

/** VS Code drops a symbol whose name lacks the query's letters, so `sched/core` needs the path. */
function nameThatHolds(query: string, { label, detail, path }: Entry, separator: string): string {
  const names = [label, label + separator + detail, path];
  return names.find((name) => holdsInOrder(name.toLowerCase(), query.toLowerCase())) ?? label;
}

function holdsInOrder(name: string, letters: string): boolean {
  let from = 0;
  for (const letter of letters) {
    from = name.indexOf(letter, from) + 1;
    if (from === 0) return false;
  }
  return true;
}
