import { devNull } from "node:os";
import { join, resolve, sep } from "node:path";
import { mayLookUp } from "../hosts.js";
import type { Bytes } from "../ignore/bytes.js";
import { readGitRules } from "../ignore/rules.js";
import { Sources } from "../stamps.js";
import type { GitDirectory } from "./git-directory.js";
import { runGit } from "./run.js";

/** One of git's files of ignore rules. */
export interface RuleFile {
  readonly path: string;
  readonly content: Bytes;
}

/** By key, in lower case. */
export type ConfigurationValues = Readonly<Partial<Record<string, string>>>;

const EXCLUDES_FILE = "core.excludesfile";
const FLAGS = ["ignorecase", "precomposeunicode", "bare", "sparsecheckout"] as const;
/** The last two are only compared: they show when git begins or ceases to refuse a repository. */
const KEYS = ["excludesfile", ...FLAGS, "repositoryformatversion", "worktree"];
const READ_VALUES = ["config", "-z", "--get-regexp", `^core\\.(${KEYS.join("|")})$`];

/** The part of git's configuration that bears on which files it lists. */
export class Configuration {
  private sources: Sources | undefined;

  /** Without `gitDirectory` it is the user's alone, whatever repository lies around `directory`. */
  constructor(
    private readonly directory: string,
    private readonly gitDirectory: GitDirectory | undefined,
    public values: ConfigurationValues = {},
  ) {}

  get isStale(): boolean {
    return this.sources?.haveChanged() ?? true;
  }

  forget(): void {
    this.sources = undefined;
  }

  /** Git takes any number but zero for true. */
  isOn(flag: (typeof FLAGS)[number]): boolean {
    return /^(true$|yes$|on$|[-+]?(0x)?0*[1-9])/i.test(this.values[`core.${flag}`] ?? "");
  }

  /** The user's excludes file. A relative path starts at `top`. */
  readExcludes(top: string, sources: Sources): RuleFile | undefined {
    return readRuleFile(resolve(top, this.values[EXCLUDES_FILE] ?? userGitFile("ignore")), sources);
  }

  async read(signal: AbortSignal): Promise<void> {
    const { gitDirectory } = this;
    const sources = (this.sources = new Sources());
    for (const file of userConfigurations()) sources.stat(file);
    if (gitDirectory) {
      sources.stat(join(gitDirectory.common, "config"));
      sources.stat(join(gitDirectory.own, "config.worktree"));
    }
    const values: Record<string, string> = {};
    const pairs = (await this.ask(READ_VALUES, signal)).matchAll(/([^\n\0]+)(?:\n([^\0]*))?\0/g);
    // A key with no value is true.
    for (const [, key, value = "true"] of pairs) values[key] = value;
    if (EXCLUDES_FILE in values) {
      values[EXCLUDES_FILE] = await this.expanded(values[EXCLUDES_FILE], signal);
    }
    this.values = values;
  }

  /** Only git knows `~name/` and `%(prefix)/`. The common `~/` is not worth another process. */
  private async expanded(path: string, signal: AbortSignal): Promise<string> {
    if (path.startsWith("~/")) return join(home(), path.slice(2));
    if (!/^[~%]/.test(path)) return path;
    return (await this.ask(["config", "-z", "--path", EXCLUDES_FILE], signal)).slice(0, -1);
  }

  /** Whatever makes this fail in a repository is reported when its files are listed. */
  private async ask(command: readonly string[], signal: AbortSignal): Promise<string> {
    const place = this.gitDirectory ? [] : [`--git-dir=${devNull}`];
    return runGit(this.directory, [...place, ...command], signal).then(String, () => "");
  }
}

export function readRuleFile(path: string, sources: Sources): RuleFile | undefined {
  const content = mayLookUp(path) ? readGitRules(path, sources) : undefined;
  return content ? { path, content } : undefined;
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
