import { statSync } from "node:fs";
import { childPath, pathBelow } from "../../paths/native.js";
import { isDraftName } from "../drafts.js";
import { systemWords } from "../file-error.js";
import { describe } from "../ignore/rules.js";
import type { Scope, Verdict } from "../ignore/scope.js";
import { VERSION_CONTROL_NAMES } from "../project-root.js";
import { realPathSoFar } from "../real-path.js";
import { Sources } from "../stamps.js";
import type { CoveredPaths } from "./covered-paths.js";
import type { Directory, Notes } from "./directory.js";
import type { DirectoryEntry } from "./listing.js";

export interface Subdirectory {
  readonly name: string;
  readonly path: string;
  readonly isLink: boolean;
  readonly verdict: Verdict;
}

/** Views of the kernel, and macOS's second way to the whole disk. Only a root of `/` meets them. */
const SYSTEM_DIRECTORIES = new Set(["/proc", "/sys", "/dev", "/System/Volumes"]);

/** No project comes near it, and the cost of a path grows with its depth. */
export const MOST_DEPTH = 256;

/** Sorts the entries of one directory into files, subdirectories and what is left out. */
export class EntrySorter {
  readonly files: string[] = [];
  readonly subdirectories: Subdirectory[] = [];
  /** What decided about the last entry: a rule, or a reason to leave it out. */
  private decision: Verdict | string | undefined;

  constructor(
    private readonly directory: Directory,
    private readonly scope: Scope,
    private readonly covered: CoveredPaths,
    private readonly followSymlinks: boolean,
  ) {}

  /** Why the last entry is in or out, worded to follow "it". Undefined when nothing bears on it. */
  get reason(): string | undefined {
    const { decision } = this;
    if (typeof decision !== "object") return decision;
    if (!decision.line) return undefined;
    const rule = describe(decision.line);
    if (!decision.isIndexed) return `is left out by ${rule}`;
    if (decision.says === "ignored") return `leads to an exception from ${rule}`;
    if (decision.says === "ignored unless tracked") return `is tracked by git, in spite of ${rule}`;
    return `is brought in by ${rule}`;
  }

  /** As `consider` for plain files. This loop meets nearly every file, so it is kept small. */
  considerFiles(names: readonly string[]): void {
    const { files } = this;
    const { prefilter } = this.scope;
    for (let index = 0; index < names.length; index++) {
      const name = names[index];
      if (prefilter.mayMatch(name)) this.considerFile(name);
      else files.push(name);
    }
  }

  considerAll(entries: readonly DirectoryEntry[]): void {
    for (const entry of entries) this.consider(entry);
  }

  consider(entry: DirectoryEntry): void {
    const { name } = entry;
    if (name === ".git") this.decision = "belongs to version control";
    else if (isDraftName(name)) this.considerDraft(name);
    else if (entry.isFile()) this.considerFile(name);
    else if (entry.isDirectory()) this.considerDirectory(name);
    else if (entry.isSymbolicLink()) this.considerLink(name);
    else this.decision = "is a socket, a pipe or a device";
  }

  private get noted(): Notes {
    return (this.directory.notes ??= {});
  }

  private note(list: "drafts" | "ignoredDotfiles", name: string): void {
    (this.noted[list] ??= []).push(name);
  }

  private considerDraft(name: string): void {
    this.note("drafts", name);
    this.decision = "is the draft of a copy or a move";
  }

  private considerFile(name: string): void {
    if (this.judge(name, false).isIndexed) this.files.push(name);
    else if (name.startsWith(".")) this.note("ignoredDotfiles", name);
  }

  private considerDirectory(name: string): void {
    const path = childPath(this.directory.path, name);
    if (VERSION_CONTROL_NAMES.includes(name)) {
      this.decision = "belongs to version control";
    } else if (SYSTEM_DIRECTORIES.has(path)) {
      this.decision = "belongs to the operating system";
    } else if (this.covered.has(path)) {
      this.noted.dependsOnCovered = true;
      this.decision = "is indexed under another root, or through another link";
    } else {
      const verdict = this.judge(name, true);
      if (verdict.isIndexed) this.enter({ name, path, isLink: false, verdict });
    }
  }

  /** To git every link is a file. Elsewhere, only a link to a file is. */
  private considerLink(name: string): void {
    const verdict = this.judge(name, false);
    if (!verdict.isIndexed && !this.followSymlinks) return;
    const path = childPath(this.directory.path, name);
    const sources = (this.directory.sources ??= new Sources());
    const target = sources.stat(path);
    let fault: string | undefined;
    if (!target) {
      fault = `is a broken link: ${whyBroken(path)}`;
      if (verdict.isIndexed) sources.problems.set(path, fault);
    } else if (!target.isDirectory()) {
      fault = target.isFile() ? undefined : "is a link to a socket, a pipe or a device";
    } else if (!this.followSymlinks) {
      fault = "is a link to a directory, and followSymlinks is off";
    } else {
      const asDirectory = this.judge(name, true);
      if (!asDirectory.isIndexed) return;
      const real = realPathSoFar(path);
      fault = this.whyNotFollowed(name, real);
      if (fault === undefined) {
        return this.enter({ name, path: real, isLink: true, verdict: asDirectory });
      }
      sources.problems.set(path, fault);
    }
    if (fault !== undefined && !this.scope.repository) this.decision = fault;
    else if (verdict.isIndexed) this.files.push(name);
  }

  private enter(subdirectory: Subdirectory): void {
    if (this.directory.depth < MOST_DEPTH) {
      this.subdirectories.push(subdirectory);
    } else {
      this.noted.isTooDeep = true;
      this.decision = `lies more than ${MOST_DEPTH} directories deep`;
    }
  }

  private whyNotFollowed(name: string, target: string): string | undefined {
    const { directory, covered } = this;
    this.noted.dependsOnCovered = true;
    for (let above: Directory | undefined = directory; above; above = above.parent) {
      if (pathBelow(target, above.path) !== undefined) return "is not followed: it makes a loop";
    }
    const isFollowed = directory.children?.get(name)?.path === target;
    const claim =
      covered.rootAround(target) ?? (isFollowed ? undefined : covered.linkTargetAround(target));
    return claim && `is not followed: it leads into ${claim}, which is indexed already`;
  }

  private judge(name: string, isDirectory: boolean): Verdict {
    const verdict = (this.decision = this.scope.judge(name, isDirectory));
    if (verdict.says === "ignored unless tracked") this.noted.dependsOnTracked = true;
    return verdict;
  }
}

function whyBroken(link: string): string {
  try {
    statSync(link);
  } catch (error) {
    return systemWords(error) ?? String(error);
  }
  return "its target was missing";
}
