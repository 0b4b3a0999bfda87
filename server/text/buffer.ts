/** What a column counts: bytes, UTF-16 units or code points. */
export type ColumnEncoding = "utf-8" | "utf-16" | "utf-32";

/** Counted from zero. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

interface Chunk {
  readonly text: string;
  /** Where the chunk would end if it began the document. A search of many files needs few. */
  extent?: Position;
}

const LINE_BREAK = /\r\n?|\n/g;
/** Two units that no chunk boundary may part. */
const PAIR = /^(?:\r\n|[\ud800-\udbff][\udc00-\udfff])/;

/**
 * A document's text, in chunks. An edit or a look at the cursor touches one or two of them, where a
 * single string would be copied whole on every keystroke. Offsets count UTF-16 units.
 */
export class TextBuffer {
  private chunks: readonly Chunk[];

  constructor(
    text: string,
    private readonly encoding: ColumnEncoding,
    private readonly chunkLength = 8192,
  ) {
    this.chunks = this.split(text);
  }

  /** The text as it is now, untouched by later edits. The chunks are shared. */
  snapshot(): TextBuffer {
    const copy = new TextBuffer("", this.encoding, this.chunkLength);
    copy.chunks = this.chunks;
    return copy;
  }

  /** Ends past either end of the text are clamped. */
  slice(start: number, end: number): string {
    let sliced = "";
    let offset = 0;
    for (const { text } of this.chunks) {
      if (offset >= end) break;
      if (offset + text.length > start) {
        sliced += text.slice(Math.max(0, start - offset), end - offset);
      }
      offset += text.length;
    }
    return sliced;
  }

  /** An end past the end of the text is clamped. */
  replace(start: number, end: number, inserted: string): void {
    const { chunks } = this;
    // A chunk that only touches the edit is split anew too, as the edit may complete a pair.
    let first = 0;
    let offset = 0;
    while (first < chunks.length - 1 && offset + chunks[first].text.length < start) {
      offset += chunks[first++].text.length;
    }
    let past = first;
    let old = "";
    while (past < chunks.length && offset + old.length <= end) old += chunks[past++].text;
    const edited = old.slice(0, start - offset) + inserted + old.slice(end - offset);
    this.chunks = chunks.slice(0, first).concat(this.split(edited), chunks.slice(past));
  }

  /** A column past the end of its line means that end. Undefined for a line past the last. */
  offsetAt(position: Position): number | undefined {
    let offset = 0;
    let line = 0;
    let character = 0;
    for (const chunk of this.chunks) {
      const { text } = chunk;
      const extent = this.wholeExtentOf(chunk);
      const endLine = line + extent.line;
      const endCharacter = extent.character + (extent.line === 0 ? character : 0);
      if (endLine > position.line) {
        return offset + this.offsetIn(text, { line, character }, position);
      }
      if (endLine === position.line && endCharacter >= position.character) {
        return offset + this.offsetIn(text, { line, character }, position);
      }
      offset += text.length;
      line = endLine;
      character = endCharacter;
    }
    return line === position.line ? offset : undefined;
  }

  positionAt(offset: number): Position {
    let line = 0;
    let character = 0;
    let left = offset;
    for (const chunk of this.chunks) {
      if (left <= 0) break;
      const extent =
        left < chunk.text.length
          ? this.extentOf(chunk.text.slice(0, left))
          : this.wholeExtentOf(chunk);
      line += extent.line;
      character = extent.character + (extent.line === 0 ? character : 0);
      left -= chunk.text.length;
    }
    return { line, character };
  }

  private offsetIn(text: string, start: Position, target: Position): number {
    LINE_BREAK.lastIndex = 0;
    for (let line = start.line; line < target.line; line++) LINE_BREAK.test(text);
    let offset = LINE_BREAK.lastIndex;
    const lineEnd = LINE_BREAK.exec(text)?.index ?? text.length;
    let columns = target.character - (start.line === target.line ? start.character : 0);
    while (offset < lineEnd && columns > 0) {
      const code = text.codePointAt(offset) ?? 0;
      columns -= this.widthOf(code);
      offset += code > 0xffff ? 2 : 1;
    }
    return offset;
  }

  private wholeExtentOf(chunk: Chunk): Position {
    return (chunk.extent ??= this.extentOf(chunk.text));
  }

  private extentOf(text: string): Position {
    let line = 0;
    let lineStart = 0;
    for (LINE_BREAK.lastIndex = 0; LINE_BREAK.test(text); line++) lineStart = LINE_BREAK.lastIndex;
    let character = 0;
    for (let offset = lineStart; offset < text.length;) {
      const code = text.codePointAt(offset) ?? 0;
      character += this.widthOf(code);
      offset += code > 0xffff ? 2 : 1;
    }
    return { line, character };
  }

  private widthOf(codePoint: number): number {
    if (codePoint < 0x80 || this.encoding === "utf-32") return 1;
    if (this.encoding === "utf-16") return codePoint > 0xffff ? 2 : 1;
    return codePoint > 0xffff ? 4 : codePoint > 0x7ff ? 3 : 2;
  }

  private split(whole: string): Chunk[] {
    // Equal parts, so that typing into a full chunk does not chip off one tiny chunk after another.
    const length = Math.ceil(whole.length / Math.ceil(whole.length / this.chunkLength));
    const chunks: Chunk[] = [];
    for (let start = 0, end; start < whole.length; start = end) {
      end = start + length;
      if (PAIR.test(whole.slice(end - 1, end + 1))) end++;
      chunks.push({ text: whole.slice(start, end) });
    }
    return chunks;
  }
}
