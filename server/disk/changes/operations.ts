// Each change with its own checks, between places that are known to be inside the roots.
import { type BigIntStats, constants, promises as fs, type Stats } from "node:fs";
import { basename, dirname, sep } from "node:path";
import { isAncestorOf } from "../../paths/algebra.js";
import { moveAcrossDevices } from "./across-devices.js";
import { isVersionControlName, type Place } from "./confinement.js";
import { FileError, hasCode, quote, refusal, systemWords } from "../file-error.js";
import { clearingOfAll, createFile, place, takeAway, withDraft, withParents } from "./placement.js";
import { moveToTrash } from "./trash/trash.js";
import { copyTree, descendants, isEmptyDirectory, takeOwnerAndMode } from "./whole-trees.js";

export interface CreateOptions {
  /** By default a directory if the path ends in a separator, and otherwise a file. */
  readonly kind?: "file" | "directory";
  /** Replaces a file by an empty one of the same mode. An existing directory is left as it is. */
  readonly overwrite?: boolean;
  /** Withdraws the change while it waits for earlier ones. */
  readonly signal?: AbortSignal;
}

export interface TransferOptions {
  /** Lets a file replace a file, or a directory a directory. */
  readonly overwrite?: boolean;
  /** Needed to copy a directory with content, and to replace one. */
  readonly recursive?: boolean;
  /** Withdraws a change that waits, or stops a copy between two files and leaves nothing of it. */
  readonly signal?: AbortSignal;
  /** Hears what a move to another device could not keep: an owner, or a hard link. */
  readonly onWarning?: (message: string) => void;
}

export interface DeleteOptions {
  /** Needed to delete a directory with content. */
  readonly recursive?: boolean;
  /** Moves it to the platform's trash. Where there is none, nothing is deleted. */
  readonly trash?: boolean;
  /** Withdraws the change while it waits for earlier ones. */
  readonly signal?: AbortSignal;
}

/** A finished change: the path that it emptied and the one that it filled, spelled as the roots are. */
export interface Change {
  readonly gone?: string;
  readonly made?: string;
}

export type Made = Change & { readonly made: string };

export async function create(target: Place, { kind, overwrite }: CreateOptions): Promise<Made> {
  if (kind !== undefined && kind !== "file" && kind !== "directory") {
    throw new RangeError(`kind must be "file" or "directory", not "${String(kind)}"`);
  }
  const isDirectory = kind ? kind === "directory" : endsInSeparator(target);
  checkTarget(target, isDirectory, overwrite);
  await withParents(target, async () => {
    const { stats } = target;
    if (!stats) return isDirectory ? fs.mkdir(target.real) : createFile(target);
    if (isDirectory) return;
    // Emptying the old file would reach through a link, hard or symbolic.
    await withDraft(target, async (draft) => {
      await fs.writeFile(draft, "", { mode: stats.isFile() ? Number(stats.mode) & 0o777 : 0o666 });
      if (stats.isFile()) await takeOwnerAndMode(draft, stats);
      await place(draft, target, {});
    });
  });
  return { made: target.inRoot };
}

/** Refuses as `move` would, and changes nothing. */
export async function checkMove(
  source: Place,
  target: Place,
  options: TransferOptions,
): Promise<void> {
  if (!isRespelling(source, target)) await checkTransfer(source, target, options);
}

export async function move(source: Place, target: Place, options: TransferOptions): Promise<Made> {
  const change = { gone: source.inRoot, made: target.inRoot };
  await checkMove(source, target, options);
  if (isRespelling(source, target)) {
    await fs.rename(source.real, target.real);
    return change;
  }
  await withParents(target, async () => {
    // A rename from one hard link of a file to another does nothing at all.
    if (isHardLinkOf(source, target)) return fs.unlink(source.real);
    try {
      await place(source.real, target, options);
    } catch (error) {
      if (!hasCode(error, "EXDEV")) throw error;
      await checkRemovable(source, { recursive: true });
      await moveAcrossDevices(source, target, options);
    }
  });
  return change;
}

export async function copy(source: Place, target: Place, options: TransferOptions): Promise<Made> {
  await checkTransfer(source, target, options);
  await checkRecursive(source, options);
  const { signal } = options;
  await withParents(target, () =>
    withDraft(target, async (draft) => {
      await copyTree(source.real, draft, { signal });
      await place(draft, target, options);
    }),
  );
  return { made: target.inRoot };
}

