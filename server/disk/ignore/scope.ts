import { childPath } from "../../paths/native.js";
import type { RuleFile } from "../git/configuration.js";
import type { Repository, RepositoryRules } from "../git/repository.js";
import { type Bytes, toBytes } from "./bytes.js";
import { Prefilter } from "./prefilter.js";
import { Projectile } from "./projectile.js";
import { type Line, linesOf, type Rule, Rules } from "./rules.js";

export interface PatternSettings {
  readonly exclude: readonly string[];
  readonly include: readonly string[];
}

/** What one directory adds to the rules that it inherits. */
export interface LocalRules {
  readonly gitignore?: Bytes;
  readonly ignore?: Bytes;
  /** At the top of a working tree, where git's rules begin anew. */
  readonly repository?: Repository;
  readonly repositoryRules?: RepositoryRules;
  /** At the root. */
  readonly projectile?: Bytes;
  readonly settings?: PatternSettings;
  readonly userExcludes?: RuleFile;
}

export interface Verdict {
  readonly isIndexed: boolean;
  /** The rule that decided. */
  readonly line?: Line;
  /**
   * What the rule says of this entry and all below it. An ignored directory is indexed all the same
   * when it is the way to an exception, such as a tracked file.
   */
  readonly says?: "included" | "ignored" | "ignored unless tracked";
}

export const NO_LOCAL_RULES: LocalRules = {};
export const NO_RULE: Verdict = { isIndexed: true };

const DEPENDENCY_DIRECTORIES = new Rules(
  [
    "node_modules/",
    "bower_components/",
    "__pycache__/",
    ".venv/",
    ".tox/",
    ".mypy_cache/",
    ".pytest_cache/",
    ".ruff_cache/",
    ".gradle/",
    ".stack-work/",
    ".terraform/",
    ".next/",
    ".cache/",
  ].map((pattern) => ({ pattern, origin: "the default where there is no ignore file" })),
  0,
);

/** The rules that hold at a place. Directories that add none share their parent's. */
class Layers {
  isInRoot = false;
  exclude: Rules | undefined = undefined;
  include: Rules | undefined = undefined;
  projectile: Projectile | undefined = undefined;
  /** Both lists are innermost first. */
  ignores: readonly Rules[] = [];
  gitignores: readonly Rules[] = [];
  foldCase = false;
  precomposes = false;
  skipsDependencies = true;
  prefilter = ANY_FILE;
}

const ANY_FILE = new Prefilter(undefined);
const NO_LAYERS = new Layers();

/**
 * Decides which entries of one directory are indexed. A scope never changes: when a rule does, its
 * directory gets a new one, and so in turn does each directory below.
 */
export class Scope {
  // These are worked out on first use, which for most scopes of a kept index never comes.
  private knownSegments: readonly Bytes[] | undefined = undefined;
  private knownLayers: Layers | undefined = undefined;

  /** `verdict` is the parent's on this directory. The top of the file system has no parent. */
  constructor(
    readonly parent: Scope | undefined,
    private readonly path: string,
    private readonly name: string,
    private readonly verdict: Verdict,
    readonly local: LocalRules,
  ) {}

  get repository(): Repository | undefined {
    return this.local.repository ?? this.parent?.repository;
  }

  /** The scopes from the top of the file system down to this one. */
  get chain(): Scope[] {
    return [...(this.parent?.chain ?? []), this];
  }

  /** A file that it turns down is indexed, with no rule to say so. */
  get prefilter(): Prefilter {
    return this.verdict.says ? ANY_FILE : this.layers.prefilter;
  }

  private get segments(): readonly Bytes[] {
    const { parent } = this;
    return (this.knownSegments ??= parent ? parent.segments.concat(parent.bytesOf(this.name)) : []);
  }

  private get layers(): Layers {
    if (this.knownLayers) return this.knownLayers;
    const { parent, local, path } = this;
    const inherited = parent?.layers ?? NO_LAYERS;
    const isAsParent = local === NO_LOCAL_RULES;
    return (this.knownLayers = isAsParent
      ? inherited
      : withLocal(inherited, local, path, this.segments.length));
  }

  /** Whether a scope made of these would be the same as this one. */
  isMadeOf(parent: Scope | undefined, verdict: Verdict, local: LocalRules): boolean {
    const keys = Object.keys({ ...local, ...this.local }) as (keyof LocalRules)[];
    return this.inherits(parent, verdict) && keys.every((key) => local[key] === this.local[key]);
  }

  inherits(parent: Scope | undefined, { line, says }: Verdict): boolean {
    return parent === this.parent && line === this.verdict.line && says === this.verdict.says;
  }

  /** As `judge`, for a directory that is known to be in. It need not ask what git tracks. */
  judgeIndexed(name: string): Verdict {
    return { ...this.judgeByRules(this.bytesOf(name), true), isIndexed: true };
  }

  judge(entryName: string, isDirectory: boolean): Verdict {
    const name = this.bytesOf(entryName);
    const verdict = this.judgeByRules(name, isDirectory);
    if (verdict.isIndexed || verdict.says !== "ignored unless tracked") return verdict;
    const isTracked = this.repository?.tracks(this.segments, name, isDirectory);
    return isTracked ? { ...verdict, isIndexed: true } : verdict;
  }

