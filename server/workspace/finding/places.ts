// Where a query searches, from the request's URIs down to a catalog's directories.
import { join, posix } from "node:path";
import type { Catalog, DirectoryId } from "../../catalog/catalog.js";
import { pathBelow } from "../../paths/native.js";
import type { Origin } from "../../search/query/query.js";
import type { SearchRequest } from "../../search/search.js";
import type { Location, Root, Workspace } from "../workspace.js";

export interface Places {
  /** The current file. */
  readonly from?: Location;
  /** Where the query's path begins, unless it may begin anywhere. */
  readonly origins?: readonly Location[];
  /** Entries must lie below one of these. */
  readonly under?: readonly Location[];
}

export type PlaceIds = Pick<
  SearchRequest,
  "origins" | "under" | "currentDirectory" | "currentFile"
>;

/** The directories from which a query may be a whole path. */
export function basesOf(
  workspace: Workspace,
  origin: Origin,
  from?: Location,
  under?: Location,
): Location[] {
  const tops = topsOf(workspace);
  if (origin === "root") return tops;
  if (origin === "anywhere") return under ? [under, ...tops] : tops;
  const here = from ? { root: from.root, path: parentOf(from.path) } : under;
  if (!here) return origin.up === 0 ? tops : [];
  const base = workspace.locate(join(here.root.path, here.path, "../".repeat(origin.up)));
  return base ? [base] : [];
}

/** A directory and the roots inside it, which hold their own files. */
export function scopeOf(workspace: Workspace, directory: Location | undefined): Location[] {
  if (!directory) return [];
  return [directory, ...topsOf(workspace).filter((top) => isBelow(top, directory))];
}

/** Undefined if the catalog has no place in which to search. */
export function idsOf(
  places: Places,
  catalog: Catalog,
  topOf: (root: Root) => DirectoryId,
): PlaceIds | undefined {
  const directoriesAt = (locations: readonly Location[] = []): DirectoryId[] =>
    locations.flatMap(({ root, path }) => catalog.lookUp("directory", topOf(root), path) ?? []);
  const origins = directoriesAt(places.origins);
  const under = directoriesAt(places.under);
  if ((places.origins && origins.length === 0) || (places.under && under.length === 0)) {
    return undefined;
  }
  const { from } = places;
  return {
    origins,
    under,
    currentDirectory: from && nearestDirectory(catalog, topOf(from.root), from.path),
    currentFile: from && catalog.lookUp("file", topOf(from.root), from.path),
  };
}

/** The innermost directory above a file that the catalog holds. */
export function nearestDirectory(catalog: Catalog, top: DirectoryId, path: string): DirectoryId {
  let directory = top;
  for (const name of path.split("/").slice(0, -1)) {
    const child = catalog.child("directory", directory, name);
    if (child === undefined) break;
    directory = child;
  }
  return directory;
}

export function isBelow(location: Location | undefined, directory: Location | undefined): boolean {
  if (!location || !directory) return false;
  return Boolean(pathBelow(realPathOf(directory), realPathOf(location)));
}

export function realPathOf({ root, path }: Location): string {
  return join(root.realPath, path);
}

export function isSamePlace(a: Location | undefined, b: Location | undefined): boolean {
  return a?.root === b?.root && a?.path === b?.path;
}

function topsOf({ roots }: Workspace): Location[] {
  return roots.map((root) => ({ root, path: "" }));
}

function parentOf(path: string): string {
  return path.includes("/") ? posix.dirname(path) : "";
}
