import { join } from "node:path";
import type { Commits } from "../../search/context/signals.js";
import { Sources, statOrNothing } from "../stamps.js";
import type { GitDirectory } from "./git-directory.js";
import { runGit } from "./run.js";

/** The latest commits of a repository, but for merges. */
export interface CommitLog {
  /** The `logStamp` at which it was read. */
  readonly stamp: string;
  /** False if git failed or was cut short. */
  readonly isWhole: boolean;
  /** The start of each commit's hash, end to end. */
  readonly hashes: string;
  /** For each author's number, in lower case. The first is the user's, or empty. */
  readonly emails: readonly string[];
  /** For each file's number, from the top of the working tree. */
  readonly paths: readonly string[];
  readonly commits: Commits;
}

interface Commit {
  readonly email: string;
  readonly paths: readonly string[];
}

export const EMPTY_LOG: CommitLog = { stamp: "", isWhole: false, ...inColumns(new Map(), "") };

const MOST_COMMITS = 8000;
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
  const byId = commitsOf(known);
  const missing = hashes.filter((hash) => !byId.has(idOf(hash)));
  for (let start = 0; start < missing.length; start += BATCH) {
    const input = `${missing.slice(start, start + BATCH).join("\n")}\n`;
    const output = await runGit(top, LIST_FILES, signal, input).catch(() => undefined);
    if (!output) break;
    for (const [id, commit] of parseCommits(output)) byId.set(id, commit);
  }
  const commits = new Map<string, Commit>();
  for (const id of hashes.map(idOf)) {
    const commit = byId.get(id);
    if (commit) commits.set(id, commit);
  }
  const user = listed[0].toString().trim().toLowerCase();
  return { stamp, isWhole: commits.size === hashes.length, ...inColumns(commits, user) };
}

/** For ranking only. Files are numbered as they first appear, so theirs are the first paths. */
export function latestOf(log: CommitLog, count: number): CommitLog {
  const { authors, starts } = log.commits;
  if (authors.length <= count) return log;
  const files = log.commits.files.subarray(0, starts[count]);
  const last = files.reduce((most, file) => Math.max(most, file), -1);
  const commits = { authors: authors.subarray(0, count), starts, files };
  return { ...log, paths: log.paths.slice(0, last + 1), commits };
}

/** As the cache keeps it. */
export function logToParts({ commits, ...rest }: CommitLog): Uint8Array[] {
  const columns = [commits.authors, commits.starts, commits.files];
  const bytes = columns.map(
    (each) => new Uint8Array(each.buffer, each.byteOffset, each.byteLength),
  );
  return [Buffer.from(JSON.stringify(rest)), ...bytes];
}

export function logFromParts([json, ...bytes]: readonly Buffer[]): CommitLog {
  const [authors, starts, files] = bytes.map(
    ({ buffer, byteOffset, length }) =>
      new Int32Array(buffer, byteOffset, length / Int32Array.BYTES_PER_ELEMENT),
  );
  return { ...(JSON.parse(json.toString()) as CommitLog), commits: { authors, starts, files } };
}

function idOf(hash: string): string {
  return hash.slice(0, ID_LENGTH);
}

/** Each commit is `\0hash email\0` and, if it has files, `\npath\0path\0`. */
function* parseCommits(output: Buffer): Generator<[id: string, commit: Commit]> {
  for (let start = 1; start < output.length;) {
    const next = output.indexOf("\0\0", start);
    const end = next < 0 ? output.length - 1 : next;
    const record = output.toString("utf8", start, Math.min(end, start + 1024 * MOST_FILES));
    const [head, ...paths] = record.replace("\0\n", "\0").split("\0", MOST_FILES + 2);
    const email = head.slice(head.indexOf(" ") + 1).toLowerCase();
    yield [idOf(head), { email, paths: paths.length > MOST_FILES ? [] : paths }];
    start = end + 2;
  }
}

function commitsOf({ hashes, emails, paths, commits }: CommitLog): Map<string, Commit> {
  const { authors, starts, files } = commits;
  const byId = new Map<string, Commit>();
  authors.forEach((author, place) => {
    const own: string[] = [];
    for (let at = starts[place]; at < starts[place + 1]; at++) own.push(paths[files[at]]);
    byId.set(idOf(hashes.slice(place * ID_LENGTH)), { email: emails[author], paths: own });
  });
  return byId;
}

function inColumns(
  byId: ReadonlyMap<string, Commit>,
  user: string,
): Omit<CommitLog, "stamp" | "isWhole"> {
  const [emails, paths] = [new Map([[user, 0]]), new Map<string, number>()];
  const numberIn = (numbers: Map<string, number>, name: string): number =>
    numbers.get(name) ?? numbers.set(name, numbers.size).size - 1;
  const [authors, starts, files]: number[][] = [[], [0], []];
  for (const commit of byId.values()) {
    authors.push(numberIn(emails, commit.email));
    for (const path of commit.paths) files.push(numberIn(paths, path));
    starts.push(files.length);
  }
  return {
    hashes: [...byId.keys()].join(""),
    emails: [...emails.keys()],
    paths: [...paths.keys()],
    commits: {
      authors: new Int32Array(authors),
      starts: new Int32Array(starts),
      files: new Int32Array(files),
    },
  };
}
