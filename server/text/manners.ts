// How a path is written, and both ways between a path and a file. Absolute paths have forward slashes.
import { basename, isAbsolute, join, relative } from "node:path";
import { withSlashes } from "../paths/native.js";
import { abbreviate, type Alias, expandAlias } from "./aliases.js";
import type { EndingRule, Form } from "./forms.js";

/** Where a path begins. */
export interface Start {
  readonly origin:
    | "document"
    /** The document's own path as a directory, which is where a site with tidy URLs serves it. */
    | "page"
    | "root"
    | "alias"
    /** A directory that usually has this role, such as `public` or `include`. */
    | "custom"
    /** Only other references speak for it. */
    | "learned"
    | "absolute";
  /** What stands for `base` in the text: nothing, `./`, `/`, `@/`, `$HOME/`. */
  readonly prefix: string;
  readonly base: string;
  /** With one target. It stands in for `prefix` and `base`, as it may supply an end too. */
  readonly alias?: Alias;
}

export type Ending =
  /** `a.md` */
  | "whole"
  /** `a`, for `a.md` or `a/index.md` */
  | "bare"
  /** `a/index` */
  | "index"
  /** `a/` */
  | "slash"
  /** The name of what is built from the file: `a.html` for `a.md`, `a.js` for `a.ts` */
  | "built";

export interface Manner {
  readonly start: Start;
  readonly ending: Ending;
}

export const DOT_SEGMENT = /^\.\.?(?:\/|$)/;
export const CLIMBS = /^\.\.(?:\/|$)/;
export const INDEX_NAME = /(?:^|\/)(?:_?index|README)(?:\.[^/]+)?$/;
/** `$top/`, `${top}/`, `$(top)/`, `${{ a.b }}/`, `{{ a.b }}/`, `<rootDir>/` */
const VARIABLE = /^(?:\$\w+|\$\{[\w.]+\}|\$\(\w+\)|\$?\{\{[^{}/]{1,40}\}\}|<rootDir>)\//;
/** `@/`, `~/`, `#lib/` */
const MARKED = /^[@~#][\w@-]*\//;

/** What to fall back on when a file cannot be named with an ending. */
const LONGER: Readonly<Record<Ending, readonly Ending[]>> = {
  whole: ["whole", "built"],
  bare: ["bare", "index", "built", "whole"],
  index: ["index", "built", "whole"],
  slash: ["slash", "built", "whole"],
  built: ["built", "whole"],
};

export function variableOf(path: string): string | undefined {
  return VARIABLE.exec(path)?.[0];
}

/** How a path opens: `./` for either kind of dots, `/`, a variable, a marked name, or with nothing. */
export function openingOf(path: string): string {
  if (DOT_SEGMENT.test(path)) return "./";
  return path.startsWith("/") ? "/" : (variableOf(path) ?? MARKED.exec(path)?.[0] ?? "");
}

/** Equal for two starts that are one convention, though they be in two documents. */
export function keyOf({ origin, prefix, base }: Start): string {
  return origin === "document" || origin === "page" ? origin : `${prefix}\0${base}`;
}

/** The absolute path to which `path` leads, its ending as written. */
export function follow(path: string, { origin, prefix, base, alias }: Start): string | undefined {
  if (origin === "absolute") return withSlashes(join(path));
  if (alias) {
    const expanded = expandAlias(path, alias);
    return expanded === undefined ? undefined : withSlashes(join(expanded));
  }
  if (prefix !== "./" && !path.startsWith(prefix)) return undefined;
  const rest = prefix === "./" ? path : path.slice(prefix.length);
  // `..` is a directory, and never short for a file beside it.
  return withSlashes(join(base, /(?:^|\/)\.\.?$|^$/.test(rest) ? `./${rest}/` : rest));
}

/** The inverse of `follow`. Undefined when the start does not lead there. */
export function spell(target: string, { origin, prefix, base, alias }: Start): string | undefined {
  if (origin === "absolute") return target;
  if (alias) return abbreviate(target, alias);
  const way = withSlashes(relative(base, target));
  // It lies on another drive.
  if (isAbsolute(way)) return origin === "document" ? target : undefined;
  const slash = target.endsWith("/") ? "/" : "";
  const isRelative = origin === "document" || origin === "page";
  if (CLIMBS.test(way)) {
    return isRelative || (origin === "root" && prefix === "") ? way + slash : undefined;
  }
  if (way === "") return prefix === "" || prefix === "./" ? `.${slash}` : prefix;
  // No escape keeps a program from taking `-r` for an option.
  return (prefix === "" && /^[~-]/.test(way) ? "./" : prefix) + way + slash;
}

/** The files that a path with any of the form's endings may name, likeliest first. */
export function* filesNamedBy(path: string, form: Form): Generator<[file: string, ending: Ending]> {
  for (const rule of form.endings) {
    const [written, actual, isPartial] = rule;
    if (!path.endsWith(written) || (written === "" && path.endsWith("/"))) continue;
    const stem = path.slice(0, path.length - written.length);
    yield [(isPartial ? stem.replace(/[^/]*$/, "_$&") : stem) + actual, endingOf(rule, stem)];
  }
}

/**
 * The paths that may name `file`: with `ending`, and then with longer ones.
 *
 * `/p/ui/index.ts`, "bare" → `/p/ui`, `/p/ui/index`, `/p/ui/index.js`, …
 */
export function* pathsNaming(file: string, ending: Ending, form: Form): Generator<string> {
  const isDeclaration = /\.d\.[cm]?ts$/.test(file) && form.isImport;
  const rules = form.endings
    .filter(([, actual, isPartial]) => file.endsWith(actual) && (!isPartial || isPartialFile(file)))
    .sort((a, b) => b[1].length - a[1].length);
  for (const wanted of isDeclaration && ending === "whole" ? LONGER.built : LONGER[ending]) {
    for (const rule of rules) {
      const [written, actual, isPartial] = rule;
      const stem = file.slice(0, file.length - actual.length);
      const own = endingOf(rule, stem);
      const keepsName = wanted === "index" && own === "bare" && !actual.startsWith("/");
      if ((own !== wanted && !keepsName) || stem.endsWith("/")) continue;
      yield (isPartial ? stem.replace(/\/_([^/]*)$/, "/$1") : stem) + written;
    }
  }
}

function isPartialFile(file: string): boolean {
  return basename(file).startsWith("_");
}

function endingOf([written, actual]: EndingRule, stem: string): Ending {
  if (actual === "") return "whole";
  if (written === "") return stem.endsWith("/index") ? "index" : "bare";
  return written === "/" ? "slash" : "built";
}