export async function remove(doomed: Place, options: DeleteOptions): Promise<Change> {
  await checkRemovable(doomed, options);
  if (options.trash) await moveToTrash(doomed);
  else if (!doomed.stats?.isDirectory()) await fs.unlink(doomed.real);
  else if (options.recursive) await takeAway(doomed.real, clearingOfAll);
  else await fs.rmdir(doomed.real);
  return { gone: doomed.inRoot };
}

function checkTarget(target: Place, isDirectory: boolean, overwrite: boolean | undefined): void {
  if (!isDirectory && endsInSeparator(target)) {
    throw refusal("wrongKind", target.given, "ends in a separator, so it cannot name a file");
  }
  if (!target.stats) return;
  if (target.stats.isDirectory() !== isDirectory) {
    const what = isDirectory ? "is not a directory" : "is a directory";
    throw refusal("wrongKind", target.given, `already exists, and ${what}`);
  }
  if (overwrite !== true) {
    throw refusal("exists", target.given, "already exists, and overwrite is not set");
  }
}

async function checkTransfer(
  source: Place,
  target: Place,
  options: TransferOptions,
): Promise<void> {
  const [from, to] = [source.canonical, target.canonical];
  if (from === to || (await isSameEntry(source, target))) {
    throw refusal("intoItself", target.given, "is the source itself");
  }
  if (isAncestorOf(from, to)) {
    throw refusal("intoItself", target.given, "is inside the source: it cannot go into itself");
  }
  if (isAncestorOf(to, from)) throw refusal("intoItself", target.given, "holds the source");
  // The link would take the place of the file, and so lead to itself.
  if (source.stats?.isSymbolicLink() && (await fs.realpath(from).catch(() => from)) === to) {
    throw refusal("intoItself", target.given, "is the file that the source links to");
  }
  checkTarget(target, source.stats?.isDirectory() === true, options.overwrite);
  if (target.stats) await checkRemovable(target, options);
}

/** Looks through a directory first, so that a refusal comes before anything in it is gone. */
async function checkRemovable(doomed: Place, options: DeleteOptions): Promise<void> {
  await checkRecursive(doomed, options);
  const parents = new Set([dirname(doomed.real)]);
  if (doomed.stats?.isDirectory()) {
    const { dev } = await fs.stat(dirname(doomed.real));
    const checkDevice = (path: string, stats: Stats): void => {
      // Deleting it would empty another file system, and then fail.
      if (stats.isDirectory() && stats.dev !== dev)
        throw refusal("system", path, "is a mount point");
    };
    checkDevice(doomed.given, await fs.lstat(doomed.real));
    for await (const { path, name, stats } of descendants(doomed.real)) {
      checkDevice(path.toString(), stats);
      if (isVersionControlName(name)) {
        const predicate = `holds version control data (${quote(path.toString())})`;
        throw refusal("versionControl", doomed.given, predicate);
      }
      parents.add(dirname(path.toString()));
    }
  }
  for (const parent of parents) {
    await fs.access(parent, constants.W_OK).catch((cause: unknown) => {
      if (hasCode(cause, "ENOENT")) return;
      const message = `${quote(parent)} is not writable: ${systemWords(cause)}`;
      throw new FileError("system", parent, message, { cause });
    });
  }
}

async function checkRecursive(place: Place, { recursive }: DeleteOptions): Promise<void> {
  if (recursive !== true && place.stats?.isDirectory() && !(await isEmptyDirectory(place.real))) {
    throw refusal("notEmpty", place.given, "is not empty, and recursive is not set");
  }
}

/** Where letter case does not count, the new name seems to be taken: by the source itself. */
function isRespelling(source: Place, target: Place): boolean {
  return source.canonical === target.canonical && basename(source.real) !== basename(target.real);
}

/** One directory may be mounted at two paths, and then so is all that is in it. */
async function isSameEntry(source: Place, target: Place): Promise<boolean> {
  if (!isSameInode(source.stats, target.stats)) return false;
  if (source.stats?.isDirectory()) return true;
  const [from, to] = await Promise.all(
    [source, target].map(({ real }) => fs.stat(dirname(real), { bigint: true })),
  );
  return isSameInode(from, to) && basename(source.canonical) === basename(target.canonical);
}

function isHardLinkOf({ stats: a }: Place, { stats: b }: Place): boolean {
  return a !== undefined && a.nlink > 1 && isSameInode(a, b);
}

/** A file system that has no inode numbers gives 0 for all. */
function isSameInode(a: BigIntStats | undefined, b: BigIntStats | undefined): boolean {
  return a !== undefined && a.ino !== 0n && a.ino === b?.ino && a.dev === b.dev;
}

function endsInSeparator({ given }: Place): boolean {
  return given.endsWith("/") || given.endsWith(sep);
}
