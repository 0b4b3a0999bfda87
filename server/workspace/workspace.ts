import { dirname, sep } from "node:path";
import { Catalog, type DirectoryId } from "../catalog/catalog.js";
import type { Repository } from "../disk/git/repository.js";
import { CoveredPaths } from "../disk/scan/covered-paths.js";
import type { Work } from "../disk/slices.js";
import { explain, type Explanation } from "./indexing/explanation.js";
import { Keeper } from "./indexing/keeper.js";
import { keepIndex, type KeptIndex, readKeptIndex } from "./indexing/kept-index.js";
import { RootIndex, type IndexHost, scanSettingsOf } from "./indexing/root-index.js";
import { type Folder, foldersAt, locate, type Location, type Root } from "./roots.js";
import type { Settings } from "./settings.js";
import type { WatcherKind } from "./indexing/change-monitor.js";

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

export interface WorkspaceOptions {
  watch: boolean;
  onIndexing?(indexing: boolean): void;
  onProgress?(files: number): void;
  /** A directory was read again, or the settings changed. */
  onChange?(): void;
  /** Hears each message once. */
  onWarning?(message: string): void;
  /** Resolves when no settings are on their way, which might forbid keeping the index. */
  whenConfigured?: () => Promise<void>;
}

/** The roots, and the catalog of what is in them. */
export class Workspace {
  readonly catalog = new Catalog();
  /** Replaced, never changed. */
  roots: readonly Root[] = [];

  private uris: readonly string[] = [];
  private indexes: readonly RootIndex[] = [];
  private readonly covered = new CoveredPaths();
  private readonly scans = new Set<Promise<void>>();
  private readonly warnings = new Set<string>();
  private readonly host: IndexHost;
  private readonly keeper: Keeper;
  private releasedLinks = 0;
  private isClosed = false;
  private dotfiles: Location[] | undefined;

  constructor(
    public settings: Settings,
    private readonly options: WorkspaceOptions,
  ) {
    this.keeper = new Keeper(() => this.keep(), options.whenConfigured);
    this.host = {
      catalog: this.catalog,
      covered: this.covered,
      watch: options.watch,
      onProgress: () => {
        this.dotfiles = undefined;
        if (this.indexing) options.onProgress?.(this.catalog.fileCount);
        options.onChange?.();
      },
      onBurst: () => {
        for (const { monitor } of this.indexes) monitor?.checkAfterBurst();
      },
      onLinkReleased: () => {
        this.releasedLinks++;
        this.reconsiderLinks();
      },
      onRootMoved: () => this.setRoots(this.uris),
      onWarning: (message) => {
        if (!this.warnings.has(message)) options.onWarning?.(message);
        this.warnings.add(message);
      },
    };
  }

  get indexing(): boolean {
    return this.scans.size > 0;
  }

  /** Whether all that goes on is the check of a kept index, which is whole but may be outdated. */
  get isChecking(): boolean {
    return this.indexing && this.indexes.every((index) => index.isUnchecked || !index.indexing);
  }

  get workingTrees(): WorkingTree[] {
    return this.indexes
      .flatMap(({ repositories }) => repositories.tops)
      .flatMap(({ id, path, repository }) =>
        id === undefined || !repository ? [] : { directory: id, path, repository },
      );
  }

  /** Scans the roots that are new, in the background. The others stay as they are. */
  setRoots(uris: readonly string[]): void {
    if (this.isClosed) return;
    this.uris = uris;
    const folders = foldersAt(uris);
    const isOf = ({ root }: RootIndex, { uri, realPath }: Folder): boolean =>
      root.uri === uri && root.realPath === realPath;
    const before = this.indexes;
    const kept = before.filter((index) => folders.some((folder) => isOf(index, folder)));
    if (kept.length === before.length && kept.length === folders.length) return;
    if (kept.length === 0) return this.startOver(folders, readKeptIndex(folders, this.settings));

    for (const index of before) if (!kept.includes(index)) this.drop(index);
    this.covered.roots = new Set(folders.map(({ realPath }) => realPath));
    this.indexes = folders.map(
      (folder) => kept.find((index) => isOf(index, folder)) ?? this.open(folder),
    );
    this.roots = this.indexes.map(({ root }) => root);
    // A root inside another takes its files away from the outer one, and leaves them to it again.
    const parents = new Set(folders.map(({ realPath }) => dirname(realPath)));
    for (const { tree } of kept)
      tree.markWhere((at) => at.notes?.dependsOnCovered ?? parents.has(at.path));
    void this.scan(this.indexes.filter((index) => !kept.includes(index) || index.tree.hasWork));
  }

  configure(settings: Settings): void {
    const isNewScan = scanSettingsOf(settings) !== scanSettingsOf(this.settings);
    this.settings = settings;
    if (this.isClosed) return;
    this.options.onChange?.();
    // An editor may send its settings only after the scan has begun.
    const kept = isNewScan ? readKeptIndex(this.roots, settings) : undefined;
    // Which files come within a lower limit is best found as a first scan finds it.
    if (kept ?? this.catalog.fileCount > settings.maxFiles) {
      this.startOver(this.roots, kept);
    } else {
      void this.scan(this.indexes.filter((index) => index.configure(settings)));
    }
  }

