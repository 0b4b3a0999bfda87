import { lstatSync } from "node:fs";
import { childPath } from "../../paths/native.js";
import { gitDirectoryOf } from "../git/git-directory.js";
import { Repository } from "../git/repository.js";
import { UserExcludes } from "../git/user-excludes.js";
import { readAncestors } from "../ignore/ancestors.js";
import type { Bytes } from "../ignore/bytes.js";
import { readGitRules, readOtherRules } from "../ignore/rules.js";
import { type LocalRules, NO_LOCAL_RULES, type PatternSettings, Scope } from "../ignore/scope.js";
import { inBatches, type Work } from "../slices.js";
import {
  isLasting,
  isMissing,
  Sources,
  stampOf,
  statOrNothing,
  UNKNOWN,
  unreadable,
} from "../stamps.js";
import { EntrySorter, type Subdirectory } from "./entry-sorter.js";
import type { CoveredPaths } from "./covered-paths.js";
import type { Directory } from "./directory.js";
import { type DirectoryEntry, list, Listing } from "./listing.js";

export interface ScanSettings extends PatternSettings {
  readonly followSymlinks: boolean;
}

export interface Contents {
  readonly files: readonly string[];
  readonly subdirectories: readonly Subdirectory[];
}

/** The names whose content bears on the index. Of any other file, only its presence does. */
export const RULE_FILES = new Set([".gitignore", ".ignore", ".projectile", ".git"]);

/** A directory's size is about 30 bytes an entry on most file systems. */
const LARGE_DIRECTORY_BYTES = 128 * 1024;
const NO_ENTRIES = new Listing();
/** More are a build's, which nobody opens. */
const MOST_IGNORED_DOTFILES = 32;

/** Reads the directories of one root, one at a time, each after its parent. */
export class Reader {
  constructor(
    private readonly covered: CoveredPaths,
    public settings: ScanSettings,
  ) {}

  /** Brings `directory` up to date. After a failure that may pass, what it held is `unknown`. */
  *read(directory: Directory): Work<Contents | "worktree" | "unknown"> {
    const { path } = directory;
    const stats = statOrNothing(path);
    directory.stamp = stats && stampOf(stats);
    directory.sources = undefined;
    // One that is being deleted has no size, and is at its slowest.
    const isLarge = directory.notes?.isLarge ?? (stats?.size ?? 0) > LARGE_DIRECTORY_BYTES;
    let listing = NO_ENTRIES;
    try {
      listing = yield* list(path, isLarge || holdsLarge(directory));
    } catch (error) {
      const isNews = !isMissing(error) || !directory.parent;
      if (isNews) sourcesOf(directory).problems.set(path, unreadable(error));
      if (!isLasting(error)) {
        directory.stamp = UNKNOWN;
        return "unknown";
      }
    }
    const scope = this.renewScope(directory, listing.others);
    directory.notes = undefined;
    if (!scope) return "worktree";
    for (const name of listing.undecodable) {
      if (!scope.judge(name, false).isIndexed) continue;
      const problem = "is left out: its name is not UTF-8";
      sourcesOf(directory).problems.set(childPath(path, name), problem);
    }

    const sorter = new EntrySorter(directory, scope, this.covered, this.settings.followSymlinks);
    if (isLarge) directory.notes = { isLarge };
    yield* inBatches(listing.files, (names) => sorter.considerFiles(names));
    yield* inBatches(listing.others, (entries) => sorter.considerAll(entries));
    dropBuiltDotfiles(directory);
    return sorter;
  }

  /**
   * Whether the entry `name` is a file of the index, found without listing the directory. Undefined
   * where only a reading can tell. The stamp stays, so the next comparison of times reads it all.
   */
  holdsFile(directory: Directory, name: string): boolean | undefined {
    const { path, scope, children } = directory;
    if (!scope || name.startsWith(".") || children?.has(name)) return undefined;
    try {
      const stats = lstatSync(childPath(path, name), { throwIfNoEntry: false });
      if (!stats) return false;
      return stats.isFile() ? scope.judge(name, false).isIndexed : undefined;
    } catch {
      return undefined;
    }
  }

  /** Undefined for a linked worktree inside a working tree, which would show every file twice. */
  private renewScope(directory: Directory, entries: readonly DirectoryEntry[]): Scope | undefined {
    const { parent, path, name, verdict } = directory;
    const present = entries.filter((entry) => RULE_FILES.has(entry.name));
    const hasGit = present.some((entry) => entry.name === ".git");
    const found = hasGit ? gitDirectoryOf(path, sourcesOf(directory)) : undefined;
    const isWorktree = found !== undefined && found.own !== found.common;
    if (isWorktree && parent?.scope?.repository?.rules.isBare === false) {
      return (directory.scope = directory.repository = undefined);
    }
    const known = directory.repository;
    const repository = found && (known?.isAt(found) ? known : new Repository(path, found, path));
    const outer = parent ? parent.scope : this.renewAncestors(directory, repository);
    if (parent) directory.repository = repository;

    const content = (file: string): Bytes | undefined => {
      const entry = present.find((candidate) => candidate.name === file);
      if (!entry) return undefined;
      if (file !== ".gitignore") return readOtherRules(childPath(path, file), sourcesOf(directory));
      // Git does not read one that is a link.
      return entry.isFile() ? readGitRules(childPath(path, file), sourcesOf(directory)) : undefined;
    };
    const skipped = (repository ?? outer?.repository)?.rules.skippedIgnoreFiles[path];
    const local: LocalRules =
      parent && present.length === 0 && skipped === undefined
        ? NO_LOCAL_RULES
        : {
            gitignore: content(".gitignore") ?? skipped,
            ignore: content(".ignore"),
            repository,
            repositoryRules: repository?.rules,
            ...(!parent && {
              projectile: content(".projectile"),
              settings: this.settings,
              userExcludes: directory.userExcludes?.file,
            }),
          };
    if (!directory.scope?.isMadeOf(outer, verdict, local)) {
      directory.scope = new Scope(outer, path, name, verdict, local);
    }
    return directory.scope;
  }

  /** Returns the scope of the root's parent. `own` is the repository that the root is the top of. */
  private renewAncestors(root: Directory, own: Repository | undefined): Scope | undefined {
    const known = { scope: root.scope?.parent, repository: root.repository };
    const { scope, repository } = readAncestors(root.path, !!own, known, sourcesOf(root));
    root.repository = own ?? repository;
    const isRuledByGit = own ?? scope?.repository;
    root.userExcludes = isRuledByGit
      ? undefined
      : (root.userExcludes ?? UserExcludes.at(root.path));
    return scope;
  }
}

function sourcesOf(directory: Directory): Sources {
  return (directory.sources ??= new Sources());
}

/** The system locks a directory for as long as it takes to delete a large one in it. */
function holdsLarge({ children }: Directory): boolean {
  return children !== undefined && [...children.values()].some(({ notes }) => notes?.isLarge);
}

function dropBuiltDotfiles({ notes }: Directory): void {
  const count = notes?.ignoredDotfiles?.length ?? 0;
  if (notes && count > MOST_IGNORED_DOTFILES) delete notes.ignoredDotfiles;
}
