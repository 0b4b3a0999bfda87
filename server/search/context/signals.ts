// What visits and commits say of single files. weights.ts says how much each counts.
import { NONE } from "../../catalog/arrays.js";
import { DOUBT, fading, HALF_WORTH, LATELY_MS } from "./weights.js";

/** Commits in columns, the latest first. Authors and files are numbers, and the user is 0. */
export interface Commits {
  readonly authors: Int32Array;
  /** Where the files of each begin in `files`, and then where the last end. */
  readonly starts: Int32Array;
  readonly files: Int32Array;
}

/** The commits of one repository. */
export interface Log {
  readonly commits: Commits;
  /** What each of their numbers for a file stands for, or NONE. */
  readonly ids: Int32Array;
  /** Less than one for a repository inside the project, whose work is mostly that of others. */
  readonly worth: number;
}

/** The shares of the visit that has this place by frecency, and this age in milliseconds. */
export function visitShares(place: number, age: number): { lately: number; visited: number } {
  const share = fading(place, HALF_WORTH.visit);
  return { lately: age < LATELY_MS ? share / 4 : 0, visited: share / 16 };
}

/** How lately and how often each file changed. A file of a large commit counts for less. */
export function addChanges(shares: Float64Array, log: Log, isOwnOnly: boolean): void {
  const { authors, starts } = log.commits;
  const half = isOwnOnly ? HALF_WORTH.ownCommit : HALF_WORTH.commit;
  const worths = new Float64Array(authors.length);
  for (let place = 0; place < authors.length; place++) {
    if (isOwnOnly && authors[place] !== 0) continue;
    worths[place] = fading(place, half) * Math.sqrt(starts[place + 1] - starts[place]);
  }
  shareOut(shares, log, worths, log.worth, NONE);
}

/** Shares out `whole` by how often each file changed together with the file `id`. */
export function addCompanions(shares: Float64Array, log: Log, id: number, whole: number): void {
  const { authors, starts, files } = log.commits;
  const number = log.ids.indexOf(id);
  if (number < 0) return;
  const worths = new Float64Array(authors.length);
  for (let at = 0, place = 0; (at = files.indexOf(number, at) + 1) > 0;) {
    while (starts[place + 1] < at) place++;
    const isAlone = starts[place + 1] - starts[place] === 1;
    if (!isAlone) worths[place] = fading(place, HALF_WORTH.sharedCommit);
  }
  shareOut(shares, log, worths, whole, number);
}

/** Divides `whole` among the commits by their worths, and each one's part among its files. */
function shareOut(
  shares: Float64Array,
  { commits: { starts, files }, ids }: Log,
  worths: Float64Array,
  whole: number,
  leftOut: number,
): void {
  let total = DOUBT.commits;
  for (let place = 0; place < worths.length; place++) total += worths[place];
  for (let place = 0; place < worths.length; place++) {
    if (worths[place] === 0) continue;
    const count = starts[place + 1] - starts[place] - (leftOut === NONE ? 0 : 1);
    const share = (whole * worths[place]) / total / count;
    for (let at = starts[place]; at < starts[place + 1]; at++) {
      if (files[at] !== leftOut && ids[files[at]] !== NONE) shares[ids[files[at]]] += share;
    }
  }
}
