// The FreeDesktop.org Trash specification, 1.0. It is synchronous, so that the process cannot exit
// between a record and its file.
import * as fs from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join, relative } from "node:path";
import { traverseUpwards } from "../../../paths/algebra.js";
import { encodePath } from "../../../paths/uris.js";
import { hasCode, quote } from "../../file-error.js";

const RECORD_EXTENSION = ".trashinfo";
/** Leaves room, in the 255 bytes of a name, for a mark that sets it apart and for the extension. */
const MOST_NAME_BYTES = 200;
const STICKY = 0o1000;

/** Into the home trash or, from another file system, into the trash at the top of that one. */
export function trashOnFreedesktop(path: string): void {
  try {
    putInto(homeTrash(), path, path);
  } catch (error) {
    if (!hasCode(error, "EXDEV")) throw error;
    const top = mountPointOf(dirname(path));
    // A relative record stays true when the device is mounted elsewhere.
    putInto(sharedTrashAt(top) ?? ownTrashAt(top), path, relative(top, path));
  }
}

function homeTrash(): string {
  const { XDG_DATA_HOME = "" } = process.env;
  const data = isAbsolute(XDG_DATA_HOME) ? XDG_DATA_HOME : join(homedir(), ".local", "share");
  return join(data, "Trash");
}

/** The user's part of an administrator's `.Trash`, which must be sticky and no link. */
function sharedTrashAt(top: string): string | undefined {
  try {
    const stats = fs.lstatSync(join(top, ".Trash"));
    if (!stats.isDirectory() || !(stats.mode & STICKY)) return undefined;
    const trash = join(top, ".Trash", String(process.geteuid?.()));
    claim(trash);
    return trash;
  } catch {
    return undefined;
  }
}

function ownTrashAt(top: string): string {
  const trash = join(top, `.Trash-${process.geteuid?.()}`);
  // In a container, the top of a file system is often the top of the project.
  if (claim(trash)) fs.writeFileSync(join(trash, ".gitignore"), "*\n");
  return trash;
}

/** Makes a private directory, and says whether it is new. Someone else may have planted one. */
function claim(trash: string): boolean {
  const isNew = !isTaken(trash);
  if (isNew) fs.mkdirSync(trash, 0o700);
  const stats = fs.lstatSync(trash);
  if (stats.isDirectory() && stats.uid === process.geteuid?.()) return isNew;
  if (isNew) fs.rmdirSync(trash);
  throw new Error(`${quote(trash)} is not a directory of this user's own`);
}

function putInto(trash: string, path: string, recordedPath: string): void {
  const [files, info] = [join(trash, "files"), join(trash, "info")];
  for (const directory of [files, info]) fs.mkdirSync(directory, { recursive: true, mode: 0o700 });
  const text = `[Trash Info]\nPath=${encodePath(recordedPath)}\nDeletionDate=${localTime()}\n`;
  const stem = shortened(basename(path));
  for (let name = stem; ; name = `${stem}.${crypto.randomUUID().slice(0, 8)}`) {
    const record = join(info, name + RECORD_EXTENSION);
    if (isTaken(join(files, name))) continue;
    try {
      // The record comes first, and reserves the name against other programs.
      fs.writeFileSync(record, text, { flag: "wx", mode: 0o600 });
      return fs.renameSync(path, join(files, name));
    } catch (error) {
      if (hasCode(error, "EEXIST")) continue;
      fs.rmSync(record, { force: true });
      throw error;
    }
  }
}

/** File managers look for a trash at mount points, which a device number alone does not reveal. */
function mountPointOf(directory: string): string {
  const listed = listedMountPoints();
  const { dev } = fs.statSync(directory);
  const isTop = (path: string): boolean =>
    listed ? listed.has(path) : fs.statSync(dirname(path)).dev !== dev;
  return traverseUpwards(directory, isTop) ?? "/";
}

/** Only Linux has the list. It writes a space as `\040`. */
function listedMountPoints(): Set<string> | undefined {
  const table = "/proc/self/mounts";
  if (!fs.existsSync(table)) return undefined;
  const unescaped = (field = ""): string =>
    field.replace(/\\([0-7]{3})/g, (_, code: string) => String.fromCharCode(parseInt(code, 8)));
  const rows = fs.readFileSync(table, "utf8").split("\n");
  return new Set(rows.map((row) => unescaped(row.split(" ")[1])));
}

function isTaken(path: string): boolean {
  return fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

function shortened(name: string): string {
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(MOST_NAME_BYTES));
  return name.slice(0, read);
}

/** `2026-08-31T22:32:08` */
function localTime(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}
