import { type BareWords, mayComplete } from "./bare-words.js";
import type { TextBuffer } from "./buffer.js";
import { isValueForFiles } from "./certainty.js";
import type { Form } from "./forms.js";
import { variableOf } from "./manners.js";
import { expectedNames } from "./name-matching.js";
import type { Language } from "./languages.js";
import type { Quoting } from "./quoting.js";
import { withBackslashes } from "./references.js";
import { type Context, emptySpanAt, isExplicit, isLink, type Span, spansIn } from "./spans.js";
import { type Line, lineAround } from "./lines.js";

/** What is being typed at the cursor, when it may become a path. */
export interface Token {
  readonly start: number;
  /** From `start` to the cursor, as it stands in the document. */
  readonly typed: string;
  /** `typed` without its escapes. */
  readonly path: string;
  readonly context: Context;
  readonly form: Form;
  readonly quoting: Quoting;
  /** `\` or `\\`, where that was typed for a slash. */
  readonly separator?: string;
  /** Nothing marks it as a path, so that only names which contain it are worth showing. */
  readonly isBareWord: boolean;
  /** The names that make sense here, where the syntax tells: images after `![x](`. */
  readonly expected: RegExp | undefined;
  /** What follows the cursor in the same string, link or word. */
  readonly rest: string;
  /** How much of `rest` is surely the end of the same path. */
  readonly tailLength: number;
  /** The text on either side of the path, which may hint at the file. */
  readonly before: string;
  readonly after: string;
}

export interface TokenOptions {
  /** The user asked for completion, rather than typing a trigger character. */
  readonly invoked: boolean;
  /** With `asked`, the user has pressed a key for a path, so any word is the start of one. */
  readonly bareWords: BareWords | "asked";
  /** Of labels: `giti..prom` is no bare word. */
  readonly separator: string;
  /** Whether the path begins with an alias from the settings. */
  isAliased(path: string): boolean;
  /** Whether the items before and after this line of a list name files. */
  isAmongPaths(line: Line): boolean;
}

const HINTS = { before: 400, after: 300 };
/** `.\src`, `..\src` and `C:\src`. Elsewhere a backslash is more likely an escape. */
const WINDOWS_START = /^(?:\.\.?|[a-z]:)\\/i;

