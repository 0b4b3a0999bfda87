import { isUtf8 } from "node:buffer";
import type { Sources } from "../stamps.js";
import { type Bytes, fromBytes, lowerCase, toBytes, withoutByteOrderMark } from "./bytes.js";
import { ANY_DEPTH, matchesPath, type NameGlob, parseGlob } from "./glob.js";

/** A pattern in `.gitignore` syntax, and where a user would look for it. */
export interface Line {
  readonly pattern: Bytes;
  readonly origin: string;
  /** As it was written, if that is in another syntax. */
  readonly written?: Bytes;
}

export interface Rule {
  readonly line: Line;
  readonly isNegated: boolean;
  readonly directoriesOnly: boolean;
  /** The directories between the list's own and the name. Undefined when any will do. */
  readonly parents: readonly NameGlob[] | undefined;
  readonly name: NameGlob;
}

/** `"*.log" (/p/.gitignore:3)` */
export function describe({ pattern, written, origin }: Line): string {
  return `"${fromBytes(written ?? pattern)}" (${origin})`;
}

/** The content of one of git's ignore files, less a byte-order mark. */
export function readGitRules(path: string, sources: Sources): Bytes | undefined {
  const bytes = sources.read(path);
  return bytes && contentOf(bytes, path, sources);
}

/** As `readGitRules`, for a file that git does not read, and that may therefore be UTF-16. */
export function readOtherRules(path: string, sources: Sources): Bytes | undefined {
  const bytes = sources.read(path);
  if (!bytes) return undefined;
  const mark = bytes.toString("hex", 0, 2);
  if (mark !== "fffe" && mark !== "feff") return contentOf(bytes, path, sources);
  const units = bytes.subarray(2, bytes.length & ~1);
  return toBytes((mark === "feff" ? units.swap16() : units).toString("utf16le"));
}

function contentOf(bytes: Buffer, path: string, sources: Sources): Bytes {
  const content = withoutByteOrderMark(bytes.toString("latin1"));
  const fault = faultIn(content, isUtf8(bytes));
  if (fault !== undefined) sources.problems.set(path, fault);
  return content;
}

/** What makes rules miss without a word from git. They are still read as git reads them. */
function faultIn(content: Bytes, isValid: boolean): string | undefined {
  if (content.includes("\0")) return "holds NUL bytes, as UTF-16 does: save it as UTF-8";
  if (!content.includes("\n") && /\r[^\r]/.test(content)) {
    return "ends its lines with CR alone: save it with LF or CRLF";
  }
  if (isValid) return undefined;
  const index = content
    .split("\n")
    .findIndex((line) => line[0] !== "#" && !isUtf8(Buffer.from(line, "latin1")));
  return index < 0 ? undefined : `is not UTF-8 in line ${index + 1}: save it as UTF-8`;
}

/** The patterns of an ignore file, as git reads them. */
export function linesOf(content: Bytes, path: string): Line[] {
  const lines: Line[] = [];
  content.split(/\r?\n|\r$/).forEach((line, index) => {
    if (line[0] === "#") return;
    const pattern = withoutTrailingSpaces(line.includes("\0") ? line.split("\0", 1)[0] : line);
    if (pattern !== "") lines.push({ pattern, origin: `${path}:${index + 1}` });
  });
  return lines;
}

function withoutTrailingSpaces(line: Bytes): Bytes {
  if (!line.endsWith(" ")) return line;
  let end = 0;
  for (let at = 0; at < line.length; at++) {
    if (line[at] === "\\") end = ++at + 1;
    else if (line[at] !== " ") end = at + 1;
  }
  return line.slice(0, end);
}

/**
 * One list of rules, such as a `.gitignore`. A directory is given as all its segments from the top
 * of the file system, of which the first `depth` lead to the list's own directory.
 */
export class Rules {
  /** Last first, since the last that matches decides. */
  private readonly rules: readonly Rule[];
  /** The rules that can match a name, by its last byte. Filled as needed. */
  private readonly byLastByte = new Map<string, readonly Rule[]>();

  constructor(
    lines: readonly Line[],
    private readonly depth: number,
    readonly foldCase = false,
  ) {
    const parsed = lines.map((line) => parseRule(line, foldCase));
    this.rules = parsed.filter((rule) => rule !== undefined).reverse();
  }

  /** The rule that decides about `name` in `directory`, if any. */
  match(directory: readonly Bytes[], name: Bytes, isDirectory: boolean): Rule | undefined {
    const subject = this.foldCase ? lowerCase(name) : name;
    return this.endingAs(subject).find(
      (rule) =>
        (isDirectory || !rule.directoriesOnly) &&
        subject.includes(rule.name.literal) &&
        rule.name.matches(subject) &&
        (!rule.parents || matchesPath(rule.parents, this.below(directory))),
    );
  }

  /** Whether a rule spells out a way through the directory `name`, as `a/b/*.c` does for `a`. */
  leadsThrough(directory: readonly Bytes[], name: Bytes): boolean {
    const path = this.below([...directory, name]);
    return this.rules.some(({ parents, isNegated }) => {
      if (!parents || isNegated) return false;
      // A leading `**` would lead into every ignored directory there is.
      const start = parents[0] === ANY_DEPTH ? 1 : 0;
      const open = parents.indexOf(ANY_DEPTH, start);
      // Each segment takes a name of the path, but for those two `**`.
      const longest = Math.min(open >= 0 ? open + 1 : parents.length, path.length + 2);
      for (let length = start + 1; length <= longest; length++) {
        if (matchesPath(parents.slice(0, length), path)) return true;
      }
      return false;
    });
  }

  /** The rules that can match a name that ends as this one does. */
  endingAs(name: Bytes): readonly Rule[] {
    const byte = name[name.length - 1];
    let rules = this.byLastByte.get(byte);
    if (!rules) {
      rules = this.rules.filter((rule) => rule.name.canEndWith(byte));
      this.byLastByte.set(byte, rules);
    }
    return rules;
  }

  private below(directory: readonly Bytes[]): Bytes[] {
    const path = directory.slice(this.depth);
    return this.foldCase ? path.map(lowerCase) : path;
  }
}

function parseRule(line: Line, foldCase: boolean): Rule | undefined {
  const isNegated = line.pattern.startsWith("!");
  const directoriesOnly = line.pattern.endsWith("/");
  const pattern = line.pattern.slice(isNegated ? 1 : 0, directoriesOnly ? -1 : undefined);
  const globs = parseGlob(pattern.replace(/^\//, ""), foldCase);
  const name = globs?.pop();
  if (!name) return undefined;
  const parents = pattern.includes("/") ? globs : undefined;
  return { line, isNegated, directoriesOnly, parents, name };
}
