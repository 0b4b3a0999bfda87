import type { DirectoryId } from "../../catalog/catalog.js";
import { type CommitLog, EMPTY_LOG, latestOf } from "../../disk/git/commits.js";
import type { Repository } from "../../disk/git/repository.js";
import type { Status } from "../../disk/git/status.js";
import { pathBelow } from "../../paths/native.js";
import type { Settings } from "../settings.js";
import type { WorkingTree, Workspace } from "../workspace.js";
import { type FollowerHost, GitFollower } from "./git-follower.js";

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
  /** Grows whenever git has answered. */
  version = 0;
  private readonly followers = new WeakMap<Repository, GitFollower>();
  private readonly closing = new AbortController();
  private readonly host: FollowerHost = {
    signal: this.closing.signal,
    mayCache: () => this.workspace.settings.cache,
    onNews: () => {
      this.gathered = undefined;
      this.version++;
    },
  };
  private latest: readonly TreeNews[] = [];
  /** What the workspace was when `latest` was last gathered. */
  private gathered: { treeVersion: number; indexing: boolean; settings: Settings } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isAwaited = false;

  /** Only the latest `mostCommits` of each log are told. */
  constructor(
    private readonly workspace: Workspace,
    private readonly mostCommits = Infinity,
  ) {}

  /** The same array while nothing changes. */
  get all(): readonly TreeNews[] {
    const { catalog, indexing, settings } = this.workspace;
    const { gathered } = this;
    const isCurrent =
      gathered?.treeVersion === catalog.treeVersion && gathered.indexing === indexing;
    if (!isCurrent || gathered.settings !== settings) {
      this.gathered = { treeVersion: catalog.treeVersion, indexing, settings };
      this.gather();
    }
    return this.latest;
  }

  /** Resolves when it holds all that git would have said before the call. */
  async refresh(): Promise<void> {
    this.gathered = undefined;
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
    if (followed.length !== this.latest.length) this.gathered = undefined;
    for (const [index, { follower }] of followed.entries()) {
      await follower.glance(isAwaited, index < MOST_LOGS);
    }
    this.timer = undefined;
    this.follow();
  }

  private gather(): void {
    const news = this.followed().map(({ directory, path, repository, follower }, index) => {
      const way = pathBelow(repository.top, path);
      const log = index < MOST_LOGS ? latestOf(follower.log, this.mostCommits) : EMPTY_LOG;
      return { directory, prefix: way ? `${way}/` : "", log, status: follower.status };
    });
    const isSame = (tree: TreeNews, index: number): boolean => {
      const { directory, log, status } = news[index];
      return tree.directory === directory && tree.log === log && tree.status === status;
    };
    if (news.length !== this.latest.length || !this.latest.every(isSame)) this.latest = news;
  }

  private logged(): GitFollower[] {
    return this.followed()
      .slice(0, MOST_LOGS)
      .map(({ follower }) => follower);
  }

  private followed(): (WorkingTree & { follower: GitFollower })[] {
    const { workspace, followers } = this;
    return (workspace.settings.git ? workspace.workingTrees : []).map((tree) => {
      const follower =
        followers.get(tree.repository) ?? new GitFollower(tree.repository, tree.path, this.host);
      followers.set(tree.repository, follower);
      return { ...tree, follower };
    });
  }
}
