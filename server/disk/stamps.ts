import { readFileSync, type Stats, statSync } from "node:fs";
import { hasCode, systemWords } from "./file-error.js";

/** What a file or directory was just before it was read, to tell later whether it has changed. */
export interface Stamp {
  /** Differs when another has taken its place. */
  readonly identity: number;
  /** NaN, which equals nothing, when it was so new that one more change might not show in it. */
  readonly time: number;
}

/** File times move in ticks: some milliseconds on most file systems, up to 2 s on old ones. */
const FINE_TICK_MS = 50;
const COARSE_TICK_MS = 2050;
const MOST_SOURCE_BYTES = 16 * 1024 * 1024;

/** Counts as changed whatever is at the path, so that a failed read is tried again. */
export const UNKNOWN: Stamp = { identity: NaN, time: NaN };

export function stampOf(stats: Stats): Stamp {
  const tick = stats.mtimeMs % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS;
  const now = Date.now();
  const isNew = Math.abs(now - stats.ctimeMs) < tick || Math.abs(now - stats.mtimeMs) < tick;
  return { identity: identityOf(stats), time: isNew ? NaN : timeOf(stats) };
}

/** An undefined stamp stands for a path where nothing was. */
export function hasChanged(path: string, stamp: Stamp | undefined): boolean {
  const stats = statOrNothing(path);
  if (!stats || !stamp) return !stats !== !stamp;
  return stamp.time !== timeOf(stats) || stamp.identity !== identityOf(stats);
}

export function statOrNothing(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isMissing(error: unknown): boolean {
  return hasCode(error, "ENOENT", "ENOTDIR");
}

/** Whether a read will go on failing until the file changes. Running out of descriptors passes. */
export function isLasting(error: unknown): boolean {
  return isMissing(error) || hasCode(error, "EACCES", "EPERM", "ELOOP", "ENAMETOOLONG");
}

export function unreadable(error: unknown): string {
  return `cannot be read: ${systemWords(error) ?? String(error)}`;
}

/** Inode numbers are reused at once, so the time of birth counts too. */
function identityOf(stats: Stats): number {
  return stats.ino + stats.birthtimeMs;
}

/** The status time shows a `chmod` and a time set back, but not every file system keeps it. */
function timeOf(stats: Stats): number {
  return stats.ctimeMs + stats.mtimeMs;
}

/** Each path with its identity and time, if anything was there. JSON writes NaN as `null`. */
export type KeptSources = (readonly [string] | readonly [string, number | null, number | null])[];

/** The small files that something was worked out from, present or not. */
export class Sources {
  /** Why a file could not be used, by its path. */
  readonly problems = new Map<string, string>();
  private readonly stamps = new Map<string, Stamp | undefined>();

  static restore(kept: KeptSources): Sources {
    const sources = new Sources();
    for (const [path, identity, time] of kept) {
      const isAbsent = identity === undefined;
      sources.stamps.set(
        path,
        isAbsent ? undefined : { identity: identity ?? NaN, time: time ?? NaN },
      );
    }
    return sources;
  }

  keep(): KeptSources {
    return [...this.stamps].map(([path, stamp]) =>
      stamp ? [path, stamp.identity, stamp.time] : [path],
    );
  }

  haveChanged(): boolean {
    for (const [path, stamp] of this.stamps) if (hasChanged(path, stamp)) return true;
    return false;
  }

  /** Makes `path` a source. Undefined when nothing is there. */
  stat(path: string): Stats | undefined {
    const stats = statOrNothing(path);
    this.stamps.set(path, stats && stampOf(stats));
    return stats;
  }

  /** Makes `path` a source, and reads it if it is a plain file: a pipe would never end. */
  read(path: string): Buffer | undefined {
    const stats = this.stat(path);
    if (!stats?.isFile()) return undefined;
    try {
      if (stats.size <= MOST_SOURCE_BYTES) return readFileSync(path);
      this.problems.set(path, `is not read: it is larger than ${MOST_SOURCE_BYTES >> 20} MiB`);
    } catch (error) {
      if (!isLasting(error)) this.stamps.set(path, UNKNOWN);
      if (!isMissing(error)) this.problems.set(path, unreadable(error));
    }
    return undefined;
  }
}
