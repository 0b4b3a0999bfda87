import { Children } from "../../disk/children.js";
import { readHead } from "../../disk/named-files.js";
import { decodeText } from "../../text/preview.js";
import { type Piece, piece, STYLE } from "../styles.js";
import { widthOf } from "./widths.js";

const MOST_BYTES = 256 * 1024;
/** More than any screen shows of a line, which in a minified file has no end. */
const MOST_COLUMNS = 500;
const TAB_STOP = 8;
const LINES_ABOVE_TARGET = 3;

/** The start of the selected file, or what is in the selected directory. */
export class Preview {
  private path: string | undefined;
  private target: number | undefined;
  private lines: readonly string[] = [];
  private top = 0;

  constructor(private readonly onLoad: () => void) {}

  /** `target` is the line that the query names. */
  show(path: string | undefined, target: number | undefined): void {
    if (path === this.path && target === this.target) return;
    this.path = path;
    this.target = target;
    this.lines = [];
    if (path === undefined) return;
    void linesOf(path).then((lines) => {
      if (path !== this.path) return;
      this.lines = lines;
      this.top = 0;
      this.scroll((this.target ?? 0) - LINES_ABOVE_TARGET);
      this.onLoad();
    });
  }

  scroll(lines: number): void {
    this.top = Math.max(0, Math.min(this.top + lines, this.lines.length - 1));
  }

  /** A title, and so many lines that all fill `height`. */
  view(height: number): Piece[][] {
    if (this.path === undefined) return [];
    const digits = String(this.top + height).length;
    const lines = this.lines.slice(this.top, this.top + height - 1).map((line, offset) => {
      const index = this.top + offset;
      const number = piece(`${String(index + 1).padStart(digits)} `, STYLE.dim);
      return [number, ...withoutTabs(line, index === this.target ? STYLE.bold : STYLE.plain)];
    });
    return [[piece(this.path, STYLE.bold)], ...lines];
  }
}

async function linesOf(path: string): Promise<string[]> {
  const head = await readHead(path, MOST_BYTES);
  if (!head) return [];
  if (head.kind === "directory") {
    const children = (await new Children().of(path)) ?? [];
    return children.map(({ name, kind }) => (kind === "directory" ? `${name}/` : name)).sort();
  }
  if (!head.bytes) return [head.kind === "special" ? "(special file)" : "(cannot be read)"];
  const text = decodeText(head.bytes, head.bytes.length < head.size);
  if (text === undefined) return ["(binary file)"];
  return text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r\n?|\n/);
}

function withoutTabs(line: string, style: string): Piece[] {
  return line
    .slice(0, MOST_COLUMNS)
    .split("\t")
    .flatMap((text, index, all) => {
      const cell = piece(text, style);
      if (index === all.length - 1) return [cell];
      return [cell, piece(" ".repeat(TAB_STOP - (widthOf([cell]) % TAB_STOP)))];
    });
}
