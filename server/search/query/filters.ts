import { lettersOf } from "../../catalog/letters.js";

/** Letters and wildcards that must match one whole segment. */
type SegmentPattern = readonly number[];

export interface Pattern {
  /** `**` stands for any number of them. */
  readonly directories: readonly (SegmentPattern | "**")[];
  readonly name: SegmentPattern;
}

/** A condition on a path. Every operator of the query language comes down to globs. */
export interface Filter {
  /** One of them must match the whole path. */
  readonly patterns: readonly Pattern[];
  readonly negated: boolean;
}

export const ANY_LETTERS = -1;
export const ONE_LETTER = -2;
const MOST_ALTERNATIVES = 64;

export interface Anchors {
  readonly atStart: boolean;
  readonly atEnd: boolean;
}

/** The text must stand in the path as typed; at the start of the name or path, or at the end. */
export function textFilter(text: string, { atStart, atEnd }: Anchors, negated: boolean): Filter {
  const segments = text.split("/").map(literal);
  if (!atStart) segments[0].unshift(ANY_LETTERS);
  if (!atEnd) segments[segments.length - 1].push(ANY_LETTERS);
  const name = segments[segments.length - 1];
  const directories = [...(atStart ? [] : ["**" as const]), ...segments.slice(0, -1)];
  const patterns: Pattern[] = [
    { directories: atStart && segments.length === 1 ? ["**"] : directories, name },
  ];
  if (!atEnd) patterns.push({ directories: [...directories, name, "**"], name: [ANY_LETTERS] });
  return { patterns, negated };
}

export function nameContainsFilter(text: string): Filter {
  const name = [ANY_LETTERS, ...literal(text), ANY_LETTERS];
  return { patterns: [{ directories: ["**"], name }], negated: false };
}

/** `*`, `?`, `**` and `{a,b}` are special; brackets are not. */
export function globFilter(glob: string, anchored: boolean, negated: boolean): Filter {
  const patterns = expandBraces(glob).map((alternative): Pattern => {
    const parts = alternative.split("/").filter((part) => part !== "");
    if (parts.at(-1) === "**") parts.push("*");
    const name = wildcards(parts.pop() ?? "");
    const directories = parts.map((part) => (part === "**" ? part : wildcards(part)));
    return { directories: anchored ? directories : ["**", ...directories], name };
  });
  return { patterns, negated };
}

function literal(text: string): number[] {
  return [...lettersOf(text).letters];
}

function wildcards(text: string): number[] {
  return literal(text).map((letter) => {
    const character = String.fromCharCode(letter);
    return character === "*" ? ANY_LETTERS : character === "?" ? ONE_LETTER : letter;
  });
}

/** Braces that would give too many alternatives stay plain text. */
function expandBraces(glob: string): string[] {
  let alternatives = [""];
  for (const [index, part] of glob.split(/\{([^{},]*,[^{}]*)\}/).entries()) {
    const options = index % 2 === 0 ? [part] : part.split(",");
    if (alternatives.length * options.length > MOST_ALTERNATIVES) return [glob];
    alternatives = alternatives.flatMap((start) => options.map((option) => start + option));
  }
  return alternatives;
}
