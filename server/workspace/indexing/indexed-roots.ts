import { dirname } from "node:path";
import { withSlashes } from "../../paths/native.js";
import { Catalog } from "../../catalog/catalog.js";
import { CoveredPaths } from "../../disk/scan/covered-paths.js";
import type { Work } from "../../disk/slices.js";
import { type Folder, foldersAt, type Root } from "../roots.js";
import type { Settings } from "../settings.js";
import { Keeper } from "./keeper.js";
import { keepIndex, type KeptIndex, readKeptIndex } from "./kept-index.js";
import { type IndexHost, RootIndex, scanSettingsOf } from "./root-index.js";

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

/** Keeps one catalog equal to the disk, as roots come and go and the settings change. */
export class IndexedRoots {
  readonly catalog = new Catalog();
  /** Replaced, never changed. */
  roots: readonly Root[] = [];
  /** Until a kept index is in the catalog. The roots are empty meanwhile. */
  loading: Promise<void> | undefined;

  private uris: readonly string[] = [];
  protected indexes: readonly RootIndex[] = [];
  protected readonly covered = new CoveredPaths();
  private readonly scans = new Set<Promise<void>>();
  private readonly warnings = new Set<string>();
  private readonly host: IndexHost;
  private readonly keeper: Keeper;
  private releasedLinks = 0;
  /** Grows when a directory is read, or the roots change. */
  protected edition = 0;
  private readonly closing = new AbortController();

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
        this.edition++;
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

  private get isClosed(): boolean {
    return this.closing.signal.aborted;
  }

  get indexing(): boolean {
    return this.scans.size > 0;
  }

  /** Whether all that goes on is the check of a kept index, which is whole but may be outdated. */
  get isChecking(): boolean {
    if (this.loading) return false;
    return this.indexing && this.indexes.every((index) => index.isUnchecked || !index.indexing);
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
    if (kept.length === 0) return this.startOver(folders, this.readKept(folders));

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
    const kept = isNewScan ? this.readKept(this.roots) : undefined;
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

  /** Reads everything again. What is indexed stays searchable meanwhile. */
  async reindex(): Promise<void> {
    this.setRoots(this.uris);
    await this.loading;
    for (const index of this.indexes) index.forget();
    await this.scan(this.indexes);
    await this.whenIndexed();
  }

  /** Stops scanning and watching. What is indexed stays searchable. */
  async close(): Promise<void> {
    this.closing.abort();
    for (const index of this.indexes) index.close();
    await this.whenIndexed();
    await this.keeper.keepNow();
  }

  private *keep(): Work {
    if (!this.dependsOnOrder) yield* keepIndex(this.catalog, this.indexes, this.settings);
  }

  private readKept(folders: readonly Folder[]): KeptIndex | undefined {
    return readKeptIndex(folders, this.settings, this.closing.signal);
  }

  /** Replaces every root's index. */
  private startOver(folders: readonly Folder[], kept?: KeptIndex): void {
    for (const index of this.indexes) index.close();
    if (this.indexes.length > 0) this.catalog.clear();
    this.covered.roots = new Set(folders.map(({ realPath }) => realPath));
    this.covered.isContested = false;
    this.indexes = folders.map((folder) => this.open(folder));
    this.roots = this.indexes.map(({ root }) => root);
    if (!kept) return void this.scan(this.indexes);
    const loading = (this.loading = this.load(kept).finally(() => {
      if (this.loading === loading) this.loading = undefined;
    }));
    void this.whileIndexing(loading);
  }

  private async load(kept: KeptIndex): Promise<void> {
    const { indexes, settings, host } = this;
    const snapshot = await kept.catalog;
    const isWanted =
      this.indexes === indexes && scanSettingsOf(this.settings) === scanSettingsOf(settings);
    if (snapshot && isWanted && !this.isClosed) {
      for (const index of indexes) index.close();
      const roots = (this.roots = indexes.map(({ root }, at) => {
        const { directory } = kept.roots[at];
        return root.directory === directory ? root : { ...root, directory };
      }));
      this.catalog.restore(snapshot, new Map(roots.map((at) => [at.directory, labelPath(at)])));
      this.indexes = roots.map((root, at) => new RootIndex(root, settings, host, kept.roots[at]));
      for (const index of this.indexes) index.configure(this.settings);
    }
    // Otherwise the roots that were left empty for it are scanned, if they are still roots.
    void this.scan(this.indexes.filter((index) => isWanted || indexes.includes(index)));
  }

  private open(folder: Folder): RootIndex {
    const directory = this.catalog.addRoot(labelPath(folder));
    return new RootIndex({ ...folder, directory }, this.settings, this.host);
  }

  private drop(index: RootIndex): void {
    index.close();
    this.catalog.removeRoot(index.root.directory);
  }

  private async scan(indexes: readonly RootIndex[]): Promise<void> {
    this.edition++;
    if (indexes.length === 0) return;
    const isCheck = indexes[0].isUnchecked;
    const scan = async (): Promise<void> => {
      await Promise.all(indexes.map((index) => index.scan()));
      await this.settle();
      if (isCheck && this.dependsOnOrder && !this.isClosed) this.startOver(this.roots);
    };
    await this.whileIndexing(scan());
  }

  private whileIndexing(work: Promise<void>): Promise<void> {
    const scan = work.finally(() => {
      this.scans.delete(scan);
      if (this.indexing) return;
      this.options.onIndexing?.(false);
      this.keeper.keepSoon();
    });
    if (this.scans.add(scan).size === 1) this.options.onIndexing?.(true);
    return scan;
  }

  /** Whether the order of reading decided which files are in. Only a first scan's is repeatable. */
  private get dependsOnOrder(): boolean {
    return this.covered.isContested || this.indexes.some(({ tree }) => tree.isCutShort);
  }

  /** Reads what is marked after `mark`, and then what one root has left to another. */
  protected async settle(mark?: (index: RootIndex) => Promise<unknown>): Promise<void> {
    while (this.loading) await this.loading;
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
  return withSlashes(path);
}
