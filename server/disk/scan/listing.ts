import { isUtf8 } from "node:buffer";
import { type Dirent, opendirSync, readdirSync } from "node:fs";
import { awaited, type Work } from "../slices.js";

export type DirectoryEntry = Pick<Dirent, "name" | "isFile" | "isDirectory" | "isSymbolicLink">;

const BATCH = 1024;
const DOT = 0x2e;
const REPLACEMENT = "\ufffd";

/** What is in a directory. */
export class Listing {
  /** The names of the plain files that do not begin with a dot, which is nearly all. */
  readonly files: string[] = [];
  readonly others: DirectoryEntry[] = [];
  /** The names that are not UTF-8, which no URI could open, with `\xff` for each odd byte. */
  readonly undecodable: string[] = [];
  /** Whether a name holds the character that stands for bytes that could not be decoded. */
  isSuspect = false;

  add(entries: readonly DirectoryEntry[]): this {
    const { files, others } = this;
    let isSuspect = this.isSuspect;
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index];
      const { name } = entry;
      if (entry.isFile() && name.charCodeAt(0) !== DOT) files.push(name);
      else others.push(entry);
      isSuspect ||= name.includes(REPLACEMENT);
    }
    this.isSuspect = isSuspect;
    return this;
  }
}

/** One call is the fastest, but where it could take long the directory is read in batches. */
export function* list(path: string, maybeSlow: boolean): Work<Listing> {
  const listing = new Listing();
  if (maybeSlow) yield* listInBatches(path, listing);
  else listing.add(readdirSync(path, { withFileTypes: true }));
  return listing.isSuspect ? listByBytes(path) : listing;
}

/** Each batch is fetched on another thread: it waits for whoever is changing the directory. */
function* listInBatches(path: string, listing: Listing): Work {
  const directory = opendirSync(path, { bufferSize: BATCH });
  try {
    for (let entry; (entry = yield* awaited(directory.read()));) {
      const batch = [entry];
      while (batch.length < BATCH && (entry = directory.readSync())) batch.push(entry);
      listing.add(batch);
    }
  } finally {
    // If it was deleted meanwhile, the system frees all of it in this call.
    directory.close(() => {});
  }
}

/** Only the bytes tell a name that holds U+FFFD from one that was decoded to it. */
function listByBytes(path: string): Listing {
  const listing = new Listing();
  for (const entry of readdirSync(path, { withFileTypes: true, encoding: "buffer" })) {
    if (isUtf8(entry.name)) {
      listing.add([Object.assign(entry, { name: entry.name.toString() })]);
    } else {
      const escape = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16)}`;
      listing.undecodable.push(entry.name.toString("latin1").replace(/[\x80-\xff]/g, escape));
    }
  }
  return listing;
}
