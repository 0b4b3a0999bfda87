// What is kept between runs only to save time. A file is written under another name and renamed,
// so there is no lock, and one that is not exactly as this build wrote it counts as absent.
import * as fs from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { crc32 } from "node:zlib";
import type { Work } from "./slices.js";

/** A digest of the sources, which the bundler fills in. So no format needs a version number. */
declare const BUILD: string | undefined;

/** A folder of the cache, with bounds of its own. */
export type Shelf = "index" | "git" | "code";

const MOST_SHELF_BYTES = 512 * 2 ** 20;
const MOST_SHELF_FILES = 256;
const HOUR_MS = 3600_000;
const MOST_UNUSED_MS = 30 * 24 * HOUR_MS;
const DRAFT = ".tmp";
const CHUNK_BYTES = 2 ** 20;

/** A file is its checksum, the number of its parts, their lengths, and the parts, its key first. */
const HEAD_WORDS = 2;
const MOST_PARTS = 1024;

let isUsed = false;

/** Whether something was found in it, which shows that this user wants a cache. */
export function hasUsedCache(): boolean {
  return isUsed;
}

export function cacheDirectory(env = process.env, platform = process.platform): string {
  if (env.XDG_CACHE_HOME && isAbsolute(env.XDG_CACHE_HOME)) {
    return join(env.XDG_CACHE_HOME, "namefirst");
  }
  if (platform === "win32") {
    return join(env.LOCALAPPDATA || join(homedir(), "AppData", "Local"), "namefirst", "cache");
  }
  return join(homedir(), platform === "darwin" ? "Library/Caches" : ".cache", "namefirst");
}

/**
 * The parts that were last kept under `key`, if they are whole. Each begins an ArrayBuffer of its
 * own, so any typed array can view it, and has zeros after it to grow into.
 */
export function* readCached(shelf: Shelf, key: string): Work<Buffer[] | undefined> {
  let file: number | undefined;
  try {
    const { path, label } = placeOf(shelf, key);
    // Opening a pipe would wait for ever.
    file = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const { size, uid, mtimeMs } = fs.fstatSync(file);
    if (size > MOST_SHELF_BYTES || uid !== (process.getuid?.() ?? uid)) return undefined;
    const parts = yield* readParts(file, size);
    if (!parts?.[0]?.equals(label)) return undefined;
    if (Date.now() - mtimeMs > HOUR_MS) attempt(() => fs.utimesSync(path, new Date(), new Date()));
    isUsed = true;
    return parts.slice(1);
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) fs.closeSync(file);
  }
}

/** Keeps `parts`, which must not change till it ends. If it fails or is stopped, nothing changes. */
export function* writeCached(shelf: Shelf, key: string, parts: readonly Uint8Array[]): Work {
  let draft: string | undefined;
  try {
    const { path, label } = placeOf(shelf, key);
    const size = sum(parts.map(({ length }) => length));
    if (size > MOST_SHELF_BYTES) return;
    fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    makeRoom(dirname(path), size, path);
    draft = `${path}.${Math.random().toString(36).slice(2)}${DRAFT}`;
    const file = fs.openSync(draft, "wx", 0o600);
    try {
      yield* writeParts(file, [label, ...parts]);
    } finally {
      fs.closeSync(file);
    }
    // To rename over a file, ext4 would first write the new one out, and hold everything up.
    attempt(() => fs.unlinkSync(path));
    fs.renameSync(draft, path);
    draft = undefined;
  } catch {
    // A full or read-only disk costs only time.
  } finally {
    const left = draft;
    if (left !== undefined) attempt(() => fs.unlinkSync(left));
  }
}

function placeOf(shelf: Shelf, key: string): { path: string; label: Buffer } {
  const build = typeof BUILD === "string" ? BUILD : "source";
  const label = Buffer.from([build, process.arch, process.versions.unicode, key].join(" "));
  const name = crc32(label).toString(16).padStart(8, "0");
  return { path: join(cacheDirectory(), shelf, name), label };
}

function* readParts(file: number, size: number): Work<Buffer[] | undefined> {
  const head = new Uint32Array(HEAD_WORDS);
  fs.readSync(file, head);
  const [expected, count] = head;
  if (count > MOST_PARTS) return undefined;
  const lengths = new Uint32Array(count);
  fs.readSync(file, lengths);
  if (head.byteLength + lengths.byteLength + sum([...lengths]) !== size) return undefined;
  let checksum = crc32(lengths);
  const parts: Buffer[] = [];
  for (const length of lengths) {
    // Memory that is never touched costs nothing.
    const part = Buffer.from(new ArrayBuffer(8 * Math.ceil(length / 6)), 0, length);
    for (const chunk of chunksOf(part)) {
      if (fs.readSync(file, chunk) !== chunk.length) return undefined;
      checksum = crc32(chunk, checksum);
      yield;
    }
    parts.push(part);
  }
  return checksum === expected ? parts : undefined;
}

function* writeParts(file: number, parts: readonly Uint8Array[]): Work {
  const lengths = Uint32Array.from(parts, ({ length }) => length);
  let checksum = crc32(lengths);
  fs.writeFileSync(file, Uint32Array.of(0, parts.length, ...lengths));
  for (const chunk of parts.flatMap(chunksOf)) {
    fs.writeFileSync(file, chunk);
    checksum = crc32(chunk, checksum);
    yield;
  }
  fs.writeSync(file, Uint32Array.of(checksum), 0, Uint32Array.BYTES_PER_ELEMENT, 0);
}

function chunksOf(part: Uint8Array): Uint8Array[] {
  return Array.from({ length: Math.ceil(part.length / CHUNK_BYTES) }, (_, index) =>
    part.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
  );
}

/** Forgets what is old, and what was used longest ago until one more file of `size` bytes fits. */
function makeRoom(directory: string, size: number, replaced: string): void {
  const others = fs.readdirSync(directory).flatMap((name) => {
    const path = join(directory, name);
    const stats = fs.lstatSync(path, { throwIfNoEntry: false });
    return stats && path !== replaced ? { path, stats } : [];
  });
  others.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
  let [bytes, files] = [size, 1];
  for (const { path, stats } of others) {
    const isOld = Date.now() - stats.mtimeMs > (path.endsWith(DRAFT) ? HOUR_MS : MOST_UNUSED_MS);
    if (isOld || files === MOST_SHELF_FILES || bytes + stats.size > MOST_SHELF_BYTES) {
      attempt(() => fs.unlinkSync(path));
    } else {
      bytes += stats.size;
      files++;
    }
  }
}

function attempt(action: () => void): void {
  try {
    action();
  } catch {
    // Another process got there first, or the disk is read-only.
  }
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
