// Whether a string or a word that happens to name a file is meant to. A link or an import always is.
import { namesFiles } from "./manifests.js";
import { standsOutInProse } from "./quoting.js";
import type { Line } from "./lines.js";
import { leadOf, type Reference } from "./references.js";

/** What is known of a mention beyond its line. The dear parts are asked for only when needed. */
export interface Circumstances {
  readonly isDirectory: boolean;
  /** The document is a manifest, a script or a configuration: a tool acts on its words. */
  readonly isForTool: boolean;
  /** It was found from where the document's paths start by rule, and not by trying further. */
  readonly isFromOwnStart: boolean;
  /** Only other mentions speak for its start. */
  readonly isFromLearned: boolean;
  /** No other file of the project has the name. */
  isOnlyOfName(): boolean;
  /** Most paths in the document name nothing here, as in a guide to making other projects. */
  isAboutOthers(): boolean;
}

/** "your `Gemfile`", "create a new `app.py`": it is the reader's file, or any of its kind. */
const ANY_SUCH =
  /\b(?:your|an?|any|each|every|no|their|its|new|called|named|like|e\.g\.,?|example,?|such as|create|(?:app|application|project|package|user)['’]s)(?: [a-z]+(?<!in|to|of|at|see))? [`"'*_+]*$/i;
/** "see `LICENSE`", "in the Makefile" */
const THIS_ONE = /\b(?:[Ss]ee|[Tt]he|[Oo]ur|[Ii]n|[Rr]ead|[Cc]heck) [`"'*_+]*$/;
/** Files that every project of a kind has, so that a mention is seldom of this one's. */
const COMMONPLACE =
  /^(?:\.[a-z._-]+$|(?:package(?:-lock)?|[jt]sconfig|composer)\.json$|(?:Cargo|pyproject)\.|setup\.(?:py|cfg)$|(?:index|main|app|config|conf|__init__)\.|Gemfile|Rakefile|\w+\.config\.)/;
/** It might be said with no file in mind. */
const WORDS = /^[\p{L} _-]+$/u;

export function isCommonplace(name: string): boolean {
  return COMMONPLACE.test(name);
}

export function isSureMention(reference: Reference, around: Circumstances): boolean {
  const { path, context, line, isSample, inComment } = reference;
  const hasDirectory = /[^./]\/[^/]/.test(path);
  const isPath = hasDirectory || /^(?:\.\.?|~)\/.*[^./]/.test(path) || path.startsWith("/");
  const isProse = inComment || line.language.body === "prose";
  if (!/[^./]/.test(path) || (path.startsWith("/") && around.isDirectory)) return false;
  // The head of a glob or a template is no whole path, and an interpreter is of no interest.
  const next = line.text.charAt(reference.linkEnd - line.start);
  if ((around.isDirectory && /[*?{$<]/.test(next)) || line.text.startsWith("#!")) return false;
  // A variable may have a file's name: `VERSION=1`.
  if (next === "=") return false;

  if (around.isForTool && !isProse && !isSample) {
    if (line.language.hasKeys && !around.isFromOwnStart && !isPath && isCommonplace(path))
      return false;
    if (isPath || path.endsWith("/")) return true;
    if (!around.isDirectory && (standsOutInProse(path) || !WORDS.test(path))) return true;
    return context === "string" && isValueForFiles(line, reference.start - line.start);
  }
  if (around.isFromLearned) return false;
  if (!isProse && !isSample) {
    if (around.isDirectory) return context === "string" && isPath;
    if (isPath) return true;
    return context === "string" && !WORDS.test(path) && isDistinctive(path, around);
  }
  const lead = leadOf(line, reference.start - line.start);
  if (ANY_SUCH.test(lead)) return false;
  if (hasDirectory || (isPath && !around.isDirectory)) return !around.isAboutOthers();
  if (around.isDirectory || (WORDS.test(path) && !THIS_ONE.test(lead))) return false;
  return isDistinctive(path, around) && !around.isAboutOthers();
}

function isDistinctive(name: string, around: Circumstances): boolean {
  return !isCommonplace(name) && around.isOnlyOfName();
}

/** The last key before a value, and what may lie between them: `"files": ["a", "`. */
const KEY = /([\w$-]{1,40})["']? ?[:=] *(?:\{|\[[^[\]:=]*)?["']?$/;

/** Whether the value at `column` belongs to a key that names files, on its line or above it. */
export function isValueForFiles(line: Line, column: number): boolean {
  if (!line.language.hasKeys) return false;
  const before = line.text.slice(Math.max(0, column - 256), column);
  const parentKey = KEY.exec(line.parent.trimEnd().slice(-64))?.[1] ?? "";
  // The keys of these are the user's own words.
  if (/^(?:nav|bin|exports|imports|paths)$/.test(parentKey) && !/\b(?:name|type)"?:/.test(before)) {
    return true;
  }
  const key = KEY.exec(before)?.[1];
  const owner = key ?? (/^\s*(?:- +)?["']?$/.test(before) ? parentKey : "");
  // What YAML includes or excludes is as often a job or a package.
  return namesFiles(owner) && !(line.language.body === "yaml" && /clude$/.test(owner));
}
