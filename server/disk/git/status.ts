import type { GitState } from "../../search/query/git-words.js";
import { inSlices, type Work } from "../slices.js";
import { runGit } from "./run.js";

const LIST_FILTERS = ["config", "-z", "--name-only", "--get-regexp", "^filter\\."];
/** In a submodule git would read another configuration, with other filters. */
const STATUS = [
  ...["--literal-pathspecs", "status", "--porcelain", "-z", "--no-renames"],
  ...["--untracked-files=normal", "--ignore-submodules=all", "--"],
];
/** Windows takes no longer command line than 32,767. */
const MOST_ARGUMENT_LETTERS = 16_000;

/** How a working tree differs from its last commit. Paths are from its top. */
export class Status {
  /** By directory, which is empty or ends in a slash, and then by name. */
  readonly files = new Map<string, Map<string, GitState>>();
  readonly untrackedDirectories = new Set<string>();

  /** `output` is git's. */
  constructor(readonly output: Buffer = Buffer.alloc(0)) {}

  /** Whether all in the directory is untracked, and so not listed in `files`. */
  isUntracked(directory: string): boolean {
    for (let end = 0; (end = directory.indexOf("/", end) + 1) > 0;) {
      if (this.untrackedDirectories.has(directory.slice(0, end))) return true;
    }
    return false;
  }

  /** Each record is two letters, a space, a path and a NUL. */
  *parse(): Work {
    const { output, files } = this;
    for (let start = 0, end; (end = output.indexOf(0, start)) >= 0; start = end + 1) {
      const record = output.toString("utf8", start, end);
      const state = stateOf(record.slice(0, 2));
      const cut = Math.max(3, record.lastIndexOf("/") + 1);
      const [directory, name] = [record.slice(3, cut), record.slice(cut)];
      if (name === "") this.untrackedDirectories.add(directory);
      else if (state) {
        files.set(
          directory,
          (files.get(directory) ?? new Map<string, GitState>()).set(name, state),
        );
      }
      yield;
    }
  }
}

/**
 * The status of all below `directory`, or at least of `paths` there: `known` if that still holds,
 * and empty where git fails.
 */
export async function readStatus(
  directory: string,
  known: Status,
  signal: AbortSignal,
  paths: readonly string[] = ["."],
): Promise<Status> {
  const command = [...STATUS, ...(paths.join(" ").length > MOST_ARGUMENT_LETTERS ? ["."] : paths)];
  const output = await askWithoutFilters(directory, command, signal).catch(() => Buffer.alloc(0));
  if (output.equals(known.output)) return known;
  const status = new Status(output);
  await inSlices(status.parse(), signal);
  return status;
}

/** To compare a file whose time has changed, git runs its clean filter. So each is switched off. */
async function askWithoutFilters(
  directory: string,
  command: readonly string[],
  signal: AbortSignal,
): Promise<Buffer> {
  const keys = (await runGit(directory, LIST_FILTERS, signal)).toString().split("\0").slice(0, -1);
  const filters = [...new Set(keys.map((key) => key.slice(0, key.lastIndexOf("."))))];
  if (filters.some((filter) => /[^ -~]|=/.test(filter))) {
    throw new Error("A filter's name cannot be written in an option");
  }
  const options = filters.flatMap((filter) =>
    ["clean=", "process=", "required=false"].flatMap((setting) => ["-c", `${filter}.${setting}`]),
  );
  return runGit(directory, [...options, ...command], signal);
}

/** The letters are for the index and for the working tree. A deleted file has no state. */
function stateOf(letters: string): GitState | undefined {
  if (letters === "??") return "untracked";
  if (/U|AA|DD/.test(letters)) return "conflicted";
  if (letters.includes("D")) return undefined;
  return letters.includes("A") ? "added" : "modified";
}
