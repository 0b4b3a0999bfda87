import { join, resolve, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Bytes } from "../ignore/bytes.js";
import { readGitRules } from "../ignore/rules.js";
import { Sources } from "../stamps.js";
import type { GitDirectory } from "./git-directory.js";
import { runGit } from "./run.js";
import { TrackedPaths } from "./tracked.js";

/** What a repository says about ignoring, beside its `.gitignore` files. */
export interface RepositoryRules {
  /** `info/exclude`, then the user's excludes file. */
  readonly excludes: readonly { path: string; content: Bytes }[];
  readonly foldCase: boolean;
  /** It has no files of its own, and is only the home of linked worktrees. */
  readonly isBare: boolean;
  readonly isGitWorking: boolean;
}

export type RepositoryChange = "rules" | "tracked";

const READ_CONFIGURATION = [
  "config",
  "-z",
  "--path",
  "--get-regexp",
  "^core\\.(excludesfile|ignorecase|bare)$",
];

/**
 * What only git knows of a working tree: its configuration, and which paths are tracked. Until git
 * has answered, it holds the defaults, so that a scan need not wait.
 */
export class Repository {
  /** Replaced when they change, and only then. */
  rules: RepositoryRules;
  /** Grows whenever a watcher reports a change to an indexed file of the working tree. */
  edits = 0;

  private tracked = new TrackedPaths();
  private configuration = new Map<string, string>();
  private failure: string | undefined;
  private configurationSources: Sources | undefined;
  private indexSources: Sources | undefined;
  private excludeSources = new Sources();
  private readonly depth: number;

  /** Only what is below `scanned` is of interest: that is `top`, or a root inside it. */
  constructor(
    readonly top: string,
    readonly gitDirectory: GitDirectory,
    private readonly scanned: string,
  ) {
    this.depth = scanned.split(sep).slice(1).filter(Boolean).length;
    this.rules = this.readRules();
  }

  /** Messages, by the path that they are about. */
  get problems(): [string, string][] {
    const problems = [...this.excludeSources.problems];
    if (this.failure === undefined) return problems;
    return [...problems, [this.scanned, `is indexed by its ignore files alone: ${this.failure}`]];
  }

  isAt({ own, common }: GitDirectory): boolean {
    return own === this.gitDirectory.own && common === this.gitDirectory.common;
  }

  /** For a directory: whether it is a submodule, or holds a tracked file. */
  tracks(directory: readonly Bytes[], name: Bytes, isDirectory: boolean): boolean {
    const parent = [...directory.slice(this.depth), ""].join("/");
    return (
      this.tracked.hasPrefix(parent, `${name}\0`) ||
      (isDirectory && this.tracked.hasPrefix(parent, `${name}/`))
    );
  }

  /** Makes the next update ask git, whether or not its files have changed. */
  forget(): void {
    this.configurationSources = this.indexSources = undefined;
  }

  /**
   * Asks git again where its files have changed, and reports each change as soon as it is known.
   * Two updates must not overlap.
   */
  async update(signal: AbortSignal, onChange: (change: RepositoryChange) => void): Promise<void> {
    const renewRules = (): void => {
      const rules = this.readRules();
      if (isDeepStrictEqual(rules, this.rules)) return;
      this.rules = rules;
      onChange("rules");
    };
    const isReconfigured = this.configurationSources?.haveChanged() ?? true;
    const jobs: Promise<void>[] = [];
    if (isReconfigured) jobs.push(this.readConfiguration(signal).then(renewRules));
    else if (this.excludeSources.haveChanged()) renewRules();
    // A change of `safe.directory` may end a refusal.
    if (isReconfigured || (this.indexSources?.haveChanged() ?? true)) {
      jobs.push(this.readIndex(signal, () => onChange("tracked")).then(renewRules));
    }
    await Promise.all(jobs);
  }

  private async readConfiguration(signal: AbortSignal): Promise<void> {
    const sources = (this.configurationSources = new Sources());
    const { own, common } = this.gitDirectory;
    const files = [join(common, "config"), join(own, "config.worktree"), ...userConfigurations()];
    for (const file of files) sources.stat(file);
    // Whatever makes this fail is reported by `readIndex`.
    const output = await runGit(this.scanned, READ_CONFIGURATION, signal).catch(() => "");
    const pairs = output.toString().matchAll(/([^\n\0]+)\n([^\0]*)\0/g);
    this.configuration = new Map([...pairs].map(([, key, value]) => [key, value]));
  }

  private async readIndex(signal: AbortSignal, onChange: () => void): Promise<void> {
    this.indexSources = new Sources();
    this.indexSources.stat(join(this.gitDirectory.own, "index"));
    let listing: Buffer = Buffer.alloc(0);
    try {
      listing = await runGit(this.scanned, ["ls-files", "-z"], signal);
      this.failure = undefined;
    } catch (error) {
      this.failure = (error as Error).message;
    }
    if (listing.equals(this.tracked.listing)) return;
    this.tracked = new TrackedPaths(listing);
    onChange();
  }

  private readRules(): RepositoryRules {
    const sources = (this.excludeSources = new Sources());
    const userFile = this.configuration.get("core.excludesfile") ?? userGitFile("ignore");
    const paths = [join(this.gitDirectory.common, "info", "exclude"), resolve(this.top, userFile)];
    const isOn = (key: string): boolean =>
      /^(true|yes|on|1)$/i.test(this.configuration.get(key) ?? "");
    return {
      excludes: paths.flatMap((path) => {
        const content = readGitRules(path, sources);
        return content ? { path, content } : [];
      }),
      foldCase: isOn("core.ignorecase"),
      isBare: isOn("core.bare") && this.gitDirectory.own === this.gitDirectory.common,
      isGitWorking: this.failure === undefined,
    };
  }
}

/** Git prefers `HOME` on Windows too. */
function home(): string {
  return process.env.HOME ?? process.env.USERPROFILE ?? sep;
}

function userGitFile(name: string): string {
  return join(process.env.XDG_CONFIG_HOME || join(home(), ".config"), "git", name);
}

function userConfigurations(): string[] {
  const chosen = process.env.GIT_CONFIG_GLOBAL;
  return chosen ? [chosen] : [join(home(), ".gitconfig"), userGitFile("config")];
}
