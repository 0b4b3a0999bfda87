// Work on a directory with all that is below it. Links are never followed. Paths are bytes here,
// because a name that is not valid UTF-8 would not survive as a string.
import {
  type BigIntStats,
  constants,
  mkdirSync,
  type PathLike,
  promises as fs,
  type Stats,
} from "node:fs";
import { sep } from "node:path";
import { refusal } from "../file-error.js";

const SEPARATOR = Buffer.from(sep);
const STATS_AT_ONCE = 256;

export interface CopyOptions {
  /** Files that are one file in the source are one in the copy. */
  readonly keepHardLinks?: boolean;
  readonly signal?: AbortSignal | undefined;
}

/** One file, link or directory of a copy, with the original's state from before it was read. */
export interface Copied {
  readonly source: Buffer;
  readonly target: Buffer;
  readonly stats: BigIntStats;
  /** It is a further name of an earlier entry. */
  readonly isHardLink: boolean;
}

/**
 * `to` must not exist. After a failure, the caller removes what there is of it. The answer lists
 * children before their parents.
 */
export async function copyTree(from: string, to: string, options: CopyOptions): Promise<Copied[]> {
  const copied: Copied[] = [];
  const firstCopies = new Map<string, Buffer>();
  const pending = [[Buffer.from(from), Buffer.from(to)] as Buffer[]];
  for (const [source, target] of pending) {
    options.signal?.throwIfAborted();
    const stats = await fs.lstat(source, { bigint: true });
    const first = firstCopies.get(inodeOf(stats));
    const isHardLink = first !== undefined && (await fulfils(fs.link(first, target)));
    if (!isHardLink) await copyEntry(source, target, stats);
    if (options.keepHardLinks && stats.isFile() && stats.nlink > 1n && stats.ino !== 0n) {
      firstCopies.set(inodeOf(stats), target);
    }
    for (const name of stats.isDirectory() ? await fs.readdir(source, "buffer") : []) {
      pending.push([below(source, name), below(target, name)]);
    }
    copied.push({ source, target, stats, isHardLink });
  }
  options.signal?.throwIfAborted();
  // Modes come last: a read-only directory could be neither filled nor cleared away.
  for (const { target, stats } of copied.reverse()) {
    if (stats.isDirectory()) await fs.chmod(target, Number(stats.mode));
  }
  return copied;
}

async function copyEntry(source: Buffer, target: Buffer, stats: BigIntStats): Promise<void> {
  // Made on another thread, it could appear just after a signal has had the draft cleared away.
  if (stats.isDirectory()) return void mkdirSync(target, 0o700);
  if (stats.isSymbolicLink()) return fs.symlink(await fs.readlink(source, "buffer"), target);
  if (!stats.isFile()) {
    throw refusal("wrongKind", source.toString(), "is a socket, a pipe or a device");
  }
  return fs.copyFile(source, target, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
}

export function inodeOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

/** Makes `path` like another file. False if the system keeps its owner or group from changing. */
export async function takeOwnerAndMode(path: PathLike, model: BigIntStats): Promise<boolean> {
  const [uid, gid] = [Number(model.uid), Number(model.gid)];
  const now = await fs.lstat(path);
  const isOwned = now.uid === uid && now.gid === gid;
  if (isOwned && now.mode === Number(model.mode)) return true;
  const isKept = isOwned || (await fulfils(fs.lchown(path, uid, gid)));
  // Only root gives a file away, but anyone may pick among their own groups.
  if (!isKept) await fulfils(fs.lchown(path, -1, gid));
  // A program must not start to run in the name of whoever moved it.
  const mode = Number(model.mode) & (isKept || now.isDirectory() ? 0o7777 : 0o777);
  if (!now.isSymbolicLink()) await fulfils(fs.chmod(path, mode));
  return isKept;
}

/** For what some file systems, or some users, cannot do. */
function fulfils(attempt: Promise<void>): Promise<boolean> {
  return attempt.then(
    () => true,
    () => false,
  );
}

export interface Descendant {
  readonly path: Buffer;
  readonly name: string;
  readonly stats: Stats;
}

/** All that is below `top`. What cannot be read is an error, unless `skipUnreadable` is set. */
export async function* descendants(
  top: string,
  { skipUnreadable = false } = {},
): AsyncGenerator<Descendant> {
  const skip = (error: unknown): [] => {
    if (!skipUnreadable) throw error;
    return [];
  };
  const pending: Buffer[] = [Buffer.from(top)];
  for (let directory = pending.pop(); directory; directory = pending.pop()) {
    const names = await fs.readdir(directory, "buffer").catch(skip);
    while (names.length > 0) {
      const batch = names.splice(-STATS_AT_ONCE).map(async (name) => {
        const path = below(directory, name);
        return fs.lstat(path).then((stats) => [{ path, name: name.toString(), stats }], skip);
      });
      for (const descendant of (await Promise.all(batch)).flat()) {
        yield descendant;
        if (descendant.stats.isDirectory()) pending.push(descendant.path);
      }
    }
  }
}

/** In bytes. Links, and what cannot be read, add nothing. */
export async function sumOfFiles(directory: string, signal?: AbortSignal): Promise<number> {
  let sum = 0;
  for await (const { stats } of descendants(directory, { skipUnreadable: true })) {
    signal?.throwIfAborted();
    if (stats.isFile()) sum += stats.size;
  }
  return sum;
}

export async function isEmptyDirectory(path: string): Promise<boolean> {
  const directory = await fs.opendir(path, { bufferSize: 1 });
  try {
    return (await directory.read()) === null;
  } finally {
    await directory.close();
  }
}

function below(directory: Buffer, name: Buffer): Buffer {
  return Buffer.concat([directory, SEPARATOR, name]);
}
