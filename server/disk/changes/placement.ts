// Puts something at its place, or takes it away, whole or not at all. The guards have had their say
// by now. Steps that must not be parted are synchronous, so that the process cannot exit between them.
import * as fs from "node:fs";
import { rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { traverseUpwards } from "../../paths/algebra.js";
import type { Place } from "./confinement.js";
import { ifCutShort } from "./cut-short.js";
import { newDraftName } from "../drafts.js";
import { hasCode, refusal, unfinished } from "../file-error.js";

/** On Windows a deleted file stays in its directory for as long as a scanner has it open. */
const WHOLLY = { recursive: true, maxRetries: process.platform === "win32" ? 5 : 0 };
const BUSY_WAITS_MS = [5, 20, 75, 200, 500];

export interface PlaceOptions {
  /** Lets a directory with content be replaced. */
  readonly recursive?: boolean;
}

/** Makes the missing parents of `target` for `change`, and takes them away again if it fails. */
export async function withParents(target: Place, change: () => Promise<void>): Promise<void> {
  const parent = dirname(target.real);
  const existing = traverseUpwards(parent, fs.existsSync) ?? parent;
  const removeParents = (): void => {
    for (let made = parent; made !== existing; made = dirname(made)) {
      // Whatever someone else has put there meanwhile stays.
      succeeds(() => fs.rmdirSync(made));
    }
  };
  try {
    await ifCutShort(removeParents, async () => {
      if (existing !== parent) fs.mkdirSync(parent, { recursive: true });
      await change();
    });
  } catch (error) {
    removeParents();
    throw error;
  }
}

/** Gives `work` a free path beside `target`, and afterwards deletes whatever is still there. */
export async function withDraft(
  target: Place,
  work: (draft: string) => Promise<void>,
): Promise<void> {
  const draft = draftBeside(target.real);
  await ifCutShort(
    () => deleteNow(draft),
    () => work(draft).finally(() => rm(draft, { ...WHOLLY, force: true })),
  );
}

/**
 * Renames `source` to `target`, or throws at once. It replaces only what was there when the guards
 * looked. The promise is for the deletion of a directory that it replaced.
 */
export function place(source: string, target: Place, options: PlaceOptions): Promise<void> {
  if (target.stats?.isDirectory()) return replaceDirectory(source, target, options);
  // By itself, a directory's rename replaces nothing but an empty directory.
  const mustClaim = !target.stats && !fs.lstatSync(source).isDirectory();
  if (mustClaim) createFile(target);
  try {
    renameOnceFree(source, target.real);
  } catch (error) {
    if (mustClaim) fs.unlinkSync(target.real);
    throw error;
  }
  return Promise.resolve();
}

/** Windows replaces no file that is open, as it is for a moment when a watcher or a scanner looks. */
function renameOnceFree(source: string, target: string): void {
  for (const wait of process.platform === "win32" ? BUSY_WAITS_MS : []) {
    try {
      return fs.renameSync(source, target);
    } catch (error) {
      if (!hasCode(error, "EPERM", "EACCES", "EBUSY")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
  fs.renameSync(source, target);
}

/** Claims the name with an empty file, unless someone else has been quicker. */
export function createFile(target: Place): void {
  try {
    fs.writeFileSync(target.real, "", { flag: "wx" });
  } catch (error) {
    throw hasCode(error, "EEXIST") ? refusal("exists", target.given, "already exists") : error;
  }
}

/** A long deletion, and a way to do the rest of it at once. */
export interface Clearing {
  readonly run: () => Promise<void>;
  readonly finishNow: () => void;
}

/**
 * Deletes what is at `path` under a draft's name, so that a kill leaves no half of it in the
 * project. Whatever the clearing leaves gets its name back.
 */
export async function takeAway(path: string, clearingOf: (at: string) => Clearing): Promise<void> {
  let at = draftBeside(path);
  let clearing: Clearing;
  const bringBack = (): void => {
    if (!fs.lstatSync(path, { throwIfNoEntry: false })) succeeds(() => fs.renameSync(at, path));
  };
  await ifCutShort(
    () => {
      succeeds(clearing.finishNow);
      bringBack();
    },
    () => {
      // Windows renames no directory in which a file is open.
      if (!succeeds(() => fs.renameSync(path, at))) at = path;
      clearing = clearingOf(at);
      return clearing.run().catch((error: unknown) => {
        bringBack();
        throw error;
      });
    },
  );
}

export function clearingOfAll(path: string): Clearing {
  return { run: () => rm(path, WHOLLY), finishNow: () => deleteNow(path) };
}

function replaceDirectory(
  source: string,
  target: Place,
  { recursive }: PlaceOptions,
): Promise<void> {
  const old = draftBeside(target.real);
  fs.renameSync(target.real, old);
  try {
    if (recursive !== true && fs.readdirSync(old).length > 0) {
      throw refusal("notEmpty", target.given, "is no longer empty, and recursive is not set");
    }
    fs.renameSync(source, target.real);
  } catch (error) {
    fs.renameSync(old, target.real);
    throw error;
  }
  const { run, finishNow } = clearingOfAll(old);
  return ifCutShort(finishNow, run).catch((cause: unknown) => {
    throw unfinished(old, "the new directory is in place, but the old one is left at", cause);
  });
}

function deleteNow(path: string): void {
  // A thread that is still at work may add or remove an entry, which fails an attempt.
  for (let attempt = 0; attempt < 5; attempt++) {
    succeeds(() => fs.rmSync(path, { recursive: true, force: true }));
    if (!fs.lstatSync(path, { throwIfNoEntry: false })) return;
  }
}

function succeeds(step: () => void): boolean {
  try {
    step();
    return true;
  } catch {
    return false;
  }
}

function draftBeside(path: string): string {
  return join(dirname(path), newDraftName());
}
