import { lettersOf } from "../../catalog/letters.js";
import { JOIN_WORDS, JUMP_INSIDE_WORD, REVERSE_ORDER, SHADOWED_SYNTAX } from "../costs.js";
import { type Filter, globFilter, nameContainsFilter, textFilter } from "./filters.js";
import { type Position, splitPosition } from "./position.js";
import { qualifiedNameReadings } from "./qualified-names.js";
import { EMPTY_READING, type Reading } from "./reading.js";

/** `full` is the whole query language; `plain` has no operators, globs or positions. */
export type Syntax = "full" | "plain" | "nameContains";

/** Where a query's path begins: anywhere, at a root, or some directories above the current file. */
export type Origin = "anywhere" | "root" | { readonly up: number };

/** What the parser must know of the project, since a real name wins over syntax. */
export interface Vocabulary {
  readonly separator: string;
  someNameContains(text: string): boolean;
  isTopLevelDirectory(name: string): boolean;
}

export interface Query {
  readonly typed: string;
  readonly origin: Origin;
  /** The spellings to try in turn as an exact path or label, the most literal first. */
  readonly exactTexts: readonly string[];
  /** The most direct reading, which is the one in which a slip is looked for. */
  readonly main: Reading;
  readonly others: readonly Reading[];
  /** Where those match nothing well, these are tried in turn until one finds something. */
  readonly guesses: readonly Reading[];
  readonly position?: Position;
}

export function parseQuery(typed: string, syntax: Syntax, vocabulary: Vocabulary): Query {
  if (syntax === "nameContains") {
    const main = { ...readingOf([typed], false), filters: [nameContainsFilter(typed)] };
    return { typed, origin: "anywhere", exactTexts: [typed], main, others: [], guesses: [] };
  }
  const { origin, rest: literal } = splitOrigin(typed.trim());
  const { path, position } = syntax === "full" ? splitPosition(literal) : { path: literal };
  const slashed = path.replaceAll("\\", "/");
  const exactTexts = [
    ...new Set([origin === "anywhere" ? typed : literal, literal, path, slashed]),
  ];
  const words = splitWords(slashed, vocabulary.separator);
  const main = readWords(words, origin, syntax, vocabulary);
  const others = otherReadings(main, words, vocabulary.separator);

  const asTyped = readingOf([literal], origin === "root");
  const hasSyntax =
    main.filters.length > 0 || main.terms.length > 1 || main.terms[0] !== asTyped.terms[0];
  const isRealName =
    hasSyntax && literal.split("/").every((name) => vocabulary.someNameContains(name));
  const guesses = syntax === "full" && origin === "anywhere" ? qualifiedNameReadings(path) : [];
  if (!isRealName) return { typed, origin, exactTexts, main, others, guesses, position };
  const shadowed = [main, ...others].map((reading) => ({
    ...reading,
    penalty: reading.penalty + SHADOWED_SYNTAX,
  }));
  return { typed, origin, exactTexts, main: asTyped, others: shadowed, guesses };
}

function splitOrigin(text: string): { origin: Origin; rest: string } {
  const prefix = /^(?:\.{0,2}[/\\])*/.exec(text)?.[0] ?? "";
  const rest = text.slice(prefix.length);
  if (prefix === "") return { origin: "anywhere", rest };
  if (!prefix.startsWith(".")) return { origin: "root", rest };
  return { origin: { up: prefix.split("..").length - 1 }, rest };
}

/** A separator such as ` < ` holds its label together, spaces and all. */
function splitWords(text: string, separator: string): string[] {
  const core = separator.trim();
  const joined = core === "" || core === separator ? text : text.replaceAll(separator, core);
  const words = joined.split(/\s+/).filter((word) => word !== "");
  // A word may stand for a directory and for the name. More copies would only add work.
  return words.filter((word, at) => at === words.indexOf(word) || at === words.lastIndexOf(word));
}

