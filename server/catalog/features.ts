import { Begins, BEGINS_BITS, LETTER_SLOTS, letterSlot } from "./letters.js";
import type { Exchange } from "./snapshot.js";

/** Letters fall into a few groups by their low bits, so that there are few kinds of pair. */
const GROUPS = 8;

// A name has a feature for each letter: anywhere, at the start of a word, at the start of its
// first word, and right after a letter of some group.
const [ANYWHERE, WORD, INITIAL, PAIR] = [0, 1, 2, 3];
const FEATURES = (PAIR + GROUPS) * LETTER_SLOTS;

/** Where the sets for each letter of a text begin in `Features.words`. */
export interface TextFeatures {
  readonly anywhere: readonly number[];
  readonly word: readonly number[];
  readonly initial: readonly number[];
  /** Right after the letter before it in the text. The first has only to be anywhere. */
  readonly following: readonly number[];
}

/**
 * For each feature, the set of names that have it, a bit for each. One AND tests 32 names at once.
 * Letters share features, so a name that has one may still lack the letter, but never the reverse.
 */
export class Features {
  /** The sets, end to end. */
  words = new Int32Array(0);
  private wordsPerSet = 0;

  /** Gives the name the features of its letters, which stand from `start` to `end`. */
  add(id: number, letters: Uint16Array, traits: Uint8Array, start: number, end: number): void {
    const block = id >> 5;
    if (block >= this.wordsPerSet) this.grow();
    const { words } = this;
    const bit = 1 << (id & 31);
    for (let at = start; at < end; at++) {
      const slot = letterSlot(letters[at]);
      const begins = traits[at] & BEGINS_BITS;
      words[this.setOf(ANYWHERE, slot) + block] |= bit;
      if (begins <= Begins.word) words[this.setOf(WORD, slot) + block] |= bit;
      if (begins <= Begins.firstWord) words[this.setOf(INITIAL, slot) + block] |= bit;
      if (at > start) words[this.setOf(PAIR + (letters[at - 1] % GROUPS), slot) + block] |= bit;
    }
  }

  /** Undoes `add`. */
  remove(id: number, letters: Uint16Array, start: number, end: number): void {
    const { words } = this;
    const block = id >> 5;
    const others = ~(1 << (id & 31));
    for (let at = start; at < end; at++) {
      const slot = letterSlot(letters[at]);
      for (let kind = 0; kind < PAIR; kind++) words[this.setOf(kind, slot) + block] &= others;
      if (at > start) words[this.setOf(PAIR + (letters[at - 1] % GROUPS), slot) + block] &= others;
    }
  }

  /** The result holds until a name is added. */
  of(letters: Uint16Array): TextFeatures {
    const anywhere = [];
    const word = [];
    const initial = [];
    const following = [];
    for (let index = 0; index < letters.length; index++) {
      const slot = letterSlot(letters[index]);
      anywhere.push(this.setOf(ANYWHERE, slot));
      word.push(this.setOf(WORD, slot));
      initial.push(this.setOf(INITIAL, slot));
      following.push(
        this.setOf(index === 0 ? ANYWHERE : PAIR + (letters[index - 1] % GROUPS), slot),
      );
    }
    return { anywhere, word, initial, following };
  }

  has(set: number, id: number): boolean {
    return (this.words[set + (id >> 5)] & (1 << (id & 31))) !== 0;
  }

  exchange(exchange: Exchange): void {
    this.words = exchange.column(this.words);
    this.wordsPerSet = exchange.value(this.wordsPerSet);
  }

  private setOf(kind: number, slot: number): number {
    return (kind * LETTER_SLOTS + slot) * this.wordsPerSet;
  }

  private grow(): void {
    const { words: old, wordsPerSet: oldSize } = this;
    // An odd size, or the same word of every set would compete for one place in the cache.
    this.wordsPerSet = 2 * oldSize + 17;
    this.words = new Int32Array(FEATURES * this.wordsPerSet);
    for (let set = 0; set < FEATURES; set++) {
      this.words.set(old.subarray(set * oldSize, (set + 1) * oldSize), set * this.wordsPerSet);
    }
  }
}
