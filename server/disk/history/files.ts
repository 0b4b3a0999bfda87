// The files of the history directory: one log that all servers append to, and archives that never
// change. No lock is needed, because a file is deleted only once its records are in another, and a
// record does no harm by being there twice.
import * as fs from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import {
  addRecord,
  byFrecency,
  formatRecord,
  HEADER,
  isNewerVersion,
  parseRecords,
  type VisitRecord,
} from "./format.js";

const LOG = "log.jsonl";
const ARCHIVE = /^archive-[0-9a-z-]+\.jsonl$/;
const DRAFT = /^archive-[0-9a-z-]+\.jsonl\.tmp$/;
const LOG_BYTES = 64 * 1024;
const ARCHIVE_BYTES = 1024 * 1024;
/** No sound file is this long. */
const MOST_BYTES_READ = 8 * ARCHIVE_BYTES;
const HEADER_BYTES = 1024;

export function historyDirectory(env = process.env, platform = process.platform): string {
  return join(stateHome(env, platform), "namefirst", "history");
}

function stateHome(env: NodeJS.ProcessEnv, platform: NodeJS.Platform): string {
  if (env.XDG_STATE_HOME && isAbsolute(env.XDG_STATE_HOME)) return env.XDG_STATE_HOME;
  if (platform === "win32") return env.LOCALAPPDATA || join(homedir(), "AppData", "Local");
  if (platform === "darwin") return join(homedir(), "Library", "Application Support");
  return join(homedir(), ".local", "state");
}

/** Differs from the last answer whenever a record was added. */
export function changeStamp(directory: string): string {
  const stats = statIfThere(join(directory, LOG)) ?? statIfThere(directory);
  return stats ? `${stats.ino} ${stats.size} ${stats.ctimeNs}` : "";
}

/** The whole lines of the log. A line without its end may still be on its way. */
export function readLog(directory: string): string {
  const text = readIfOurs(join(directory, LOG)) ?? "";
  return text.slice(0, text.lastIndexOf("\n") + 1);
}

export function listArchives(directory: string): string[] {
  return list(directory, ARCHIVE);
}

/** The records of all archives, and the names of the archives that they were read from. */
export function readArchives(directory: string): {
  records: Map<string, VisitRecord>;
  names: string[];
} {
  const records = new Map<string, VisitRecord>();
  const names: string[] = [];
  const tried = new Set<string>();
  // An archive that vanishes before it is read has a successor, which the next listing shows.
  for (;;) {
    const untried = listArchives(directory).filter((name) => !tried.has(name));
    if (untried.length === 0) return { records, names };
    for (const name of untried) {
      tried.add(name);
      const text = readIfOurs(join(directory, name));
      if (text === undefined) continue;
      names.push(name);
      for (const record of parseRecords(text)) addRecord(records, record);
    }
  }
}

/** Throws if the records could not be saved. */
export function append(directory: string, records: readonly VisitRecord[]): void {
  const path = join(directory, LOG);
  const lines = records.map(formatRecord).join("");
  fs.mkdirSync(directory, { recursive: true, mode: 0o700 });
  for (;;) {
    const file = fs.openSync(path, "a+", 0o600);
    try {
      const stats = fs.fstatSync(file, { bigint: true });
      if (!stats.isFile()) throw new Error(`${path} is not a file`);
      if (isNewerVersion(readStart(file, HEADER_BYTES))) {
        throw new Error(`${path} was written by a newer version of namefirst`);
      }
      const isStillTheLog = (): boolean => statIfThere(path)?.ino === stats.ino;
      if (stats.size >= LOG_BYTES) {
        if (isStillTheLog()) compact(directory);
        continue;
      }
      // The line break sets these records apart from half a line that a killed server left.
      fs.appendFileSync(file, (stats.size === 0n ? HEADER : "\n") + lines);
      // Otherwise it became an archive meanwhile, and may have been read before this write.
      if (isStillTheLog()) return;
    } finally {
      fs.closeSync(file);
    }
  }
}

/** Turns the log into an archive, and then all archives into one. */
function compact(directory: string): void {
  if (!renameIfThere(join(directory, LOG), newArchivePath(directory))) return;
  // Where a draft's writer is still alive, it gives way to this later compaction.
  for (const name of list(directory, DRAFT)) fs.rmSync(join(directory, name), { force: true });
  const { records, names } = readArchives(directory);
  const archive = newArchivePath(directory);
  const draft = `${archive}.tmp`;
  fs.writeFileSync(draft, formatArchive(records.values()), { mode: 0o600, flush: true });
  if (!renameIfThere(draft, archive)) return;
  for (const name of names) fs.rmSync(join(directory, name), { force: true });
}

function formatArchive(records: Iterable<VisitRecord>): string {
  let text = HEADER;
  let bytes = HEADER.length;
  for (const record of byFrecency(records, Date.now())) {
    const line = formatRecord(record);
    const lineBytes = Buffer.byteLength(line);
    if (bytes + lineBytes > ARCHIVE_BYTES) continue;
    text += line;
    bytes += lineBytes;
  }
  return text;
}

function newArchivePath(directory: string): string {
  return join(directory, `archive-${crypto.randomUUID()}.jsonl`);
}

/** Nothing for a file that is gone, cannot be read, or is of a newer version. */
function readIfOurs(path: string): string | undefined {
  let file: number | undefined;
  try {
    file = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const text = readStart(file, Math.min(fs.fstatSync(file).size, MOST_BYTES_READ));
    return isNewerVersion(text) ? undefined : text;
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) fs.closeSync(file);
  }
}

function readStart(file: number, bytes: number): string {
  const buffer = Buffer.allocUnsafe(bytes);
  return buffer.toString("utf8", 0, fs.readSync(file, buffer, 0, bytes, 0));
}

function list(directory: string, pattern: RegExp): string[] {
  try {
    return fs.readdirSync(directory).filter((name) => pattern.test(name));
  } catch {
    return [];
  }
}

function statIfThere(path: string): fs.BigIntStats | undefined {
  try {
    return fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function renameIfThere(from: string, to: string): boolean {
  try {
    fs.renameSync(from, to);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return false;
    throw error;
  }
}
