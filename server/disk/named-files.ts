import { constants, type Stats, statSync } from "node:fs";
import { open, readdir } from "node:fs/promises";
import { join } from "node:path";
import type { EntryKind } from "../catalog/catalog.js";
import type { FileHead } from "../text/preview.js";
import { mayLookUp } from "./hosts.js";
import { VERSION_CONTROL_NAMES } from "./project-root.js";

/** The most that a preview reads. */
const HEAD_BYTES = 4096;

export interface Child {
  readonly name: string;
  readonly kind: EntryKind;
}

/** Follows links. Any text of a document may come here, so a path that is no path is just absent. */
function statIfPresent(path: string): Stats | undefined {
  if (!mayLookUp(path)) return undefined;
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statIfPresent(path)?.isFile() ?? false;
}

export function isDirectory(path: string): boolean {
  return statIfPresent(path)?.isDirectory() ?? false;
}

/** Its files and directories, ignored or not. Undefined when it is no directory that can be read. */
export async function readChildren(directory: string): Promise<Child[] | undefined> {
  if (!isDirectory(directory)) return undefined;
  const entries = await readdir(directory, { withFileTypes: true }).catch(() => undefined);
  return entries?.flatMap((entry): Child | [] => {
    const { name } = entry;
    const target = entry.isSymbolicLink() ? statIfPresent(join(directory, name)) : entry;
    if (VERSION_CONTROL_NAMES.includes(name)) return [];
    if (target?.isDirectory()) return { name, kind: "directory" };
    return target?.isFile() ? { name, kind: "file" } : [];
  });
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
  // The flag keeps this from waiting if a pipe took the file's place just now.
  const file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}
