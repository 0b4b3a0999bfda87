// When a word that nothing marks as a path may open a menu. Enter accepts a menu's first row in most
// editors, and a server cannot tell typing from asking, so a menu over ordinary text rewrites it.
import type { Context } from "./spans.js";

export const BARE_WORDS = ["names", "prose", "always", "never"] as const;
export type BareWords = (typeof BARE_WORDS)[number];

const SHORTEST_WORD = 3;
/** `guide.m`, `a.md` and `.giti`, but not `e.g`, `v1.2` or `.js`, which names a kind of file. */
const NAME_LIKE = /[\p{L}\p{N}][_-]?[\p{L}\p{N}]\.\p{L}|[\p{L}\p{N}]\.\p{L}{2}|^\.\p{L}{3}/u;

/** Whether `word` is worth looking up. */
export function mayComplete(word: string, context: Context, setting: BareWords): boolean {
  if (setting === "never" || word.length < SHORTEST_WORD || !/\p{L}/u.test(word)) return false;
  if (setting === "always") return true;
  if (context === "code") return false;
  if (setting === "names") return NAME_LIKE.test(word);
  return context !== "word" || /\w\.[a-z]/i.test(word);
}

/**
 * Whether a name that contains `word` is worth showing. By default the word must begin a part of
 * it, and a capital counts: `routing.m` is `10-routing.md`, but `Node.js` is not `node.js`.
 */
export function mayStandFor(word: string, name: string, setting: BareWords): boolean {
  if (setting !== "names") return true;
  const typed = word.normalize();
  const spelled = typed === typed.toLowerCase() ? name.normalize().toLowerCase() : name.normalize();
  for (let at = spelled.indexOf(typed); at >= 0; at = spelled.indexOf(typed, at + 1)) {
    if (!/[\p{L}\p{N}]/u.test(spelled.charAt(at - 1))) return true;
  }
  return false;
}
