// Text that no rule reads as a path to what moves, but that a person should look at: a glob that
// stops matching, an address on a forge, a path from some directory that is not known.
import { basename, dirname, join, relative } from "node:path";
import { withSlashes } from "../../paths/native.js";
import type { EntryKind } from "../../catalog/catalog.js";
import { toBytes } from "../../disk/ignore/bytes.js";
import { matchesPath, parseGlob } from "../../disk/ignore/glob.js";
import type { Line } from "../../text/lines.js";
import { literally, wordsOfName } from "../references/names.js";
import { pathsNamed } from "../references/namesakes.js";
import { isCommand } from "../references/readings.js";
import type { Workspace } from "../workspace.js";
import type { Move, Relocation } from "./relocation.js";

export const GLOB = "it is a glob";
export const DOUBTFUL = "it may mean something else";

export interface Leftover {
  readonly start: number;
  readonly end: number;
  readonly reason: string;
}

/** A run of what a path, a glob or an address may hold. */
const TOKEN = /(?:[^\s"'`<>()=,;|{}]|\{[^\s{}]*\}|(?<=\$)\(\w+\))+/g;
/** Its content stays as it was in that commit, or that release. */
const PINNED = /\/(?:blob|tree|raw)\/(?:[\da-f]{7,40}|v?\d[^/]*)\//;

export class Leftovers {
  /** A glob that matches what moves holds one of these, if it names any directory. */
  readonly words: readonly string[];
  private readonly names = new Map<Move, RegExp>();

  constructor(
    private readonly workspace: Workspace,
    private readonly relocation: Relocation,
  ) {
    const parents = relocation.moves.flatMap(({ from }) => this.segmentsOf(from).slice(0, -1));
    this.words = parents.flatMap((name) => (wordsOfName(name)[0] === name ? `${name}/*` : []));
    for (const move of relocation.moves) {
      const name = basename(move.from);
      const stem = move.kind === "file" ? name.replace(/(?<=.)\.[^.]+$/, "") : name;
      const named = `${literally(name)}|(?<=[\\\\/])${literally(stem)}`;
      this.names.set(move, new RegExp(`(?<![\\w.-])(?:${named})(?![\\w-]|\\.\\w)`));
    }
  }

  *on(line: Line, document: string): Generator<Leftover> {
    const { text, start } = line;
    for (const { 0: whole, index } of text.matchAll(TOKEN)) {
      const token = whole.replace(/[.:\]]+$/, "");
      for (const [move, name] of this.names) {
        const isGlob = /[*?]/.test(token) && this.stopsMatching(token, move, document);
        // `src` in `eslint src`, but neither `test` in `npm test` nor the key of `"test": …`.
        const isArgument =
          join(dirname(document), token) === move.from &&
          /(?<!\b(?:p?npm|yarn|run|make|cargo|go|echo)) $/.test(
            text.slice(Math.max(0, index - 8), index),
          ) &&
          /\w/.test(text.slice(0, index)) &&
          isCommand(line);
        if (!isGlob && !isArgument && !this.mayName(token, move, name)) continue;
        const reason = isGlob || /\/[^/]*\*/.test(token) ? GLOB : DOUBTFUL;
        yield { start: start + index, end: start + index + token.length, reason };
        break;
      }
    }
  }

  isOnlyOfName({ target, kind }: { target: string; kind: EntryKind }): boolean {
    return pathsNamed(this.workspace, kind, basename(target), 2).length < 2;
  }

  private stopsMatching(token: string, { from, to }: Move, document: string): boolean {
    const root = this.workspace.locate(document)?.root.path ?? "";
    const pattern = token.replace(/^!?\.?\//, "").replace(/\{[^{}]*\}/g, "*");
    const globs = parseGlob(toBytes(pattern), false);
    if (!globs || !/\w\//.test(pattern)) return false;
    const matches = (base: string, path: string): boolean =>
      matchesPath(globs, toBytes(withSlashes(relative(base, path))).split("/"));
    return [dirname(document), root].some(
      (base) => matches(base, from) && !matches(this.relocation.moved(base), to),
    );
  }

  /** Whether the token holds an end of the old path that is no end of the new, and of no other. */
  private mayName(token: string, { from, to, kind }: Move, name: RegExp): boolean {
    const match = name.exec(token);
    if (!match || PINNED.test(token)) return false;
    const written = token
      .slice(0, match.index)
      .split(/[\\/]+/)
      .slice(0, -1);
    const [old, now] = [from, to].map((path) => this.segmentsOf(path));
    let count = 1;
    while (count < old.length && written.at(-count) === old.at(-count - 1)) count++;
    if (old.slice(-count).join("/") === now.slice(-count).join("/")) return false;

    const before = written.at(-count);
    const isOnForge = /^(?:blob|tree|raw|edit)$/.test(written.at(-count - 1) ?? "");
    const isOpen = before === undefined || /^\.*$|[$%*{}]/.test(before);
    if (isOnForge) return count === old.length;
    if (!isOpen || /:\/\//.test(token)) return false;
    if (count > 1) return true;
    const isWhole = match[0] === basename(from);
    const goesOn =
      kind === "directory" && /[\\/]/.test(token.charAt(match.index + match[0].length));
    const standsOut = goesOn || /[^.]/.test(before ?? "") || /\w[._-]\w/.test(match[0]);
    const isFromRoot = old.length === 1 && (goesOn || /[^.]/.test(before ?? ""));
    return isWhole && standsOut && (isFromRoot || this.isOnlyOfName({ target: from, kind }));
  }

  private segmentsOf(path: string): string[] {
    return this.workspace.locate(path)?.path.split("/") ?? [];
  }
}
