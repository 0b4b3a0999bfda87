import { NONE } from "../../catalog/arrays.js";
import type { Catalog, FileId } from "../../catalog/catalog.js";
import { letterBit, lettersOf } from "../../catalog/letters.js";
import { distance, relationOf, type Role, roleOf, shareStem } from "../../paths/relations.js";
import type { Entry } from "./entries.js";
import type { Finder } from "./finder.js";
import type { Workspace } from "../workspace.js";

const MOST_RELATED = 50;

/**
 * The indexed files that belong with the file at `uri`, which need not exist: its test or
 * source, header or body, style sheet or component, nearest first. Other files of its stem follow
 * if they are beside it, or if there is nothing else.
 */
export function relatedEntries(
  workspace: Workspace,
  finder: Finder,
  uri: string,
  separators = false,
): Entry[] {
  const { catalog, roots } = workspace;
  const location = workspace.locate(uri);
  if (!location) return [];
  const own = roleOf(location.path);
  const related = filesSharingStem(catalog, own).flatMap((file) => {
    const directory = catalog.rootOf(catalog.files.parents[file]);
    const root = roots.find((each) => each.directory === directory);
    const path = catalog.pathOf("file", file);
    const role = roleOf(path);
    const relation = relationOf(own, role);
    if (!root || !relation) return [];
    const [topics, steps] = distance(own, role);
    const rootsAway = Number(directory !== location.root.directory);
    return { root, path, isLoose: relation === "stem", rootsAway, topics, steps };
  });
  related.sort(
    (a, b) =>
      Number(a.isLoose) - Number(b.isLoose) ||
      a.rootsAway - b.rootsAway ||
      a.topics - b.topics ||
      a.steps - b.steps ||
      (a.path < b.path ? -1 : Number(a.path > b.path)),
  );
  const likely = related.filter((each) => !each.isLoose || each.rootsAway + each.steps === 0);
  return (likely.length > 0 ? likely : related)
    .slice(0, MOST_RELATED)
    .map((each) => finder.entryAt(each, "file", separators));
}

function filesSharingStem({ names, files }: Catalog, own: Role): FileId[] {
  // Every name that shares a stem holds these letters, and most others are passed over by mask.
  const core = own.tested ?? own.stem;
  const mask = lettersOf(core).letters.reduce((bits, letter) => bits | letterBit(letter), 0);
  const found: FileId[] = [];
  for (let name = 0; name < names.ids.end; name++) {
    if (names.lengths[name] === 0 || (names.masks[name] & mask) !== mask) continue;
    if (!shareStem(own, roleOf(names.text(name)))) continue;
    for (let file = files.byName.first(name); file !== NONE; file = files.byName.next(file)) {
      found.push(file);
    }
  }
  return found;
}
