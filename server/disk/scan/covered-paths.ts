import { pathBelow } from "../../paths/native.js";

/**
 * The real paths of a workspace's roots, and of the targets of the links that it follows. A file
 * belongs to the innermost of them around it, and so is in the index once.
 */
export class CoveredPaths {
  roots: ReadonlySet<string> = new Set();
  readonly linkTargets = new Set<string>();
  /** Whether a link has lost files to another. Which one wins depends on the order of reading. */
  isContested = false;

  has(path: string): boolean {
    const isTarget = this.linkTargets.size > 0 && this.linkTargets.has(path);
    this.isContested ||= isTarget;
    return isTarget || this.roots.has(path);
  }

  rootAround(path: string): string | undefined {
    return around(this.roots, path);
  }

  linkTargetAround(path: string): string | undefined {
    const target = around(this.linkTargets, path);
    this.isContested ||= target !== undefined;
    return target;
  }
}

function around(directories: Iterable<string>, path: string): string | undefined {
  for (const directory of directories) {
    if (pathBelow(directory, path) !== undefined) return directory;
  }
  return undefined;
}
