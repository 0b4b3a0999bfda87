import { basename, dirname, join, sep } from "node:path";
import type { DirectoryId, FileId } from "../../catalog/catalog.js";
import { HistoryStore, type HistoryStoreOptions } from "../../disk/history/store.js";
import { realPathSoFar } from "../../disk/real-path.js";
import { uriToPath } from "../../paths/uris.js";
import type { Root, Workspace } from "../workspace.js";

const MOST_RANKED = 1000;
/** As on Linux. Without a bound, one visit could fill the history. */
const LONGEST_PATH = 4096;
const NO_FILES: readonly FileId[] = [];

/** A directory with visited files. It is looked up once for all of them. */
interface Parent {
  readonly root: Root;
  readonly path: string;
  id: DirectoryId | undefined;
  /** The catalog's `treeVersion` for which `id` holds. */
  treeVersion: number;
}

/** A visited path below a root. The catalog may or may not hold it. */
interface Candidate {
  readonly parent: Parent;
  readonly name: string;
}

/** Ties the user's visits to the files of a workspace. It does no I/O until it is used. */
export class History {
  private openedStore: HistoryStore | undefined;
  private candidates: Candidate[] = [];
  private files = NO_FILES;
  /** What `candidates` and `files` were worked out from. */
  private paths: readonly string[] = [];
  private roots: readonly Root[] = [];
  private catalogVersion = -1;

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
   * Up to 1,000 files of the catalog that were visited, highest frecency first, other servers'
   * visits included. While nothing changes it is the same array, at the cost of one stat.
   */
  rankedFiles(): readonly FileId[] {
    const paths = this.store?.rankedPaths();
    if (paths === undefined) return NO_FILES;
    const { roots, catalog } = this.workspace;
    if (paths !== this.paths || !sameItems(roots, this.roots)) {
      this.paths = paths;
      this.roots = [...roots];
      this.candidates = candidatesAmong(paths, roots);
    } else if (catalog.version === this.catalogVersion) {
      return this.files;
    }
    this.catalogVersion = catalog.version;
    const files = this.lookUpCandidates();
    if (!sameItems(files, this.files)) this.files = files;
    return this.files;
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

  private lookUpCandidates(): FileId[] {
    const { catalog } = this.workspace;
    const files: FileId[] = [];
    for (const { parent, name } of this.candidates) {
      if (parent.treeVersion !== catalog.treeVersion) {
        parent.treeVersion = catalog.treeVersion;
        parent.id = catalog.lookUp("directory", parent.root.directory, parent.path);
      }
      const file = parent.id === undefined ? undefined : catalog.child("file", parent.id, name);
      if (file !== undefined && files.push(file) === MOST_RANKED) break;
    }
    return files;
  }
}

function candidatesAmong(paths: readonly string[], roots: readonly Root[]): Candidate[] {
  const places = roots.map((root) => ({
    root,
    prefix: join(realPathSoFar(root.path), sep),
    parents: new Map<string, Parent>(),
  }));
  const candidates: Candidate[] = [];
  for (const path of paths) {
    for (const { root, prefix, parents } of places) {
      if (!path.startsWith(prefix)) continue;
      const cut = path.lastIndexOf(sep);
      const above = path.slice(prefix.length, cut);
      let parent = parents.get(above);
      if (!parent) {
        parent = { root, path: above.replaceAll(sep, "/"), id: undefined, treeVersion: -1 };
        parents.set(above, parent);
      }
      candidates.push({ parent, name: path.slice(cut + 1) });
    }
  }
  return candidates;
}

function sameItems<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}
