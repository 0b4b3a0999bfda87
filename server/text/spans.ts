import { FILE, type Form, MENTION, MODULE } from "./forms.js";
import type { Language } from "./languages.js";
import { COMMENT_WORD, type Quoting, YAML_SCALAR } from "./quoting.js";
import type { Line } from "./lines.js";

/** Where a piece of text stands, from the surest place for a path to the least sure. */
export type Context =
  /** A link in which `/` is the project's root: Markdown's, HTML's, CSS's. */
  | "url"
  /** Any other syntax that names a file: Org's links, C's includes. */
  | "link"
  | "import"
  /** A whole string, a shell argument or a YAML value. */
  | "string"
  | "prose"
  /** A key, or a word in a comment, in a longer string or in a configuration file. */
  | "word"
  | "code";

/** A stretch of a line that may hold a path. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly context: Context;
  readonly form: Form;
  readonly quoting: Quoting;
  readonly inComment?: boolean;
  /** False when a closing quote or bracket is missing, so that `end` is only a bound. */
  readonly closed: boolean;
  /** What may follow the path within the span, as `#heading` does in a URL. */
  readonly trailer?: RegExp;
}

const LETTER = String.raw`[\p{L}\p{N}\p{M}\p{Extended_Pictographic}_.~@+%$#\\-]`;
const URL = String.raw`[a-zA-Z][\w+.-]{0,30}://[^\s"'\x60<>)\]]*`;
/** Brackets belong to a word in `app/[id]/page.tsx` and `main.c(12,4)`, but not in `open(./a)`. */
const BRACKETS = String.raw`(?<=/)[([]{1,2}[\w.=-]+[)\]]{1,2}|\(\d+(?:,\d+)?\)`;
/** `D:\top.c` and `${top}/a` */
const WORD_START = String.raw`[a-zA-Z]:(?=[\\/][^\s/])|\$\{[\w.]{1,40}\}(?=/)|<rootDir>(?=/)`;
const WORD = new RegExp(`${URL}|(?:${WORD_START})?(?:${LETTER}|/|:(?=\\d)|${BRACKETS})+`, "gu");
/** `$(top)/a` and `${{ github.workspace }}/a` */
const SHELL_START = String.raw`(?:\$\(\w{1,40}\)|\$\{\{[^{}/]{1,40}\}\})(?=/)`;
const SHELL_WORDS = new RegExp(
  String.raw`${URL}|(?!!)(?:${SHELL_START})?(?:[^\s"'\x60;&|<>()=\\]|\\.)+`,
  "g",
);
/** A full stop, or what follows an extension in `a.md#top`, `a.py::test` and `a.conf:/mount`. */
const AFTER_PATH = /(?<=[^./])\.+$|(?:#(?!L\d)|:(?!\d))(?<=\.\w+.).*/;
/** Scripts that put no space between a path and the words around it. */
const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}\p{scx=Thai}`;
const HAS_UNSPACED = new RegExp(`[${UNSPACED}]`, "u");
const SPACED_RUNS = new RegExp(`[^${UNSPACED}]+`, "gu");

const COMMAND_START =
  /(?:^\$?|[;&|(`{!]|(?<!\S)(?:if|elif|then|else|while|until|do|for|function|sudo|exec|export|local))\s*$/;
