// The signals that go by directory. weights.ts says how much each counts.
import { NONE } from "../../catalog/arrays.js";
import type { Catalog, DirectoryId } from "../../catalog/catalog.js";
import { DOUBT } from "./weights.js";

/** A directory in which the user works, and its share of that work. */
export type Place = readonly [directory: DirectoryId, share: number];

/** Spreads amounts over the directories of a catalog, as it is now. */
export class Nearness {
  /** The files in each. */
  readonly counts: Int32Array;

  /** `order` has each directory after its parent. */
  constructor(
    private readonly catalog: Catalog,
    private readonly order: Int32Array,
  ) {
    const { parents, ids } = catalog.files;
    const counts = (this.counts = new Int32Array(catalog.directories.ids.end));
    for (let id = 0, { end } = ids; id < end; id++) if (parents[id] !== NONE) counts[parents[id]]++;
  }

  /** What each file of a directory gets of that directory's amount. */
  perFile(amount: number, directory: DirectoryId): number {
    return amount / (this.counts[directory] + DOUBT.files);
  }

  /**
   * Each directory on the way down to a place takes an equal part of its share, and divides it
   * among all the files below by their activity. So the more of the way they share, the more they
   * get. The result is what a file in each directory gets for a unit of activity.
   */
  pulls(places: readonly Place[], activityIn: (directory: DirectoryId) => number): Float64Array {
    const { order } = this;
    const { parents } = this.catalog.directories;
    const pulls = new Float64Array(this.counts.length);
    if (places.every(([directory]) => parents[directory] === NONE)) return pulls;
    const below = new Float64Array(pulls.length);
    for (let index = order.length - 1; index >= 0; index--) {
      const directory = order[index];
      below[directory] += activityIn(directory);
      if (parents[directory] !== NONE) below[parents[directory]] += below[directory];
    }
    for (const [place, share] of places) {
      const way = [];
      for (let above = place; parents[above] !== NONE; above = parents[above]) way.push(above);
      for (const above of way) pulls[above] += share / way.length / (below[above] + DOUBT.activity);
    }
    for (let index = 0; index < order.length; index++) {
      const directory = order[index];
      if (parents[directory] !== NONE) pulls[directory] += pulls[parents[directory]];
    }
    return pulls;
  }
}
