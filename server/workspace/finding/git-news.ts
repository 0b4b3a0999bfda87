import type { DirectoryId } from "../../catalog/catalog.js";
import { type CommitLog, EMPTY_LOG } from "../../disk/git/commits.js";
import type { Repository } from "../../disk/git/repository.js";
import type { Status } from "../../disk/git/status.js";
import { pathBelow } from "../../paths/native.js";
import type { WorkingTree, Workspace } from "../workspace.js";
import { GitFollower } from "./git-follower.js";

/** What git last said of one working tree. */
export interface TreeNews {
  /** Its top, or the root if that lies inside it. */
  readonly directory: DirectoryId;
  /** The way from its top to `directory`: empty, or with a final slash. */
  readonly prefix: string;
  readonly log: CommitLog;
  readonly status: Status;
}

/** Of more working trees than this, only the outermost are asked for their logs. */
const MOST_LOGS = 16;
const GLANCE_MS = { least: 250, each: 50 };

/** What git knows of a workspace. Reading it never waits for git. */
export class GitNews {
  private readonly followers = new WeakMap<Repository, GitFollower>();
  private readonly closing = new AbortController();
  private latest: readonly TreeNews[] = [];
  private timer: NodeJS.Timeout | undefined;
  private isAwaited = false;
  private changes = 0;

  constructor(private readonly workspace: Workspace) {}

  /** The same array while nothing changes. */
  get all(): readonly TreeNews[] {
    const news = this.followed().map(({ directory, path, repository, follower }, index) => {
      const way = pathBelow(repository.top, path);
      const log = index < MOST_LOGS ? follower.log : EMPTY_LOG;
      return { directory, prefix: way ? `${way}/` : "", log, status: follower.status };
    });
    const isSame = (tree: TreeNews, index: number): boolean => {
      const { directory, log, status } = news[index];
      return tree.directory === directory && tree.log === log && tree.status === status;
    };
    if (news.length === this.latest.length && this.latest.every(isSame)) return this.latest;
    this.changes++;
    return (this.latest = news);
  }

  /** Grows whenever `all` changes. */
  get version(): number {
    void this.all;
    return this.changes;
  }

  /** Resolves when it holds all that git would have said before the call. */
  async refresh(): Promise<void> {
    await Promise.all([this.refreshLogs(), this.refreshStatus()]);
  }

  async refreshLogs(): Promise<void> {
    await Promise.all(this.logged().map((follower) => follower.updateLog()));
  }

  async refreshStatus(): Promise<void> {
    await Promise.all(this.followed().map(({ follower }) => follower.updateStatus()));
  }

  /** As `refreshStatus`, for a command that shows no other files than these. */
  async refreshStatusOf(realPaths: readonly string[]): Promise<void> {
    const asked = this.followed().map(async ({ path, follower }) => {
      const paths = realPaths.flatMap((realPath) => pathBelow(path, realPath) || []);
      if (paths.length > 0) await follower.readStatus(paths);
    });
    await Promise.all(asked);
  }

  /** Reads for the cache what it can, in so long, of the commits that are new since the last try. */
  async keepLogs(milliseconds: number): Promise<void> {
    const outdated = this.logged().filter(({ isLogOutdated }) => isLogOutdated);
    if (!this.workspace.settings.cache || outdated.length === 0) return;
    const signal = AbortSignal.timeout(milliseconds);
    await Promise.all(outdated.map((follower) => follower.readLog(signal)));
  }

  /** From now until `close`, asks git in the background whenever it may have news. */
  follow(): void {
    if (this.timer || this.closing.signal.aborted) return;
    const rest = Math.max(GLANCE_MS.least, GLANCE_MS.each * this.workspace.workingTrees.length);
    this.timer = setTimeout(() => void this.glance(), rest).unref();
  }

  /** Says that someone is looking, so that news should come soon. */
  expect(): void {
    this.isAwaited = true;
  }

  close(): void {
    this.closing.abort();
    clearTimeout(this.timer);
  }

  /** One tree after another, so that the index's own questions to git never queue behind these. */
  private async glance(): Promise<void> {
    const { isAwaited } = this;
    this.isAwaited = false;
    const followed = this.workspace.indexing ? [] : this.followed();
    for (const [index, { follower }] of followed.entries()) {
      await Promise.all([index < MOST_LOGS && follower.updateLog(), follower.glance(isAwaited)]);
    }
    this.timer = undefined;
    this.follow();
  }

  private logged(): GitFollower[] {
    return this.followed()
      .slice(0, MOST_LOGS)
      .map(({ follower }) => follower);
  }

  private followed(): (WorkingTree & { follower: GitFollower })[] {
    const { workspace, followers, closing } = this;
    return (workspace.settings.git ? workspace.workingTrees : []).map((tree) => {
      const follower =
        followers.get(tree.repository) ??
        new GitFollower(tree.repository, tree.path, () => workspace.settings, closing.signal);
      followers.set(tree.repository, follower);
      return { ...tree, follower };
    });
  }
}
