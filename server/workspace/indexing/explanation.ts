import { readdirSync } from "node:fs";
import type { Catalog } from "../../catalog/catalog.js";
import { EntrySorter } from "../../disk/scan/entry-sorter.js";
import type { CoveredPaths } from "../../disk/scan/covered-paths.js";
import type { Directory } from "../../disk/scan/directory.js";
import type { DirectoryEntry } from "../../disk/scan/listing.js";
import { unreadable } from "../../disk/stamps.js";
import type { RootIndex } from "./root-index.js";

export interface Explanation {
  readonly indexed: boolean;
  /** `the directory build is left out by "build/" (/p/.gitignore:3)` */
  readonly reason: string;
}

interface Circumstances {
  readonly catalog: Catalog;
  readonly covered: CoveredPaths;
  readonly followSymlinks: boolean;
}

/** Why `path` is or is not in a root's index, which is up to date. It decides as the scan did. */
export function explain(index: RootIndex, path: string, circumstances: Circumstances): Explanation {
  if (path === "") return { indexed: true, reason: "it is a root" };
  const { catalog, covered, followSymlinks } = circumstances;
  const names = path.split("/");
  let directory = index.tree.root;
  for (let depth = 0; ; depth++) {
    const name = names[depth];
    const isLast = depth === names.length - 1;
    const subject = isLast ? "it" : `its parent ${names.slice(0, depth + 1).join("/")}`;
    const out = (reason: string): Explanation => ({ indexed: false, reason });
    const child = directory.children?.get(name);
    if (!isLast && child?.id !== undefined) {
      directory = child;
      continue;
    }

    const entry = entryIn(directory, name);
    if (typeof entry === "string") return out(`${directory.path} ${entry}`);
    if (!entry || !directory.scope || directory.id === undefined) return out("it does not exist");
    const sorter = new EntrySorter(directory, directory.scope, covered, followSymlinks);
    const { notes } = directory;
    directory.notes = undefined;
    sorter.consider(entry);
    directory.notes = notes;
    const { reason, files, subdirectories } = sorter;
    if (files.length + subdirectories.length === 0) return out(`${subject} ${reason}`);
    if (!isLast && files.length > 0) {
      const isLink = entry.isSymbolicLink();
      return out(isLink ? `${subject} is a link that is not followed` : "it does not exist");
    }
    if ((child?.id ?? catalog.child("file", directory.id, name)) !== undefined) {
      return { indexed: true, reason: reason ? `it ${reason}` : "no rule leaves it out" };
    }
    const problem = child?.sources?.problems.get(child.path);
    if (child?.stamp) return out(`${subject} ${problem ?? "is a linked worktree inside the root"}`);
    return out(index.limitProblem ?? "it has only just appeared");
  }
}

/** A string says why the directory cannot be read. */
function entryIn({ path }: Directory, name: string): DirectoryEntry | string | undefined {
  try {
    return readdirSync(path, { withFileTypes: true }).find((entry) => entry.name === name);
  } catch (error) {
    return unreadable(error);
  }
}
