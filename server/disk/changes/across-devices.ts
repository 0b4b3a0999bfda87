// A move that no rename can make: a copy that keeps all it can, and then the originals' deletion.
import { lstatSync, rmdirSync, unlinkSync } from "node:fs";
import { lutimes } from "node:fs/promises";
import { setImmediate } from "node:timers/promises";
import type { Place } from "./confinement.js";
import { hasCode, quote, unfinished } from "../file-error.js";
import { type Clearing, place, type PlaceOptions, takeAway, withDraft } from "./placement.js";
import { type Copied, copyTree, inodeOf, takeOwnerAndMode } from "./whole-trees.js";

const DELETIONS_A_TURN = 100;

export interface MoveOptions extends PlaceOptions {
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
}

export async function moveAcrossDevices(
  source: Place,
  target: Place,
  options: MoveOptions,
): Promise<void> {
  await withDraft(target, async (draft) => {
    const { signal, onWarning } = options;
    const copied = await copyTree(source.real, draft, { keepHardLinks: true, signal });
    const reowned = await keepAttributes(copied);
    const replaced = place(draft, target, options);
    const cleared = takeAway(source.real, (at) => clearingOfOriginals(copied, source.real, at));
    warnOf(reowned, "could not keep its owner or group", onWarning);
    warnOf(partedFromLinks(copied), "is parted from its hard links", onWarning);
    await Promise.allSettled([replaced, cleared]);
    await cleared.catch((cause: unknown) => {
      throw unfinished(source.given, "the copy is in place, but something is left at", cause);
    });
    await replaced;
  });
}

/** Gives the copies their originals' times and owners. The answer is those whose owner differs. */
async function keepAttributes(copied: readonly Copied[]): Promise<Copied[]> {
  const reowned: Copied[] = [];
  for (const entry of copied) {
    const { target, stats } = entry;
    await lutimes(target, stats.atime, stats.mtime);
    if (!(await takeOwnerAndMode(target, stats))) reowned.push(entry);
  }
  return reowned;
}

/** The files that had a name outside what was moved, or whose new device has no hard links. */
function partedFromLinks(copied: readonly Copied[]): Copied[] {
  const linked = copied.filter(({ stats }) => stats.isFile() && stats.nlink > 1n);
  const names = new Map<string, bigint>();
  for (const { stats, isHardLink } of linked) {
    if (isHardLink) names.set(inodeOf(stats), (names.get(inodeOf(stats)) ?? 1n) + 1n);
  }
  return linked.filter(({ stats }) => (names.get(inodeOf(stats)) ?? 1n) < stats.nlink);
}

function warnOf(
  entries: readonly Copied[],
  predicate: string,
  onWarning: MoveOptions["onWarning"],
): void {
  if (entries.length === 0) return;
  const more = entries.length > 1 ? `, like ${entries.length - 1} more` : "";
  onWarning?.(`${quote(entries[0].source.toString())} ${predicate} on the other device${more}`);
}

/** The originals are now at `at`. None that was added or written to since it was read is deleted. */
function clearingOfOriginals(copied: readonly Copied[], top: string, at: string): Clearing {
  const [prefix, topLength] = [Buffer.from(at), Buffer.byteLength(top)];
  const failures: unknown[] = [];
  let done = 0;
  const clear = (count: number): void => {
    for (const original of copied.slice(done, (done += count))) {
      try {
        deleteOriginal(original, Buffer.concat([prefix, original.source.subarray(topLength)]));
      } catch (error) {
        if (!hasCode(error, "ENOENT")) failures.push(error);
      }
    }
  };
  return {
    async run() {
      for (; done < copied.length; await setImmediate()) clear(DELETIONS_A_TURN);
      if (failures.length > 0) throw failures[0];
    },
    finishNow: () => clear(copied.length),
  };
}

function deleteOriginal({ source, stats }: Copied, path: Buffer): void {
  if (stats.isDirectory()) return rmdirSync(path);
  const now = lstatSync(path, { bigint: true });
  if (now.ino !== stats.ino || now.size !== stats.size || now.mtimeNs !== stats.mtimeNs) {
    throw new Error(`${quote(source.toString())} changed while it was being copied`);
  }
  unlinkSync(path);
}
