import { ASSET_EXTENSION } from "./forms.js";
import type { Ending } from "./manners.js";

/** What a project's configuration says about one file's imports. */
export interface ImportRules {
  /** An import without an extension does not resolve, as under `nodenext`. */
  readonly needsExtension: boolean;
  /** It is plain JavaScript, and a module by its name or its package. */
  readonly isModule: boolean;
  /** As far as is known, Node or a browser loads the file as a module, with no tool in between. */
  readonly isNativeModule: boolean;
  /** Even plain JavaScript goes through the compiler, which turns each source into a `.js` file. */
  readonly isCompiled: boolean;
  readonly allowsTsExtension: boolean;
}

/** Whether an import shows how the imports of scripts end. One of `a.mjs` has no choice. */
export function showsEnding(specifier: string): boolean {
  return !ASSET_EXTENSION.test(specifier) && !/\.[cm][jt]s$/.test(specifier);
}

/** The ending that most of these imports of local scripts have, where the rules allow it. */
export function importEnding(specifiers: readonly string[], rules: ImportRules): Ending {
  const votes = { js: 0, ts: 0, none: 0 };
  let keepsIndex = false;
  for (const specifier of specifiers) {
    votes[/\.jsx?$/.test(specifier) ? "js" : /\.tsx?$/.test(specifier) ? "ts" : "none"]++;
    keepsIndex ||= /[^.]\/index$/.test(specifier);
  }
  const lead = votes.none - votes.js - votes.ts;
  if (!rules.needsExtension && (lead > 0 || (lead === 0 && !rules.isModule))) {
    return keepsIndex ? "index" : "bare";
  }
  // One `.ts` shows that it works, while a `.js` may be the import of a real `.js` file.
  if (votes.ts > 0 || (rules.isNativeModule && !rules.isCompiled)) return "whole";
  return votes.js === 0 && rules.allowsTsExtension ? "whole" : "built";
}
