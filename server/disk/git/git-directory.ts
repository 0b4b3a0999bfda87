import { join, resolve } from "node:path";
import { mayLookUp } from "../hosts.js";
import { realPathSoFar } from "../real-path.js";
import { type Sources, statOrNothing } from "../stamps.js";

export interface GitDirectory {
  /** Holds `HEAD` and `index`. */
  readonly own: string;
  /** Holds `config` and `info/exclude`. It differs from `own` only for a linked worktree. */
  readonly common: string;
}

/** Where the repository is kept, if `directory` is the top of a working tree. Needs no git. */
export function gitDirectoryOf(directory: string, sources: Sources): GitDirectory | undefined {
  let own = join(directory, ".git");
  if (!statOrNothing(own)?.isDirectory()) {
    const pointer = /^gitdir: (.+)/.exec(sources.read(own)?.toString() ?? "");
    if (!pointer) return undefined;
    own = resolve(directory, pointer[1]);
  }
  if (!mayLookUp(own) || !sources.stat(join(own, "HEAD"))) return undefined;
  const way = sources.read(join(own, "commondir"))?.toString().trimEnd();
  const common = way ? realPathSoFar(resolve(own, way)) : own;
  return mayLookUp(common) ? { own, common } : undefined;
}
