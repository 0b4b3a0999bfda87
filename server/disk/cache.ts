// What is kept between runs only to save time. A file is written under another name and renamed,
// so there is no lock, and one that is not exactly as this build wrote it counts as absent.
import * as fs from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { crc32 } from "node:zlib";
import { atOnce, inSlices, type Work } from "./slices.js";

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

/** A file is the number of its parts, the length and checksum of each, and the parts, its key first. */
const WORD = Uint32Array.BYTES_PER_ELEMENT;
const MOST_PARTS = 1024;

/** A part of a file, and the room to read it into. */
interface Part {
  readonly bytes: Buffer;
  readonly checksum: number;
}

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
 * The parts that were last kept under `key`, if they are whole. Each is aligned for any typed array
 * to view it, and has a third of its length in zeros after it, to grow into.
 */
export function readCached(shelf: Shelf, key: string): Buffer[] | undefined {
  const opened = open(shelf, key);
  if (!opened) return undefined;
  const parts = readParts(opened.file, opened.parts);
  fs.closeSync(opened.file);
  return parts;
}

/** As `readCached`, but the last `count` parts are read meanwhile, on another thread. */
export function readCachedAhead(
  shelf: Shelf,
  key: string,
  count: number,
): { first: Buffer[]; rest: Promise<Buffer[] | undefined> } | undefined {
  const opened = open(shelf, key);
  if (!opened) return undefined;
  const { file } = opened;
  const first = readParts(file, opened.parts.slice(0, -count));
  if (!first) return void fs.closeSync(file);
  const later = opened.parts.slice(-count);
  const rest = new Promise<Buffer[] | undefined>((resolve) => {
    fs.readv(file, bytesOf(later), () => {
      fs.closeSync(file);
      resolve(inSlices(checked(later)));
    });
  });
  return { first, rest };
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

/** Reads as far as the key. The caller closes the file. */
function open(shelf: Shelf, key: string): { file: number; parts: Part[] } | undefined {
  let file: number | undefined;
  try {
    const { path, label } = placeOf(shelf, key);
    // Opening a pipe would wait for ever.
    file = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const { size, uid, mtimeMs } = fs.fstatSync(file);
    const isOwn = size <= MOST_SHELF_BYTES && uid === (process.getuid?.() ?? uid);
    const parts = isOwn ? readHead(file, size) : [];
    if (readParts(file, parts.splice(0, 1))?.[0]?.equals(label)) {
      const now = new Date();
      if (now.getTime() - mtimeMs > HOUR_MS) attempt(() => fs.utimesSync(path, now, now));
      isUsed = true;
      return { file, parts };
    }
  } catch {
    // It is absent, or as good as that.
  }
  if (file !== undefined) fs.closeSync(file);
  return undefined;
}

/** No parts, unless their lengths add up to the file's. */
function readHead(file: number, size: number): Part[] {
  const readWords = (count: number): Uint32Array => {
    const words = new Uint32Array(count);
    fs.readSync(file, words);
    return words;
  };
  const [count] = readWords(1);
  if (count > MOST_PARTS) return [];
  const [lengths, checksums] = [[...readWords(count)], readWords(count)];
  if (WORD * (1 + 2 * count) + sum(lengths) !== size) return [];
  // One large block comes from the system untouched, and what stays so costs nothing.
  const rooms = lengths.map((length) => 8 * Math.ceil(length / 6));
  const block = new ArrayBuffer(sum(rooms));
  let start = 0;
  return lengths.map((length, index) => {
    const bytes = Buffer.from(block, start, length);
    start += rooms[index];
    return { bytes, checksum: checksums[index] };
  });
}

function readParts(file: number, parts: readonly Part[]): Buffer[] | undefined {
  attempt(() => fs.readvSync(file, bytesOf(parts)));
  return atOnce(checked(parts));
}

/** A read that failed or fell short shows here too. */
function* checked(parts: readonly Part[]): Work<Buffer[] | undefined> {
  for (const { bytes, checksum } of parts) {
    if ((yield* checksumOf(bytes)) !== checksum) return undefined;
  }
  return bytesOf(parts);
}

function* writeParts(file: number, parts: readonly Uint8Array[]): Work {
  const head = [parts.length, ...parts.map(({ length }) => length)];
  for (const part of parts) head.push(yield* checksumOf(part));
  fs.writeFileSync(file, Uint32Array.from(head));
  for (const chunk of parts.flatMap(chunksOf)) {
    fs.writeFileSync(file, chunk);
    yield;
  }
}

function* checksumOf(bytes: Uint8Array): Work<number> {
  let checksum = 0;
  for (const chunk of chunksOf(bytes)) {
    checksum = crc32(chunk, checksum);
    yield;
  }
  return checksum;
}

function bytesOf(parts: readonly Part[]): Buffer[] {
  return parts.map(({ bytes }) => bytes);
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
    // Another process got there first, or the disk refuses.
  }
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
