import { constants, promises as fs } from "node:fs";
import { depth, isHidden } from "../paths/algebra.js";
import { lstatIfThere } from "./changes/confinement.js";
import { explained, hasCode, quote } from "./file-error.js";
import { isEmptyDirectory, sumOfFiles } from "./changes/whole-trees.js";

/** What is at a path, links followed. Where nothing is, the fields that need a file are `null`. */
export interface FileFacts {
  /** False for a link that leads nowhere. */
  readonly exists: boolean;
  /** `other` is a socket, a pipe or a device. */
  readonly kind: "file" | "directory" | "other" | null;
  /** Whether the path itself is a link. */
  readonly symlink: boolean;
  /** The path with all links resolved. */
  readonly realPath: string | null;
  /** In bytes. For a directory, the sum of the files below it. */
  readonly size: number | null;
  /** A file of no bytes, or a directory with nothing in it. */
  readonly empty: boolean | null;
  /** Its name starts with a dot. */
  readonly hidden: boolean;
  /** Levels below the file system's root. */
  readonly depth: number;
  readonly readable: boolean;
  readonly writable: boolean;
  readonly executable: boolean;
  /** When its content last changed. All times are milliseconds since 1970. */
  readonly modified: number | null;
  /** When its content or its attributes last changed. */
  readonly changed: number | null;
  readonly accessed: number | null;
}

/**
 * Describes a path. A missing file is an answer, not an error. `signal` stops the summing of a
 * large directory.
 *
 * @example (await stat("/no/such/file")).exists // false
 */
export async function stat(
  path: string,
  { signal }: { readonly signal?: AbortSignal } = {},
): Promise<FileFacts> {
  try {
    signal?.throwIfAborted();
    return await gatherFacts(path, signal);
  } catch (error) {
    throw explained(error, `describe ${quote(path)}`, path);
  }
}

/** Throws a `FileError` unless `path` is a directory that can be read. */
export async function checkListable(path: string): Promise<void> {
  try {
    await (await fs.opendir(path)).close();
  } catch (error) {
    throw explained(error, `list ${quote(path)}`, path);
  }
}

async function gatherFacts(path: string, signal: AbortSignal | undefined): Promise<FileFacts> {
  const stats = await fs.stat(path).catch((error: unknown) => {
    if (hasCode(error, "ENOENT", "ENOTDIR", "ELOOP")) return undefined;
    throw error;
  });
  const allows = (mode: number): Promise<boolean> =>
    fs.access(path, mode).then(
      () => true,
      () => false,
    );
  let size = stats?.size ?? null;
  let empty = stats ? size === 0 : null;
  if (stats?.isDirectory()) {
    size = await sumOfFiles(path, signal);
    empty = await isEmptyDirectory(path).catch(() => null);
  }
  // With a separator at its end, the system would follow the link.
  const itself = await lstatIfThere(path.replace(/(?<=[^/])\/+$/, "")).catch(() => undefined);
  return {
    exists: stats !== undefined,
    kind: stats ? (stats.isFile() ? "file" : stats.isDirectory() ? "directory" : "other") : null,
    symlink: itself?.isSymbolicLink() ?? false,
    realPath: stats ? await fs.realpath(path) : null,
    size,
    empty,
    hidden: isHidden(path),
    depth: depth(path),
    readable: await allows(constants.R_OK),
    writable: await allows(constants.W_OK),
    executable: await allows(constants.X_OK),
    modified: stats?.mtime.getTime() ?? null,
    changed: stats?.ctime.getTime() ?? null,
    accessed: stats?.atime.getTime() ?? null,
  };
}
