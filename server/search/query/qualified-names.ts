import { GRADE, MISS_THE_NAME } from "../costs.js";
import { EMPTY_READING, type Reading } from "./reading.js";

/** `Billing::LineItem`, `Cart#total`, `billing.line_item`, `App\Models\User`, `net::connect()` */
const QUALIFIED_NAME = /^(?:::)?[\p{L}_][\p{L}\p{N}_]*(?:(?:::?|[.#\\])[\p{L}\p{N}_]*)+(?:\(\))?$/u;
/** So many qualifiers may have no directory, as `crate` or `com.example` have none. */
const MOST_DROPPED = 2;

/**
 * The paths that a name from code may stand for, the fullest first. The last part may be a member
 * of the file, and the first parts may be no directories.
 */
export function qualifiedNameReadings(text: string): Reading[] {
  if (!QUALIFIED_NAME.test(text)) return [];
  const parts = text.split(/[:.#\\()]+/).filter((part) => part !== "");
  // With dots alone it may be a file's name with a slip, so a guess has to be a good one.
  const isStrict = !/[:#\\]/.test(text);
  const fewest = /::|#|:$/.test(text) ? 1 : 2;
  const paths = new Set<string>();
  for (let start = 0; start <= MOST_DROPPED; start++) {
    for (const end of [parts.length, parts.length - 1]) {
      if (end - start < fewest) continue;
      const path = parts.slice(start, end).join("/");
      const inWords = path.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})/gu, "_");
      paths.add(inWords.toLowerCase());
      // A part such as `_` would leave a segment with no letters.
      if (!/(?:^|\/)_+(?:\/|$)/.test(path)) paths.add(path.replaceAll("_", "").toLowerCase());
    }
  }
  // The ceiling admits what is in a directory of that very name, which may be the module.
  const ceiling = MISS_THE_NAME + GRADE;
  return [...paths].map((path) => ({
    ...EMPTY_READING,
    terms: [path],
    ceiling,
    isGuess: true,
    isStrict,
  }));
}
