import { NONE } from "../../catalog/arrays.js";
import type { Catalog, FileId } from "../../catalog/catalog.js";
import { letterBit, lettersOf } from "../../catalog/letters.js";
import { distance, relationOf, type Role, roleOf, shareStem } from "../../paths/relations.js";
import { standsIn } from "../../search/matching/spelled-out.js";
import type { Location, Workspace } from "../workspace.js";

export interface Relative extends Location {
  readonly file: FileId;
  /** It only has the same stem. */
  readonly isLoose: boolean;
  readonly rootsAway: number;
  /** As `distance` counts them. */
  readonly topics: number;
  readonly steps: number;
}

/** The indexed files that belong with a file, which need not exist, the closest first. */
export function relativesOf({ catalog, roots }: Workspace, location: Location): Relative[] {
  const own = roleOf(location.path);
  const related = filesOfRelatedNames(catalog, own).flatMap((file) => {
    const directory = catalog.rootOf(catalog.files.parents[file]);
    const root = roots.find((each) => each.directory === directory);
    const path = catalog.pathOf("file", file);
    const role = roleOf(path);
    const relation = relationOf(own, role);
    if (!root || !relation) return [];
    const [topics, steps] = distance(own, role);
    const rootsAway = Number(directory !== location.root.directory);
    return { file, root, path, isLoose: relation === "stem", rootsAway, topics, steps };
  });
  return related.sort(
    (a, b) =>
      Number(a.isLoose) - Number(b.isLoose) ||
      a.rootsAway - b.rootsAway ||
      a.topics - b.topics ||
      a.steps - b.steps ||
      (a.path < b.path ? -1 : Number(a.path > b.path)),
  );
}

function filesOfRelatedNames({ names, files }: Catalog, own: Role): FileId[] {
  // Every name that shares a stem holds these letters, and most others are passed over by mask.
  const core = lettersOf((own.tested ?? own.stem).replace(/[-_]/g, ""));
  const mask = core.letters.reduce((bits, letter) => bits | letterBit(letter), 0);
  const found: FileId[] = [];
  for (let name = 0; name < names.ids.end; name++) {
    if (names.lengths[name] === 0 || (names.masks[name] & mask) !== mask) continue;
    if (core.letters.length > 0 && !standsIn(core, names, name)) continue;
    if (!shareStem(own, roleOf(names.text(name)))) continue;
    for (let file = files.byName.first(name); file !== NONE; file = files.byName.next(file)) {
      found.push(file);
    }
  }
  return found;
}
