import type { EntryKind } from "../catalog/catalog.js";
import { lettersOf } from "../catalog/letters.js";
import { SCRIPT_EXTENSION } from "./forms.js";
import { isLink, type Span } from "./spans.js";

const Match = { whole: 0, prefix: 1, substring: 2, scattered: 3 } as const;

/** The text without case, accents or the difference between `-` and `_`. */
export function fold(text: string): string {
  // `replaceAll` would leave a string in pieces, which is slower to match.
  return /^[ -~]*$/.test(text)
    ? text.toLowerCase().replace(/-/g, "_")
    : String.fromCharCode(...lettersOf(text).letters);
}

export interface Child {
  readonly name: string;
  readonly folded: string;
  readonly kind: EntryKind;
}

export function childNamed(name: string, kind: EntryKind): Child {
  return { name, folded: fold(name), kind };
}

/**
 * The best `most` children of one directory that match `typed`: the name itself, then prefixes,
 * substrings and scattered letters. Within each, dotfiles go last and the rest in the order of their
 * names. Files that do not suit the place follow all others.
 */
export function matchingChildren(
  children: readonly Child[],
  typed: string,
  suits: (name: string) => boolean,
  most: number,
): Child[] {
  const query = fold(typed);
  type Ranked = { child: Child; rank: number };
  const compare = (rank: number, folded: string, other: Ranked): number =>
    rank - other.rank || (folded < other.child.folded ? -1 : +(folded > other.child.folded));
  let best: Ranked[] = [];
  let worst: Ranked | undefined;
  const trim = (): void => {
    best = best.sort((a, b) => compare(a.rank, a.child.folded, b)).slice(0, most);
    worst = best.at(most - 1);
  };
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    const { name, folded, kind } = child;
    // Once the page is full of names that begin so, no other can get onto it.
    const needsPrefix = worst !== undefined && worst.rank < 4 * Match.substring;
    const match =
      prefixMatchOf(folded, query) ?? (needsPrefix ? undefined : matchOf(folded, query));
    if (match === undefined || (worst && compare(4 * match, folded, worst) >= 0)) continue;
    const isRespelled = match <= Match.prefix && !name.startsWith(typed);
    const rank = 4 * match + 2 * +isRespelled + +folded.startsWith(".");
    if (worst && compare(rank, folded, worst) >= 0) continue;
    const isUnsuited = kind === "file" && name !== typed && !suits(name);
    if (best.push({ child, rank: rank + 16 * +isUnsuited }) >= 4 * most) trim();
  }
  trim();
  return best.map(({ child }) => child);
}

/** What an editor leaves beside a file, unless the user is typing just that: `#a#`, `.#a`, `a~`. */
export function isDropping(name: string, typed: string): boolean {
  if (name.endsWith("~")) return !typed.endsWith("~");
  if (/^\..+\.sw[a-p]$/.test(name)) return !typed.includes(".sw");
  return /^#.*#$|^\.#/.test(name) && !typed.includes("#");
}

/** It meets each name of a crowded directory, where the methods of strings take far longer. */
function prefixMatchOf(name: string, query: string): number | undefined {
  const { length } = query;
  if (name.length < length) return undefined;
  for (let at = length - 1; at >= 0; at--) {
    if (name.charCodeAt(at) !== query.charCodeAt(at)) return undefined;
  }
  const isWhole =
    name.length === length || (name[length] === "." && !name.includes(".", length + 1));
  return isWhole && length > 0 ? Match.whole : Match.prefix;
}

/** Of a name that does not begin with the query. */
function matchOf(name: string, query: string): number | undefined {
  let found = 0;
  for (let at = 0; at < name.length && found < query.length; at++) {
    if (name.charCodeAt(at) === query.charCodeAt(found)) found++;
  }
  if (found < query.length) return undefined;
  return name.includes(query) ? Match.substring : Match.scattered;
}

/** What comes before a link's destination, and the names that suit it. */
const EXPECTATIONS: readonly (readonly [lead: RegExp, names: RegExp])[] = [
  [
    /!\[[^[\]]*\]\( *<?$|<(?:img|image)\b[^<>]*$|(?:image|figure):: +$|\\includegraphics[^{}]*\{$/,
    /\.(?:a?png|jpe?g|gif|svg|webp|avif|bmp|ico|pdf|eps)$/i,
  ],
  [/include:: +$/, /(?<!\.png|\.jpg|\.gif|\.pdf)$/],
  [/<script\b[^<>]*$/, SCRIPT_EXTENSION],
  [/@import *url\(["']?$|rel=["']?stylesheet[^<>]*$/, /\.(?:s?css|sass|less)$/],
];

/** The names that suit a path after `lead`. Undefined where any name does. */
export function expectedNames({ form, context }: Span, lead: string): RegExp | undefined {
  if (form.expected) return form.expected;
  return isLink(context) ? EXPECTATIONS.find(([before]) => before.test(lead))?.[1] : undefined;
}

export function beginsWith(name: string, typed: string): boolean {
  return fold(name).startsWith(fold(typed));
}

/** Shorter than this, a name is too weak a sign for its directories to be abbreviated. */
const TELLING_NAME = 3;
/** As in `.github`, `[id]` and `(shop)`. */
const LEADING_MARKS = /^[.[(_@]+/;

/**
 * Whether each directory in `typed` begins a segment of `path`. It keeps `prom/giti`, and drops
 * what scattered letters would find for `and/or`, `application/json` or the route `/api/users`.
 */
export function fitsTypedDirectories(path: string, typed: string): boolean {
  if (!typed.includes("/")) return true;
  const directories = fold(typed).split("/");
  const mayAbbreviate = (directories.pop() ?? "").length >= TELLING_NAME;
  const segments = fold(path).split("/");
  const fits = (segment: string, directory: string): boolean =>
    mayAbbreviate
      ? segment.replace(LEADING_MARKS, "").startsWith(directory.replace(LEADING_MARKS, ""))
      : segment === directory;
  return directories.every((directory) => segments.some((segment) => fits(segment, directory)));
}
