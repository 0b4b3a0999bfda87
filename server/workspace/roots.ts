import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import type { Catalog, DirectoryId, EntryKind } from "../catalog/catalog.js";
import { admitHostOf } from "../disk/hosts.js";
import { realPathSoFar } from "../disk/real-path.js";
import { areSpellingsOfOne, nameOnDisk } from "../disk/spelling.js";
import { pathBelow } from "../paths/native.js";
import { uriToPath } from "../paths/uris.js";

export interface Folder {
  /** In the client's spelling. */
  readonly uri: string;
  /** Absolute and native. */
  readonly path: string;
  /** With links resolved. */
  readonly realPath: string;
}

export interface Root extends Folder {
  readonly directory: DirectoryId;
}

export interface Location {
  readonly root: Root;
  /** From the root, with forward slashes. Empty for the root itself. */
  readonly path: string;
}

/** One for each directory that the URIs name, in the first of its spellings. */
export function foldersAt(uris: readonly string[]): Folder[] {
  const folders: Folder[] = [];
  for (const uri of uris) {
    const given = uriToPath(uri);
    if (given === undefined) continue;
    const path = resolve(given);
    admitHostOf(path);
    const realPath = realPathSoFar(path);
    // A drive letter may stand for a share.
    admitHostOf(realPath);
    if (folders.some((folder) => pathBelow(folder.realPath, realPath) === "")) continue;
    folders.push({ uri, path, realPath });
  }
  return folders;
}

/**
 * The innermost root around a path, by whatever spelling or link the path reaches it, and the way
 * from there as the disk spells it. What `catalog` holds needs no look at the disk.
 */
export function locate(
  roots: readonly Root[],
  uriOrAbsolutePath: string,
  catalog?: Catalog,
): Location | undefined {
  const given = isAbsolute(uriOrAbsolutePath) ? uriOrAbsolutePath : uriToPath(uriOrAbsolutePath);
  const location = given === undefined ? undefined : rootAround(roots, resolve(given));
  return location && { root: location.root, path: spelledAsOnDisk(location, catalog) };
}

function spelledAsOnDisk({ root, path }: Location, catalog: Catalog | undefined): string {
  if (path === "") return path;
  const names = path.split("/");
  let directory: DirectoryId | undefined = root.directory;
  for (const [depth, name] of names.entries()) {
    const held = (kind: EntryKind): number | undefined =>
      directory === undefined ? undefined : catalog?.child(kind, directory, name);
    if (held("file") !== undefined) break;
    directory = held("directory");
    if (directory !== undefined) continue;
    const spelled = nameOnDisk(join(root.realPath, ...names.slice(0, depth)), name);
    if (spelled === undefined) break;
    names[depth] = spelled;
  }
  return names.join("/");
}

function rootAround(roots: readonly Root[], path: string): Location | undefined {
  const spelled = innermost(roots, "path", path);
  if (spelled) return innermost(roots, "realPath", join(spelled.root.realPath, spelled.path));
  return (
    innermost(roots, "realPath", join(realPathSoFar(dirname(path)), basename(path))) ??
    innermost(roots, "realPath", realPathSoFar(path)) ??
    inRespelledRoot(roots, path)
  );
}

function inRespelledRoot(roots: readonly Root[], path: string): Location | undefined {
  const root = roots.find(({ realPath }) =>
    areSpellingsOfOne(path.slice(0, realPath.length), realPath),
  );
  return root && innermost(roots, "realPath", root.realPath + path.slice(root.realPath.length));
}

function innermost(
  roots: readonly Root[],
  spelling: "path" | "realPath",
  absolutePath: string,
): Location | undefined {
  let best: Location | undefined;
  for (const root of roots) {
    const path = pathBelow(root[spelling], absolutePath);
    if (path !== undefined && (!best || path.length < best.path.length)) best = { root, path };
  }
  return best;
}
