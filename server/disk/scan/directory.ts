import type { DirectoryId } from "../../catalog/catalog.js";
import type { Repository } from "../git/repository.js";
import type { Scope, Verdict } from "../ignore/scope.js";
import { hasChanged, type Sources, type Stamp } from "../stamps.js";

/** What the index keeps of a directory between two readings. Its files are in the catalog alone. */
export class Directory {
  /** Undefined until it has been read, and for one that turns out to be left out. */
  id: DirectoryId | undefined = undefined;
  children: Map<string, Directory> | undefined = undefined;
  stamp: Stamp | undefined = undefined;
  scope: Scope | undefined = undefined;
  /** Its ignore files, and the targets of its links. Few directories have any, or any problem. */
  sources: Sources | undefined = undefined;
  /** The one that it is the top of or, for a root, lies in. */
  repository: Repository | undefined = undefined;
  /** Whether it would be read otherwise if git tracked other files. */
  dependsOnTracked = false;
  /** Whether it would be read otherwise if there were other roots, or other links were followed. */
  dependsOnCovered = false;

  constructor(
    readonly parent: Directory | undefined,
    readonly name: string,
    /** With links resolved, so no two directories of a workspace have the same. */
    readonly path: string,
    /** A root, or the target of a link: nothing above it on disk need be in the index. */
    readonly isTop: boolean,
    public verdict: Verdict,
  ) {}

  hasChanged(): boolean {
    return hasChanged(this.path, this.stamp) || (this.sources?.haveChanged() ?? false);
  }
}
