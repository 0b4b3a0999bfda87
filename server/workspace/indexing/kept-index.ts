// A workspace's index in the cache: one file, with the catalog and the directories of each root.
import { homedir } from "node:os";
import type { Catalog, DirectoryId } from "../../catalog/catalog.js";
import type { Snapshot } from "../../catalog/snapshot.js";
import { readCached, writeCached } from "../../disk/cache.js";
import { atOnce, type Work } from "../../disk/slices.js";
import type { Folder } from "../roots.js";
import type { Settings } from "../settings.js";
import { keepTree, restoreTree, type TreeRecord } from "./kept-tree.js";
import type { KeptRoot, RootIndex } from "./root-index.js";

export interface KeptIndex {
  readonly catalog: Snapshot;
  readonly roots: readonly KeptRoot[];
}

/** The file's first part, as JSON. The columns follow, and then the parts of each tree. */
interface Contents {
  readonly values: Snapshot["values"];
  readonly columnCount: number;
  readonly roots: readonly {
    readonly directory: DirectoryId;
    readonly fileCount: number;
    readonly record: TreeRecord;
    readonly partCount: number;
  }[];
}

/** To write a file's entry costs about this much less than to read it from its directory. */
const WRITE_TO_READ = 1 / 32;

/** What was last kept for these roots and settings. Nothing of it has been checked. */
export function readKeptIndex(
  folders: readonly Folder[],
  settings: Settings,
): KeptIndex | undefined {
  if (!settings.cache || folders.length === 0) return undefined;
  const [first, ...parts] = atOnce(readCached("index", keyOf(folders, settings))) ?? [];
  if (!first) return undefined;
  const { values, columnCount, roots } = JSON.parse(first.toString()) as Contents;
  if (roots.reduce((sum, { fileCount }) => sum + fileCount, 0) > settings.maxFiles)
    return undefined;
  return {
    catalog: { values, columns: parts.splice(0, columnCount) },
    roots: roots.map(({ record, partCount, ...root }, at) => ({
      ...root,
      directories: restoreTree(folders[at].realPath, record, parts.splice(0, partCount), settings),
    })),
  };
}

/** Writes the index if it is whole, and if that saves the next start more than it costs now. */
export function* keepIndex(
  catalog: Catalog,
  indexes: readonly RootIndex[],
  settings: Settings,
): Work {
  if (!settings.cache || !indexes.every(({ tree }) => tree.isWhole)) return;
  const { fileCount, version } = catalog;
  const repositories = indexes.flatMap((index) => index.repositories.all);
  const entriesRead = indexes.reduce((sum, { tree }) => sum + tree.entriesRead, 0);
  const isBehind = entriesRead > fileCount * WRITE_TO_READ;
  if (!isBehind && !repositories.some(({ hasListed }) => hasListed)) return;

  const { values, columns } = catalog.snapshot();
  const trees = indexes.map(({ tree }) => keepTree([...tree.directories]));
  const contents: Contents = {
    values,
    columnCount: columns.length,
    roots: indexes.map(({ root, tree }, at) => ({
      directory: root.directory,
      fileCount: tree.fileCount,
      record: trees[at].record,
      partCount: trees[at].parts.length,
    })),
  };
  const roots = indexes.map(({ root }) => root);
  const parts = [Buffer.from(JSON.stringify(contents)), ...columns];
  parts.push(...trees.flatMap((tree) => tree.parts));
  for (const pause of writeCached("index", keyOf(roots, settings), parts)) {
    yield pause;
    // The columns are the catalog's own.
    if (catalog.version !== version) return;
  }
  for (const { tree } of indexes) tree.entriesRead = 0;
  for (const repository of repositories) repository.hasListed = false;
}

function keyOf(roots: readonly Folder[], { exclude, include, followSymlinks }: Settings): string {
  const paths = roots.map(({ realPath }) => realPath);
  return JSON.stringify([paths, exclude, include, followSymlinks, homedir()]);
}
