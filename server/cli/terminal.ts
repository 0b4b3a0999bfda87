import type { Span } from "../workspace/finding/entries.js";

/** What could move the cursor, start an escape sequence or reorder the line. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

const BOLD = "1";
const DIM = "2";
const MATCHED = "4;32";

export interface Row {
  readonly label: string;
  readonly detail: string;
  readonly labelMatches?: readonly Span[];
  readonly detailMatches?: readonly Span[];
}

/** Makes any text safe to show: `a<ESC>b` → `a\u001bb`. The escapes are JSON's. */
export function escapeControls(text: string): string {
  return text.replace(
    UNSAFE,
    (control) =>
      SHORT_ESCAPES[control] ?? `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A bold label and a dim detail, with the matched letters marked. */
export function formatRow(row: Row): string {
  const label = paint(row.label, row.labelMatches ?? [], BOLD);
  if (row.detail === "") return label;
  return `${label}  ${paint(row.detail, row.detailMatches ?? [], DIM)}`;
}

function paint(text: string, matches: readonly Span[], style: string): string {
  if (process.env.NO_COLOR || process.env.TERM === "dumb") return escapeControls(text);
  const styled = (start: number, end: number, codes: string): string =>
    start < end ? `\x1b[${codes}m${escapeControls(text.slice(start, end))}\x1b[0m` : "";
  let painted = "";
  let position = 0;
  for (const [start, end] of matches) {
    painted += styled(position, start, style) + styled(start, end, `${style};${MATCHED}`);
    position = end;
  }
  return painted + styled(position, text.length, style);
}

export function printLines(lines: readonly string[], end = "\n"): void {
  if (lines.length > 0) process.stdout.write(lines.join(end) + end);
}

/** Prints names as they are to a program, and escaped to a person. */
export function printNames(names: readonly string[], end: string): void {
  printLines(process.stdout.isTTY ? names.map(escapeControls) : names, end);
}

export function printJson(value: unknown): void {
  printLines([escapeControls(JSON.stringify(value))]);
}

/** Says something on standard error, in one line whatever names it holds. */
export function printNote(message: string): void {
  process.stderr.write(`namefirst: ${escapeControls(message)}\n`);
}
