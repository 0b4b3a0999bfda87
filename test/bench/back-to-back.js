import { compare } from "./keystrokes.js";
import { FINDER_NAMES } from "./typist.js";

/** Keystrokes with no pause between them, as when a key is held down. */
export function run(root, tree) {
  return compare(root, tree, { names: FINDER_NAMES, pause: 0, queriesPerKind: 20 });
}
