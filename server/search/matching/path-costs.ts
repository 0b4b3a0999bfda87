import { NONE } from "../../catalog/arrays.js";
import type { DirectoryId } from "../../catalog/catalog.js";
import type { NameId } from "../../catalog/names.js";
import { MISS_THE_NAME, NO_MATCH, SHARE_THE_NAME } from "../costs.js";
import { MOST_PRICED_TERMS } from "../query/reading.js";
import type { DirectoryRows } from "./rows.js";

/**
 * What all the terms of a reading cost together in a path, and bounds on that. A cost of `limit` or
 * more is of no interest, and may come back as NO_MATCH.
 */
export class PathCosts {
  private readonly priced: DirectoryRows[] = [];
  private readonly unpriced: DirectoryRows[] = [];
  private isDirectory = false;

  reset(termRows: readonly DirectoryRows[], isDirectory: boolean): void {
    // V8 would drop the compiled loops at each array of a new shape.
    this.priced.length = this.unpriced.length = 0;
    for (const rows of termRows) {
      (this.priced.length < MOST_PRICED_TERMS ? this.priced : this.unpriced).push(rows);
    }
    this.isDirectory = isDirectory;
  }

  /** A bound that holds for every entry of the directory. */
  leastIn(parent: DirectoryId, limit: number): number {
    const { priced } = this;
    if (priced[0].term.isLone && priced[0].reachOf(parent) === 0) return NO_MATCH;
    // Several terms might all be in the name, so the directory would say little.
    return priced.length > 1 ? 0 : this.costOf(parent, NONE, limit, true);
  }

  /** The mask of the letters that a name in the directory must have. */
  lettersNeededIn(parent: DirectoryId, limit: number): number {
    let needed = 0;
    for (let index = 0; index < this.priced.length; index++) {
      const rows = this.priced[index];
      const length = rows.term.lengthFor(this.isDirectory);
      needed |= rows.lettersNeeded(rows.rowOf(parent), length, limit);
    }
    return needed;
  }

  least(parent: DirectoryId, name: NameId, limit: number): number {
    return this.costOf(parent, name, limit, true);
  }

  exactly(parent: DirectoryId, name: NameId, limit: number): number {
    for (let index = 0; index < this.unpriced.length; index++) {
      const rows = this.unpriced[index];
      if (!rows.hasLetters(parent, name, rows.term.lengthFor(this.isDirectory))) return NO_MATCH;
    }
    return this.costOf(parent, name, limit, false);
  }

  /**
   * One term takes the name and the others go where they cost least; or all miss the name.
   * With `atLeast` it is a bound, which holds for any name if that is NONE.
   */
  private costOf(parent: DirectoryId, name: NameId, limit: number, atLeast: boolean): number {
    // The term that takes the name does not pay for sharing it.
    const budget = Math.min(NO_MATCH, limit + SHARE_THE_NAME);
    let allAbove = MISS_THE_NAME;
    let allAnywhere = 0;
    let takingTheName = NO_MATCH;
    for (let index = 0; index < this.priced.length; index++) {
      const rows = this.priced[index];
      const row = rows.rowOf(parent);
      const length = rows.term.lengthFor(this.isDirectory);
      const above = rows.costAbove(row);
      const left = budget - allAnywhere;
      let inName;
      if (name === NONE) inName = rows.leastCostInAnyName(row, length);
      else if (atLeast) inName = rows.leastCostInName(row, name, length, left);
      else inName = rows.costInName(row, name, length);
      const anywhere = Math.min(above, inName + SHARE_THE_NAME);
      if (anywhere >= left) return NO_MATCH;
      allAbove = Math.min(NO_MATCH, allAbove + above);
      allAnywhere += anywhere;
      takingTheName = Math.min(takingTheName, inName - anywhere);
    }
    return Math.min(allAbove, allAnywhere + takingTheName);
  }
}
