import { devNull } from "node:os";
import { isAbsolute, join, resolve } from "node:path";
import { mayLookUp } from "../hosts.js";
import type { Bytes } from "../ignore/bytes.js";
import { readGitRules } from "../ignore/rules.js";
import { type KeptSources, Sources } from "../stamps.js";
import {
  circumstancesIn,
  configurationFiles,
  gitHome,
  userGitFile,
} from "./configuration-files.js";
import type { GitDirectory } from "./git-directory.js";
import { runGit } from "./run.js";

/** One of git's files of ignore rules. */
export interface RuleFile {
  readonly path: string;
  readonly content: Bytes;
}

/** By key, in lower case. */
type ConfigurationValues = Readonly<Partial<Record<string, string>>>;

const EXCLUDES_FILE = "core.excludesfile";
const FLAGS = ["ignorecase", "precomposeunicode", "bare", "sparsecheckout"] as const;
/** The last two are only compared: they show when git begins or ceases to refuse a repository. */
const KEYS = new Set(
  ["excludesfile", ...FLAGS, "repositoryformatversion", "worktree"].map((key) => `core.${key}`),
);
const LIST = ["config", "-z", "--show-origin", "--list"];
/** Its file, if it has one, its key, and its value, if it has one. */
const LISTED = /(?:file:([^\0]*)|[^\0]*)\0([^\n\0]+)(?:\n([^\0]*))?\0/g;

/** A configuration as it is kept between runs. */
export interface KeptConfiguration {
  readonly values: ConfigurationValues;
  /** While these hold, so do the values. Absent where only git can tell. */
  readonly grounds?: { readonly sources: KeptSources; readonly circumstances: number };
}

/** The part of git's configuration that bears on which files it lists. */
export class Configuration {
  values: ConfigurationValues = {};
  /** Whether keeping it now would spare the next start a question to git. */
  isWorthKeeping = false;
  private sources: Sources | undefined;
  /** Undefined if more than the sources bear on the values, as the condition of an `include` does. */
  private circumstances: number | undefined;

  /** Without `gitDirectory` it is the user's alone, whatever repository lies around `directory`. */
  constructor(
    private readonly directory: string,
    private readonly gitDirectory: GitDirectory | undefined,
  ) {}

  get isStale(): boolean {
    return this.sources?.haveChanged() ?? true;
  }

  keep(): KeptConfiguration {
    const { values, sources, circumstances } = this;
    if (!sources || circumstances === undefined) return { values };
    return { values, grounds: { sources: sources.keep(), circumstances } };
  }

  restore({ values, grounds }: KeptConfiguration): void {
    this.values = values;
    if (grounds?.circumstances !== circumstancesIn(this.directory)) return;
    this.sources = Sources.restore(grounds.sources);
    this.circumstances = grounds.circumstances;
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
    const sources = (this.sources = new Sources());
    const files = new Set(configurationFiles(this.gitDirectory));
    for (const file of files) sources.stat(file);
    const [asked, circumstances] = [Date.now(), circumstancesIn(this.directory)];
    this.circumstances = undefined;
    const listing = await this.ask(LIST, signal);
    const values: Record<string, string> = {};
    let isGrounded = listing !== "";
    // A key with no value is true.
    for (const [, file = "", key, value = "true"] of listing.matchAll(LISTED)) {
      if (KEYS.has(key)) values[key] = value;
      if (key.startsWith("include")) isGrounded = false;
      if (!isAbsolute(file) || files.has(file)) continue;
      files.add(file);
      if ((sources.stat(file)?.ctimeMs ?? asked) >= asked) isGrounded = false;
    }
    if (EXCLUDES_FILE in values) {
      values[EXCLUDES_FILE] = await this.expanded(values[EXCLUDES_FILE], signal);
    }
    this.values = values;
    this.circumstances = isGrounded && !signal.aborted ? circumstances : undefined;
    this.isWorthKeeping = this.circumstances !== undefined;
  }

  /** Only git knows `~name/` and `%(prefix)/`. The common `~/` is not worth another process. */
  private async expanded(path: string, signal: AbortSignal): Promise<string> {
    if (path.startsWith("~/")) return join(gitHome(), path.slice(2));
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
