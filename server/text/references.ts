import { splitPosition } from "../search/position.js";
import type { Position, TextBuffer } from "./buffer.js";
import type { Language } from "./languages.js";
import { standsOutInProse } from "./quoting.js";
import { type Context, isExplicit, type Span, spansIn } from "./spans.js";
import { type Line, lineAround } from "./lines.js";

/** Text in a document that names a file, if there is such a file. */
export interface Reference {
  readonly start: number;
  readonly end: number;
  readonly context: Context;
  readonly path: string;
  readonly position?: Position;
}

/** No file system takes a longer path. */
const LONGEST_PATH = 4096;

/** The readings of the text at `offset`, likeliest first. */
export function referencesAt(text: TextBuffer, offset: number, language: Language): Reference[] {
  return referencesIn(lineAround(text, offset, language)).filter(
    ({ start, end }) => start <= offset && offset <= end,
  );
}

/** Of two readings that overlap, the likelier comes first. */
export function referencesIn(line: Line): Reference[] {
  const references: Reference[] = [];
  const taken = new Uint8Array(line.text.length + 1);
  for (const span of spansIn(line)) {
    if (taken[span.start] || span.end - span.start > LONGEST_PATH) continue;
    if (isExplicit(span)) taken.fill(1, span.start, span.end);
    for (const reference of readingsOf(line.text.slice(span.start, span.end), span, line.start)) {
      if (looksLikePath(reference)) references.push(reference);
    }
  }
  return references;
}

/** The whole text comes first, as a real name wins over syntax: `notes:1` may be a file. */
function readingsOf(text: string, span: Span, offset: number): Reference[] {
  const start = offset + span.start;
  const readings: Reference[] = [];
  const add = (path: string, length: number, position?: Position): void => {
    const { context, quoting } = span;
    readings.push({ start, end: start + length, context, path: quoting.read(path), position });
  };
  const trimmed = span.trailer ? text.replace(span.trailer, "") : text;
  for (const written of trimmed === text ? [text] : [text, trimmed]) {
    const length = isExplicit(span) ? text.length : written.length;
    add(written, length);
    // Org writes a line as `::12`, and people a range as `:12-20`.
    const { path, position } = splitPosition(written.replace(/::?(\d+)(?:-\d+)?$/, ":$1"));
    if (position) add(path, length, position);
  }
  return readings;
}

function looksLikePath({ context, path }: Reference): boolean {
  if (path === "" || path.startsWith("//")) return false;
  if (context === "code") return path.includes("/") && /[.~]/.test(path);
  if (context === "prose" || context === "word") return standsOutInProse(path);
  return true;
}
