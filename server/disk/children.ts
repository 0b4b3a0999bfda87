import type { Dirent } from "node:fs";
import { opendir } from "node:fs/promises";
import { join } from "node:path";
import { setImmediate, setTimeout } from "node:timers/promises";
import { type Child, childNamed } from "../text/name-matching.js";
import { kindAt, statIfPresent } from "./named-files.js";
import { VERSION_CONTROL_NAMES } from "./project-root.js";
import { hasChanged, type Stamp, stampOf } from "./stamps.js";

/** A keystroke waits for so many entries. The rest of a crowded directory is read behind its back. */
export const CROWD = 4096;
/** How long a crowded directory's listing is kept, from its last use. */
const KEPT_MS = 60_000;

interface Listing {
  readonly directory: string;
  stamp: Stamp;
  children: Child[];
  isBeingRead: boolean;
  lastUse: number;
}

/** Lists directories for completion: files and directories, ignored or not. */
export class Children {
  private crowded: Listing | undefined;

  /** Undefined when it is no directory that can be read. Of a crowded one, what is known so far. */
  async of(directory: string): Promise<readonly Child[] | undefined> {
    const stats = statIfPresent(directory);
    if (!stats?.isDirectory()) return undefined;
    const stamp = stampOf(stats);
    const { crowded } = this;
    if (crowded?.directory === directory) {
      crowded.lastUse = Date.now();
      if (!crowded.isBeingRead && hasChanged(directory, crowded.stamp)) {
        crowded.stamp = stamp;
        void this.read(crowded, []);
      }
      return crowded.children;
    }
    const listing: Listing = { directory, stamp, children: [], isBeingRead: false, lastUse: 0 };
    return new Promise((resolve) => {
      const keep = (): void => {
        void this.keep(listing);
        resolve(listing.children);
      };
      void this.read(listing, listing.children, keep).then((isRead) =>
        resolve(isRead ? listing.children : undefined),
      );
    });
  }

  /** Fills `children`, and then makes them the listing's. */
  private async read(listing: Listing, children: Child[], onCrowd?: () => void): Promise<boolean> {
    listing.isBeingRead = true;
    try {
      const entries = await opendir(listing.directory, { bufferSize: 512 });
      try {
        for (let count = 1, entry; (entry = entries.readSync()); count++) {
          children.push(...childOf(entry, listing.directory));
          if (count % 512 !== 0) continue;
          if (count === CROWD) onCrowd?.();
          await setImmediate();
          if (count >= CROWD && this.crowded !== listing) return true;
        }
      } finally {
        entries.closeSync();
      }
      listing.children = children;
      return true;
    } catch {
      return false;
    } finally {
      listing.isBeingRead = false;
    }
  }

  private async keep(listing: Listing): Promise<void> {
    this.crowded = listing;
    listing.lastUse = Date.now();
    while (this.crowded === listing && Date.now() < listing.lastUse + KEPT_MS) {
      await setTimeout(KEPT_MS, undefined, { ref: false });
    }
    if (this.crowded === listing) this.crowded = undefined;
  }
}

function childOf(entry: Dirent, directory: string): Child[] {
  const { name } = entry;
  if (VERSION_CONTROL_NAMES.includes(name)) return [];
  const plainKind = entry.isDirectory() ? "directory" : entry.isFile() ? "file" : undefined;
  const kind = entry.isSymbolicLink() ? kindAt(join(directory, name)) : plainKind;
  return kind ? [childNamed(name, kind)] : [];
}
