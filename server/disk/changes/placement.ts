// Puts something at its place whole or not at all. The guards have had their say by now.
// Steps that must not be parted are synchronous, so that the process cannot exit between them.
import { existsSync, readdirSync, renameSync, rmSync, unlinkSync, writeFileSync } from "node:fs";
import * as fs from "node:fs/promises";
import { dirname, join } from "node:path";
import { traverseUpwards } from "../../paths/algebra.js";
import type { Place } from "./confinement.js";
import { newDraftName } from "../drafts.js";
import { hasCode, refusal, unfinished } from "../file-error.js";

export interface PlaceOptions {
  /** Lets a directory with content be replaced. */
  readonly recursive?: boolean;
}

/** What is under a passing name right now, and must not outlast the process. */
const passing = new Set<string>();

/** Makes the missing parents of `target` for `change`, and takes them away again if it fails. */
export async function withParents(target: Place, change: () => Promise<void>): Promise<void> {
  const parent = dirname(target.real);
  const existing = traverseUpwards(parent, existsSync) ?? parent;
  try {
    if (existing !== parent) await fs.mkdir(parent, { recursive: true });
    await change();
  } catch (error) {
    for (let made = parent; made !== existing; made = dirname(made)) {
      // Whatever someone else has put there meanwhile stays.
      await fs.rmdir(made).catch(() => undefined);
    }
    throw error;
  }
}

/** Has `build` make a file or a directory under a passing name, and then renames it to `target`. */
export async function buildThenPlace<Built>(
  target: Place,
  options: PlaceOptions,
  build: (draft: string) => Promise<Built>,
): Promise<Built> {
  const draft = passingName(target);
  return removedAtExit(draft, async () => {
    try {
      const built = await build(draft);
      await place(draft, target, options);
      return built;
    } finally {
      await fs.rm(draft, { recursive: true, force: true });
    }
  });
}

/** Renames `source` to `target`. It replaces only what was there when the guards looked. */
export async function place(source: string, target: Place, options: PlaceOptions): Promise<void> {
  if (target.stats?.isDirectory()) return replaceDirectory(source, target, options);
  // By itself, a directory's rename replaces nothing but an empty directory.
  if (target.stats || (await fs.lstat(source)).isDirectory()) return fs.rename(source, target.real);
  createFile(target);
  try {
    renameSync(source, target.real);
  } catch (error) {
    unlinkSync(target.real);
    throw error;
  }
}

/** CoveredPaths the name with an empty file, unless someone else has been quicker. */
export function createFile(target: Place): void {
  try {
    writeFileSync(target.real, "", { flag: "wx" });
  } catch (error) {
    throw hasCode(error, "EEXIST") ? refusal("exists", target.given, "already exists") : error;
  }
}

async function replaceDirectory(
  source: string,
  target: Place,
  { recursive }: PlaceOptions,
): Promise<void> {
  const old = passingName(target);
  renameSync(target.real, old);
  try {
    if (recursive !== true && readdirSync(old).length > 0) {
      throw refusal("notEmpty", target.given, "is no longer empty, and recursive is not set");
    }
    renameSync(source, target.real);
  } catch (error) {
    renameSync(old, target.real);
    throw error;
  }
  await removedAtExit(old, () => fs.rm(old, { recursive: true })).catch((cause: unknown) => {
    throw unfinished(old, "the new directory is in place, but the old one is left at", cause);
  });
}

/** An editor that quits in mid-work ends the process, and then no `finally` runs. */
async function removedAtExit<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  if (passing.size === 0) process.on("exit", removePassing);
  passing.add(path);
  try {
    return await work();
  } finally {
    passing.delete(path);
    if (passing.size === 0) process.off("exit", removePassing);
  }
}

function removePassing(): void {
  for (const path of passing) {
    // A thread may still add one last file, which fails the first attempt.
    for (let attempt = 0; attempt < 2; attempt++) {
      try {
        rmSync(path, { recursive: true, force: true });
      } catch {
        // Nobody is left to tell.
      }
    }
  }
}

function passingName(target: Place): string {
  return join(dirname(target.real), newDraftName());
}
