import type { TextBuffer } from "./buffer.js";
import { type Language, languageAfterFence } from "./languages.js";

/** How far along its line the cursor's sides are looked at, whatever the size of the document. */
const REACH = 1024;
/** How far back the fence of a code block is looked for. */
const FENCE_REACH = 4096;

/** A line, or of a minified one a piece that ends where a path is unlikely to go on. */
const LINE = /[^\r\n]{1,4096}(?:(?![^\r\n])|(?<=[;,> ]))|[^\r\n;,> ]+/g;

/** A line of a document, with what it takes to read it. */
export interface Line {
  readonly text: string;
  /** The offset of `text` in the document. */
  readonly start: number;
  /** The end of what comes before, for an import that is broken over lines. */
  readonly above: string;
  /** The document's own, or that of the code block which the line is in. */
  readonly language: Language;
}

/** As much of the line at `offset` as is within reach. */
export function lineAround(buffer: TextBuffer, offset: number, language: Language): Line {
  const before = buffer.slice(offset - FENCE_REACH, offset);
  const lineStart = Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1;
  const cut = Math.max(lineStart, before.length - REACH);
  const [after] = buffer.slice(offset, offset + REACH).split(/[\r\n]/, 1);
  const above = before.slice(0, cut);
  const text = before.slice(cut) + after;
  const inner = languageAfterFence(above, language) ?? language;
  return {
    text,
    start: offset - before.length + cut,
    above,
    language: languageOfLine(text, inner),
  };
}

/** Those that are not empty. */
export function* linesOf(source: string, language: Language): Generator<Line> {
  let above = "";
  let inner = language;
  for (const { 0: text, index: start } of source.matchAll(LINE)) {
    yield { text, start, above, language: languageOfLine(text, inner) };
    above = text;
    inner = languageAfterFence(text, language) ?? inner;
  }
}

function languageOfLine(text: string, language: Language): Language {
  return (text.startsWith("\t") ? language.afterTab : undefined) ?? language;
}
