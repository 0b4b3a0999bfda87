// Goes through the project's text on demand, in the background. No content is ever indexed.
import { sep } from "node:path";
import { findHolders } from "../../disk/contents/search.js";
import { inSlices, type Work } from "../../disk/slices.js";
import { childPath } from "../../paths/native.js";
import { type Line, linesOf } from "../../text/lines.js";
import type { Workspace } from "../workspace.js";
import type { Source, Sources } from "./sources.js";

/** What a search of the project works with. */
export interface Survey {
  readonly workspace: Workspace;
  readonly sources: Sources;
  readonly signal: AbortSignal;
  /** Hears how much is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

/** Runs `work` between requests. It throws if the survey is given up meanwhile. */
export async function inBackground<Result>(
  work: Work<Result>,
  signal: AbortSignal,
): Promise<Result> {
  let result!: Result;
  function* keepingResult(): Work {
    result = yield* work;
  }
  await inSlices(keepingResult(), signal);
  signal.throwIfAborted();
  return result;
}

/** The absolute path of each indexed file. */
export function* indexedFiles({ catalog, roots }: Workspace): Work<string[]> {
  const paths: string[] = [];
  for (const root of roots) {
    const pending = [{ id: root.directory as number | undefined, path: root.path, below: "" }];
    let { treeVersion } = catalog;
    for (const [index, { id, path, below }] of pending.entries()) {
      if (id === undefined) continue;
      for (const file of catalog.children("file", id)) {
        paths.push(childPath(path, catalog.nameOf("file", file)));
      }
      for (const child of catalog.children("directory", id)) {
        const name = catalog.nameOf("directory", child);
        pending.push({ id: child, path: childPath(path, name), below: `${below}/${name}` });
      }
      yield;
      if (treeVersion === catalog.treeVersion) continue;
      // An id may have been given to another directory during the pause.
      treeVersion = catalog.treeVersion;
      for (const later of pending.slice(index + 1)) {
        later.id = catalog.lookUp("directory", root.directory, later.below.slice(1));
      }
    }
  }
  return paths;
}

/** Whether a rule leaves out the file at `path`, or would if there were one. */
export function isIgnored(workspace: Workspace, path: string): boolean {
  const location = workspace.locate(path);
  return location !== undefined && workspace.isIgnored(location);
}

export function isAtOrBelow(directory: string, path: string): boolean {
  return (
    path.startsWith(directory) &&
    (path.length === directory.length || path[directory.length] === sep)
  );
}

/**
 * Calls `visit` for each of the project's files that may hold one of `words`, and for each that
 * `isWanted` whatever it holds, in no set order. The visits run beside the search.
 */
export async function visitFiles(
  survey: Survey,
  words: readonly string[],
  visit: (path: string) => Work,
  isWanted: (path: string) => boolean = () => false,
): Promise<void> {
  const { workspace, sources, signal, onProgress } = survey;
  const all = await inBackground(indexedFiles(workspace), signal);
  const seen = new Set<string>();
  let visiting = Promise.resolve();

  function* visitEach(paths: readonly string[], done: number): Work {
    for (const path of paths) {
      if (seen.has(path)) continue;
      seen.add(path);
      yield* visit(path);
      yield;
    }
    onProgress?.(done / (all.length || 1));
  }
  function onFound(paths: readonly string[], done: number): void {
    visiting = visiting.then(() => inBackground(visitEach(paths, done), signal));
    // A failure is thrown below, once the search has ended.
    visiting.catch(() => {});
  }

  await findHolders(words, all, { signal, onFound });
  // A new buffer is in no index yet, and belongs to the project unless a rule says otherwise.
  const buffered = sources.buffered.filter((path) => !isIgnored(workspace, path));
  onFound([...buffered, ...all.filter(isWanted)], all.length);
  await visiting;
}

/** The order in which sites are listed. */
export function byPath(a: { readonly source: Source }, b: { readonly source: Source }): number {
  return +(a.source.path > b.source.path) - +(a.source.path < b.source.path);
}

/** Calls `visit` for each line in which the global `pattern` finds something. */
export function* visitLines(
  { content, language }: Source,
  pattern: RegExp,
  visit: (line: Line) => void,
): Work {
  const matches = content.matchAll(pattern);
  let next = matches.next().value?.index;
  if (next === undefined) return;
  let passed = 0;
  for (const line of linesOf(content, language)) {
    const end = line.start + line.text.length;
    if (next < end) {
      visit(line);
      while (next !== undefined && next < end) next = matches.next().value?.index;
      if (next === undefined) return;
      yield;
    } else if (++passed % 1024 === 0) {
      yield;
    }
  }
}
