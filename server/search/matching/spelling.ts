import { Begins, BEGINS_BITS, lettersOf } from "../../catalog/letters.js";
import type { Names } from "../../catalog/names.js";
import {
  closingCost,
  JUMP_INSIDE_WORD,
  JUMP_TO_WORD,
  MISS_A_LETTER,
  openingCost,
  SLIP,
} from "../costs.js";
import { MOST_PRICED_TERMS, type Reading } from "../query/reading.js";
import type { NamePrefilter } from "./name-prefilter.js";

const SHORTEST_TERM = 5;
const SHORTEST_SEGMENT = 4;
const MOST_CORRECTIONS = 8;
/** These bound the work for a query of many segments. */
const MOST_SEGMENTS = 8;
const MOST_READINGS = 18;

/** What the user may have meant by a reading that matched nothing well. */
export function forgivingReadings(
  reading: Reading,
  separator: string,
  correctionsOf: (segment: string) => string[],
): Reading[] {
  const { terms } = reading;
  if (terms.length > MOST_PRICED_TERMS) return [];
  const meant: { terms: readonly string[]; penalty: number; place: number }[] = [];
  let segmentsTried = 0;
  for (const [termIndex, term] of terms.entries()) {
    const segments = term.split("/");
    for (const [segmentIndex, segment] of segments.entries()) {
      if (++segmentsTried > MOST_SEGMENTS) break;
      const mended = [withoutHalfSeparator(segment, separator), withoutJoints(segment)];
      if (term.length >= SHORTEST_TERM && segment.length >= SHORTEST_SEGMENT) {
        mended.push(...correctionsOf(segment));
      }
      for (const [place, text] of [...new Set([segment, ...mended])].slice(1).entries()) {
        const corrected = segments.with(segmentIndex, text).join("/");
        const penalty = text.length > segment.length ? MISS_A_LETTER : SLIP;
        meant.push({ terms: terms.with(termIndex, corrected), penalty, place });
      }
    }
  }
  const likeliest = meant.sort((a, b) => a.place - b.place).slice(0, MOST_READINGS);
  // But for the slip, the match must be a good one. Each further word may begin and end mid-name.
  const ceiling = JUMP_INSIDE_WORD + 2 * JUMP_TO_WORD * (terms.length - 1);
  return likeliest.map(({ terms, penalty }) => ({
    ...reading,
    terms,
    penalty,
    ceiling,
    isGuess: true,
  }));
}

/** `core.c.` is on the way to `core.c..sched`. */
function withoutHalfSeparator(text: string, separator: string): string {
  for (let length = Math.min(separator.length, text.length) - 1; length > 0; length--) {
    if (text.endsWith(separator.slice(0, length))) return text.slice(0, -length);
  }
  return text;
}

/** `user-card-list` finds `UserCardList` and `user.card.list`. */
function withoutJoints(text: string): string {
  return text.replace(/(?<=[\p{L}\p{N}])[-_.](?=[\p{L}\p{N}])/gu, "");
}

/**
 * The closest texts that begin a word of some name and are one slip from `text`.
 * There are none when `text` itself begins one. `usre_ca` → `user_ca`
 */
export function corrections(text: string, names: Names, prefilter: NamePrefilter): string[] {
  const typed = lettersOf(text).letters;
  if (typed.length < 2) return [];
  const { letters, traits, starts, lengths } = names;
  const costs = new Map<string, number>();
  const candidates = prefilter.withinOneSlip(typed);
  for (let index = 0; index < candidates.length; index++) {
    const name = candidates[index];
    const end = starts[name] + lengths[name];
    for (let start = starts[name]; start + typed.length - 1 <= end; start++) {
      if ((traits[start] & BEGINS_BITS) === Begins.nothing) continue;
      const same = sharedLength(typed, 0, letters, start, end);
      if (same === typed.length) return [];
      for (let length = typed.length - 1; length <= typed.length + 1; length++) {
        if (start + length > end || !isOneSlip(typed, same, letters, start, length)) continue;
        const found = String.fromCharCode(...letters.subarray(start, start + length));
        const cost = openingCost(traits[start]) + closingCost(traits[start + length - 1]);
        costs.set(found, Math.min(cost, costs.get(found) ?? cost));
      }
    }
  }
  return [...costs]
    .filter(([found]) => !found.includes("/"))
    .sort(([a, aCost], [b, bCost]) => aCost - bCost || (a < b ? -1 : 1))
    .slice(0, MOST_CORRECTIONS)
    .map(([found]) => found);
}

/** Whether one slip, after the `same` letters that agree, turns the name's letters into `typed`. */
function isOneSlip(
  typed: Uint16Array,
  same: number,
  letters: Uint16Array,
  start: number,
  length: number,
): boolean {
  const at = start + same;
  const isSwap =
    length === typed.length &&
    same + 1 < length &&
    typed[same] === letters[at + 1] &&
    typed[same + 1] === letters[at];
  const from = same + (isSwap ? 2 : length > typed.length ? 0 : 1);
  const rest = typed.length - from;
  return sharedLength(typed, from, letters, start + length - rest, start + length) === rest;
}

function sharedLength(
  typed: Uint16Array,
  from: number,
  letters: Uint16Array,
  start: number,
  end: number,
): number {
  const most = Math.min(typed.length - from, end - start);
  let length = 0;
  while (length < most && typed[from + length] === letters[start + length]) length++;
  return length;
}

export function someNameContains(text: string, names: Names, prefilter: NamePrefilter): boolean {
  const typed = lettersOf(text).letters;
  if (typed.length === 0) return true;
  const { letters, starts, lengths } = names;
  for (const name of prefilter.containing(typed)) {
    const end = starts[name] + lengths[name];
    for (let start = starts[name]; start + typed.length <= end; start++) {
      if (sharedLength(typed, 0, letters, start, end) === typed.length) return true;
    }
  }
  return false;
}
