import { withAmpleRoom } from "./arrays.js";
import { Begins, BEGINS_BITS, LETTER_SLOTS, letterSlot, SLASH } from "./letters.js";
import type { Exchange } from "./snapshot.js";

/** Letters fall into a few groups by their low bits, so that there are few kinds of pair. */
const GROUPS = 8;

// A name has a feature for each letter: anywhere, more than once, at the start of a word, at the
// start of its first word, and right after a letter of some group.
const [ANYWHERE, AGAIN, WORD, INITIAL, PAIR] = [0, 1, 2, 3, 4];
const KINDS = PAIR + GROUPS;

// A block is 32 names, and takes one word of each set. The sets are stored a chunk of blocks at a
// time, so that more names only add to the end.
const CHUNK_BITS = 8;
const CHUNK_BLOCKS = 1 << CHUNK_BITS;
/** With a gap, or the same word of every set would compete for one place in the cache. */
const SET_WORDS = CHUNK_BLOCKS + 16;
const KIND_WORDS = LETTER_SLOTS * SET_WORDS;
const CHUNK_WORDS = KINDS * KIND_WORDS;

/** How far a block's word lies from the beginning of a set. */
export function placeOfBlock(block: number): number {
  return (block >> CHUNK_BITS) * CHUNK_WORDS + (block & (CHUNK_BLOCKS - 1));
}

function setOf(kind: number, slot: number): number {
  return kind * KIND_WORDS + slot * SET_WORDS;
}

/** Where the sets for each letter of a text begin in `Features.words`. */
export interface TextFeatures {
  /** For a letter that the text had before, the names that have it twice. */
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
  words = new Int32Array(0);
  private wordsEnd = 0;

  /**
   * Gives the name the features of its letters, which stand from `start` to `end`, and returns the
   * mask of those letters.
   */
  add(id: number, letters: Uint16Array, traits: Uint8Array, start: number, end: number): number {
    const place = placeOfBlock(id >> 5);
    while (place >= this.wordsEnd) {
      this.words = withAmpleRoom(this.words, (this.wordsEnd += CHUNK_WORDS));
    }
    const { words } = this;
    const bit = 1 << (id & 31);
    let mask = 0;
    for (let at = start; at < end; at++) {
      const slot = letterSlot(letters[at]);
      const begins = traits[at] & BEGINS_BITS;
      const anywhere = place + slot * SET_WORDS;
      words[anywhere + AGAIN * KIND_WORDS] |= words[anywhere] & bit;
      words[anywhere] |= bit;
      if (begins <= Begins.word) words[anywhere + WORD * KIND_WORDS] |= bit;
      if (begins <= Begins.firstWord) words[anywhere + INITIAL * KIND_WORDS] |= bit;
      if (at > start) words[anywhere + (PAIR + (letters[at - 1] % GROUPS)) * KIND_WORDS] |= bit;
      if (letters[at] !== SLASH) mask |= 1 << slot;
    }
    return mask;
  }

  /** Undoes `add`. */
  remove(id: number, letters: Uint16Array, start: number, end: number): void {
    const { words } = this;
    const place = placeOfBlock(id >> 5);
    const others = ~(1 << (id & 31));
    for (let at = start; at < end; at++) {
      const slot = letterSlot(letters[at]);
      for (let kind = 0; kind < PAIR; kind++) words[setOf(kind, slot) + place] &= others;
      if (at > start) words[setOf(PAIR + (letters[at - 1] % GROUPS), slot) + place] &= others;
    }
  }

  of(letters: Uint16Array): TextFeatures {
    const anywhere = [];
    const word = [];
    const initial = [];
    const following = [];
    for (let index = 0, seen = 0; index < letters.length; index++) {
      const slot = letterSlot(letters[index]);
      anywhere.push(setOf((seen & (1 << slot)) === 0 ? ANYWHERE : AGAIN, slot));
      seen |= 1 << slot;
      word.push(setOf(WORD, slot));
      initial.push(setOf(INITIAL, slot));
      following.push(setOf(index === 0 ? ANYWHERE : PAIR + (letters[index - 1] % GROUPS), slot));
    }
    return { anywhere, word, initial, following };
  }

  exchange(exchange: Exchange): void {
    this.wordsEnd = exchange.value(this.wordsEnd);
    this.words = exchange.column(this.words, this.wordsEnd);
  }
}
