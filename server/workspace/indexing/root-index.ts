import type { Catalog } from "../../catalog/catalog.js";
import type { RepositoryChange } from "../../disk/git/repository.js";
import type { CoveredPaths } from "../../disk/scan/covered-paths.js";
import type { Directory } from "../../disk/scan/directory.js";
import { inSlices, oneAtATime } from "../../disk/slices.js";
import { pathBelow } from "../../paths/native.js";
import { Repositories } from "./repositories.js";
import type { Root } from "../roots.js";
import { formatCount } from "../schemas.js";
import type { Settings } from "../settings.js";
import { DirectoryTree } from "./directory-tree.js";
import { ChangeMonitor, type MonitorEvents } from "./change-monitor.js";

/** What the roots of a workspace share. */
export interface IndexHost extends MonitorEvents {
  readonly catalog: Catalog;
  readonly covered: CoveredPaths;
  readonly watch: boolean;
  /** A directory was read. */
  onProgress(): void;
  /** A link is no longer followed, so another may be. */
  onLinkReleased(): void;
}

const MOST_PROBLEMS = 50;

/** Keeps one root's part of the catalog equal to the disk. */
export class RootIndex {
  readonly tree: DirectoryTree;
  readonly repositories: Repositories;
  readonly monitor: ChangeMonitor | undefined;
  private readonly closing = new AbortController();
  private scans = 0;

  constructor(
    readonly root: Root,
    private settings: Settings,
    private readonly host: IndexHost,
  ) {
    const { catalog, covered } = host;
    this.tree = new DirectoryTree(catalog, covered, root, settings, {
      onRead: (directory, isReplaced) => {
        this.repositories.follow(directory);
        this.monitor?.watch(directory, isReplaced);
        host.onProgress();
      },
      onRemoved: (directory) => {
        this.repositories.drop(directory);
        this.monitor?.unwatch(directory);
        if (directory.isTop) host.onLinkReleased();
      },
    });
    this.repositories = new Repositories(this.closing.signal, (top, change) =>
      this.takeRepositoryChange(top, change),
    );
    this.monitor = host.watch ? new ChangeMonitor(this, settings.watcher, host) : undefined;
  }

  get indexing(): boolean {
    return this.scans > 0;
  }

  /** Why the root is not as it should be, one sentence each. */
  get problems(): string[] {
    const { tree, root } = this;
    const byPath = [
      ...this.repositories.all.flatMap(({ problems }) => problems),
      ...[...tree.directories].flatMap(({ sources }) => (sources ? [...sources.problems] : [])),
    ];
    const named = byPath.map(([path, problem]) => {
      const below = pathBelow(root.realPath, path);
      return `${below === "" ? root.path : (below ?? path)} ${problem}`;
    });
    const all = [...new Set([this.limitProblem ?? [], this.monitor?.problem ?? [], named].flat())];
    if (all.length <= MOST_PROBLEMS) return all;
    return [...all.slice(0, MOST_PROBLEMS), `and ${formatCount(all.length - MOST_PROBLEMS)} more`];
  }

  get limitProblem(): string | undefined {
    if (!this.tree.isCutShort) return undefined;
    return (
      `indexing stopped at ${formatCount(this.settings.maxFiles)} files, the limit of maxFiles: ` +
      "open a smaller folder, exclude some directories, or raise the limit"
    );
  }

  /** Reads the directories that are marked. */
  readonly readMarked = oneAtATime(async () => {
    const { signal } = this.closing;
    if (this.tree.hasWork) await inSlices(this.tree.round(), signal);
    if (signal.aborted) return;
    const { limitProblem } = this;
    if (limitProblem) this.host.onWarning(limitProblem);
    this.monitor?.afterRound();
  });

  /** Marks the directories that have changed, whether or not a watcher said so. */
  readonly compareTimes = oneAtATime(() => inSlices(this.tree.compareTimes(), this.closing.signal));

  /** As `settle`, for much work: `indexing` holds until it is done. */
  async scan(): Promise<void> {
    this.scans++;
    try {
      await this.settle();
    } finally {
      this.scans--;
    }
    this.monitor?.start();
  }

  /** Reads what is marked, and what git has to say of the repositories that this finds. */
  async settle(): Promise<void> {
    let found;
    do {
      found = this.repositories.found;
      await this.repositories.update();
      await this.readMarked();
    } while (found !== this.repositories.found);
  }

  /** Marks everything, and doubts what git said. */
  forget(): void {
    for (const repository of this.repositories.all) repository.forget();
    this.tree.markWhere(() => true);
  }

  /** Returns whether the root must be scanned again. */
  configure(settings: Settings): boolean {
    const before = scanSettingsOf(this.settings);
    this.settings = settings;
    this.monitor?.choose(settings.watcher);
    if (scanSettingsOf(settings) === before) return false;
    this.tree.configure(settings);
    return true;
  }

  close(): void {
    this.closing.abort();
    this.monitor?.close();
    this.tree.close();
  }

  private takeRepositoryChange(top: Directory, change: RepositoryChange): void {
    const { tree } = this;
    if (change === "rules") tree.markUrgently(top);
    else tree.markWhere((at) => at.dependsOnTracked && at.scope?.repository === top.repository);
    this.monitor?.readSoon();
  }
}

function scanSettingsOf({ exclude, include, followSymlinks, maxFiles }: Settings): string {
  return JSON.stringify([exclude, include, followSymlinks, maxFiles]);
}