  private judgeByRules(name: Bytes, isDirectory: boolean): Verdict {
    const { segments } = this;
    const { exclude, include, projectile } = this.layers;

    const excluding = exclude?.match(segments, name, isDirectory);
    if (excluding?.isNegated === false) return ignoredBy(excluding.line);

    const including = include?.match(segments, name, isDirectory);
    if (including?.isNegated === false) {
      return { isIndexed: true, line: including.line, says: "included" };
    }
    if (!including && this.verdict.says === "included") return this.verdict;

    const verdict = this.judgeByFiles(name, isDirectory);
    if (verdict.isIndexed || !isDirectory) return verdict;
    const leadsToException =
      include?.leadsThrough(segments, name) || projectile?.overrides.leadsThrough(segments, name);
    return leadsToException ? { ...verdict, isIndexed: true } : verdict;
  }

  /** Whether git's rules alone ignore the directory `name`. */
  gitIgnores(name: string): boolean {
    return this.firstMatch(this.layers.gitignores, this.bytesOf(name), true)?.isNegated === false;
  }

  private bytesOf(name: string): Bytes {
    return toBytes(this.layers.precomposes ? name.normalize("NFC") : name);
  }

  private judgeByFiles(name: Bytes, isDirectory: boolean): Verdict {
    const { segments, verdict: above } = this;
    const { projectile, ignores, gitignores, skipsDependencies } = this.layers;

    const overriding = projectile?.overrides.match(segments, name, isDirectory);
    if (overriding) return { isIndexed: true, line: overriding.line };
    if (above.says === "ignored") return { ...above, isIndexed: false };
    const line = projectile?.ignoring(segments, name, isDirectory);
    if (line) return ignoredBy(line);

    const rule = this.firstMatch(ignores, name, isDirectory);
    if (rule) return rule.isNegated ? { isIndexed: true, line: rule.line } : ignoredBy(rule.line);

    if (above.says === "ignored unless tracked" && !this.local.repository) {
      return unlessTracked(above.line);
    }
    const gitRule = this.firstMatch(gitignores, name, isDirectory);
    if (gitRule?.isNegated) return { isIndexed: true, line: gitRule.line };
    if (gitRule) return unlessTracked(gitRule.line);

    if (!skipsDependencies || !isDirectory) return NO_RULE;
    const skipping = DEPENDENCY_DIRECTORIES.match(segments, name, true);
    return skipping ? ignoredBy(skipping.line) : NO_RULE;
  }

  private firstMatch(lists: readonly Rules[], name: Bytes, isDirectory: boolean): Rule | undefined {
    for (let index = 0; index < lists.length; index++) {
      const rule = lists[index].match(this.segments, name, isDirectory);
      if (rule) return rule;
    }
    return undefined;
  }
}

function ignoredBy(line: Line): Verdict {
  return { isIndexed: false, line, says: "ignored" };
}

function unlessTracked(line: Line | undefined): Verdict {
  return { isIndexed: false, line, says: "ignored unless tracked" };
}

function withLocal(inherited: Layers, local: LocalRules, path: string, depth: number): Layers {
  const { settings, projectile, repositoryRules, userExcludes, gitignore, ignore } = local;
  const layers = Object.assign(new Layers(), inherited);
  const gitRules = (file: RuleFile): Rules =>
    new Rules(linesOf(file.content, file.path), depth, layers.foldCase);
  if (settings) {
    for (const key of ["exclude", "include"] as const) {
      const origin = `the ${key} setting`;
      const lines = settings[key].map((pattern) => ({ pattern: toBytes(pattern), origin }));
      layers[key] = lines.length > 0 ? new Rules(lines, depth) : undefined;
    }
    layers.isInRoot = true;
  }
  if (projectile) {
    layers.projectile = new Projectile(projectile, childPath(path, ".projectile"), depth);
  }
  if (userExcludes) layers.gitignores = [gitRules(userExcludes)];
  if (repositoryRules) {
    layers.foldCase = repositoryRules.foldCase;
    layers.precomposes = repositoryRules.precomposes;
    layers.gitignores = repositoryRules.excludes.map(gitRules);
    layers.skipsDependencies = !repositoryRules.isGitWorking;
  }
  if (gitignore !== undefined) {
    const rules = gitRules({ path: childPath(path, ".gitignore"), content: gitignore });
    layers.gitignores = [rules, ...layers.gitignores];
    layers.skipsDependencies = false;
  }
  if (ignore !== undefined) {
    const rules = new Rules(linesOf(ignore, childPath(path, ".ignore")), depth);
    layers.ignores = [rules, ...layers.ignores];
    // One above the root, as in a home directory, was not written with this project in mind.
    layers.skipsDependencies &&= !layers.isInRoot;
  }
  // With a `.projectile`, a file may be left out though no pattern matches its name.
  const lists = [layers.exclude ?? [], layers.ignores, layers.gitignores].flat();
  layers.prefilter = layers.projectile ? ANY_FILE : new Prefilter(lists);
  return layers;
}
