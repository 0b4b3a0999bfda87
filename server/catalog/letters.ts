/**
 * Names and queries are compared as *letters*: UTF-16 units with case, accents and the difference
 * between `-` and `_` folded away. Beside each letter stands a byte of *traits* that says where in
 * its name the letter is, and how it was spelled.
 */
import { withRoom } from "./arrays.js";

/** Trait bits 0–1: what begins at the letter. */
export const Begins = { name: 0, firstWord: 1, word: 2, nothing: 3 } as const;
export const BEGINS_BITS = 0b11;

/** Trait bits 2–4: what ends at the letter. `a.test.ts` has the stem `a.test` and the part `a`. */
export const Ends = { name: 0, stem: 4, part: 8, word: 12, nothing: 16 } as const;
export const ENDS_BITS = 0b11100;

/** Trait bits 5–6: what folding removed. `-` counts as the capital of `_`. */
const CAPITAL = 32;
const ACCENTED = 64;
export const SPELLING_BITS = CAPITAL | ACCENTED;

export const SLASH = 0x2f;
const DOT = 0x2e;
const UNDERSCORE = 0x5f;

const Shape = { lower: 0, upper: 1, digit: 2, punctuation: 3 } as const;

const ASCII_LETTERS = new Uint8Array(128);
/** A shape in the low bits, and the spelling bits. */
const ASCII_FORMS = new Uint8Array(128);
const ASCII_SLOTS = new Uint8Array(128);
for (let code = 0; code < 128; code++) {
  const character = String.fromCharCode(code);
  ASCII_LETTERS[code] = character === "-" ? UNDERSCORE : character.toLowerCase().charCodeAt(0);
  ASCII_FORMS[code] = character === "-" ? Shape.punctuation | CAPITAL : asciiForm(character);
  ASCII_SLOTS[code] = asciiSlot(character);
}

/** As `formOf`, whose patterns take longer to compile than a small project takes to load. */
function asciiForm(character: string): number {
  if (character >= "A" && character <= "Z") return Shape.upper | CAPITAL;
  if (character >= "0" && character <= "9") return Shape.digit;
  return character >= "a" && character <= "z" ? Shape.lower : Shape.punctuation;
}

function formOf(character: string): number {
  if (character !== character.toLowerCase()) return Shape.upper | CAPITAL;
  if (/\p{N}/u.test(character)) return Shape.digit;
  return /[\p{L}\p{M}]/u.test(character) ? Shape.lower : Shape.punctuation;
}

function asciiSlot(character: string): number {
  const code = character.charCodeAt(0);
  if (character >= "a" && character <= "z") return code - 0x61;
  if (character >= "0" && character <= "9") return 26 + (code % 3);
  return character === "_" ? 29 : character === "." ? 30 : 31;
}

export const LETTER_SLOTS = 32;
/** As a mask of letters. */
export const EVERY_LETTER = ~0;

/** The commonest letters have a slot each, and the others share. */
export function letterSlot(letter: number): number {
  return letter < 128 ? ASCII_SLOTS[letter] : letter % LETTER_SLOTS;
}

/** A letter's bit in a mask. A slash is between names, so it has none. */
export function letterBit(letter: number): number {
  return letter === SLASH ? 0 : 1 << letterSlot(letter);
}

/** The most letters that one UTF-16 unit folds to: a Hangul syllable has three parts. */
export const MOST_LETTERS_PER_UNIT = 3;

/**
 * Writes the letters and traits of `text` from index `start`, and returns where they end.
 * `sources` receives the offset in `text` that each letter came from.
 */
export function writeLetters(
  text: string,
  letters: Uint16Array,
  traits: Uint8Array,
  start: number,
  sources?: number[],
): number {
  let end = start;
  for (let offset = 0; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    if (code < 128) {
      letters[end] = ASCII_LETTERS[code];
      traits[end++] = ASCII_FORMS[code];
      sources?.push(offset);
      continue;
    }
    const character = String.fromCodePoint(text.codePointAt(offset) ?? code);
    const folded = foldCharacter(character);
    if (folded === "" && end > start) traits[end - 1] |= ACCENTED;
    const form = formOf(character) | (ACCENT.test(character.normalize("NFD")) ? ACCENTED : 0);
    for (let unit = 0; unit < folded.length; unit++) {
      letters[end] = folded.charCodeAt(unit);
      traits[end++] = form;
      sources?.push(offset);
    }
    offset += character.length - 1;
  }
  markBoundaries(letters, traits, start, end);
  return end;
}

// Only marks that decorate a letter: in Indic scripts and kana a mark makes another letter.
const ACCENT = /[\u0300-\u036f]/;
/** Letters with a stroke or the like, which Unicode does not decompose. */
const PLAIN_LETTERS: Readonly<Partial<Record<string, string>>> = { ø: "o", ł: "l", đ: "d", ħ: "h" };

function foldCharacter(character: string): string {
  let folded = "";
  for (const part of character.normalize("NFD")) {
    if (ACCENT.test(part)) continue;
    // The way through upper case joins `ς` with `σ`, `ı` with `i` and `ß` with `ss`.
    const lower = part.toLowerCase().toUpperCase().toLowerCase();
    folded += PLAIN_LETTERS[lower] ?? lower;
  }
  return folded;
}

/** Replaces the shapes in `traits` by what begins and ends at each letter. */
function markBoundaries(
  letters: Uint16Array,
  traits: Uint8Array,
  start: number,
  end: number,
): void {
  let firstWord = start;
  while (firstWord < end && (traits[firstWord] & 3) === Shape.punctuation) firstWord++;
  let ends: number = Ends.name;
  let beforeDot: number = Ends.stem;
  let nextShape: number = Shape.punctuation;
  for (let at = end - 1; at > start; at--) {
    const shape = traits[at] & 3;
    const previous = traits[at - 1] & 3;
    const beginsWord =
      shape === Shape.lower
        ? previous >= Shape.digit
        : shape !== previous ||
          shape === Shape.punctuation ||
          (shape === Shape.upper && nextShape === Shape.lower);
    const begins = at === firstWord ? Begins.firstWord : beginsWord ? Begins.word : Begins.nothing;
    traits[at] = (traits[at] & SPELLING_BITS) | begins | ends;
    nextShape = shape;
    if (letters[at] === DOT) {
      ends = beforeDot;
      beforeDot = Ends.part;
    } else {
      ends = beginsWord ? Ends.word : Ends.nothing;
    }
  }
  if (end > start) traits[start] = (traits[start] & SPELLING_BITS) | Begins.name | ends;
}

export interface Letters {
  readonly letters: Uint16Array;
  readonly traits: Uint8Array;
}

const scratch = { letters: new Uint16Array(0), traits: new Uint8Array(0) };

/** `Café-1` → the letters of `cafe_1`, with their traits */
export function lettersOf(text: string, sources?: number[]): Letters {
  const letters = (scratch.letters = withRoom(
    scratch.letters,
    text.length * MOST_LETTERS_PER_UNIT,
  ));
  const traits = (scratch.traits = withRoom(scratch.traits, letters.length));
  const end = writeLetters(text, letters, traits, 0, sources);
  // A short copy stays in V8's heap, where a view would need a buffer outside it.
  return { letters: letters.slice(0, end), traits: traits.slice(0, end) };
}

/** The ASCII character that folded to this letter with these traits. */
export function unfoldAscii(letter: number, traits: number): number {
  if ((traits & CAPITAL) === 0) return letter;
  return letter === UNDERSCORE ? 0x2d : letter - 0x20;
}
