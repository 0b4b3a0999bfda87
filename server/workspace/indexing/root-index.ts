import { basename } from "node:path";
import type { Catalog, DirectoryId } from "../../catalog/catalog.js";
import type { RepositoryChange } from "../../disk/git/repository.js";
import { NO_RULE } from "../../disk/ignore/scope.js";
import type { CoveredPaths } from "../../disk/scan/covered-paths.js";
import { Directory } from "../../disk/scan/directory.js";
import { inSlices, oneAtATime } from "../../disk/slices.js";
import { describeProblems, problemsIn, warningsIn } from "./problems.js";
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

/** A root of a kept index. Its files are in the catalog already. */
export interface KeptRoot {
  readonly directory: DirectoryId;
  /** Parents before their children. */
  readonly directories: readonly Directory[];
  readonly fileCount: number;
  /** Those that have changed since they were kept. */
  readonly changed: Promise<readonly Directory[] | undefined>;
}

/** Keeps one root's part of the catalog equal to the disk. */
export class RootIndex {
  readonly tree: DirectoryTree;
  readonly repositories: Repositories;
  readonly monitor: ChangeMonitor | undefined;
  private readonly closing = new AbortController();
  private scans = 0;
  /** While it is as it was kept, and has not yet been brought up to date. */
  private changed: KeptRoot["changed"] | undefined;

  constructor(
    readonly root: Root,
    private settings: Settings,
    private readonly host: IndexHost,
    kept?: KeptRoot,
  ) {
    const { catalog, covered } = host;
    const known = kept?.directories ?? [unreadTop(root)];
    this.tree = new DirectoryTree(catalog, covered, known, settings, {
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
    if (!kept) return;
    this.changed = kept.changed;
    this.tree.fileCount = kept.fileCount;
    for (const directory of known) {
      if (directory.repository ?? directory.userExcludes) this.repositories.follow(directory);
      // Where a link leads can change with no trace in the times of either end.
      if (directory.notes?.dependsOnCovered) this.tree.mark(directory);
    }
  }

  get isUnchecked(): boolean {
    return this.changed !== undefined;
  }

  get indexing(): boolean {
    return this.scans > 0;
  }

  /** Why the root is not as it should be, one sentence each. */
  get problems(): string[] {
    const byPath = [...this.repositories.problems, ...problemsIn(this.tree.directories)];
    const named = describeProblems(this.root, byPath);
    return [this.limitProblem ?? [], this.monitor?.problem ?? [], named].flat();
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
      if (this.changed)
        for (const directory of (await this.changed) ?? []) this.tree.mark(directory);
      await this.settle();
      this.changed = undefined;
    } finally {
      this.scans--;
    }
    const warnings = describeProblems(this.root, warningsIn(this.tree.directories));
    if (warnings.length > 0) this.host.onWarning(warnings[0]);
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
    this.repositories.forget();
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
    else
      tree.markWhere(
        (at) => !!at.notes?.dependsOnTracked && at.scope?.repository === top.repository,
      );
    this.monitor?.readSoon();
  }
}

function unreadTop({ realPath, directory }: Root): Directory {
  const top = new Directory(undefined, basename(realPath), realPath, true, NO_RULE);
  top.id = directory;
  return top;
}

export function scanSettingsOf({ exclude, include, followSymlinks, maxFiles }: Settings): string {
  return JSON.stringify([exclude, include, followSymlinks, maxFiles]);
}
