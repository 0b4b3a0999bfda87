import type { DirectoryId } from "../catalog/catalog.js";
import type { Repository } from "../disk/git/repository.js";
import type { WatcherKind } from "./indexing/change-monitor.js";
import { explain, type Explanation } from "./indexing/explanation.js";
import { IndexedRoots } from "./indexing/indexed-roots.js";
import type { RootIndex } from "./indexing/root-index.js";
import { locate, type Location, type Root } from "./roots.js";

export type { Location, Root };

export interface RootStatus {
  uri: string;
  files: number;
  directories: number;
  indexing: boolean;
  watcher: WatcherKind | "none";
  problems: string[];
}

/** The top of a repository's files, or a root that lies inside one. */
export interface WorkingTree {
  readonly directory: DirectoryId;
  /** With links resolved. */
  readonly path: string;
  readonly repository: Repository;
}

/** The roots, the catalog of what is in them, and what can be asked about a path. */
export class Workspace extends IndexedRoots {
  private dotfiles = { edition: -1, locations: [] as Location[] };

  get workingTrees(): WorkingTree[] {
    return this.indexes
      .flatMap(({ repositories }) => repositories.tops)
      .flatMap(({ id, path, repository }) =>
        id === undefined || !repository ? [] : { directory: id, path, repository },
      );
  }

  /** As `refresh`, for changes at these paths alone. */
  async refreshPaths(absolutePaths: readonly string[]): Promise<void> {
    await this.loading;
    for (const absolutePath of absolutePaths) {
      const location = this.locate(absolutePath);
      if (location) this.indexOf(location.root)?.tree.markAlong(location.path);
    }
    await this.settle();
  }

  status(): RootStatus[] {
    return this.indexes.map(({ root, tree, indexing, monitor, problems }) => ({
      uri: root.uri,
      files: tree.fileCount,
      directories: tree.directoryCount,
      indexing: indexing || this.loading !== undefined,
      watcher: monitor?.kind ?? "none",
      problems,
    }));
  }

  /** Why a file or a directory is or is not in the index. */
  async explain(absolutePath: string): Promise<Explanation> {
    await this.refresh();
    const location = this.locate(absolutePath);
    const index = location && this.indexOf(location.root);
    if (!index) return { indexed: false, reason: "it is outside every root" };
    const { catalog, covered, settings } = this;
    return explain(index, location.path, { ...settings, catalog, covered });
  }

  /** Whether a rule leaves out the file, or a directory above it. It reads nothing. */
  isIgnored({ root, path }: Location): boolean {
    return this.indexOf(root)?.tree.isIgnored(path) ?? false;
  }

  /** The files that begin with a dot and that a rule leaves out, in the directories that are in. */
  ignoredDotfiles(): readonly Location[] {
    if (this.dotfiles.edition !== this.edition) {
      const locations = this.indexes.flatMap(({ root, tree }) =>
        tree.ignoredDotfiles().map((path) => ({ root, path })),
      );
      this.dotfiles = { edition: this.edition, locations };
    }
    return this.dotfiles.locations;
  }

  locate(uriOrAbsolutePath: string): Location | undefined {
    return locate(this.roots, uriOrAbsolutePath, this.catalog);
  }

  private indexOf(root: Root): RootIndex | undefined {
    return this.indexes.find((index) => index.root === root);
  }
}
