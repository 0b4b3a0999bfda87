import { join } from "node:path";
import { Sources, statOrNothing } from "../stamps.js";
import type { GitDirectory } from "./git-directory.js";
import { runGit } from "./run.js";

/** The latest commits of a repository, but for merges. */
export interface CommitLog {
  /** The `logStamp` at which it was read. */
  readonly stamp: string;
  /** False if git failed or was cut short. */
  readonly isWhole: boolean;
  /** Emails, in lower case. The first is the user's, or empty. */
  readonly authors: readonly string[];
  /** From the top of the working tree. */
  readonly paths: readonly string[];
  /** The latest first. */
  readonly commits: readonly Commit[];
}

/** In a log, authors and files are indexes into its lists. */
interface Commit<Name = number> {
  /** The start of its hash. */
  readonly id: string;
  readonly author: Name;
  readonly files: readonly Name[];
}

export const EMPTY_LOG: CommitLog = {
  stamp: "",
  isWhole: false,
  authors: [""],
  paths: [],
  commits: [],
};

const MOST_COMMITS = 4000;
/** A larger commit is a sweep, which says nothing of any one file. */
const MOST_FILES = 100;
/** So many are asked for at once. A reading that is cut short keeps those that it has. */
const BATCH = 250;
const ID_LENGTH = 12;

// Plumbing only: `git log` obeys settings that run signature and diff programs. Without renames it
// needs no file's content, which a partial clone lacks. A commit with no parent lists no files, so
// the edge of a shallow clone does not seem to have changed them all.
const LIST_COMMITS = ["rev-list", "--no-merges", `--max-count=${MOST_COMMITS}`, "HEAD", "--"];
const LIST_FILES = [
  ...["diff-tree", "--stdin", "--always", "-r", "-z", "--name-only", "--no-renames"],
  ...["--no-ext-diff", "--no-textconv", "--encoding=UTF-8", "--format=%x00%H %ae"],
];

/** Differs when `HEAD` has moved, or the configuration has changed. It needs no git. */
export function logStamp({ own, common }: GitDirectory): string {
  const firstLine = (path: string): string =>
    new Sources().read(path)?.toString("utf8", 0, 1024).trimEnd() ?? "";
  const head = firstLine(join(own, "HEAD"));
  const branch = /^ref: (refs\/(?!.*\.\.).+)$/.exec(head)?.[1];
  const shared = ["config", "packed-refs", "shallow", "reftable"].map((name) => join(common, name));
  const versions = [...shared, join(own, "reftable")].map(versionOf);
  return [head, branch && firstLine(join(common, branch)), ...versions].join();
}

/** Git replaces a file to change it, so this differs even within one tick of the clock. */
export function versionOf(path: string): string {
  const stats = statOrNothing(path);
  return stats ? `${stats.ino} ${stats.ctimeMs}` : "";
}

/**
 * Asks git only for the commits that `known` lacks. Where git fails or `signal` aborts, it gives
 * what there is.
 */
export async function readLog(
  top: string,
  gitDirectory: GitDirectory,
  known: CommitLog,
  signal: AbortSignal,
): Promise<CommitLog> {
  const stamp = logStamp(gitDirectory);
  if (stamp === known.stamp && known.isWhole) return known;
  const listed = await Promise.all([
    runGit(top, ["config", "user.email"], signal),
    runGit(top, LIST_COMMITS, signal),
  ]).catch(() => undefined);
  if (!listed) return { ...(signal.aborted ? known : EMPTY_LOG), stamp, isWhole: false };

  const hashes = listed[1].toString().split("\n").slice(0, -1);
  const byId = new Map(known.commits.map((commit) => [commit.id, spelledOut(commit, known)]));
  const missing = hashes.filter((hash) => !byId.has(idOf(hash)));
  for (let start = 0; start < missing.length; start += BATCH) {
    const input = `${missing.slice(start, start + BATCH).join("\n")}\n`;
    const output = await runGit(top, LIST_FILES, signal, input).catch(() => undefined);
    if (!output) break;
    for (const commit of parseCommits(output)) byId.set(commit.id, commit);
  }
  const commits = hashes.flatMap((hash) => byId.get(idOf(hash)) ?? []);
  const user = listed[0].toString().trim().toLowerCase();
  return { stamp, isWhole: commits.length === hashes.length, ...numbered(commits, user) };
}

function idOf(hash: string): string {
  return hash.slice(0, ID_LENGTH);
}

/** Each commit is `\0hash email\0` and, if it has files, `\npath\0path\0`. */
function parseCommits(output: Buffer): Commit<string>[] {
  const commits: Commit<string>[] = [];
  for (let start = 1; start < output.length;) {
    const next = output.indexOf("\0\0", start);
    const end = next < 0 ? output.length - 1 : next;
    const record = output.toString("utf8", start, Math.min(end, start + 1024 * MOST_FILES));
    const [head, ...files] = record.replace("\0\n", "\0").split("\0", MOST_FILES + 2);
    const author = head.slice(head.indexOf(" ") + 1).toLowerCase();
    commits.push({ id: idOf(head), author, files: files.length > MOST_FILES ? [] : files });
    start = end + 2;
  }
  return commits;
}

function spelledOut({ id, author, files }: Commit, log: CommitLog): Commit<string> {
  return { id, author: log.authors[author], files: files.map((file) => log.paths[file]) };
}

function numbered(
  commits: readonly Commit<string>[],
  user: string,
): Pick<CommitLog, "authors" | "paths" | "commits"> {
  const authors = new Map([[user, 0]]);
  const paths = new Map<string, number>();
  const indexIn = (indexes: Map<string, number>, name: string): number =>
    indexes.get(name) ?? indexes.set(name, indexes.size).size - 1;
  return {
    commits: commits.map(({ id, author, files }) => ({
      id,
      author: indexIn(authors, author),
      files: files.map((file) => indexIn(paths, file)),
    })),
    authors: [...authors.keys()],
    paths: [...paths.keys()],
  };
}
