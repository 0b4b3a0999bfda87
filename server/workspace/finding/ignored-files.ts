import { withSlashes } from "../../paths/native.js";
import { NONE } from "../../catalog/arrays.js";
import { Catalog, type DirectoryId, type FileId } from "../../catalog/catalog.js";
import { statOrNothing } from "../../disk/stamps.js";
import type { Parts } from "../../search/context/likelihood.js";
import { isGuess, isPoor, precedenceOf } from "../../search/ranking.js";
import { Search, type Match, type SearchRequest } from "../../search/search.js";
import type { Standings } from "../../search/context/standings.js";
import type { Location, Root, Workspace } from "../workspace.js";
import { idsOf, type Places, realPathOf } from "./places.js";

const MOST_DOTFILES = 200;

export interface IgnoredFile extends Location {
  /** If it was visited. */
  readonly standing?: number;
  readonly parts?: Parts;
  readonly isPrevious?: boolean;
}

export interface IgnoredMatch extends Match {
  readonly file: IgnoredFile;
  /** Among the ignored files. */
  readonly suffixLength: number;
}

type Asked = Pick<SearchRequest, "query" | "separator" | "limit">;

/**
 * Finds the files that are ignored and yet wanted: those that were visited, and dotfiles by the
 * start of their names. They have a catalog of their own, so that they change no label.
 */
export class IgnoredFiles {
  private shelf: Shelf | undefined;

  constructor(private readonly workspace: Workspace) {}

  find(visited: readonly IgnoredFile[], asked: Asked, places: Places): IgnoredMatch[] {
    const dotfiles = this.dotfilesBeginning(asked.query.main.terms);
    if (visited.length + dotfiles.length === 0) return [];
    const files = [...visited, ...dotfiles];
    const { roots } = this.workspace;
    if (!this.shelf?.holds(roots, files)) this.shelf = new Shelf(roots, files);
    // No watcher looks into an ignored directory.
    return this.shelf
      .find(asked, places)
      .filter(({ file }) => statOrNothing(realPathOf(file))?.isFile());
  }

  private dotfilesBeginning(terms: readonly string[]): Location[] {
    const starts = terms
      .map((term) => term.slice(term.lastIndexOf("/") + 1).toLowerCase())
      .filter((name) => name.startsWith("."));
    const found: Location[] = [];
    for (const file of starts.length > 0 ? this.workspace.ignoredDotfiles() : []) {
      const name = file.path.slice(file.path.lastIndexOf("/") + 1).toLowerCase();
      if (starts.some((start) => name.startsWith(start)) && found.push(file) === MOST_DOTFILES)
        break;
    }
    return found;
  }
}

/** Each list keeps its order, and an indexed file wins a tie. A good match leaves no room for guesses. */
export function merged(indexed: Match[], ignored: IgnoredMatch[]): (Match | IgnoredMatch)[] {
  const hasGoodMatch = indexed.length > 0 && !isPoor(indexed[0].rank);
  const all: (Match | IgnoredMatch)[] = [];
  let next = 0;
  for (const match of ignored.filter(({ reason }) => !(hasGoodMatch && isGuess(reason)))) {
    const precedence = precedenceOf(match.rank);
    while (next < indexed.length && precedenceOf(indexed[next].rank) <= precedence) {
      all.push(indexed[next++]);
    }
    all.push(match);
  }
  return all.concat(indexed.slice(next));
}

class Shelf {
  private readonly catalog = new Catalog();
  private readonly search = new Search(this.catalog);
  private readonly tops: ReadonlyMap<Root, DirectoryId>;
  private readonly byId = new Map<FileId, IgnoredFile>();
  private readonly standings: Standings;
  private previousFile: FileId | undefined;

  constructor(
    private readonly roots: readonly Root[],
    private readonly files: readonly IgnoredFile[],
  ) {
    const { catalog } = this;
    this.tops = new Map(roots.map((root) => [root, catalog.addRoot(withSlashes(root.path))]));
    const standings = new Map<FileId, number>();
    for (const file of files) {
      const id = addPath(catalog, this.topOf(file.root), file.path.split("/"));
      if (this.byId.has(id)) continue;
      this.byId.set(id, file);
      if (file.standing !== undefined) standings.set(id, file.standing);
      if (file.isPrevious) this.previousFile = id;
    }
    this.standings = {
      favoured: [...standings.keys()],
      ofFavoured: [...standings.values()],
      ofDirectories: [],
    };
  }

  holds(roots: readonly Root[], files: readonly IgnoredFile[]): boolean {
    const areSame =
      files.length === this.files.length && files.every((f, at) => f === this.files[at]);
    return areSame && roots === this.roots;
  }

  find(asked: Asked, places: Places): IgnoredMatch[] {
    const { catalog, standings, previousFile } = this;
    const ids = idsOf(places, catalog, (root) => this.topOf(root));
    if (!ids) return [];
    const request = { ...asked, ...ids, offset: 0, standings, previousFile };
    return this.search.run({ ...request, kinds: ["file"] }).matches.flatMap((match) => {
      const file = this.byId.get(match.id);
      return file ? { ...match, file, suffixLength: catalog.files.suffixLength(match.id) } : [];
    });
  }

  private topOf(root: Root): DirectoryId {
    return this.tops.get(root) ?? NONE;
  }
}

function addPath(catalog: Catalog, top: DirectoryId, names: readonly string[]): FileId {
  const name = names[names.length - 1];
  const parent = names
    .slice(0, -1)
    .reduce(
      (above, each) => catalog.child("directory", above, each) ?? catalog.addDirectory(above, each),
      top,
    );
  return catalog.child("file", parent, name) ?? catalog.addFile(parent, name);
}
