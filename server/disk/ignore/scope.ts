import { childPath } from "../../paths/native.js";
import type { RuleFile } from "../git/configuration.js";
import type { Repository, RepositoryRules } from "../git/repository.js";
import { type Bytes, toBytes } from "./bytes.js";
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
interface Layers {
  readonly isInRoot?: boolean;
  readonly exclude?: Rules;
  readonly include?: Rules;
  readonly projectile?: Projectile;
  /** Both lists are innermost first. */
  readonly ignores: readonly Rules[];
  readonly gitignores: readonly Rules[];
  /** Every list of rules. Undefined where a file may be left out though none matches its name. */
  readonly lists: readonly Rules[] | undefined;
  readonly foldCase: boolean;
  readonly precomposes?: boolean;
  readonly skipsDependencies: boolean;
}

const NO_LAYERS: Layers = {
  ignores: [],
  gitignores: [],
  lists: [],
  foldCase: false,
  skipsDependencies: true,
};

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

  /** Whether it is plain that no rule leaves out a file of this name, as it is for nearly all. */
  isPlainlyIndexed(fileName: string): boolean {
    const { lists } = this.layers;
    if (lists === undefined || this.verdict.says) return false;
    const name = this.bytesOf(fileName);
    for (let index = 0; index < lists.length; index++) {
      if (lists[index].mayMatch(name)) return false;
    }
    return true;
  }

  judge(entryName: string, isDirectory: boolean): Verdict {
    const { segments } = this;
    const { exclude, include, projectile } = this.layers;
    const name = this.bytesOf(entryName);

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
      return this.unlessTracked(above.line, name, isDirectory);
    }
    const gitRule = this.firstMatch(gitignores, name, isDirectory);
    if (gitRule?.isNegated) return { isIndexed: true, line: gitRule.line };
    if (gitRule) return this.unlessTracked(gitRule.line, name, isDirectory);

    if (!skipsDependencies || !isDirectory) return NO_RULE;
    const skipping = DEPENDENCY_DIRECTORIES.match(segments, name, true);
    return skipping ? ignoredBy(skipping.line) : NO_RULE;
  }

  private unlessTracked(line: Line | undefined, name: Bytes, isDirectory: boolean): Verdict {
    const isIndexed = this.repository?.tracks(this.segments, name, isDirectory) ?? false;
    return { isIndexed, line, says: "ignored unless tracked" };
  }

  private firstMatch(lists: readonly Rules[], name: Bytes, isDirectory: boolean): Rule | undefined {
    for (let index = 0; index < lists.length; index++) {
      const rule = lists[index].match(this.segments, name, isDirectory);
      if (rule) return rule;
    }
    return undefined;
  }
}

function listsOf({ exclude, projectile, ignores, gitignores }: Layers): Rules[] | undefined {
  if (projectile) return undefined;
  return [exclude, ...ignores, ...gitignores].filter((rules) => rules !== undefined);
}

function ignoredBy(line: Line): Verdict {
  return { isIndexed: false, line, says: "ignored" };
}

function withLocal(inherited: Layers, local: LocalRules, path: string, depth: number): Layers {
  const { settings, projectile, repositoryRules, userExcludes, gitignore, ignore } = local;
  const rulesOf = (file: RuleFile, foldCase = false): Rules =>
    new Rules(linesOf(file.content, file.path), depth, foldCase);
  let layers = inherited;
  if (settings) {
    const [exclude, include] = (["exclude", "include"] as const).map((key) => {
      const origin = `the ${key} setting`;
      const lines = settings[key].map((pattern) => ({ pattern: toBytes(pattern), origin }));
      return lines.length > 0 ? new Rules(lines, depth) : undefined;
    });
    layers = { ...layers, exclude, include, isInRoot: true };
  }
  if (projectile) {
    const file = childPath(path, ".projectile");
    layers = { ...layers, projectile: new Projectile(projectile, file, depth) };
  }
  if (userExcludes) layers = { ...layers, gitignores: [rulesOf(userExcludes)] };
  if (repositoryRules) {
    const { excludes, foldCase, precomposes, isGitWorking } = repositoryRules;
    const gitignores = excludes.map((file) => rulesOf(file, foldCase));
    layers = { ...layers, gitignores, foldCase, precomposes, skipsDependencies: !isGitWorking };
  }
  if (gitignore !== undefined) {
    const lines = linesOf(gitignore, childPath(path, ".gitignore"));
    const gitignores = [new Rules(lines, depth, layers.foldCase), ...layers.gitignores];
    layers = { ...layers, gitignores, skipsDependencies: false };
  }
  if (ignore !== undefined) {
    const ignores = [
      new Rules(linesOf(ignore, childPath(path, ".ignore")), depth),
      ...layers.ignores,
    ];
    // One above the root, as in a home directory, was not written with this project in mind.
    layers = {
      ...layers,
      ignores,
      skipsDependencies: layers.skipsDependencies && !layers.isInRoot,
    };
  }
  return { ...layers, lists: listsOf(layers) };
}
