import { lettersOf } from "../catalog/letters.js";
import { ASSET_EXTENSION, SCRIPT_EXTENSION } from "./imports.js";
import { type Context, isLink } from "./spans.js";

const Match = { whole: 0, prefix: 1, substring: 2, scattered: 3 } as const;

/** The text without case, accents or the difference between `-` and `_`. */
function fold(text: string): string {
  return /^[ -~]*$/.test(text)
    ? text.toLowerCase().replaceAll("-", "_")
    : String.fromCharCode(...lettersOf(text).letters);
}

/**
 * The children of one directory that match `typed`: the name itself, then prefixes, substrings and
 * scattered letters. Within each, dotfiles go last and the rest in the order of their names.
 */
export function matchingChildren<Child extends { readonly name: string }>(
  children: readonly Child[],
  typed: string,
): Child[] {
  const query = fold(typed);
  const matches: { child: Child; name: string; rank: number }[] = [];
  for (const child of children) {
    const name = fold(child.name);
    const match = matchOf(name, query);
    if (match === undefined) continue;
    const isRespelled = match <= Match.prefix && !child.name.startsWith(typed);
    matches.push({ child, name, rank: 4 * match + 2 * +isRespelled + +name.startsWith(".") });
  }
  return matches
    .sort((a, b) => a.rank - b.rank || (a.name < b.name ? -1 : +(a.name > b.name)))
    .map(({ child }) => child);
}

function matchOf(name: string, query: string): number | undefined {
  if (name.startsWith(query)) {
    const isWhole = query !== "" && (name === query || name.lastIndexOf(".") === query.length);
    return isWhole ? Match.whole : Match.prefix;
  }
  if (name.includes(query)) return Match.substring;
  let next = 0;
  for (const letter of query) {
    next = name.indexOf(letter, next) + 1;
    if (next === 0) return undefined;
  }
  return Match.scattered;
}

const MODULE = new RegExp(`${SCRIPT_EXTENSION.source}|${ASSET_EXTENSION.source}`);
/** What comes before a link's destination, and the names that suit it. */
const EXPECTATIONS: readonly (readonly [lead: RegExp, names: RegExp])[] = [
  [
    /!\[[^[\]]*\]\( *<?$|<img\b[^<>]*$|(?:image|figure):: +$|\\includegraphics[^{}]*\{$/,
    /\.(?:a?png|jpe?g|gif|svg|webp|avif|bmp|ico|pdf|eps)$/i,
  ],
  [/<script\b[^<>]*$/, SCRIPT_EXTENSION],
  [/@(?:import|use|forward) *(?:url\()?["']?$/, /\.(?:s?css|sass|less)$/],
  [/(?:#\s*(?:include|import)|\/include\/)\s*"$/, /\.(?:h|hh|hpp|hxx|cuh|inc|inl|def|dtsi)$/],
];

/** The names that suit a path after `lead`. Undefined where any name does. */
export function expectedNames(context: Context, lead: string): RegExp | undefined {
  if (context === "import") return MODULE;
  return isLink(context) ? EXPECTATIONS.find(([before]) => before.test(lead))?.[1] : undefined;
}

export function beginsWith(name: string, typed: string): boolean {
  return fold(name).startsWith(fold(typed));
}

/** Those that pass the test, and then the others, each in their order. */
export function favouring<Item>(items: readonly Item[], test: (item: Item) => boolean): Item[] {
  return [...items.filter(test), ...items.filter((item) => !test(item))];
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
