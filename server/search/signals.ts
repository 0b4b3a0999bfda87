// What visits and commits say of single files. weights.ts says how much each counts.
import { NONE } from "../catalog/arrays.js";
import { fading, HALF_WORTH, LATELY_MS, T } from "./weights.js";

/** Parts of one, for each file that the evidence names, by its slot. */
export type Shares = Float64Array;

export interface Commit {
  /** The user is 0. */
  readonly author: number;
  readonly files: readonly number[];
}

/** The commits of one repository. */
export interface SlottedLog {
  /** The latest first. */
  readonly commits: readonly Commit[];
  /** The slot for each number in their `files`, or NONE. */
  readonly slots: Int32Array;
  /** Less than one for a repository inside the project, whose work is mostly that of others. */
  readonly worth: number;
}

/** The shares of the visit that has this place by frecency, and this age in milliseconds. */
export function visitShares(place: number, age: number): { lately: number; visited: number } {
  const share = fading(place, HALF_WORTH.visit);
  return { lately: age < LATELY_MS ? share / 4 : 0, visited: share / 16 };
}

/** How lately and how often each file changed. A file of a large commit counts for less. */
export function addChanges(shares: Shares, log: SlottedLog, isOwnOnly: boolean): void {
  const { commits, slots } = log;
  const half = isOwnOnly ? HALF_WORTH.ownCommit : HALF_WORTH.commit;
  const sums = new Float64Array(slots.length);
  let total = T.doubt;
  for (let place = 0; place < commits.length; place++) {
    const { author, files } = commits[place];
    if (isOwnOnly && author !== 0) continue;
    const worth = fading(place, half) / files.length ** T.size;
    for (let index = 0; index < files.length; index++) {
      sums[files[index]] += worth;
      total += worth;
    }
  }
  for (let number = 0; number < slots.length; number++) {
    if (slots[number] !== NONE) shares[slots[number]] += (log.worth * sums[number]) / total;
  }
}

/** Shares out `whole` by how often each file changed together with the one in `slot`. */
export function addCompanions(shares: Shares, log: SlottedLog, slot: number, whole: number): void {
  const { commits, slots } = log;
  const number = slots.indexOf(slot);
  if (number < 0) return;
  const shared: [worth: number, files: readonly number[]][] = [];
  let total = T.doubt;
  for (let place = 0; place < commits.length; place++) {
    const { files } = commits[place];
    if (files.length < 2 || !files.includes(number)) continue;
    shared.push([fading(place, HALF_WORTH.sharedCommit), files]);
    total += shared[shared.length - 1][0];
  }
  for (const [worth, files] of shared) {
    for (const other of files) {
      if (other === number || slots[other] === NONE) continue;
      shares[slots[other]] += (whole * worth) / (files.length - 1) / total;
    }
  }
}