function readWords(
  words: readonly string[],
  origin: Origin,
  syntax: Syntax,
  vocabulary: Vocabulary,
): Reading {
  const terms: string[] = [];
  const filters: Filter[] = [];
  let anchored = false;
  for (const [index, word] of words.entries()) {
    const atOrigin = index === 0 && origin !== "anywhere";
    const { negated, exact, atStart, atEnd, body } = splitOperators(word, syntax);
    if (body === "") continue;
    if (syntax === "full" && !exact && body.includes("*")) {
      filters.push(globFilter(body, atOrigin || beginsAtTheTop(body, vocabulary), negated));
    } else if (negated || exact || atStart || atEnd) {
      filters.push(textFilter(body, { atStart, atEnd }, negated));
      if (!negated) terms.push(body);
    } else {
      anchored ||= atOrigin && origin === "root";
      terms.push(splitLabel(body, vocabulary.separator).reverse().join("/"));
    }
  }
  return { ...readingOf(terms, anchored), filters };
}

interface Operators {
  readonly negated: boolean;
  readonly exact: boolean;
  readonly atStart: boolean;
  readonly atEnd: boolean;
  readonly body: string;
}

function splitOperators(word: string, syntax: Syntax): Operators {
  const match = syntax === "full" ? /^(!?)(['^]?)(.*?)(\$?)$/s.exec(word) : null;
  const [, not, start, body, end] = match ?? ["", "", "", word, ""];
  return {
    negated: not !== "",
    exact: start === "'",
    atStart: start === "^",
    atEnd: end !== "",
    body,
  };
}

/** `src/*.ts` is the top `src` where there is one; `sched/*.c` is otherwise any `sched`. */
function beginsAtTheTop(glob: string, vocabulary: Vocabulary): boolean {
  const [first, ...rest] = glob.split("/");
  if (rest.length === 0) return false;
  return first === "" || first.includes("*") || vocabulary.isTopLevelDirectory(first);
}

/** `page.tsx..[...rest]` → `page.tsx` and `[...rest]`: nothing in brackets separates. */
function splitLabel(word: string, separator: string): string[] {
  const core = separator.trim();
  if (core === "" || core === "/" || !word.includes(core)) return [word];
  const pieces = [""];
  let inBrackets = false;
  for (let at = 0; at < word.length; at++) {
    if (!inBrackets && word.startsWith(core, at)) {
      pieces.push("");
      at += core.length - 1;
    } else {
      inBrackets = word[at] === "[" || (inBrackets && word[at] !== "]");
      pieces[pieces.length - 1] += word[at];
    }
  }
  return pieces.filter((piece) => piece !== "");
}

function otherReadings(main: Reading, words: readonly string[], separator: string): Reading[] {
  const readings: Reading[] = [];
  if (main.anchored) return readings;
  const isPath = (term: string): boolean => words.includes(term) && /\/./.test(term);
  if (main.terms.some(isPath)) {
    const reversed = main.terms.map((term) =>
      isPath(term) ? term.split("/").reverse().join("/") : term,
    );
    const { terms } = readingOf(reversed, false);
    readings.push({ ...main, terms, penalty: REVERSE_ORDER, ceiling: JUMP_INSIDE_WORD });
  }
  if (main.terms.length > 1 && !main.terms.some((term) => term.includes("/"))) {
    for (const joint of ["_", ""]) {
      const terms = [main.terms.join(joint)];
      readings.push({ ...main, terms, penalty: JOIN_WORDS, ceiling: JUMP_INSIDE_WORD });
    }
  }
  // A separator of one character, such as `.` or `-`, is as likely to be part of a name.
  const isAmbiguous = separator.length === 1 && words.some((word) => word.includes(separator));
  if (isAmbiguous && main.filters.length === 0) readings.push(readingOf(words, false));
  return readings;
}

/** Leaves out what cannot match: segments that are `.` or have no letters, and terms with none. */
function readingOf(texts: readonly string[], anchored: boolean): Reading {
  const terms = texts.flatMap((text) => {
    const parts = text.split("/");
    const kept = parts.filter(
      (part, index) => hasLetters(part) && (part !== "." || index === parts.length - 1),
    );
    return kept.length === 0 ? [] : [kept.join("/") + (text.endsWith("/") ? "/" : "")];
  });
  return { ...EMPTY_READING, terms, anchored };
}

function hasLetters(text: string): boolean {
  return /[ -~]/.test(text) || lettersOf(text).letters.length > 0;
}
