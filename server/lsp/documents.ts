import {
  type InitializeParams,
  type Range,
  type TextDocumentContentChangeEvent,
  type TextDocumentPositionParams,
  TextDocuments,
} from "vscode-languageserver";
import { type ColumnEncoding, TextBuffer } from "../text/buffer.js";
import { languageOf } from "../text/languages.js";
import type { Document } from "../workspace/documents/document.js";
import { invalidParams } from "./arguments.js";
import { unannouncedEncoding } from "./client-quirks.js";

const ENCODINGS: readonly ColumnEncoding[] = ["utf-8", "utf-16", "utf-32"];

/** The documents that the client has open, with columns counted as the client counts them. */
export class Documents extends TextDocuments<Document> {
  /** The client's first choice, if it named any that is known. */
  readonly negotiatedEncoding: ColumnEncoding | undefined;
  readonly encoding: ColumnEncoding;

  constructor({ capabilities, clientInfo }: InitializeParams) {
    const offered = [capabilities.general?.positionEncodings].flat();
    const negotiated = offered.flatMap((name) => ENCODINGS.filter((known) => known === name)).at(0);
    const encoding = negotiated ?? unannouncedEncoding(clientInfo?.name) ?? "utf-16";
    super({
      create: (uri, languageId, _version, text) =>
        documentOf(uri, String(languageId), text, encoding),
      update(document, changes) {
        for (const change of changes) applyChange(document.text, change);
        return document;
      },
    });
    this.negotiatedEncoding = negotiated;
    this.encoding = encoding;
  }

  /** A request may wait, and edits that come meanwhile must not move the text under it. */
  snapshot(uri: string): Document {
    const document = this.get(uri);
    if (!document) throw invalidParams(`textDocument.uri: ${uri} is not open`);
    return { ...document, text: document.text.snapshot() };
  }

  /** A column past the end of its line means that end, as the protocol says. */
  cursorAt({ textDocument, position }: TextDocumentPositionParams): Cursor {
    const document = this.snapshot(textDocument.uri);
    const offset = document.text.offsetAt(position);
    if (offset !== undefined) return { document, offset };
    const last = document.text.positionAt(Infinity).line;
    throw invalidParams(`position.line ${position.line} is past the document's last line, ${last}`);
  }
}

export interface Cursor {
  readonly document: Document;
  readonly offset: number;
}

export function documentOf(
  uri: string,
  languageId: string,
  text: string,
  encoding: ColumnEncoding,
): Document {
  return { uri, language: languageOf(languageId, uri), text: new TextBuffer(text, encoding) };
}

export function rangeOf({ text }: Document, start: number, end: number): Range {
  return { start: text.positionAt(start), end: text.positionAt(end) };
}

function applyChange(text: TextBuffer, change: TextDocumentContentChangeEvent): void {
  const range = "range" in change ? change.range : undefined;
  const start = range ? (text.offsetAt(range.start) ?? Infinity) : 0;
  const end = range ? (text.offsetAt(range.end) ?? Infinity) : Infinity;
  text.replace(Math.min(start, end), Math.max(start, end), change.text);
}
