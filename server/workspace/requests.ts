import * as v from "valibot";
import { formatCount, oneOf, text, texts, wholeNumber } from "./schemas.js";

// What a request may ask for, over the protocol and on the command line alike.

const MAX_QUERY_LENGTH = 1024;
const MAX_LIMIT = 100_000;
const MAX_PATHS = 1_000_000;

export const query = v.pipe(
  text,
  v.check(
    (typed) => hasAtMost(MAX_QUERY_LENGTH, typed),
    `must be at most ${formatCount(MAX_QUERY_LENGTH)} characters`,
  ),
);
export const limit = wholeNumber(0, MAX_LIMIT);
export const offset = wholeNumber(0);
export const ENTRY_KINDS = ["file", "directory", "any"] as const;
export const kind = oneOf(...ENTRY_KINDS);
export const paths = v.pipe(
  v.unknown(),
  // The length comes first, so that a list past the limit is refused without being read.
  v.check(
    (given) => !Array.isArray(given) || given.length <= MAX_PATHS,
    `must hold at most ${formatCount(MAX_PATHS)} paths`,
  ),
  texts,
);

/** A character takes one or two UTF-16 units, so only lengths between the two need counting. */
function hasAtMost(characters: number, typed: string): boolean {
  if (typed.length <= characters) return true;
  return typed.length <= 2 * characters && [...typed].length <= characters;
}
