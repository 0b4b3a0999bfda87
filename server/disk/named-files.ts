// Looks at paths that a project's text names. Any text may come here, so nothing throws, and a
// path that is no path, or lies on a foreign host, is just absent.
import { closeSync, constants, openSync, readSync, type Stats } from "node:fs";
import { open } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { EntryKind } from "../catalog/catalog.js";
import { lacksDrive } from "../paths/native.js";
import { decodeText, type FileHead } from "../text/preview.js";
import { mayLookUp } from "./hosts.js";
import { statOrNothing } from "./stamps.js";

/** The most that a preview reads. */
const HEAD_BYTES = 4096;
/** The flag keeps an open from waiting if a pipe took the file's place just now. */
const READING = constants.O_RDONLY | constants.O_NONBLOCK;

/** Follows links. */
export function statIfPresent(path: string): Stats | undefined {
  return mayLookUp(path) && !lacksDrive(path) ? statOrNothing(path) : undefined;
}

export function kindAt(path: string): EntryKind | undefined {
  const stats = statIfPresent(path);
  return stats?.isFile() ? "file" : stats?.isDirectory() ? "directory" : undefined;
}

export function isFile(path: string): boolean {
  return kindAt(path) === "file";
}

/** The first of `names` in the nearest directory, at or above this one, that has any. */
export function nearestFile(directory: string, names: readonly string[]): string | undefined {
  for (let at = directory; ; at = dirname(at)) {
    const found = names.map((name) => join(at, name)).find(isFile);
    if (found !== undefined || at === dirname(at)) return found;
  }
}

/** The start of a regular file. Undefined if it is binary or cannot be read. */
export function readText(path: string, mostBytes: number): string | undefined {
  const stats = statIfPresent(path);
  if (!stats?.isFile()) return undefined;
  let descriptor;
  try {
    descriptor = openSync(path, READING);
    const bytes = new Uint8Array(Math.min(stats.size, mostBytes));
    return decodeText(bytes.subarray(0, readSync(descriptor, bytes)), stats.size > mostBytes);
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Only a regular file is opened: a pipe would never answer, and a device never end. */
export async function readHead(path: string, most = HEAD_BYTES): Promise<FileHead | undefined> {
  const stats = statIfPresent(path);
  if (!stats) return undefined;
  const kind = stats.isFile() ? "file" : stats.isDirectory() ? "directory" : "special";
  const head = { path, kind, size: stats.size, modified: stats.mtimeMs } as const;
  if (kind !== "file") return head;
  const bytes = await readStart(path, Math.min(stats.size, most)).catch(() => undefined);
  return { ...head, bytes };
}

async function readStart(path: string, length: number): Promise<Uint8Array> {
  const file = await open(path, READING);
  try {
    const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}
