import type { TextFeatures } from "../../catalog/features.js";
import { letterBit, lettersOf, SLASH } from "../../catalog/letters.js";
import type { NameId, Names } from "../../catalog/names.js";
import {
  closingCost,
  CROSS_UNTYPED_SLASH,
  JUMP_TO_WORD,
  jumpCost,
  leaveTheName,
  NO_MATCH,
  openingCost,
  SKIP_DIRECTORY,
  SKIP_LETTER,
  spellingCost,
} from "../costs.js";
import { isLoneWord, type Reading } from "../query/reading.js";

/** One way to match the term's letter `index` at `at` in `Names.letters`, and its cost so far. */
export interface Step {
  readonly at: number;
  readonly index: number;
  readonly cost: number;
}

/** Few enough that V8 keeps the array in its own heap, which is far cheaper to allocate. */
const BUCKETS = 32;

export function termsOf(names: Names, reading: Reading): Term[] {
  return reading.terms.map(
    (text, index) => new Term(names, text, reading.anchored && index === 0, isLoneWord(reading)),
  );
}

/**
 * One term of a query, matched against a path a segment at a time.
 *
 * Between segments, a match in progress is a *row* of `length + 1` costs: the cheapest way to have
 * matched each number of letters. All that is in a directory shares that directory's row.
 */
export class Term {
  readonly letters: Uint16Array;
  readonly traits: Uint8Array;
  readonly length: number;
  /** The row of a match that has not begun. */
  readonly startRow: Int32Array;
  /** The mask of the letters from each index on. */
  readonly restMasks: number[] = [];
  /** The index after the last slash but one at the end. No earlier letter can be in the name. */
  readonly lastSegment: number;
  readonly features: TextFeatures;
  /** After `align`: the cost of each number of letters, where the last of them is in that name. */
  readonly closed: number[] = [];

  private readonly crossings: number[] = [];
  private readonly leavingCost: number;
  /** The indices of the term by letter, highest first, as linked lists. */
  private readonly lastIndices = new Int16Array(BUCKETS).fill(-1);
  private readonly earlierIndices: number[] = [];
  // Scratch for `align`, by number of letters matched.
  private readonly runCosts: number[] = [];
  private readonly runEnds: number[] = [];
  private readonly gapCosts: number[] = [];

  constructor(
    private readonly names: Names,
    text: string,
    /** The match must begin in the first segment. */
    private readonly anchored: boolean,
    /** It is the whole reading, and is matched in names alone before it is matched in paths. */
    readonly isLone: boolean,
  ) {
    const { letters, traits } = lettersOf(text);
    this.letters = letters;
    this.traits = traits;
    this.length = letters.length;
    this.features = names.features.of(letters);
    this.lastSegment = letters.lastIndexOf(SLASH, -2) + 1;
    this.startRow = new Int32Array(letters.length + 1).fill(NO_MATCH, 1);
    this.leavingCost = isLone ? leaveTheName(letters.length) : 0;
    for (let index = 0; index <= letters.length; index++) {
      this.crossings.push(index === 0 || letters[index - 1] === SLASH ? 0 : CROSS_UNTYPED_SLASH);
      this.restMasks.push(0);
      this.closed.push(0);
      this.runCosts.push(0);
      this.runEnds.push(0);
      this.gapCosts.push(0);
    }
    for (let index = 0; index < letters.length; index++) {
      this.earlierIndices.push(this.lastIndices[letters[index] % BUCKETS]);
      this.lastIndices[letters[index] % BUCKETS] = index;
    }
    for (let index = letters.length - 1; index >= 0; index--) {
      this.restMasks[index] = this.restMasks[index + 1] | letterBit(letters[index]);
    }
  }

  /** Whether it is `earlier` with any more letters typed, and pays the same for those of `earlier`. */
  continues(earlier: Term): boolean {
    if (this.anchored !== earlier.anchored || this.leavingCost !== earlier.leavingCost)
      return false;
    if (this.length < earlier.length) return false;
    for (let index = 0; index < earlier.length; index++) {
      if (this.letters[index] !== earlier.letters[index]) return false;
      if (spellingCost(this.traits[index], earlier.traits[index]) > 0) return false;
    }
    return true;
  }

  /** How many letters an entry must match: a directory's own `/` need not be matched. */
  lengthFor(isDirectory: boolean): number {
    return isDirectory && this.letters[this.length - 1] === SLASH ? this.length - 1 : this.length;
  }