  async whenIndexed(): Promise<void> {
    while (this.indexing) await Promise.all(this.scans);
  }

  /** Resolves when the index holds every change that was complete on disk before the call. */
  async refresh(): Promise<void> {
    this.setRoots(this.uris);
    await this.whenIndexed();
    await this.settle((index) => Promise.all([index.compareTimes(), index.repositories.update()]));
    await this.whenIndexed();
  }

  /** As `refresh`, for changes at these paths alone. */
  async refreshPaths(absolutePaths: readonly string[]): Promise<void> {
    for (const absolutePath of absolutePaths) {
      const location = this.locate(absolutePath);
      if (location) this.indexOf(location.root)?.tree.markAlong(location.path);
    }
    await this.settle();
  }

  /** Reads everything again. What is indexed stays searchable meanwhile. */
  async reindex(): Promise<void> {
    this.setRoots(this.uris);
    for (const index of this.indexes) index.forget();
    await this.scan(this.indexes);
    await this.whenIndexed();
  }

  status(): RootStatus[] {
    return this.indexes.map(({ root, tree, indexing, monitor, problems }) => ({
      uri: root.uri,
      files: tree.fileCount,
      directories: tree.directoryCount,
      indexing,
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
    return (this.dotfiles ??= this.indexes.flatMap(({ root, tree }) =>
      tree.ignoredDotfiles().map((path) => ({ root, path })),
    ));
  }

  locate(uriOrAbsolutePath: string): Location | undefined {
    return locate(this.roots, uriOrAbsolutePath, this.catalog);
  }

  /** Stops scanning and watching. What is indexed stays searchable. */
  async close(): Promise<void> {
    this.isClosed = true;
    for (const index of this.indexes) index.close();
    await this.whenIndexed();
    await this.keeper.keepNow();
  }

  private *keep(): Work {
    if (!this.dependsOnOrder) yield* keepIndex(this.catalog, this.indexes, this.settings);
  }

  /** Replaces every root's index. */
  private startOver(folders: readonly Folder[], kept?: KeptIndex): void {
    for (const index of this.indexes) index.close();
    this.covered.roots = new Set(folders.map(({ realPath }) => realPath));
    this.covered.isContested = false;
    if (kept) {
      const roots = folders.map((folder, at) => ({
        ...folder,
        directory: kept.roots[at].directory,
      }));
      this.catalog.restore(
        kept.catalog,
        new Map(roots.map((root) => [root.directory, labelPath(root)])),
      );
      this.indexes = roots.map(
        (root, at) => new RootIndex(root, this.settings, this.host, kept.roots[at]),
      );
    } else {
      if (this.indexes.length > 0) this.catalog.clear();
      this.indexes = folders.map((folder) => this.open(folder));
    }
    this.roots = this.indexes.map(({ root }) => root);
    void this.scan(this.indexes);
  }

  private open(folder: Folder): RootIndex {
    const directory = this.catalog.addRoot(labelPath(folder));
    return new RootIndex({ ...folder, directory }, this.settings, this.host);
  }

  private drop(index: RootIndex): void {
    index.close();
    this.catalog.removeRoot(index.root.directory);
  }

  private indexOf(root: Root): RootIndex | undefined {
    return this.indexes.find((index) => index.root === root);
  }

  private async scan(indexes: readonly RootIndex[]): Promise<void> {
    this.dotfiles = undefined;
    if (indexes.length === 0) return;
    const isCheck = indexes[0].isUnchecked;
    const scan = Promise.all(indexes.map((index) => index.scan()))
      .then(() => this.settle())
      .then(() => {
        if (isCheck && this.dependsOnOrder && !this.isClosed) this.startOver(this.roots);
      })
      .finally(() => {
        this.scans.delete(scan);
        if (this.indexing) return;
        this.options.onIndexing?.(false);
        this.keeper.keepSoon();
      });
    if (this.scans.add(scan).size === 1) this.options.onIndexing?.(true);
    await scan;
  }

  /** Whether the order of reading decided which files are in. Only a first scan's is repeatable. */
  private get dependsOnOrder(): boolean {
    return this.covered.isContested || this.indexes.some(({ tree }) => tree.isCutShort);
  }

  /** Reads what is marked after `mark`, and then what one root has left to another. */
  private async settle(mark?: (index: RootIndex) => Promise<unknown>): Promise<void> {
    if (mark) await Promise.all(this.indexes.map(mark));
    const hasRoomAgain = (): boolean => this.indexes.some(({ tree }) => tree.canResume);
    let released;
    do {
      released = this.releasedLinks;
      await Promise.all(this.indexes.map((index) => index.settle()));
    } while (released !== this.releasedLinks || (!this.isClosed && hasRoomAgain()));
  }

  private reconsiderLinks(): void {
    for (const { tree, monitor } of this.indexes) {
      tree.markWhere((directory) => !!directory.notes?.dependsOnCovered);
      monitor?.readSoon();
    }
  }
}

function labelPath({ path }: Folder): string {
  return path.replaceAll(sep, "/");
}
