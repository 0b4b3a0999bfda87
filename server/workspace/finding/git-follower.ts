import { join } from "node:path";
import { now } from "../../disk/clock.js";
import { readCached, writeCached } from "../../disk/cache.js";
import {
  type CommitLog,
  EMPTY_LOG,
  logFromParts,
  logStamp,
  logToParts,
  readLog,
  versionOf,
} from "../../disk/git/commits.js";
import type { Repository } from "../../disk/git/repository.js";
import { readStatus, Status } from "../../disk/git/status.js";
import { atOnce, oneAtATime } from "../../disk/slices.js";

/** After a status, it rests so many times as long as that took, before it asks unbidden. */
const REST = { ifAwaited: 1, afterEdits: 20, withoutCause: 100 };

export interface FollowerHost {
  readonly signal: AbortSignal;
  mayCache(): boolean;
  onNews(): void;
}

/** Keeps the log and the status of one working tree. */
export class GitFollower {
  status = new Status();
  private knownLog: CommitLog | undefined;
  /** The stamps at which git was last asked. */
  private readonly asked = { log: "", status: "" };
  private lastStatus = { end: 0, duration: 0 };

  /** Only what is below `directory` is indexed. */
  constructor(
    private readonly repository: Repository,
    private readonly directory: string,
    private readonly host: FollowerHost,
  ) {}

  /** Until git has answered, the one that was last kept. */
  get log(): CommitLog {
    return (this.knownLog ??= this.keptLog());
  }

  get isLogOutdated(): boolean {
    return this.log.stamp !== logStamp(this.repository.gitDirectory);
  }

  readonly updateLog = oneAtATime(() => this.readLog(this.host.signal));

  readonly updateStatus = oneAtATime(() => this.readStatus());

  /** Asks git for what may have changed. `isAwaited`: someone is looking at the marks. */
  async glance(isAwaited: boolean, withLog: boolean): Promise<void> {
    const stamp = logStamp(this.repository.gitDirectory);
    const { end, duration } = this.lastStatus;
    const hasRested = (times: number): boolean => now() - end >= times * duration;
    // An edit that no watcher reported shows in no stamp.
    const isDue =
      this.statusStamp(stamp) === this.asked.status
        ? isAwaited && hasRested(REST.withoutCause)
        : hasRested(isAwaited ? REST.ifAwaited : REST.afterEdits);
    if (isDue) await this.updateStatus();
    if (withLog && stamp !== this.asked.log) await this.updateLog();
  }

  async readLog(signal: AbortSignal): Promise<void> {
    const { top, gitDirectory } = this.repository;
    const stamp = logStamp(gitDirectory);
    if (stamp === this.asked.log) return;
    this.asked.log = stamp;
    const log = await readLog(top, gitDirectory, this.log, signal);
    if (log === this.log || this.host.signal.aborted) return;
    this.knownLog = log;
    this.host.onNews();
    if (this.host.mayCache()) atOnce(writeCached("git", top, logToParts(log)));
  }

  /** With `paths`, from `directory`, all other files count as unchanged. */
  async readStatus(paths?: readonly string[]): Promise<void> {
    const start = now();
    this.asked.status = this.statusStamp(logStamp(this.repository.gitDirectory));
    this.status = await readStatus(this.directory, this.status, this.host.signal, paths);
    this.lastStatus = { end: now(), duration: now() - start };
    this.host.onNews();
  }

  private statusStamp(ofLog: string): string {
    const { gitDirectory, edits } = this.repository;
    return [ofLog, versionOf(join(gitDirectory.own, "index")), edits].join();
  }

  private keptLog(): CommitLog {
    const kept = this.host.mayCache() && readCached("git", this.repository.top);
    return kept ? logFromParts(kept) : EMPTY_LOG;
  }
}
