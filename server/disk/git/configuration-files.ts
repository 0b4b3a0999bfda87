// Where git takes its configuration from, so that it need be asked only when something there changes.
import { existsSync } from "node:fs";
import { delimiter, join, sep } from "node:path";
import { crc32 } from "node:zlib";
import { statOrNothing } from "../stamps.js";
import type { GitDirectory } from "./git-directory.js";

/** Git prefers `HOME` on Windows too. */
export function gitHome(): string {
  return process.env.HOME ?? process.env.USERPROFILE ?? sep;
}

export function userGitFile(name: string): string {
  return join(process.env.XDG_CONFIG_HOME || join(gitHome(), ".config"), "git", name);
}

/** The files that git reads if they exist, and git itself. */
export function configurationFiles(gitDirectory: GitDirectory | undefined): string[] {
  const { GIT_CONFIG_GLOBAL: user, GIT_CONFIG_SYSTEM: system } = process.env;
  const program = gitProgram();
  return [
    user ? [user] : [join(gitHome(), ".gitconfig"), userGitFile("config")],
    system || "/etc/gitconfig",
    program === undefined ? [] : [program, join(program, "../../etc/gitconfig")],
    gitDirectory ? join(gitDirectory.common, "config") : [],
    gitDirectory ? join(gitDirectory.own, "config.worktree") : [],
  ].flat();
}

/**
 * What decides git's answer in `directory` beside the content of files. It is a checksum, since the
 * variables may hold secrets.
 */
export function circumstancesIn(directory: string): number {
  const variables = Object.keys(process.env)
    .filter((name) => /^(GIT_CONFIG_|SUDO_UID$)/.test(name))
    .map((name) => [name, process.env[name]]);
  // Git refuses a repository that is another user's.
  const owner = statOrNothing(directory)?.uid;
  return crc32(JSON.stringify([variables.sort(), owner, configurationFiles(undefined)]));
}

function gitProgram(): string | undefined {
  const name = process.platform === "win32" ? "git.exe" : "git";
  const directory = process.env.PATH?.split(delimiter).find((at) => existsSync(join(at, name)));
  return directory && join(directory, name);
}