/** What makes the string after it a keyword, a class or a separator rather than a file. */
const KEYWORD_START =
  /(?:[=!]==? *|\bcase +|(?<!\S)(?:class|className|id|type|role|rel)=|\.(?:r?split|replace(?:All)?|(?:starts|ends)_?with|(?:last)?indexOf|[lr]?strip)\()$/i;
/** After it, a string that begins with a slash is the end of a path whose start is unknown. */
const CONCATENATION = /(?:\+|\s\.\.?)\s*$/;
const IMPORT_START =
  /(?:(?<![\w.$])(?:from|import)|\b(?:import|require|require\.resolve|import\.meta\.resolve|(?:jest|vi)\.(?:mock|doMock|requireActual|importActual))\s*\()\s*$/;
/** What makes the string after it a path from the script's own directory. */
const FROM_SCRIPT = /(?:\bnew URL\(|(?:__dirname|import\.meta\.dirname),)\s*$/;
/** How far back what introduces a string or a word is looked for. */
const LEAD = 64;

const YAML_VALUE =
  /^\s*(?:(?:- +)*(?:[\p{L}\p{N}_.$/][^:#"'[{]{0,60}|"[^"]*"|'[^']*'): +|(?:- +)+)(?=([^\s"'[{|>&*!#]|$))/u;
const YAML_FLOW = /^\s*(?:- +)*(?:[\w.$/-]+: +)?[[{]/;
const YAML_FLOW_ITEMS = /[^\s,[\]{}:#]+(?:(?: +|:)[^\s,[\]{}:#]+)*/g;

/**
 * The spans of one line. Where two overlap, the likelier reading comes first: a string before the
 * words in it.
 */
export function spansIn(whole: Line): Span[] {
  const { text: line, language, above } = whole;
  const spans = linksIn(whole);
  if (language.body === "yaml") spans.push(...yamlValueIn(line));
  // A continued block comment is known only by its star.
  let inComment = language.comments.includes("/*") && /^\s*\*(?:\s|$)/.test(line);
  const namesPackage = language.packages?.test(line) ?? false;
  let bareStart = 0;
  const addBareWords = (end: number): void => {
    for (const word of bareWordsIn(line, bareStart, end, language, inComment)) spans.push(word);
  };

  const marks = /\\.|["'`]|\/[/*]|\*[/)]|\(\*|<!--|--|[#;%]/g;
  for (let mark = marks.exec(line); mark; mark = marks.exec(line)) {
    const { 0: text, index } = mark;
    if (inComment ? text.startsWith("*") : beginsComment(line, index, text, language)) {
      addBareWords(index);
      inComment = !inComment;
      bareStart = marks.lastIndex;
    }
    const string = stringAt(line, index, text, language, above);
    if (!string) continue;
    addBareWords(index);
    marks.lastIndex = bareStart = string.end + 1;
    if (line[string.start] === "/" && CONCATENATION.test(leadOf(line, index))) continue;
    if (line[string.start] !== "." && namesPackage) continue;
    spans.push(inComment ? { ...string, inComment } : string);
    const context = language.body === "prose" ? "prose" : "word";
    for (const word of wordsIn(line, string.start, string.end, WORD, context, string.quoting)) {
      if (word.start === string.start && word.end === string.end) continue;
      spans.push(inComment ? { ...word, inComment } : word);
    }
  }
  addBareWords(line.length);
  return spans;
}

/** The links and imports among the spans, at less cost. */
export function explicitSpansIn(line: Line): Span[] {
  const { text, language, above } = line;
  const mayImport = language.imports && /from|import|require/.test(above.slice(-LEAD) + text);
  return mayImport ? spansIn(line).filter(isExplicit) : linksIn(line);
}

/** A link or an import allows no other reading of the text that it covers. */
export function isExplicit({ context }: { context: Context }): boolean {
  return isLink(context) || context === "import";
}

export function isLink(context: Context): boolean {
  return context === "url" || context === "link";
}

function leadOf(line: string, index: number): string {
  return line.slice(Math.max(0, index - LEAD), index);
}

function linksIn({ text: line, language, parent, above }: Line): Span[] {
  const spans: Span[] = [];
  for (const { pattern, closer, quoting, trailer, form, within, after } of language.links) {
    if (within?.test(parent) === false || after?.test(above.slice(-LEAD)) === false) continue;
    pattern.lastIndex = 0;
    for (let match = pattern.exec(line); match; match = pattern.exec(line)) {
      const [start, end] = match.indices?.findLast(Boolean) ?? [0, 0];
      const closed = closer.test(line.slice(end, end + LEAD));
      spans.push({
        start,
        end,
        context: form.isUrl ? "url" : "link",
        form,
        quoting,
        closed,
        trailer,
      });
    }
  }
  return spans;
}

function yamlValueIn(line: string): Span[] {
  const start = YAML_VALUE.exec(line)?.[0].length;
  if (start === undefined) return [];
  const end = start + line.slice(start).split(" #")[0].trimEnd().length;
  // In `- name:` it is a key.
  if (line[end - 1] === ":") return [];
  const value = { start, end, form: MENTION, quoting: YAML_SCALAR, closed: true };
  return [{ ...value, context: "string", trailer: AFTER_PATH }];
}

/** A marker inside a word is none: `https://host`, `src/*.c`, `main.c#L12`. */
function beginsComment(line: string, index: number, mark: string, language: Language): boolean {
  return language.comments.includes(mark) && /^[\s;,(){}>]?$/.test(line.charAt(index - 1));
}

/**
 * A quote that follows a word, a path or a closing bracket opens no string. That passes over
 * apostrophes, and finds the way back when `line` was cut from the middle of a string.
 */
function stringAt(
  line: string,
  index: number,
  quote: string,
  language: Language,
  above: string,
): Span | undefined {
  if (!language.strings[quote]) return undefined;
  // The words of a command are not quoted by the string that its output goes into.
  if (language.body === "shell" && line.startsWith('"$(', index)) return undefined;
  const lead = leadOf(line, index);
  const prefix = wordAtEnd(lead).toLowerCase();
  const isAfterKeyword = /^(?:from|import|return|case)$/.test(prefix) && language.body !== "prose";
  const quoting = language.strings[isAfterKeyword ? quote : prefix + quote];
  if (!quoting) return undefined;

  const start = index + 1;
  quoting.body.lastIndex = start;
  const end = quoting.body.test(line) ? quoting.body.lastIndex : start;
  const closed = line[end] === quote;
  const longLead = index < LEAD ? `${above.slice(-LEAD)}\n${lead}` : lead;
  if (language.imports && IMPORT_START.test(longLead)) {
    return {
      start,
      end,
      quoting,
      closed,
      context: "import",
      form: MODULE,
      trailer: /\?[a-z][\w=&.;-]*$/,
    };
  }
  const isKeyword =
    language.body !== "prose" && (line[end + 1] === ":" || KEYWORD_START.test(lead));
  const form = language.imports && line[start] !== "/" && FROM_SCRIPT.test(lead) ? FILE : MENTION;
  return {
    start,
    end,
    quoting,
    closed,
    context: isKeyword ? "word" : "string",
    form,
    trailer: AFTER_PATH,
  };
}

function wordAtEnd(text: string): string {
  let start = text.length;
  while (start > 0 && /[\p{L}\p{N}_@$#./)\]}'"`]/u.test(text[start - 1])) start--;
  // `return` in `}return"a"` is a word of its own.
  return text.slice(start).replace(/^.*[)}](?=\w)/, "");
}

function bareWordsIn(
  line: string,
  start: number,
  end: number,
  { body, bare }: Language,
  inComment: boolean,
): Span[] {
  if (inComment) {
    const words = wordsIn(line, start, end, WORD, "word", COMMENT_WORD);
    return words.map((word) => ({ ...word, inComment }));
  }
  if (body === "prose" || body === "code") return wordsIn(line, start, end, WORD, body, bare);
  if (body === "yaml" && YAML_FLOW.test(line)) {
    return wordsIn(line, start, end, YAML_FLOW_ITEMS, "string", YAML_SCALAR).map((item) =>
      line[item.end] === ":" ? { ...item, context: "word" } : item,
    );
  }
  const words = wordsIn(line, start, end, body === "config" ? WORD : SHELL_WORDS, "word", bare);
  if (body !== "shell") return words;
  return words.map((word) => {
    const isCommand = COMMAND_START.test(leadOf(line, word.start));
    return isCommand || line[word.start] === "-" ? word : { ...word, context: "string" };
  });
}

function wordsIn(
  line: string,
  from: number,
  to: number,
  pattern: RegExp,
  context: Context,
  quoting: Quoting,
): Span[] {
  const words: Span[] = [];
  const text = line.slice(from, to);
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const start = from + match.index;
    // A slash goes on from what is before it in `</div`, `${base}/a` and `"$HOME"/a`.
    if (line[start] === "/" && start > 0 && !/[\s=(,:[>!]/.test(line[start - 1])) {
      const isRedirection = pattern === SHELL_WORDS && line[start - 1] === "<";
      if (!isRedirection || match[0] === "/") continue;
    }
    const end = start + match[0].length;
    const word = { start, end, context, form: MENTION, quoting, closed: true, trailer: AFTER_PATH };
    words.push(word);
    if (pattern !== WORD || match[0].includes("://")) continue;
    for (const [index, length] of partsOf(match[0])) {
      words.push({ ...word, start: start + index, end: start + index + length });
    }
  }
  return words;
}

/** Where a path may lie within a word: inside `_emphasis_` and Org's `~code~`, and amid Chinese. */
function partsOf(word: string): [index: number, length: number][] {
  const marked = /^([_~]{1,2})(.+?)\1\.?$/.exec(word);
  if (marked) return [[marked[1].length, marked[2].length]];
  if (!HAS_UNSPACED.test(word)) return [];
  const runs = [...word.matchAll(SPACED_RUNS)].filter(([run]) => !run.startsWith("/"));
  return runs.map(({ 0: run, index }) => [index, run.length]);
}

/** How a path is written in column `at`, where no word is typed yet. */
export function emptySpanAt(line: Line, at: number): Span {
  // The spans of the line with a letter typed tell what the place is.
  const typed = { ...line, text: `${line.text.slice(0, at)}x` };
  const word = spansIn(typed).findLast(({ start }) => start === at);
  const { context = "word", form = MENTION, quoting = line.language.bare } = word ?? {};
  return { start: at, end: at, context, form, quoting, closed: true };
}
