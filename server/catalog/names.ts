import { HashChains, IdPool, NONE, withAmpleRoom } from "./arrays.js";
import { Features } from "./features.js";
import { MOST_LETTERS_PER_UNIT, SLASH, unfoldAscii, writeLetters } from "./letters.js";
import type { Exchange } from "./snapshot.js";

export type NameId = number;

/**
 * Every distinct file and directory name, held once and ready for matching.
 * The columns are public for the search's inner loops, which only read them.
 */
export class Names {
  readonly ids = new IdPool();
  /** The letters of all names, end to end. */
  letters = new Uint16Array(4096);
  traits = new Uint8Array(4096);
  starts = new Int32Array(0);
  /** Zero for an id that is not in use. */
  lengths = new Int32Array(0);
  /** A bit for each letter in the name. */
  masks = new Int32Array(0);
  readonly features = new Features();

  private uses = new Int32Array(0);
  private readonly byHash = new HashChains();
  /** An ASCII name is rebuilt from its letters and traits; only the others are kept as strings. */
  private unicodeTexts = new Map<NameId, string>();
  private lettersEnd = 0;
  private deadLetters = 0;

  find(text: string): NameId {
    return this.findByHash(text, hashOf(text));
  }

  /** The name's id. Each call is paired with one `release`. */
  retain(text: string): NameId {
    const hash = hashOf(text);
    let id = this.findByHash(text, hash);
    if (id === NONE) id = this.add(text, hash);
    this.uses[id]++;
    return id;
  }

  release(id: NameId): void {
    if (--this.uses[id] > 0) return;
    this.byHash.remove(id);
    this.features.remove(id, this.letters, this.starts[id], this.starts[id] + this.lengths[id]);
    this.unicodeTexts.delete(id);
    this.ids.release(id);
    this.deadLetters += this.lengths[id];
    this.lengths[id] = this.masks[id] = 0;
    if (this.deadLetters > this.letters.length / 2) this.compact();
  }

  isAscii(id: NameId): boolean {
    return this.unicodeTexts.size === 0 || !this.unicodeTexts.has(id);
  }

  /** The name as it is spelled on disk. */
  text(id: NameId): string {
    const unicode = this.unicodeTexts.get(id);
    if (unicode !== undefined) return unicode;
    const start = this.starts[id];
    const codes = new Array<number>(this.lengths[id]);
    for (let index = 0; index < codes.length; index++) {
      codes[index] = unfoldAscii(this.letters[start + index], this.traits[start + index]);
    }
    return String.fromCharCode(...codes);
  }

  textLength(id: NameId): number {
    return this.isAscii(id) ? this.lengths[id] : this.text(id).length;
  }

  /** Whether `text` holds the name, spelled exactly, at `offset`. */
  standsAt(id: NameId, text: string, offset: number): boolean {
    if (!this.isAscii(id)) return text.startsWith(this.text(id), offset);
    if (offset + this.lengths[id] > text.length) return false;
    for (let index = 0; index < this.lengths[id]; index++) {
      if (this.asciiAt(id, index, 0) !== text.charCodeAt(offset + index)) return false;
    }
    return true;
  }

  /** Orders two names as the UTF-8 bytes of `name + end` would be. */
  compare(a: NameId, b: NameId, end: "" | "/"): number {
    if (!this.isAscii(a) || !this.isAscii(b)) {
      return compareBytes(this.text(a) + end, this.text(b) + end);
    }
    const endCode = end === "" ? 0 : SLASH;
    for (let index = 0; index <= this.lengths[a]; index++) {
      const difference = this.asciiAt(a, index, endCode) - this.asciiAt(b, index, endCode);
      if (difference !== 0) return difference;
    }
    return this.lengths[a] - this.lengths[b];
  }

  exchange(exchange: Exchange): void {
    this.ids.exchange(exchange);
    this.lettersEnd = exchange.value(this.lettersEnd);
    this.deadLetters = exchange.value(this.deadLetters);
    this.unicodeTexts = new Map(exchange.value([...this.unicodeTexts]));
    this.letters = exchange.column(this.letters, this.lettersEnd);
    this.traits = exchange.column(this.traits, this.lettersEnd);
    for (const column of ["starts", "lengths", "masks", "uses"] as const) {
      this[column] = exchange.column(this[column], this.ids.end);
    }
    this.byHash.exchange(exchange, this.ids);
    this.features.exchange(exchange);
  }

  private asciiAt(id: NameId, index: number, pastTheEnd: number): number {
    const at = this.starts[id] + index;
    return index < this.lengths[id] ? unfoldAscii(this.letters[at], this.traits[at]) : pastTheEnd;
  }

  private findByHash(text: string, hash: number): NameId {
    let id = this.byHash.first(hash);
    while (id !== NONE && !this.isSpelled(id, text)) id = this.byHash.next(id);
    return id;
  }

  private isSpelled(id: NameId, text: string): boolean {
    return this.textLength(id) === text.length && this.standsAt(id, text, 0);
  }

  private add(text: string, hash: number): NameId {
    const id = this.ids.take();
    const start = this.lettersEnd;
    const mostEnd = start + text.length * MOST_LETTERS_PER_UNIT;
    if (id >= this.starts.length || mostEnd > this.letters.length) this.grow(id + 1, mostEnd);
    const { letters, traits } = this;
    const end = (this.lettersEnd = writeLetters(text, letters, traits, start));
    this.starts[id] = start;
    this.lengths[id] = end - start;
    this.masks[id] = this.features.add(id, letters, traits, start, end);
    this.byHash.add(id, hash);
    if ((hash & UNICODE_HASH_BIT) !== 0) this.unicodeTexts.set(id, text);
    return id;
  }

  private grow(names: number, letters: number): void {
    this.starts = withAmpleRoom(this.starts, names);
    this.lengths = withAmpleRoom(this.lengths, names);
    this.masks = withAmpleRoom(this.masks, names);
    this.uses = withAmpleRoom(this.uses, names);
    this.letters = withAmpleRoom(this.letters, letters);
    this.traits = withAmpleRoom(this.traits, letters);
  }

  private compact(): void {
    const letters = new Uint16Array(this.letters.length);
    const traits = new Uint8Array(this.traits.length);
    let end = 0;
    for (let id = 0; id < this.ids.end; id++) {
      const start = this.starts[id];
      this.starts[id] = end;
      for (let at = start; at < start + this.lengths[id]; at++, end++) {
        letters[end] = this.letters[at];
        traits[end] = this.traits[at];
      }
    }
    this.letters = letters;
    this.traits = traits;
    this.lettersEnd = end;
    this.deadLetters = 0;
  }
}

/** The order of UTF-8 bytes is that of code points, which `<` on UTF-16 units is not. */
export function compareBytes(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

const UNICODE_HASH_BIT = 1 << 29;

/** FNV-1a in 29 bits, and one bit that says whether the text goes beyond ASCII. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5 | 0;
  let allCodes = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    allCodes |= code;
    hash = Math.imul(hash ^ code, 0x01000193);
  }
  return (
    ((hash ^ (hash >>> 15)) & (UNICODE_HASH_BIT - 1)) | (allCodes < 128 ? 0 : UNICODE_HASH_BIT)
  );
}
