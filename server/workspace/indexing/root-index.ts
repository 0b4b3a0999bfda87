import type { Catalog } from "../../catalog/catalog.js";
import type { RepositoryChange } from "../../disk/git/repository.js";
import type { Claims } from "../../disk/scan/claims.js";
import type { Directory } from "../../disk/scan/directory.js";
import { inSlices, oneAtATime } from "../../disk/slices.js";
import { pathBelow } from "../../paths/native.js";
import { Repositories } from "./repositories.js";
import type { Root } from "../roots.js";
import { formatCount } from "../schemas.js";
import type { Settings } from "../settings.js";
import { Tree } from "./tree.js";
import { Upkeep } from "./upkeep.js";

/** What the roots of a workspace share. */
export interface Surroundings {
  readonly catalog: Catalog;
  readonly claims: Claims;
  readonly watch: boolean;
  /** A directory was read. */
  onProgress(): void;
  /** So many events came that the system, which has one queue for all roots, may have lost some. */
  onBurst(): void;
  /** A link is no longer followed, so another may be. */
  onClaimReleased(): void;
  /** The root is a link that now leads elsewhere. */
  onRootMoved(): void;
  onWarning(message: string): void;
}

const MOST_PROBLEMS = 50;

/** Keeps one root's part of the catalog equal to the disk. */
export class RootIndex {
  readonly tree: Tree;
  readonly repositories: Repositories;
  readonly upkeep: Upkeep | undefined;
  private readonly closing = new AbortController();
  private scans = 0;

  constructor(
    readonly root: Root,
    private settings: Settings,
    private readonly surroundings: Surroundings,
  ) {
    const { catalog, claims } = surroundings;
    this.tree = new Tree(catalog, claims, root, settings, {
      onRead: (directory, isReplaced) => {
        this.repositories.follow(directory);
        this.upkeep?.watch(directory, isReplaced);
        surroundings.onProgress();
      },
      onRemoved: (directory) => {
        this.repositories.drop(directory);
        this.upkeep?.unwatch(directory);
        if (directory.isTop) surroundings.onClaimReleased();
      },
    });
    this.repositories = new Repositories(this.closing.signal, (top, change) =>
      this.takeRepositoryChange(top, change),
    );
    this.upkeep = surroundings.watch ? new Upkeep(this, settings.watcher, surroundings) : undefined;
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
    const all = [...new Set([this.limitProblem ?? [], this.upkeep?.problem ?? [], named].flat())];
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
    if (limitProblem) this.surroundings.onWarning(limitProblem);
    this.upkeep?.afterRound();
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
    this.upkeep?.start();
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
    this.upkeep?.choose(settings.watcher);
    if (scanSettingsOf(settings) === before) return false;
    this.tree.configure(settings);
    return true;
  }

  close(): void {
    this.closing.abort();
    this.upkeep?.close();
    this.tree.close();
  }

  private takeRepositoryChange(top: Directory, change: RepositoryChange): void {
    const { tree } = this;
    if (change === "rules") tree.markUrgently(top);
    else tree.markWhere((at) => at.dependsOnTracked && at.scope?.repository === top.repository);
    this.upkeep?.readSoon();
  }
}

function scanSettingsOf({ exclude, include, followSymlinks, maxFiles }: Settings): string {
  return JSON.stringify([exclude, include, followSymlinks, maxFiles]);
}
