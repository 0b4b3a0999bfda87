// The words by which a text search finds the paths to a file, however they are written.
import { basename } from "node:path";
import { withSlashes } from "../../paths/native.js";
import type { EntryKind } from "../../catalog/catalog.js";
import { readImportConfiguration } from "../../disk/import-configuration.js";
import * as forms from "../../text/forms.js";
import { filesNamedBy } from "../../text/manners.js";
import type { Resolver } from "../documents/resolver.js";
import { OBJECT } from "./readings.js";

const FORMS = [...Object.values(forms), OBJECT].filter((value) => "endings" in value);
/** What some place escapes in ASCII, so that a name is not found with it. */
const ESCAPABLE = /[^\w.\P{ASCII}-]+/u;

/** The longest part of a name that no quoting changes, and that part as a URL spells it. */
export function wordsOfName(name: string): string[] {
  const [longest] = name.split(ESCAPABLE).sort((a, b) => b.length - a.length);
  const word = /[^.]/.test(longest) ? longest : name;
  const encoded = encodeURIComponent(word.replace(/\p{Surrogate}/gu, "\ufffd"));
  return [...new Set([word, encoded, encoded.replace(/%../g, (byte) => byte.toLowerCase())])];
}

/** Every path to `path` or through it holds one of these, unless dots stand for it. */
export function wordsFor(path: string, kind: EntryKind, resolver: Resolver): string[] {
  const name = basename(path);
  if (kind === "directory") return wordsOfName(name);
  const names = [name, ...aliasesOf(path, resolver)];
  for (const { endings } of FORMS) {
    for (const [written, actual, isPartial] of endings) {
      if (!withSlashes(path).endsWith(actual)) continue;
      const stem = basename(path.slice(0, path.length - actual.length));
      names.push((isPartial ? stem.replace(/^_/, "") : stem) + written.replace(/\/.*/, ""));
    }
  }
  const words = [...new Set(names.filter(Boolean).flatMap(wordsOfName))];
  // Whatever holds `a.md` holds `a`.
  return words.filter((word) => !words.some((part) => word.startsWith(`${part}.`)));
}

/** Those that stand for the whole of a module, as `$lib` does for `src/lib/index.js`. */
function aliasesOf(path: string, { manifests }: Resolver): string[] {
  const leadsThere = (target: string): boolean =>
    [...filesNamedBy(target, forms.MODULE)].some(([file]) => file === withSlashes(path));
  return readImportConfiguration(path, manifests)
    .aliases.filter(({ target }) => leadsThere(target))
    .map(({ pattern }) => pattern);
}

/** Global. It finds a word as `findHolders` does, and whatever `others` match. */
export function patternOf(words: readonly string[], ...others: RegExp[]): RegExp {
  const bounded = words.map((word) => {
    const before = /^[a-z\d]/i.test(word) ? "(?<![a-zA-Z\\d](?<!%..))" : "";
    return before + literally(word) + (/[a-z\d]$/i.test(word) ? "(?![a-zA-Z\\d])" : "");
  });
  return new RegExp([...bounded, ...others.map(({ source }) => source)].join("|"), "g");
}

export function literally(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** `".."` and `(./)` */
export const ONLY_DOTS = /["'(]\.[./]*["')#?]/;
