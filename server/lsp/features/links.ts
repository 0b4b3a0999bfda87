import type {
  DocumentLink,
  Range,
  ServerCapabilities,
  TextDocumentPositionParams,
} from "vscode-languageserver";
import { childUri, pathToUri } from "../../paths/uris.js";
import { type Link, linkAt, linksIn } from "../../workspace/documents/targets.js";
import { showsLink } from "../client-quirks.js";
import { rangeOf } from "../documents.js";
import { previewOf } from "./previews.js";
import type { Session } from "../session.js";
import { cancelled } from "../waiting.js";

const START = { line: 0, character: 0 };

/** Links, definition and hover, on each path in a document that names a file. */
export function followLinks(session: Session): ServerCapabilities {
  const { capabilities, connection, documents, resolver, workspace } = session;

  /** Under a root, in the client's spelling of it, so that no file opens twice. */
  function uriOf({ target }: Link): string {
    const location = workspace.locate(target);
    return location ? childUri(location.root.uri, location.path) : pathToUri(target);
  }

  async function linkUnderCursor(
    params: TextDocumentPositionParams,
    feature: "definition" | "hover",
  ): Promise<(Link & { range: Range }) | undefined> {
    const { document, offset } = documents.cursorAt(params);
    await session.whenConfigured();
    if (!workspace.settings[feature]) return undefined;
    const link = linkAt(resolver.placeOf(document), offset);
    return link && { ...link, range: rangeOf(document, link.start, link.linkEnd) };
  }

  connection.onDocumentLinks(async ({ textDocument }, token): Promise<DocumentLink[]> => {
    const document = documents.snapshot(textDocument.uri);
    await session.whenConfigured(token);
    if (!workspace.settings.links) return [];
    const place = resolver.placeOf(document);
    const links = await linksIn(place, () => token.isCancellationRequested);
    if (token.isCancellationRequested) throw cancelled();
    const shown = links.filter(({ context }) => showsLink(session, context, document.language));
    return shown.map((link) => {
      const { position } = link;
      // The protocol has no field for a position; this fragment is the one that VS Code reads.
      const fragment = position ? `#L${position.line + 1},${position.character + 1}` : "";
      return { range: rangeOf(document, link.start, link.linkEnd), target: uriOf(link) + fragment };
    });
  });

  connection.onDefinition(async (params) => {
    const link = await linkUnderCursor(params, "definition");
    if (!link) return null;
    const { position = START } = link;
    const range = { start: position, end: position };
    if (!capabilities.textDocument?.definition?.linkSupport) return [{ uri: uriOf(link), range }];
    const target = { targetUri: uriOf(link), targetRange: range, targetSelectionRange: range };
    return [{ originSelectionRange: link.range, ...target }];
  });

  connection.onHover(async (params) => {
    const link = await linkUnderCursor(params, "hover");
    const formats = capabilities.textDocument?.hover?.contentFormat;
    const contents = link && (await previewOf(link.target, formats));
    return contents ? { contents, range: link.range } : null;
  });

  // An editor may give a key to the first server that offers a feature, so one that is off is not.
  const { links, definition, hover } = workspace.settings;
  return {
    documentLinkProvider: links ? {} : undefined,
    definitionProvider: definition,
    hoverProvider: hover,
  };
}