  /** How many of the first `length` letters must be in directories, since a name holds no slash. */
  leastAbove(length: number): number {
    return length > 0 ? this.letters.lastIndexOf(SLASH, length - 1) + 1 : 0;
  }

  /** How many letters are matched after `name`, from `count`, when each is taken at first sight. */
  advance(count: number, name: NameId): number {
    const { letters, length } = this;
    const text = this.names.letters;
    const start = this.names.starts[name];
    const end = start + this.names.lengths[name];
    let matched = count;
    let wanted = letters[matched];
    for (let at = start; at < end; at++) {
      if (text[at] !== wanted) continue;
      if (++matched === length) break;
      wanted = letters[matched];
    }
    return matched;
  }

  /** The cost of matching the whole term in `name`. */
  costInNameAlone(name: NameId): number {
    const cost = this.costAsPrefix(0, this.length, name);
    // Any match but the prefix would have to jump.
    if (cost <= JUMP_TO_WORD) return cost;
    if (this.advance(0, name) < this.length) return NO_MATCH;
    this.align(name, this.startRow, 0, false);
    return this.closed[this.length];
  }

  /** The cost of the letters from `from` up to `to` as the first ones of `name`. */
  costAsPrefix(from: number, to: number, name: NameId): number {
    const { letters, traits, names } = this;
    if (names.lengths[name] < to - from) return NO_MATCH;
    const shift = names.starts[name] - from;
    let cost = 0;
    for (let index = from; index < to; index++) {
      if (names.letters[shift + index] !== letters[index]) return NO_MATCH;
      cost += spellingCost(names.traits[shift + index], traits[index]);
    }
    return cost + closingCost(names.traits[shift + to - 1]);
  }

  /** The cost of going on in a new segment with `count` letters matched. */
  enteringCost(count: number, isAncestor: boolean): number {
    return count === 0 && isAncestor ? this.leavingCost : this.crossings[count];
  }

  /** The cost of passing a directory by with `count` letters matched. */
  skippingCost(count: number): number {
    if (count > 0) return SKIP_DIRECTORY;
    return this.anchored ? NO_MATCH : 0;
  }

  /** Writes at `row` the row of the directory `name`, whose parent's row is at `parentRow`. */
  descend(name: NameId, rows: Int32Array, parentRow: number, row: number): void {
    const { closed, letters, length } = this;
    for (let count = 0; count <= length; count++) {
      rows[row + count] = Math.min(NO_MATCH, rows[parentRow + count] + this.skippingCost(count));
    }
    this.align(name, rows, parentRow, true);
    for (let count = 1; count <= length; count++) {
      const next = count < length && letters[count] === SLASH ? count + 1 : count;
      if (closed[count] < rows[row + next]) rows[row + next] = closed[count];
    }
  }

  /** Fills `closed` for `name`, entered with the given row. `steps` receives what was tried. */
  align(name: NameId, rows: Int32Array, row: number, isAncestor: boolean, steps?: Step[]): void {
    const { letters, traits, lastIndices, earlierIndices } = this;
    const { closed, runCosts, runEnds, gapCosts } = this;
    for (let count = 0; count <= this.length; count++) {
      closed[count] = gapCosts[count] = NO_MATCH;
      runEnds[count] = -1;
    }
    const text = this.names.letters;
    const textTraits = this.names.traits;
    const start = this.names.starts[name];
    const nameLength = this.names.lengths[name];
    for (let offset = 0; offset < nameLength; offset++) {
      const letter = text[start + offset];
      for (let index = lastIndices[letter % BUCKETS]; index >= 0; index = earlierIndices[index]) {
        const before = rows[row + index];
        if ((before === NO_MATCH && runEnds[index] < 0) || letters[index] !== letter) continue;
        const here = textTraits[start + offset];
        let cost = Math.min(
          before + this.enteringCost(index, isAncestor) + openingCost(here),
          gapCosts[index] + offset * SKIP_LETTER + jumpCost(here),
        );
        if (runEnds[index] === offset && runCosts[index] < cost) cost = runCosts[index];
        cost += spellingCost(here, traits[index]);
        const count = index + 1;
        runCosts[count] = cost;
        runEnds[count] = offset + 1;
        // Less its offset, so that adding a later offset leaves the letters skipped in between.
        gapCosts[count] = Math.min(gapCosts[count], cost - (offset + 1) * SKIP_LETTER);
        closed[count] = Math.min(closed[count], cost + closingCost(here));
        steps?.push({ at: start + offset, index, cost });
      }
    }
  }
}