/** An item of a list, or one with a title or a path for its key: `- Home: `, `old.md: `. */
const ITEM_START = /^\s*(?:- +)?(?:["']?(?:\p{Lu}[^:]*|[^\s:]+\.\w+["']?): +)?["']?$/u;
const PATH_LETTERS = /^[\p{L}\p{N}\p{M}_./~@+%-]*/u;

/** The readings of the text at the cursor, likeliest first. None where completion stays quiet. */
export function tokensAt(
  text: TextBuffer,
  offset: number,
  language: Language,
  options: TokenOptions,
): Token[] {
  const around = lineAround(text, offset, language);
  const line = around.text;
  const cursor = offset - around.start;
  const spans = spansIn(around).filter(({ start, end }) => start <= cursor && cursor <= end);
  const explicit = spans.find(isExplicit);
  if (spans.length === 0 && /^[\s([{=,]?$/.test(line.charAt(cursor - 1))) {
    spans.push(emptySpanAt(around, cursor));
  }
  return (explicit ? [explicit] : spans).flatMap((span) => {
    const typed = line.slice(span.start, cursor);
    const windows = WINDOWS_START.test(typed) ? withBackslashes(typed, span, around) : undefined;
    const path = windows?.path ?? span.quoting.read(typed);
    const isAwaited = isAwaitedName(path, span, around, options);
    const shape = isAwaited ? "word" : shapeOf(path, span, line, options);
    if (shape === "none" || (explicit && span.trailer?.test(typed))) return [];
    const isBareWord = shape === "word";
    const rest = restOf(line, cursor, span);
    // The first word of `"use strict"` is not alone in its string.
    if (isBareWord && span.closed && span.context === "string" && /\s/.test(rest.rest)) return [];
    const { context, form, quoting } = span;
    const start = around.start + span.start;
    const lead = line.slice(Math.max(0, span.start - 256), span.start);
    const end = offset + rest.tailLength;
    return {
      ...{ start, typed, path, context, form, quoting, separator: windows?.separator },
      ...{ isBareWord, expected: expectedNames(span, lead), ...rest },
      before: text.slice(start - HINTS.before, start),
      after: text.slice(end, end + HINTS.after),
    };
  });
}

/** `"main": "ind`, or `- setu` in a list of pages. */
function isAwaitedName(path: string, span: Span, line: Line, options: TokenOptions): boolean {
  const { bareWords } = options;
  if (bareWords === "never" || bareWords === "asked" || !/^[\p{L}\p{N}_+][^/\s]+$/u.test(path)) {
    return false;
  }
  if (span.context !== "string" || span.inComment || isLabel(path, options.separator)) return false;
  if (!line.language.hasKeys || line.isSample) return false;
  const isItem = ITEM_START.test(line.text.slice(0, span.start));
  return (
    isValueForFiles(line, span.start) || (isItem && path.length > 2 && options.isAmongPaths(line))
  );
}

/**
 * How much of the text after the cursor `inserted` replaces. A directory replaces one segment, so
 * that `./ut|/a.ts` keeps its `a.ts`. Past a space, only what would be doubled goes.
 */
export function replacedLength({ rest, tailLength }: Token, inserted: string): number {
  const slash = inserted.endsWith("/") ? rest.indexOf("/") : -1;
  if (slash !== -1 && slash < tailLength) return slash + 1;
  for (let length = Math.min(rest.length, inserted.length); length > tailLength; length--) {
    const endsWord = length === rest.length || rest[length] === " " || rest[length - 1] === "/";
    if (endsWord && inserted.endsWith(rest.slice(0, length))) return length;
  }
  return tailLength;
}

function shapeOf(
  path: string,
  span: Span,
  line: string,
  options: TokenOptions,
): "path" | "word" | "none" {
  const { context } = span;
  const { bareWords } = options;
  const whole = line.slice(span.start, span.end);
  if (/^\/\/|:\/\//.test(path) || /^[a-z]+:\/\//i.test(whole)) return "none";
  // The dot is a trigger, and these are on their way to a slash.
  if (/^\.$|(?:^|\/)\.\.$/.test(path)) return "none";
  if (isLink(context)) return /^[a-z][\w+.-]+:/i.test(path) ? "none" : "path";
  // To a server, a key that asks looks like the typing of a quote or a comma.
  const isShy = (bareWords === "names" || bareWords === "never") && context !== "import";
  if (path === "") return options.invoked && !isShy && span.start === span.end ? "path" : "none";
  // Only the aliases tell a package's name from a path.
  if (context === "import") return "path";
  if (bareWords === "asked") return "path";
  // A full stop after a whole path: accepting an item by accident would eat it.
  if (/\w\.\w+\.$/.test(path) && !isQuoted(span, line)) return "none";
  // `a ./ b` divides element by element.
  if (context === "code" && path === "./") return "none";
  if (/^(?:\.\.?|~)\//.test(path) || options.isAliased(path)) return "path";
  if (variableOf(path) !== undefined) return context === "code" ? "none" : "path";
  // A route is far more common than a directory at the top of the disk.
  const isArgument = context === "string" && !isQuoted(span, line) && /^\/\w\w/.test(path);
  if (isShy && /^\/[^/]*$/.test(path) && !isArgument) return "none";
  if (path === "/") return isLoneSlashAPath(span, line) ? "path" : "none";

  // A tag, or a header that the compiler finds in its own way.
  if (line[span.start - 1] === "<" && context !== "string") return "none";
  if (context === "code") {
    const isMember = /[./]/.test(path) || /[>:]/.test(line.charAt(span.start - 1));
    return !isMember && mayComplete(path, context, bareWords) ? "word" : "none";
  }
  if (path.includes("/") || isLabel(path, options.separator)) {
    return /\p{L}/u.test(path) ? "path" : "none";
  }
  if (!mayComplete(path, context, bareWords)) return "none";
  // Outside quotes, a final dot ends a sentence or begins a member.
  return path.endsWith(".") && !isQuoted(span, line) ? "none" : "word";
}

function isQuoted({ start, context }: Span, line: string): boolean {
  return context === "string" && /["'`]/.test(line.charAt(start - 1));
}

/** `"/` and `ls /` begin a path, and `a / b` divides. */
function isLoneSlashAPath(span: Span, line: string): boolean {
  return (
    isQuoted(span, line) || (span.context === "string" && !/^\s+\S/.test(line.slice(span.end)))
  );
}

/** `giti..prom`, but not `wait...` */
function isLabel(text: string, separator: string): boolean {
  const [name, parent] = text.split(separator);
  return separator !== "" && name !== "" && parent !== undefined && /[^.]/.test(parent);
}

function restOf(line: string, cursor: number, span: Span): Pick<Token, "rest" | "tailLength"> {
  // A heading, a position or a full stop after the path stays where it is.
  const whole = line.slice(span.start, span.end);
  const path = whole.replace(span.trailer ?? /$/, "").replace(/(?::\d+){1,2}$|#L\d+$/, "");
  const rest = path.slice(cursor - span.start);
  const isAllPath = span.closed && (isLink(span.context) || !/[\s${:,;*|]/.test(rest));
  return { rest, tailLength: isAllPath ? rest.length : (PATH_LETTERS.exec(rest)?.[0].length ?? 0) };
}
