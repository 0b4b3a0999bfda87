import { withSlashes } from "../../paths/native.js";
import { NONE } from "../../catalog/arrays.js";
import type { DirectoryId, EntryKind } from "../../catalog/catalog.js";
import { kindAt } from "../../disk/named-files.js";
import type { Workspace } from "../workspace.js";

/**
 * What the resolver knows of the files, by absolute paths with forward slashes. The disk says what
 * a path names, ignored or not. Conventions are learned from the index, which costs no system call.
 */
export interface FileView {
  readonly kindAt: (path: string) => EntryKind | undefined;
  readonly isIndexed: (kind: EntryKind, path: string) => boolean;
  /** Some of the indexed files whose last segments are `tail`: all, unless there are many. */
  readonly endingWith: (tail: string) => string[];
  /** Likewise, of the names in a directory. */
  readonly namesIn: (kind: EntryKind, directory: string) => string[];
  /** Changes with the index. */
  readonly version: () => number;
}

export const MOST_NAMESAKES = 16;
const MOST_TRIED = 4096;
const MOST_NAMES = 256;

/** The same view, for as long as one request: it asks the disk about each path once. */
export function remembering(view: FileView): FileView {
  const kinds = new Map<string, EntryKind | undefined>();
  return {
    ...view,
    kindAt: (path) => (kinds.has(path) ? kinds : kinds.set(path, view.kindAt(path))).get(path),
  };
}

export function viewOf(workspace: Workspace): FileView {
  const { catalog } = workspace;
  const topOf = (path: string): string => withSlashes(path).replace(/\/$/, "");

  function idOf(kind: EntryKind, path: string): number | undefined {
    for (const root of workspace.roots) {
      const top = topOf(root.path);
      if (!`${path}/`.startsWith(`${top}/`)) continue;
      const id = catalog.lookUp(kind, root.directory, path.slice(top.length + 1));
      if (id !== undefined) return id;
    }
    return undefined;
  }

  function liesIn(parent: DirectoryId, names: readonly number[]): boolean {
    const { parents, nameIds } = catalog.directories;
    let directory = parent;
    for (const name of names) {
      if (parents[directory] === NONE || nameIds[directory] !== name) return false;
      directory = parents[directory];
    }
    return true;
  }

  return {
    kindAt,
    isIndexed: (kind, path) => idOf(kind, path) !== undefined,
    version: () => catalog.version,

    endingWith(tail) {
      const segments = tail.split("/").reverse();
      const [name, ...above] = segments.map((segment) => catalog.names.find(segment));
      if (name === NONE || above.includes(NONE)) return [];
      const { byName, parents } = catalog.files;
      const paths: string[] = [];
      let file = byName.first(name);
      for (let tried = 0; file !== NONE && tried < MOST_TRIED; tried++, file = byName.next(file)) {
        if (!liesIn(parents[file], above)) continue;
        const top = catalog.rootOf(parents[file]);
        const root = workspace.roots.find(({ directory }) => directory === top);
        if (root) paths.push(`${topOf(root.path)}/${catalog.pathOf("file", file)}`);
        if (paths.length === MOST_NAMESAKES) break;
      }
      return paths;
    },

    namesIn(kind, directory) {
      const parent = idOf("directory", directory);
      const { byParent } = catalog.table(kind);
      const names: string[] = [];
      let id = parent === undefined ? NONE : byParent.first(parent);
      for (; id !== NONE && names.length < MOST_NAMES; id = byParent.next(id)) {
        names.push(catalog.nameOf(kind, id));
      }
      return names.sort();
    },
  };
}
