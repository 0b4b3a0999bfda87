import type { DirectoryId } from "../../catalog/catalog.js";
import type { Repository } from "../git/repository.js";
import type { UserExcludes } from "../git/user-excludes.js";
import type { Scope, Verdict } from "../ignore/scope.js";
import { inBatches, type Work } from "../slices.js";
import { hasChanged, type Sources, type Stamp } from "../stamps.js";

/** On a network mount each may take a millisecond. */
const STATS_AT_ONCE = 16;

/** What a reading found out beside the entries. Few directories have any of it. */
export interface Notes {
  /** It would be read otherwise if git tracked other files. */
  dependsOnTracked?: true;
  /** It would be read otherwise if there were other roots, or other links were followed. */
  dependsOnCovered?: true;
  /** To read it again for each new file would take too long. */
  isLarge?: true;
  /** Its subdirectories lie past the limit of depth. */
  isTooDeep?: true;
  /** The names of the drafts of copies and moves in it. */
  drafts?: string[];
  /** The names of the plain files that begin with a dot, and that a rule leaves out. */
  ignoredDotfiles?: string[];
}

/** What the index keeps of a directory between two readings. Its files are in the catalog alone. */
export class Directory {
  /** Undefined until it has been read, and for one that turns out to be left out. */
  id: DirectoryId | undefined = undefined;
  children: Map<string, Directory> | undefined = undefined;
  stamp: Stamp | undefined = undefined;
  scope: Scope | undefined = undefined;
  /** Its ignore files, and the targets of its links. Few directories have any, or any problem. */
  sources: Sources | undefined = undefined;
  notes: Notes | undefined = undefined;
  /** The one that it is the top of or, for a root, lies in. */
  repository: Repository | undefined = undefined;
  /** For a root that no repository rules. */
  userExcludes: UserExcludes | undefined = undefined;
  /** Zero for a root. */
  readonly depth: number;

  constructor(
    readonly parent: Directory | undefined,
    readonly name: string,
    /** With links resolved, so no two directories of a workspace have the same. */
    readonly path: string,
    /** A root, or the target of a link: nothing above it on disk need be in the index. */
    readonly isTop: boolean,
    public verdict: Verdict,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  hasChanged(): boolean {
    return hasChanged(this.path, this.stamp) || (this.sources?.haveChanged() ?? false);
  }
}

/** Those that have changed on disk since they were read. */
export function* changedAmong(directories: readonly Directory[]): Work<Directory[]> {
  const changed: Directory[] = [];
  const compare = (batch: readonly Directory[]): void => {
    for (let at = 0; at < batch.length; at++) if (batch[at].hasChanged()) changed.push(batch[at]);
  };
  yield* inBatches(directories, compare, STATS_AT_ONCE);
  return changed;
}
