// Work on a directory with all that is below it. Links are never followed. Paths are bytes here,
// because a name that is not valid UTF-8 would not survive as a string.
import { constants, type Stats } from "node:fs";
import * as fs from "node:fs/promises";
import { sep } from "node:path";
import { hasCode, quote, refusal } from "../file-error.js";

const SEPARATOR = Buffer.from(sep);
const STATS_AT_ONCE = 256;

export interface CopyOptions {
  /** As a move does. */
  readonly keepTimes?: boolean;
  readonly signal?: AbortSignal | undefined;
}

/** One file, link or directory of a copy, with the original's state from before it was read. */
export interface Copied {
  readonly source: Buffer;
  readonly target: Buffer;
  readonly stats: Stats;
}

/**
 * `to` must not exist. After a failure, the caller removes what there is of it. The answer lists
 * children before their parents.
 */
export async function copyTree(from: string, to: string, options: CopyOptions): Promise<Copied[]> {
  const copied: Copied[] = [];
  const pending = [[Buffer.from(from), Buffer.from(to)] as Buffer[]];
  for (const [source, target] of pending) {
    options.signal?.throwIfAborted();
    const stats = await fs.lstat(source);
    if (stats.isDirectory()) {
      await fs.mkdir(target, 0o700);
      for (const name of await fs.readdir(source, "buffer")) {
        pending.push([below(source, name), below(target, name)]);
      }
    } else if (stats.isSymbolicLink()) {
      await fs.symlink(await fs.readlink(source, "buffer"), target);
    } else if (stats.isFile()) {
      await fs.copyFile(source, target, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
    } else {
      throw refusal("wrongKind", source.toString(), "is a socket, a pipe or a device");
    }
    copied.push({ source, target, stats });
  }
  options.signal?.throwIfAborted();
  // Modes come last: a read-only directory could be neither filled nor cleared away.
  for (const { target, stats } of copied.reverse()) {
    if (stats.isDirectory()) await fs.chmod(target, stats.mode);
    if (options.keepTimes) await fs.lutimes(target, stats.atime, stats.mtime);
  }
  return copied;
}

/** Deletes the originals of a copy, but none that was added or written to since it was read. */
export async function removeOriginals(copied: readonly Copied[]): Promise<void> {
  const failures: unknown[] = [];
  for (const original of copied) {
    await removeOriginal(original).catch((error: unknown) => {
      if (!hasCode(error, "ENOENT")) failures.push(error);
    });
  }
  if (failures.length > 0) throw failures[0];
}

async function removeOriginal({ source, stats }: Copied): Promise<void> {
  if (stats.isDirectory()) return fs.rmdir(source);
  const now = await fs.lstat(source);
  if (now.ino !== stats.ino || now.size !== stats.size || now.mtimeMs !== stats.mtimeMs) {
    throw new Error(`${quote(source.toString())} changed while it was being copied`);
  }
  await fs.unlink(source);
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
