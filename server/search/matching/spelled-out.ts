import { NONE } from "../../catalog/arrays.js";
import type { Catalog, DirectoryId } from "../../catalog/catalog.js";
import {
  Begins,
  BEGINS_BITS,
  type Letters,
  lettersOf,
  SPELLING_BITS,
} from "../../catalog/letters.js";
import type { NameId, Names } from "../../catalog/names.js";
import type { Reading } from "../query/reading.js";

const [DOT, SPACE, UNDERSCORE] = [0x2e, 0x20, 0x5f];

/**
 * Whether a path spells out a reading: each term stands in it with no letter and no directory left
 * out, and with the capitals, accents and joints that were typed. `netcp` spells out `Net.cpp` and
 * not `NetConfig.cpp`; `Button` spells out `Button.ts` and not `button.ts`; `page auth` spells out
 * `auth/page.ts` and not `auth/old/page.ts`.
 */
export class SpelledOut {
  /** The pieces of each term between its slashes, the last first. */
  private readonly terms: Letters[][];
  /** A term must end in one of so many last segments. `ui/` asks for all that is below. */
  private readonly reach: number;

  constructor(
    private readonly catalog: Catalog,
    reading: Reading,
  ) {
    const piecesOf = (term: string): string[] => term.split("/").filter((piece) => piece !== "");
    this.terms = reading.terms.map((term) =>
      piecesOf(term)
        .map((piece) => lettersOf(piece))
        .reverse(),
    );
    const isOpen = reading.terms.some((term) => term.endsWith("/"));
    this.reach = isOpen ? Infinity : this.terms.reduce((sum, { length }) => sum + length, 0);
  }

  holds(parent: DirectoryId, name: NameId): boolean {
    const { terms, reach } = this;
    const { parents, nameIds } = this.catalog.directories;
    for (let index = 0; index < terms.length; index++) {
      let stands = this.endsAt(terms[index], parent, name, true);
      for (let above = parent, height = 1; !stands && above !== NONE && height < reach; height++) {
        stands = this.endsAt(terms[index], parents[above], nameIds[above], false);
        above = parents[above];
      }
      if (!stands) return false;
    }
    return true;
  }

  /** A piece may stand anywhere in the entry's own name, but must begin that of a directory. */
  private endsAt(
    pieces: readonly Letters[],
    parent: DirectoryId,
    last: NameId,
    isOwn: boolean,
  ): boolean {
    const { names, directories } = this.catalog;
    let name = last;
    let above = parent;
    for (let index = 0; index < pieces.length; index++) {
      const latest = isOwn && index === 0 ? Begins.nothing : Begins.firstWord;
      if (name === NONE || !standsIn(pieces[index], names, name, latest)) return false;
      name = above === NONE ? NONE : directories.nameIds[above];
      if (above !== NONE) above = directories.parents[above];
    }
    return true;
  }
}

/**
 * Whether the name has the typed letters side by side, but for dots and joints between them.
 * `latest` is the least that must begin at the first of them.
 */
export function standsIn(
  { letters, traits }: Letters,
  names: Names,
  name: NameId,
  latest: number = Begins.nothing,
): boolean {
  const end = names.starts[name] + names.lengths[name];
  for (let start = names.starts[name]; start + letters.length <= end; start++) {
    if ((names.traits[start] & BEGINS_BITS) > latest) continue;
    let index = 0;
    for (let at = start; at < end; at++) {
      const letter = names.letters[at];
      // A small letter is typed for a capital too, but `_` is not typed for `-`.
      const deliberate = letter === UNDERSCORE ? SPELLING_BITS : traits[index] & SPELLING_BITS;
      if (letter === letters[index] && ((names.traits[at] ^ traits[index]) & deliberate) === 0) {
        if (++index === letters.length) return true;
      } else if (index === 0 || (letter !== DOT && letter !== UNDERSCORE && letter !== SPACE)) {
        break;
      }
    }
  }
  return false;
}
