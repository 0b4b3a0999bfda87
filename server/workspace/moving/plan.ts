// What a move does to the project's text. Nothing is changed here.
import { readlinkSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { withSlashes } from "../../paths/native.js";
import { isRewritable } from "../../disk/changes/rewriting.js";
import { MOST_BYTES } from "../../disk/contents/text-file.js";
import { readText, statIfPresent } from "../../disk/named-files.js";
import { realPathSoFar } from "../../disk/real-path.js";
import type { Work } from "../../disk/slices.js";
import { INDEX_NAME } from "../../text/manners.js";
import { Resolver } from "../documents/resolver.js";
import { type FileView, viewOf } from "../documents/file-view.js";
import { ONLY_DOTS, patternOf, wordsFor, wordsOfName } from "../references/names.js";
import { pathInRoot, type Site, type Source } from "../references/sources.js";
import { byPath, isAtOrBelow, type Survey, visitFiles, visitLines } from "../references/survey.js";
import type { Workspace } from "../workspace.js";
import { Leftovers } from "./leftovers.js";
import { type Move, Relocation } from "./relocation.js";
import { type Rewrite, Rewriter, type Stretch } from "./rewriter.js";

export interface PlanOptions {
  /** An editor will make the changes, and so must read each file as it is read here. */
  readonly isForEditor?: boolean;
  /** Leaves out what a language's own server mends. */
  readonly leavesImports?: boolean;
  /** Whether someone else will change this text. */
  readonly isTaken?: (site: Site) => boolean;
}

export interface FileRewrite {
  readonly source: Source;
  /** Where the file is after the move. */
  readonly newPath: string;
  /** In the order of the text. No two overlap. */
  readonly rewrites: readonly Rewrite[];
}

/** What the user has to look at. */
export interface Skipped extends Site {
  readonly reason: string;
}

export interface MovePlan {
  readonly relocation: Relocation;
  readonly files: readonly FileRewrite[];
  /** How many rewrites they hold. */
  readonly places: number;
  readonly skipped: readonly Skipped[];
}

/** A line on which a path may start from its document. */
const ANY_LINE = /^[^\n]/gm;
const CLIMB = /\.\.(?![\w.])/;

/** The moves are made at once. One that starts or ends outside the roots changes no text. */
export async function planMoves(
  survey: Survey,
  asked: readonly { from: string; to: string }[],
  options: PlanOptions,
): Promise<MovePlan> {
  const { workspace, sources } = survey;
  const view = viewOf(workspace);
  const moves = asked.flatMap((move): Move | [] => {
    const from = pathInRoot(workspace, move.from);
    // Where letter case does not count, the disk would respell the new name as the old.
    const parent = pathInRoot(workspace, dirname(move.to));
    if (from === undefined || parent === undefined) return [];
    return { from, to: join(parent, basename(move.to)), kind: view.kindAt(from) ?? "file" };
  });
  const relocation = new Relocation(moves, (path) => view.kindAt(path));
  const resolver = new Resolver(workspace);
  const leftovers = new Leftovers(workspace, relocation);
  const words = [
    ...new Set([
      ...moves.flatMap(({ from, kind }) => wordsFor(from, kind, resolver)),
      ...leftovers.words,
      ...moves.flatMap((move) => shadowedBy(move, view)),
    ]),
  ];
  const [naming, leaving] = [patternOf(words), patternOf(words, CLIMB, ONLY_DOTS)];
  const files: FileRewrite[] = [];
  const skipped: Skipped[] = [];

  /** Which lines of a file may change though they hold none of the words. */
  function patternWithin(path: string): RegExp | undefined {
    const move = relocation.moveOf(path);
    if (move && dirname(move.from) !== dirname(move.to))
      return move.from === path ? ANY_LINE : leaving;
    const isByIndex = ({ from }: Move): boolean =>
      INDEX_NAME.test(basename(from)) && isAtOrBelow(dirname(from), path);
    return moves.some(isByIndex) ? leaving : undefined;
  }

  function* visit(path: string): Work {
    if (relocation.isReplaced(path)) return;
    const source = sources.read(path);
    const unread = source ? undefined : troubleWithUnread(path, relocation);
    if (unread) {
      const shown = sources.sourceOf(path, unread.text);
      skipped.push({ source: shown, start: 0, end: unread.text.length, reason: unread.reason });
    }
    if (!source) return;
    const rewriter = new Rewriter(source, sources, resolver, relocation, leftovers);
    yield* visitLines(source, patternWithin(path) ?? naming, (line) => rewriter.consider(line));
    if (rewriter.rewrites.length + rewriter.doubts.length === 0 || !isInRoots(workspace, path))
      return;

    const isOurs = (stretch: Stretch): boolean =>
      !(options.leavesImports && stretch.isImport) && !options.isTaken?.({ source, ...stretch });
    const doubts = rewriter.doubts.filter(isOurs);
    const rewrites = rewriter.rewrites.filter(isOurs).filter((rewrite) => {
      const reason = obstacleTo(rewrite, source, options);
      if (reason) doubts.push({ ...rewrite, reason });
      return !reason;
    });
    if (rewrites.length > 0) files.push({ source, newPath: relocation.moved(path), rewrites });
    for (const { start, end, reason } of doubts.sort((a, b) => a.start - b.start)) {
      skipped.push({ source, start, end, reason });
    }
  }

  if (moves.length > 0) await visitFiles(survey, words, visit, (path) => !!patternWithin(path));
  const places = files.reduce((count, { rewrites }) => count + rewrites.length, 0);
  return { relocation, files: files.sort(byPath), places, skipped: skipped.sort(byPath) };
}

/** A new `ui.ts` would take over the imports of `./ui` that mean `ui/index.ts`, or `ui.js`. */
function shadowedBy({ from, to }: Move, view: FileView): string[] {
  const stemOf = (name: string): string => name.replace(/(?<=.)\.[^.]+$/, "");
  const stem = stemOf(basename(to));
  const rivals = (["file", "directory"] as const).flatMap((kind) =>
    view.namesIn(kind, withSlashes(dirname(to))),
  );
  const isShadowed = rivals.some(
    (name) => stemOf(name) === stem && join(dirname(to), name) !== from,
  );
  return isShadowed ? wordsOfName(stem) : [];
}

/** A followed link may lead out of them, or to files that are indexed under their own names. */
function isInRoots(workspace: Workspace, path: string): boolean {
  const real = realPathSoFar(dirname(path));
  return workspace.roots.some(({ realPath }) => isAtOrBelow(realPath, real));
}

function obstacleTo(
  { newText }: Rewrite,
  { path, saved }: Source,
  { isForEditor }: PlanOptions,
): string | undefined {
  if (!saved) return undefined;
  if (!isRewritable(path)) return "the file cannot be written";
  const isSpellable = !isForEditor && !/\P{ASCII}/u.test(newText);
  return saved.encoding === "bytes" && !isSpellable ? "the file's encoding is unknown" : undefined;
}

/** A symbolic link is a path too, though no text to edit. */
function troubleWithUnread(
  path: string,
  { moved }: Relocation,
): { text: string; reason: string } | undefined {
  try {
    const text = readlinkSync(path);
    const [before, after] = [path, moved(path)].map((link) => resolve(dirname(link), text));
    return moved(before) === after ? undefined : { text, reason: "it is a symbolic link" };
  } catch {
    const isLarge =
      (statIfPresent(path)?.size ?? 0) > MOST_BYTES && !readText(path, 8000)?.includes("\0");
    return isLarge ? { text: basename(path), reason: "the file is too large to read" } : undefined;
  }
}
