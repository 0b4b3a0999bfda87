import type { Span } from "../paths/labels.js";
import { escapeControls } from "./terminal.js";

/** The parameters of an SGR sequence. The terminal's own palette decides how they look. */
export const STYLE = {
  plain: "",
  bold: "1",
  dim: "2",
  matched: "4;32",
  state: "33",
  pointer: "1;35",
} as const;

/** Text that is safe to show, in one style. */
export interface Piece {
  readonly text: string;
  readonly style: string;
}

export interface Row {
  readonly label: string;
  readonly detail: string;
  readonly labelMatches?: readonly Span[];
  readonly detailMatches?: readonly Span[];
  readonly labelSeparators?: readonly Span[];
  readonly git?: string;
  readonly ignored?: boolean;
}

export function piece(text: string, style: string = STYLE.plain): Piece {
  return { text: escapeControls(text), style };
}

/** A bold label with dim separators, a dim detail, the matched letters marked, and git's word. */
export function piecesOf(row: Row): Piece[] {
  const state = row.ignored ? "ignored" : row.git;
  return [
    split(row.label, STYLE.bold, row.labelMatches, row.labelSeparators),
    split(row.detail, STYLE.dim, row.detailMatches),
    state ? [piece(state, STYLE.state)] : [],
  ].reduce((line, part) => (part.length > 0 ? [...line, piece("  "), ...part] : line));
}

export function paint(pieces: readonly Piece[]): string {
  const isPlain = Boolean(process.env.NO_COLOR) || process.env.TERM === "dumb";
  return pieces
    .map(({ text, style }) => (isPlain || !style ? text : `\x1b[${style}m${text}\x1b[0m`))
    .join("");
}

export function formatRow(row: Row): string {
  return paint(piecesOf(row));
}

function split(
  text: string,
  style: string,
  matches: readonly Span[] = [],
  separators: readonly Span[] = [],
): Piece[] {
  const cuts = [...new Set([0, ...matches.flat(), ...separators.flat(), text.length])];
  cuts.sort((a, b) => a - b);
  return cuts.slice(1).map((end, index) => {
    const start = cuts[index];
    const isIn = (spans: readonly Span[]): boolean =>
      spans.some(([from, to]) => from <= start && start < to);
    const base = isIn(separators) ? STYLE.dim : style;
    return piece(text.slice(start, end), isIn(matches) ? `${base};${STYLE.matched}` : base);
  });
}
