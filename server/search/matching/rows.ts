import { NONE, withRoom } from "../../catalog/arrays.js";
import type { Catalog, DirectoryId } from "../../catalog/catalog.js";
import { placeOfBlock } from "../../catalog/features.js";
import { EVERY_LETTER, letterBit, SLASH } from "../../catalog/letters.js";
import type { NameId } from "../../catalog/names.js";
import { BEGIN_INSIDE_WORD, JUMP_INSIDE_WORD, JUMP_TO_WORD, NO_MATCH } from "../costs.js";
import type { Term } from "./term.js";

/** A row has room for so many more letters than its term had at first. */
const SPARE_LETTERS = 6;

/**
 * How far one term gets in each directory. One more letter changes that only where the whole term
 * had matched, so the rest is kept from one keystroke to the next.
 */
export class DirectoryRows {
  /** The rows worked out so far, end to end. The first is that of a match not yet begun. */
  rows = new Int32Array(0);

  /** Where each directory's row is, plus one; zero until it is needed. */
  private places = new Int32Array(0);
  /** Each directory's reach, plus one; zero until it is needed. */
  private reaches = new Uint16Array(0);
  /** The directories that were found to have the whole term. */
  private readonly complete: DirectoryId[] = [];
  private width = 0;
  private rowsEnd = 0;
  /** The bounds are for matches that have at least so many letters above the name. */
  private leastAbove = 0;

  constructor(
    private readonly catalog: Catalog,
    public term: Term,
  ) {}

  /** Matching begins below `origins`; with none, at the top, with the names of the roots. */
  reset(term: Term, origins: readonly DirectoryId[]): void {
    const { end } = this.catalog.directories.ids;
    this.term = term;
    this.places = withRoom(this.places, end).fill(0, 0, end);
    this.reaches = withRoom(this.reaches, end).fill(0, 0, end);
    this.complete.length = this.rowsEnd = 0;
    this.width = term.length + 1 + SPARE_LETTERS;
    const start = this.newRow();
    this.rows.set(term.startRow, start);
    this.goOnTo(term, origins);
  }

  canGoOnTo(term: Term): boolean {
    return term.length < this.width && term.continues(this.term);
  }

  /** The directories and the origins must be those of the last `reset`. */
  goOnTo(term: Term, origins: readonly DirectoryId[]): void {
    const { complete, places, reaches } = this;
    if (term.length > this.term.length) {
      for (let at = 0; at < complete.length; at++) places[complete[at]] = reaches[complete[at]] = 0;
      complete.length = 0;
    }
    this.term = term;
    this.leastAbove = term.isLone ? 1 : term.lastSegment;
    for (const origin of origins) places[origin] = 1;
  }

  /** The most letters of the term that the directory's path has in order. */
  reachOf(directory: DirectoryId): number {
    const known = this.reaches[directory];
    return known !== 0 ? known - 1 : this.findReach(directory);
  }

  /** Whether the path has the term's first `length` letters in order. */
  hasLetters(parent: DirectoryId, name: NameId, length: number): boolean {
    const reach = this.reachOf(parent);
    return reach >= length || this.term.advance(reach, name) >= length;
  }

  /** Where the directory's row is in `rows`, which this may replace. */
  rowOf(directory: DirectoryId): number {
    const place = this.places[directory];
    if (place !== 0) return place - 1;
    const { parents, nameIds } = this.catalog.directories;
    let row = parents[directory] === NONE ? 0 : this.rowOf(parents[directory]);
    if (nameIds[directory] !== NONE) {
      const parentRow = row;
      row = this.newRow();
      this.term.descend(nameIds[directory], this.rows, parentRow, row);
    }
    if (this.costAbove(row) < NO_MATCH) this.complete.push(directory);
    this.places[directory] = row + 1;
    return row;
  }

  /** The cost of matching the whole term in directories alone. */
  costAbove(row: number): number {
    return this.rows[row + this.term.length];
  }

  /** The cost of a match of `length` letters that ends in `name`. */
  costInName(row: number, name: NameId, length: number): number {
    if (this.leastCostInName(row, name, length, NO_MATCH) >= NO_MATCH) return NO_MATCH;
    this.term.align(name, this.rows, row, false);
    return this.term.closed[length];
  }

  /** A bound below `costInName` that holds for any name. */
  leastCostInAnyName(row: number, length: number): number {
    const { term, rows } = this;
    let least = NO_MATCH;
    if (term.letters[length - 1] === SLASH) return least;
    for (let count = length - 1; count >= this.leastAbove; count--) {
      least = Math.min(least, rows[row + count] + term.enteringCost(count, false));
    }
    return least;
  }

  /** The mask of the letters that a name must have for the term to cost less than `limit`. */
  lettersNeeded(row: number, length: number, limit: number): number {
    const { term, rows } = this;
    if (this.costAbove(row) < limit) return 0;
    for (let count = length - 1; count >= this.leastAbove; count--) {
      if (rows[row + count] + term.enteringCost(count, false) < limit) return term.restMasks[count];
    }
    return EVERY_LETTER;
  }

  /** A bound below `costInName`, mostly from the name's features. It is `limit` at most. */
  leastCostInName(row: number, name: NameId, length: number, limit: number): number {
    const { term, rows, leastAbove } = this;
    const { features, masks } = this.catalog.names;
    const { words } = features;
    const { word, initial, following } = term.features;
    if (term.letters[length - 1] === SLASH) return limit;
    const lacking = ~masks[name];
    const place = placeOfBlock(name >> 5);
    const bit = 1 << (name & 31);
    let least = limit;
    let jumps = 0;
    for (let count = length - 1; count >= leastAbove && jumps < least; count--) {
      if ((term.restMasks[count] & lacking) !== 0) break;
      const beginsWord = (words[word[count] + place] & bit) !== 0;
      const entered = rows[row + count] + term.enteringCost(count, false) + jumps;
      if (entered < least) {
        let opening = beginsWord ? JUMP_TO_WORD : BEGIN_INSIDE_WORD;
        if ((words[initial[count] + place] & bit) !== 0) {
          // Features cannot tell how a name ends, which is all that sets apart many with one prefix.
          const asPrefix = jumps === 0 ? term.costAsPrefix(count, length, name) : NO_MATCH;
          opening = asPrefix === NO_MATCH ? 0 : Math.min(asPrefix, JUMP_TO_WORD);
        }
        least = Math.min(least, entered + opening);
      }
      if ((words[following[count] + place] & bit) === 0) {
        jumps += beginsWord ? JUMP_TO_WORD : JUMP_INSIDE_WORD;
      }
    }
    return least;
  }

  private findReach(directory: DirectoryId): number {
    const { letters, length } = this.term;
    const { parents, nameIds, masks } = this.catalog.directories;
    const isRoot = parents[directory] === NONE;
    let reach = isRoot ? 0 : this.reachOf(parents[directory]);
    // A root has no mask.
    const mayAdvance = isRoot
      ? nameIds[directory] !== NONE
      : reach < length && (letterBit(letters[reach]) & ~masks[directory]) === 0;
    if (mayAdvance) {
      reach = this.term.advance(reach, nameIds[directory]);
      if (reach < length && letters[reach] === SLASH) reach++;
    }
    if (reach === length) this.complete.push(directory);
    this.reaches[directory] = reach + 1;
    return reach;
  }

  private newRow(): number {
    const row = this.rowsEnd;
    const end = (this.rowsEnd += this.width);
    if (end > this.rows.length) this.rows = withRoom(this.rows, end);
    for (let at = row + this.term.length + 1; at < end; at++) this.rows[at] = NO_MATCH;
    return row;
  }
}
