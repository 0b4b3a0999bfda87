import { withRoom } from "../../catalog/arrays.js";
import { placeOfBlock } from "../../catalog/features.js";
import type { Names } from "../../catalog/names.js";
import { JUMP_INSIDE_WORD, JUMP_TO_WORD } from "../costs.js";

/** The least that a match costs in a name of each tier. */
export const TIER_COSTS = [0, JUMP_TO_WORD, ...[1, 2, 3].map((jumps) => jumps * JUMP_INSIDE_WORD)];

/**
 * Picks the names that may match some letters by their features alone, a block of 32 at a time.
 * Each variable in its loops is a set of the block's names. A result holds until the next call.
 */
export class NamePrefilter {
  /** For each tier, a word for each block. */
  private sets = new Int32Array(0);
  private blocks = 0;
  private ids = new Int32Array(0);

  constructor(private readonly names: Names) {}

  /** Sorts the names that have all the letters into tiers, by how often a match must jump. */
  sortIntoTiers(letters: Uint16Array): void {
    const { anywhere, word, initial, following } = this.names.features.of(letters);
    const { words } = this.names.features;
    const sets = this.clear(TIER_COSTS.length);
    for (let block = 0, { blocks } = this; block < blocks; block++) {
      const place = placeOfBlock(block);
      let all = ~0;
      for (let index = 0; index < anywhere.length && all !== 0; index++) {
        all &= words[anywhere[index] + place];
      }
      if (all === 0) continue;
      let unbroken = all;
      // With at most so many jumps into the middle of a word.
      let withNone = all;
      let withOne = all;
      let withTwo = all;
      for (let index = 1; index < anywhere.length; index++) {
        const follows = words[following[index] + place];
        const isEasy = follows | words[word[index] + place];
        unbroken &= follows;
        withTwo = (withTwo & isEasy) | withOne;
        withOne = (withOne & isEasy) | withNone;
        withNone &= isEasy;
      }
      const prefixes = unbroken & words[initial[0] + place];
      // To begin inside a word and then jump at all costs as much as a jump into a word's middle.
      withNone &= unbroken | words[word[0] + place];
      sets[block] = prefixes;
      sets[blocks + block] = withNone & ~prefixes;
      sets[2 * blocks + block] = withOne & ~withNone;
      sets[3 * blocks + block] = withTwo & ~withOne;
      sets[4 * blocks + block] = all & ~withTwo;
    }
  }

  tier(tier: number): Int32Array {
    const { sets, blocks } = this;
    const ids = (this.ids = withRoom(this.ids, blocks * 32));
    let count = 0;
    for (let block = 0; block < blocks; block++) {
      for (let rest = sets[tier * blocks + block]; rest !== 0; rest &= rest - 1) {
        ids[count++] = block * 32 + 31 - Math.clz32(rest & -rest);
      }
    }
    return ids.subarray(0, count);
  }

  /** The names that may have the letters side by side. */
  containing(letters: Uint16Array): Int32Array {
    const { following } = this.names.features.of(letters);
    const { words } = this.names.features;
    const sets = this.clear(1);
    for (let block = 0; block < this.blocks; block++) {
      const place = placeOfBlock(block);
      let all = ~0;
      for (let index = 0; index < following.length && all !== 0; index++) {
        all &= words[following[index] + place];
      }
      sets[block] = all;
    }
    return this.tier(0);
  }

  /**
   * The names in which a word may begin with the letters, but for one slip. A slip loses one letter
   * at most, and puts no more than three in a row out of place.
   */
  withinOneSlip(letters: Uint16Array): Int32Array {
    const { anywhere, word, following } = this.names.features.of(letters);
    const { words } = this.names.features;
    const sets = this.clear(1);
    for (let block = 0; block < this.blocks; block++) {
      const place = placeOfBlock(block);
      let all = ~0;
      let allButOne = ~0;
      // In place so far; or up to a slip that began one, two, or more letters ago.
      let before = ~0;
      let oneIn = 0;
      let twoIn = 0;
      let after = 0;
      for (let index = 0; index < anywhere.length && allButOne !== 0; index++) {
        const has = words[anywhere[index] + place];
        const fits = words[(index === 0 ? word : following)[index] + place];
        allButOne = (allButOne & has) | all;
        all &= has;
        // Only a swap, which loses no letter, reaches a third.
        after = (after & fits) | (twoIn & (fits | all));
        twoIn = oneIn;
        oneIn = before;
        before &= fits;
      }
      sets[block] = allButOne & (oneIn | twoIn | after);
    }
    return this.tier(0);
  }

  private clear(tiers: number): Int32Array {
    this.blocks = (this.names.ids.end + 31) >> 5;
    const length = tiers * this.blocks;
    return (this.sets = withRoom(this.sets, length).fill(0, 0, length));
  }
}
