import { join, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Bytes } from "../ignore/bytes.js";
import { type KeptSources, Sources } from "../stamps.js";
import {
  Configuration,
  type KeptConfiguration,
  readRuleFile,
  type RuleFile,
} from "./configuration.js";
import type { GitDirectory } from "./git-directory.js";
import { runGit } from "./run.js";
import { readSkippedIgnoreFiles } from "./sparse.js";
import { TrackedPaths } from "./tracked.js";

/** What a repository says about ignoring, beside the `.gitignore` files on disk. */
export interface RepositoryRules {
  /** `info/exclude`, then the user's excludes file. */
  readonly excludes: readonly RuleFile[];
  /** The `.gitignore` files that a sparse checkout leaves out, by their directories. */
  readonly skippedIgnoreFiles: Readonly<Partial<Record<string, Bytes>>>;
  readonly foldCase: boolean;
  /** Names are composed (NFC) before they are compared. Git does so on macOS alone. */
  readonly precomposes: boolean;
  /** It has no files of its own, and is only the home of linked worktrees. */
  readonly isBare: boolean;
  readonly isGitWorking: boolean;
}

export type RepositoryChange = "rules" | "tracked";

/** A repository as it is kept between runs, beside its listing. */
export interface KeptRepository {
  readonly top: string;
  readonly gitDirectory: GitDirectory;
  readonly scanned: string;
  readonly rules: RepositoryRules;
  readonly configuration: KeptConfiguration;
  readonly index: KeptSources | undefined;
}

/**
 * What only git knows of a working tree: its configuration, and which paths are tracked. Until git
 * has answered, it holds the defaults or what was kept, so that a scan need not wait.
 */
export class Repository {
  /** Replaced when they change, and only then. */
  rules: RepositoryRules;
  /** Grows whenever a watcher reports a change to an indexed file, or may have missed one. */
  edits = 0;
  /** Whether git has listed its files since it was last kept. */
  hasListed = false;
  tracked = new TrackedPaths();
  readonly configuration: Configuration;

  private skippedIgnoreFiles: RepositoryRules["skippedIgnoreFiles"] = {};
  private failure: string | undefined;
  private indexSources: Sources | undefined;
  /** Undefined while the rules are those that were kept. */
  private excludeSources: Sources | undefined;
  private readonly depth: number;

  /** Only what is below `scanned` is of interest: that is `top`, or a root inside it. */
  constructor(
    readonly top: string,
    readonly gitDirectory: GitDirectory,
    private readonly scanned: string,
    rules?: RepositoryRules,
  ) {
    this.depth = scanned.split(sep).slice(1).filter(Boolean).length;
    this.configuration = new Configuration(scanned, gitDirectory);
    this.rules = rules ?? this.readRules();
  }

  static restore(kept: KeptRepository, packed: Buffer): Repository {
    const repository = new Repository(kept.top, kept.gitDirectory, kept.scanned, kept.rules);
    repository.configuration.restore(kept.configuration);
    repository.skippedIgnoreFiles = kept.rules.skippedIgnoreFiles;
    repository.indexSources = kept.index && Sources.restore(kept.index);
    repository.tracked = new TrackedPaths({ packed });
    return repository;
  }

  /** Messages, by the path that they are about. */
  get problems(): [string, string][] {
    const problems = [...(this.excludeSources?.problems ?? [])];
    if (this.failure === undefined) return problems;
    return [...problems, [this.scanned, `is indexed by its ignore files alone: ${this.failure}`]];
  }

  keep(): KeptRepository {
    const { top, gitDirectory, scanned, rules } = this;
    const index = this.failure === undefined ? this.indexSources?.keep() : undefined;
    return { top, gitDirectory, scanned, rules, configuration: this.configuration.keep(), index };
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
    this.configuration.forget();
    this.indexSources = undefined;
  }

  /**
   * Asks git again where its files have changed, and reports each change as soon as it is known.
   * Two updates must not overlap.
   */
  async update(signal: AbortSignal, onChange: (change: RepositoryChange) => void): Promise<void> {
    const { configuration } = this;
    const renewRules = (): void => {
      const rules = this.readRules();
      if (signal.aborted || isDeepStrictEqual(rules, this.rules)) return;
      this.rules = rules;
      onChange("rules");
    };
    const indexSources = new Sources();
    const list = async (): Promise<void> => {
      this.indexSources = undefined;
      indexSources.stat(join(this.gitDirectory.own, "index"));
      if (await this.list(signal)) onChange("tracked");
      renewRules();
    };
    const before = configuration.values;
    const { isStale } = configuration;
    // A change of `safe.directory` may end a refusal.
    const mustList =
      (isStale && this.failure !== undefined) || (this.indexSources?.haveChanged() ?? true);
    if (!isStale && (this.excludeSources?.haveChanged() ?? true)) renewRules();
    await Promise.all([isStale && configuration.read(signal).then(renewRules), mustList && list()]);

    if (!mustList && isDeepStrictEqual(configuration.values, before)) return;
    if (!mustList) await list();
    this.skippedIgnoreFiles = await this.readSkipped(signal);
    renewRules();
    if (!signal.aborted) this.indexSources = indexSources;
  }

  /** Returns whether the tracked paths have changed. */
  private async list(signal: AbortSignal): Promise<boolean> {
    let listing: Buffer = Buffer.alloc(0);
    try {
      listing = await runGit(this.scanned, ["ls-files", "-z"], signal);
      this.failure = undefined;
    } catch (error) {
      this.failure = (error as Error).message;
    }
    this.hasListed = true;
    if (listing.equals(this.tracked.listing)) return false;
    this.tracked = new TrackedPaths({ plain: listing });
    return true;
  }

  private async readSkipped(signal: AbortSignal): Promise<RepositoryRules["skippedIgnoreFiles"]> {
    if (!this.configuration.isOn("sparsecheckout")) return {};
    return readSkippedIgnoreFiles(this.top, signal).catch(() => ({}));
  }

  private readRules(): RepositoryRules {
    const { configuration, gitDirectory, skippedIgnoreFiles } = this;
    const sources = (this.excludeSources = new Sources());
    const excludes = [
      readRuleFile(join(gitDirectory.common, "info", "exclude"), sources),
      configuration.readExcludes(this.top, sources),
    ];
    return {
      excludes: excludes.filter((file) => file !== undefined),
      skippedIgnoreFiles,
      foldCase: configuration.isOn("ignorecase"),
      precomposes: process.platform === "darwin" && configuration.isOn("precomposeunicode"),
      isBare: configuration.isOn("bare") && gitDirectory.own === gitDirectory.common,
      isGitWorking: this.failure === undefined,
    };
  }
}
