import { NONE } from "../../catalog/arrays.js";
import type { Catalog, DirectoryId, FileId } from "../../catalog/catalog.js";
import type { GitState } from "../../search/query/git-words.js";
import type { TreeNews } from "./git-news.js";

/** More uncommitted files than this are a sweep, which says nothing of any one. */
const MOST_UNCOMMITTED = 500;

/** A directory as git sees it. */
interface Place {
  readonly tree: TreeNews;
  /** From the top of the working tree: empty, or with a final slash. */
  readonly path: string;
  readonly changed: ReadonlyMap<string, GitState> | undefined;
  readonly isUntracked: boolean;
}

/** The states of a catalog's files. It holds until a directory is added or removed. */
export class GitMarks {
  readonly treeVersion: number;
  private readonly tops: ReadonlyMap<DirectoryId, TreeNews>;
  private readonly places = new Map<DirectoryId, Place | undefined>();
  private readonly isAllClean: boolean;

  constructor(
    private readonly catalog: Catalog,
    readonly news: readonly TreeNews[],
  ) {
    this.treeVersion = catalog.treeVersion;
    this.tops = new Map(news.map((tree) => [tree.directory, tree]));
    this.isAllClean = news.every(({ status }) => status.output.length === 0);
  }

  stateOf(file: FileId): GitState | undefined {
    if (this.isAllClean) return undefined;
    const place = this.placeOf(this.catalog.files.parents[file]);
    if (place?.isUntracked) return "untracked";
    return place?.changed?.get(this.catalog.nameOf("file", file));
  }

  /** The files that have a state, unless there are very many. */
  uncommitted(): FileId[] {
    const found = new Set<FileId>();
    for (const tree of this.news) {
      for (const file of this.uncommittedIn(tree)) {
        if (found.add(file).size > MOST_UNCOMMITTED) return [];
      }
    }
    return [...found];
  }

  private *uncommittedIn({ directory, prefix, status }: TreeNews): Generator<FileId> {
    const { catalog } = this;
    const lookUp = (path: string): DirectoryId | undefined =>
      catalog.lookUp("directory", directory, path.slice(prefix.length, -1));
    for (const [path, names] of status.files) {
      const parent = lookUp(path);
      if (parent === undefined) continue;
      for (const name of names.keys()) {
        const file = catalog.child("file", parent, name);
        if (file !== undefined) yield file;
      }
    }
    for (const path of status.untrackedDirectories) {
      const below = [lookUp(path) ?? []].flat();
      for (const parent of below) {
        if (parent !== directory && this.tops.has(parent)) continue;
        yield* catalog.children("file", parent);
        for (const child of catalog.children("directory", parent)) below.push(child);
      }
    }
  }

  private placeOf(directory: DirectoryId): Place | undefined {
    if (directory === NONE) return undefined;
    const known = this.places.get(directory);
    if (known || this.places.has(directory)) return known;
    const own = this.tops.get(directory);
    const above = own ? undefined : this.placeOf(this.catalog.directories.parents[directory]);
    const tree = own ?? above?.tree;
    const path = own?.prefix ?? `${above?.path}${this.catalog.nameOf("directory", directory)}/`;
    const place = tree && {
      tree,
      path,
      changed: tree.status.files.get(path),
      isUntracked: tree.status.isUntracked(path),
    };
    this.places.set(directory, place);
    return place;
  }
}
