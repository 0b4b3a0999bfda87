/**
 * The ranking policy. A match is a set of runs of letters, and pays for where each run begins and
 * ends. The cheapest match ranks first. Each cost is shown by a query, and a path that beats
 * another because of it.
 */
import { Begins, BEGINS_BITS, Ends, ENDS_BITS, SPELLING_BITS } from "../catalog/letters.js";

/** Whole grades come before what the user is working on. Fractions come after it. */
export const GRADE = 1024;
export const NO_MATCH = 1 << 28;

/** `main`: `main` beats `main.c`. */
const LEAVE_EXTENSION = GRADE;
/** `main`: `main.c` beats `mainframe.c`. */
const LEAVE_REST = 2 * GRADE;
/** With no letters typed, every name matches as a prefix, where likelihood counts before nearness. */
export const NO_LETTERS = LEAVE_REST;
/** `config`: `config.js` beats `_config.js`. */
const SKIP_PUNCTUATION = GRADE;
/** `card`: `cardinal.rb` beats `user_card.rb`. */
export const JUMP_TO_WORD = LEAVE_REST + GRADE;
/** `card`: `user_card_list.rb` beats `discard.rb`. */
export const BEGIN_INSIDE_WORD = 3 * JUMP_TO_WORD;
/** `card`: `discarded.rb` beats `carved.rb`. A match that costs less than this is a good one. */
export const JUMP_INSIDE_WORD = BEGIN_INSIDE_WORD + JUMP_TO_WORD;

/** `xp`: `examples` beats `extrapolate`. */
export const SKIP_LETTER = GRADE / 32;

/** `lib/zonwav`: `lib/zone-waves.el` beats `lib/zone/waves.el`. */
export const CROSS_UNTYPED_SLASH = 2 * JUMP_TO_WORD;
/** `co/te`: `config/test.js` beats `config/test/t1.js`. */
export const MISS_THE_NAME = JUMP_INSIDE_WORD;
/** `sched sched`: `sched/sched.h` beats `linux/sched.h`. */
export const SHARE_THE_NAME = GRADE;
/** `lib/doc`: `library/docs` beats `doc/lib`. */
export const REVERSE_ORDER = JUMP_INSIDE_WORD;
/** `sequenec`: `sequence.js` beats `sequence.spec.js`. */
export const SLIP = JUMP_INSIDE_WORD + 2 * SKIP_LETTER;
/** `confg`: `config.js` beats `confs.js`. */
export const MISS_A_LETTER = SLIP - SKIP_LETTER;
/** `core sched`: `sched/core.c` beats `core_sched.c`, which beats `sched_core.c`. */
export const JOIN_WORDS = GRADE / 2;
/** `!todo`: `not!todo.md` beats the files that lack `todo`. */
export const SHADOWED_SYNTAX = JUMP_INSIDE_WORD;

/** `sched/core`: `sched/core.c` beats `sched/x/core.c`. */
export const SKIP_DIRECTORY = GRADE / 32;
/** `Lists.p`: `lib/Lists.php` beats `lists.php`. */
const OTHER_SPELLING = GRADE / 128;

/**
 * What a lone word pays for matching in directories. `main`: `mxaxixn.c` beats `ma/in.c`.
 * A long word pays half, since it seldom runs along a path by chance.
 * `schedcore`: `sched/core.c` beats `sync_hw_led_score.c`.
 */
export function leaveTheName(letterCount: number): number {
  return letterCount < 6 ? 3 * JUMP_INSIDE_WORD : (3 * JUMP_INSIDE_WORD) / 2;
}

const OPENING = new Int32Array(BEGINS_BITS + 1);
OPENING[Begins.firstWord] = SKIP_PUNCTUATION;
OPENING[Begins.word] = JUMP_TO_WORD;
OPENING[Begins.nothing] = BEGIN_INSIDE_WORD;

const CLOSING = new Int32Array(ENDS_BITS + 1);
CLOSING[Ends.stem] = LEAVE_EXTENSION;
// `user`: `user.test.ts` beats `user_card.ts`, which beats `users.ts`.
CLOSING[Ends.part] = LEAVE_REST;
CLOSING[Ends.word] = LEAVE_REST + GRADE / 16;
CLOSING[Ends.nothing] = LEAVE_REST + GRADE / 8;

/** The cost of the first letter matched in a segment. */
export function openingCost(traits: number): number {
  return OPENING[traits & BEGINS_BITS];
}

/** The cost of a letter that does not follow the one matched before it. */
export function jumpCost(traits: number): number {
  return (traits & BEGINS_BITS) === Begins.nothing ? JUMP_INSIDE_WORD : JUMP_TO_WORD;
}

/** The cost of the last letter matched in a segment. */
export function closingCost(traits: number): number {
  return CLOSING[traits & ENDS_BITS];
}

export function spellingCost(traits: number, typedTraits: number): number {
  return ((traits ^ typedTraits) & SPELLING_BITS) === 0 ? 0 : OTHER_SPELLING;
}

/** Likelihood and nearness reorder matches within a class, never across. */
export const Class = { exactPath: 0, exactName: 1, wholeName: 2, worst: 255 } as const;

/** The least cost of a worse class than this one. */
export function costPast(matchClass: number): number {
  return matchClass >= Class.worst ? 2 * NO_MATCH : (matchClass + 1 - Class.wholeName) * GRADE;
}

/** From `wholeName` on, each grade is a class of its own. */
export function classOf(cost: number): number {
  return Math.min(Class.worst, Class.wholeName + ((cost / GRADE) | 0));
}
