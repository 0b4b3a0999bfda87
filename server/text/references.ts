import { splitPosition } from "../search/query/position.js";
import type { Position } from "./buffer.js";
import type { Form } from "./forms.js";
import type { Line } from "./lines.js";
import { type Quoting, standsOutInProse } from "./quoting.js";
import { type Context, explicitSpansIn, isExplicit, type Span, spansIn } from "./spans.js";

/** Text in a document that names a file, if there is such a file. */
export interface Reference {
  readonly start: number;
  /** Of the path alone. */
  readonly end: number;
  /** With the heading, the query or the position that follows the path. */
  readonly linkEnd: number;
  /** From `start` to `end`. */
  readonly text: string;
  /** `text` without its escapes, and with forward slashes. */
  readonly path: string;
  readonly position?: Position;
  readonly context: Context;
  readonly form: Form;
  readonly quoting: Quoting;
  /** `\` or `\\`, where the text has that for a slash. */
  readonly separator?: string;
  /** It stands in a code block, or is a link that a code span only shows. */
  readonly isSample: boolean;
  readonly inComment: boolean;
  readonly line: Line;
}

/** No file system takes a longer path. */
const LONGEST_PATH = 4096;
/** `https://host`, `mailto:a` and `package:a`, but not the drive of `C:/a`. */
export const SCHEME = /^[a-z][\w+.-]+:/i;

/** Of two readings that overlap, the likelier comes first. */
export function referencesIn(line: Line, only?: "explicit"): Reference[] {
  const references: Reference[] = [];
  const spans = only ? explicitSpansIn(line) : spansIn(line);
  if (spans.length === 0) return references;
  const taken = new Uint8Array(line.text.length + 1);
  const shown = codeSpansIn(line);
  for (const span of spans) {
    if (taken[span.start] || span.end - span.start > LONGEST_PATH) continue;
    if (isExplicit(span)) taken.fill(1, span.start, span.end);
    const isQuoted = line.isSample || (isExplicit(span) && shown?.[span.start] === 1);
    // mdBook expands its includes wherever they stand.
    const isSample = isQuoted && !/\{\{ *#\w+ +$/.test(leadOf(line, span.start));
    references.push(...readingsOf(span, line, isSample));
  }
  return references;
}

/** The few words before a column. */
export function leadOf({ text }: Line, column: number): string {
  return text.slice(Math.max(0, column - 64), column);
}

/** `.\src\a` in a place that takes a backslash as it is, or `.\\src\\a` in one that does not. */
export function withBackslashes(
  text: string,
  { quoting, form }: Span,
  { language }: Line,
): { path: string; separator: string } | undefined {
  if (form.isUrl || !text.includes("\\") || text.includes("/")) return undefined;
  const separator = text.includes("\\\\") && !/[^\\]\\[^\\]/.test(text) ? "\\\\" : "\\";
  const isKept = quoting.read(`a${separator}b`) === "a\\b";
  if (!isKept && language.body !== "prose" && language.body !== "yaml") return undefined;
  return { path: quoting.read(text.replaceAll(separator, "/")), separator };
}

/** The whole text comes first, as a real name wins over syntax: `notes:1` may be a file. */
function readingsOf(span: Span, line: Line, isSample: boolean): Reference[] {
  const { context, form, quoting, inComment = false } = span;
  const whole = line.text.slice(span.start, span.end);
  if (
    (context === "prose" || context === "word" || context === "code") &&
    !/[./\\A-Z]/.test(whole)
  ) {
    return [];
  }
  const start = line.start + span.start;
  const readings: Reference[] = [];
  const add = (text: string, length: number, position?: Position): void => {
    const [end, linkEnd] = [start + text.length, start + length];
    const push = (path: string, separator?: string): void => {
      if (!looksLikePath(path, context)) return;
      // prettier-ignore
      readings.push({
        start, end, linkEnd, text, path, position, separator,
        context, form, quoting, isSample, inComment, line,
      });
    };
    push(quoting.read(text));
    const windows = withBackslashes(text, span, line);
    if (windows) push(windows.path, windows.separator);
  };
  const trimmed = span.trailer ? whole.replace(span.trailer, "") : whole;
  for (const written of trimmed === whole ? [whole] : [whole, trimmed]) {
    const length = isExplicit(span) ? whole.length : written.length;
    add(written, length);
    if (!/[:(#]/.test(written)) continue;
    // Org writes a line as `::12`, and people a range as `:12-20`.
    const { path, position } = splitPosition(written.replace(/::?(\d+)(?:-\d+)?:?$/, ":$1"));
    if (position) add(path, length, position);
  }
  return readings;
}

function looksLikePath(path: string, context: Context): boolean {
  if (path === "" || path.startsWith("//")) return false;
  if (context === "code") return path.includes("/") && /[.~]/.test(path);
  if (context === "prose" || context === "word") return standsOutInProse(path);
  return true;
}

/** A mark for each column that lies between backticks in Markdown. */
function codeSpansIn({ text, language }: Line): Uint8Array | undefined {
  if (!language.linksInBlocks || !text.includes("`")) return undefined;
  const inside = new Uint8Array(text.length + 1);
  let open: RegExpExecArray | undefined;
  for (const ticks of text.matchAll(/`+/g)) {
    if (open && open[0] !== ticks[0]) continue;
    if (open) inside.fill(1, open.index, ticks.index);
    open = open ? undefined : ticks;
  }
  return inside;
}
