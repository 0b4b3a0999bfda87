import { type ServerCapabilities, TextDocumentSyncKind } from "vscode-languageserver";
import type { Session } from "../session.js";

export function syncDocuments({ connection, documents }: Session): ServerCapabilities {
  documents.listen(connection);
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
    positionEncoding: documents.negotiatedEncoding,
  };
}
