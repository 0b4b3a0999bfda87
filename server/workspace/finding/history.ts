import { basename, dirname, join, sep } from "node:path";
import { withSlashes } from "../../paths/native.js";
import type { Catalog, DirectoryId, FileId } from "../../catalog/catalog.js";
import type { VisitRecord } from "../../disk/history/format.js";
import { HistoryStore, type HistoryStoreOptions } from "../../disk/history/store.js";
import { realPathSoFar } from "../../disk/real-path.js";
import { uriToPath } from "../../paths/uris.js";
import type { Location, Root, Workspace } from "../workspace.js";

export const MOST_RANKED = 1000;
/** As on Linux. Without a bound, one visit could fill the history. */
const LONGEST_PATH = 4096;
const NO_RECORDS: readonly VisitRecord[] = [];

/** A directory with visited files. It is looked up once for all of them. */
interface Parent {
  readonly root: Root;
  readonly path: string;
  id: DirectoryId | undefined;
  /** The catalog's `treeVersion` for which `id` holds. */
  treeVersion: number;
}

/** A visited path below a root. The catalog may or may not hold it. */
export interface Visited {
  readonly parent: Parent;
  readonly name: string;
  /** Of the latest visit. */
  readonly time: number;
}

/** Ties the user's visits to the files of a workspace. It does no I/O until it is used. */
export class History {
  private openedStore: HistoryStore | undefined;
  private known: readonly Visited[] = [];
  /** What `known` was worked out from. */
  private records = NO_RECORDS;
  private roots: readonly Root[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly options: HistoryStoreOptions = {},
  ) {}

  /** A file outside the roots counts too: it may be inside another server's. */
  visit(uri: string): void {
    const path = uriToPath(uri);
    if (path === undefined || path.length > LONGEST_PATH) return;
    this.store?.visit(this.sharedPath(path));
  }

  /** Call it after a file or a directory was moved. Both paths are absolute. */
  moved(fromPath: string, toPath: string): void {
    this.store?.move(this.sharedPath(fromPath), this.sharedPath(toPath));
  }

  /**
   * Highest frecency first, other servers' visits included. While nothing changes it is the same
   * array, at the cost of one stat.
   */
  visited(): readonly Visited[] {
    const records = this.store?.ranked() ?? NO_RECORDS;
    const { roots } = this.workspace;
    if (records !== this.records || roots !== this.roots) {
      this.records = records;
      this.roots = roots;
      this.known = visitedAmong(records, roots);
    }
    return this.known;
  }

  private get store(): HistoryStore | undefined {
    if (!this.workspace.settings.history) return undefined;
    return (this.openedStore ??= new HistoryStore(this.options));
  }

  /** The spelling that editors agree on, though they may reach the project through other links. */
  private sharedPath(path: string): string {
    const location = this.workspace.locate(path);
    return location
      ? join(realPathSoFar(location.root.path), location.path)
      : join(realPathSoFar(dirname(path)), basename(path));
  }
}

/** The first of them that the catalog holds. */
export function rankedFiles(visited: readonly Visited[], catalog: Catalog): FileId[] {
  const files: FileId[] = [];
  for (const each of visited) {
    const file = fileOf(each, catalog);
    if (file !== undefined && files.push(file) === MOST_RANKED) break;
  }
  return files;
}

export function fileOf({ parent, name }: Visited, catalog: Catalog): FileId | undefined {
  if (parent.treeVersion !== catalog.treeVersion) {
    parent.treeVersion = catalog.treeVersion;
    parent.id = catalog.lookUp("directory", parent.root.directory, parent.path);
  }
  return parent.id === undefined ? undefined : catalog.child("file", parent.id, name);
}

export function locationOf({ parent: { root, path }, name }: Visited): Location {
  return { root, path: path === "" ? name : `${path}/${name}` };
}

function visitedAmong(records: readonly VisitRecord[], roots: readonly Root[]): Visited[] {
  const places = roots.map((root) => ({
    root,
    prefix: join(realPathSoFar(root.path), sep),
    parents: new Map<string, Parent>(),
  }));
  const visited: Visited[] = [];
  for (const { path, visits } of records) {
    for (const { root, prefix, parents } of places) {
      if (!path.startsWith(prefix)) continue;
      const cut = path.lastIndexOf(sep);
      const above = path.slice(prefix.length, cut);
      let parent = parents.get(above);
      if (!parent) {
        parent = { root, path: withSlashes(above), id: undefined, treeVersion: -1 };
        parents.set(above, parent);
      }
      visited.push({ parent, name: path.slice(cut + 1), time: visits[0] });
    }
  }
  return visited;
}
