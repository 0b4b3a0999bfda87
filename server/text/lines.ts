import type { TextBuffer } from "./buffer.js";
import { type Language, languageOfBlock } from "./languages.js";

/** How far along its line the cursor's sides are looked at, whatever the size of the document. */
const REACH = 1024;
/** How far back the fence of a code block, or the head of an indented one, is looked for. */
const BLOCK_REACH = 8192;

/** A line, or of a minified one a piece that ends where a path is unlikely to go on. */
const LINE = /[^\r\n]{1,4096}(?:(?![^\r\n])|(?<=[;,> ]))|[^\r\n;,> ]+|[^\r\n]/g;

/** A line of a document, with what it takes to read it. */
export interface Line {
  readonly text: string;
  /** The offset of `text` in the document. */
  readonly start: number;
  /** The end of what comes before, for an import that is broken over lines. */
  readonly above: string;
  /** The nearest line above that is indented less: the key of a list, the head of a directive. */
  readonly parent: string;
  /** The document's own, or that of the code block which the line is in. */
  readonly language: Language;
  /** It lies in a code block, and so may be about any project. */
  readonly isSample: boolean;
}

/** As much of the line at `offset` as is within reach. */
export function lineAround(buffer: TextBuffer, offset: number, language: Language): Line {
  const before = buffer.slice(offset - BLOCK_REACH, offset);
  const lineStart = Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1;
  const cut = Math.max(lineStart, before.length - REACH);
  const [after] = buffer.slice(offset, offset + REACH).split(/[\r\n]/, 1);
  const blocks = new Blocks(language, before.length === offset);
  for (const text of before.slice(0, lineStart).split(/[\r\n]+/)) blocks.enter(text);
  const text = before.slice(cut) + after;
  // Blanks before the cursor are an indentation, though nothing follows them yet.
  const place = blocks.enter(`${text}x`);
  return { text, start: offset - before.length + cut, above: before.slice(0, cut), ...place };
}

/** Those that are not empty. `offset` is where `source` lies in its document. */
export function* linesOf(source: string, language: Language, offset = 0): Generator<Line> {
  const blocks = new Blocks(language, offset === 0);
  let above = "";
  for (const { 0: text, index } of source.matchAll(LINE)) {
    yield { text, start: offset + index, above, ...blocks.enter(text) };
    above = text;
  }
}

/** Follows fences and indentation from line to line. */
class Blocks {
  private fenced: { mark: string; language: Language } | undefined;
  private readonly parents: { text: string; depth: number }[] = [];

  constructor(
    private readonly language: Language,
    /** From the middle of a document, a first fence that names no language is taken to close. */
    private isInStep: boolean,
  ) {}

  enter(text: string): Pick<Line, "parent" | "language" | "isSample"> {
    const inner = this.fenced?.language ?? this.language;
    const language = (text.startsWith("\t") ? inner.afterTab : undefined) ?? inner;
    const place = { parent: this.parentOf(text), language, isSample: this.fenced !== undefined };
    const fence = this.language.fence?.exec(text);
    if (fence) this.cross(fence[1], fence.at(2) ?? "");
    return place;
  }

  private cross(mark: string, name: string): void {
    const { fenced } = this;
    // A longer fence may hold shorter ones as its text.
    if (fenced && !mark.startsWith(fenced.mark)) return;
    const opens = name !== "" || (!fenced && this.isInStep);
    this.fenced = opens ? { mark, language: languageOfBlock(name, this.language) } : undefined;
    this.isInStep = true;
  }

  private parentOf(text: string): string {
    const { parents } = this;
    const indentation = text.search(/\S/);
    if (indentation === -1) return "";
    // YAML lets a list stand level with its key.
    const depth = indentation + +text.startsWith("- ", indentation);
    while ((parents.at(-1)?.depth ?? -1) >= depth) parents.pop();
    const parent = parents.at(-1)?.text ?? "";
    parents.push({ text, depth });
    return parent;
  }
}
