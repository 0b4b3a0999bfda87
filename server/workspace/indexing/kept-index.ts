// A workspace's index in the cache: one file, with the catalog and the directories of each root.
import { homedir } from "node:os";
import { Catalog, type DirectoryId } from "../../catalog/catalog.js";
import type { Snapshot } from "../../catalog/snapshot.js";
import { readCachedAhead, writeCached } from "../../disk/cache.js";
import { changedAmong } from "../../disk/scan/directory.js";
import { inSlices, type Work } from "../../disk/slices.js";
import type { Folder } from "../roots.js";
import type { Settings } from "../settings.js";
import { keepTree, restoreTree, type TreeRecord } from "./kept-tree.js";
import type { KeptRoot, RootIndex } from "./root-index.js";

/** An index on its way from the cache. */
export interface KeptIndex {
  readonly roots: readonly KeptRoot[];
  /** Undefined if it turns out to be damaged. */
  readonly catalog: Promise<Snapshot | undefined>;
}

/** The file's first part, as JSON. The parts of each tree follow, and then the columns. */
interface Contents {
  readonly values: Snapshot["values"];
  readonly roots: readonly {
    readonly directory: DirectoryId;
    readonly fileCount: number;
    readonly record: TreeRecord;
    readonly partCount: number;
  }[];
}

/** To write a file's entry costs about this much less than to read it from its directory. */
const WRITE_TO_READ = 1 / 32;

/**
 * What was last kept for these roots and settings. While another thread reads the catalog, this one
 * looks for the directories that have changed, until `signal` aborts.
 */
export function readKeptIndex(
  folders: readonly Folder[],
  settings: Settings,
  signal: AbortSignal,
): KeptIndex | undefined {
  if (!settings.cache || folders.length === 0) return undefined;
  const columnCount = new Catalog().snapshot().columns.length;
  const kept = readCachedAhead("index", keyOf(folders, settings), columnCount);
  if (!kept) return undefined;
  const [first, ...parts] = kept.first;
  const { values, roots } = JSON.parse(first.toString()) as Contents;
  if (roots.reduce((sum, { fileCount }) => sum + fileCount, 0) > settings.maxFiles) return;
  return {
    roots: roots.map(({ record, partCount, ...root }, at) => {
      const { realPath } = folders[at];
      const directories = restoreTree(realPath, record, parts.splice(0, partCount), settings);
      return { ...root, directories, changed: inSlices(changedAmong(directories), signal) };
    }),
    catalog: kept.rest.then((columns) => columns && { values, columns }),
  };
}

/** Writes the index if it is whole, and if that saves the next start more than it costs now. */
export function* keepIndex(
  catalog: Catalog,
  indexes: readonly RootIndex[],
  settings: Settings,
): Work {
  const { fileCount, version } = catalog;
  const repositories = indexes.flatMap((index) => index.repositories.all);
  const entriesRead = indexes.reduce((sum, { tree }) => sum + tree.entriesRead, 0);
  const isBehind = entriesRead > fileCount * WRITE_TO_READ;
  const configurations = indexes.flatMap((index) => index.repositories.configurations);
  const hasAskedGit =
    repositories.some(({ hasListed }) => hasListed) ||
    configurations.some(({ isWorthKeeping }) => isWorthKeeping);
  if (!settings.cache || !(isBehind || hasAskedGit)) return;
  for (const { tracked } of repositories) yield* tracked.pack();
  if (catalog.version !== version || !indexes.every(({ tree }) => tree.isWhole)) return;

  const { values, columns } = catalog.snapshot();
  const trees = indexes.map(({ tree }) => keepTree([...tree.directories]));
  const contents: Contents = {
    values,
    roots: indexes.map(({ root, tree }, at) => ({
      directory: root.directory,
      fileCount: tree.fileCount,
      record: trees[at].record,
      partCount: trees[at].parts.length,
    })),
  };
  const roots = indexes.map(({ root }) => root);
  const parts = [
    Buffer.from(JSON.stringify(contents)),
    ...trees.flatMap((tree) => tree.parts),
    ...columns,
  ];
  for (const pause of writeCached("index", keyOf(roots, settings), parts)) {
    yield pause;
    // The columns are the catalog's own.
    if (catalog.version !== version) return;
  }
  for (const { tree } of indexes) tree.entriesRead = 0;
  for (const repository of repositories) repository.hasListed = false;
  for (const configuration of configurations) configuration.isWorthKeeping = false;
}

function keyOf(roots: readonly Folder[], { exclude, include, followSymlinks }: Settings): string {
  const paths = roots.map(({ realPath }) => realPath);
  return JSON.stringify([paths, exclude, include, followSymlinks, homedir()]);
}
