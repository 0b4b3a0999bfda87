import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { devNull } from "node:os";
import { dirname, parse } from "node:path";
import { hasCode, systemWords } from "../file-error.js";

const MOST_AT_ONCE = 4;
const TIMEOUT_MS = 20_000;

/** A repository's own configuration may name commands for git to run. These outrank it. */
const SAFE_OPTIONS = ["--no-pager", "-c", "core.fsmonitor=", "-c", `core.hooksPath=${devNull}`];
const SAFE_ENVIRONMENT = {
  GIT_OPTIONAL_LOCKS: "0",
  // A partial clone fetches what it lacks, through a transport command of its own choosing.
  GIT_NO_LAZY_FETCH: "1",
  GIT_ALLOW_PROTOCOL: "none",
};

/** An editor that git started inherits these, and they would point at that one repository. */
const REPOSITORY_VARIABLES =
  /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|OBJECT_DIRECTORY|PREFIX|CONFIG|\w+_PATHSPECS)$/;

let running = 0;
const waiting: (() => void)[] = [];

/**
 * Git's output for a command that only reads. The exit code 1 with nothing said counts as an empty
 * answer. A failure is thrown, with a message for the user.
 */
export async function runGit(
  directory: string,
  command: readonly string[],
  signal: AbortSignal,
  input?: string,
): Promise<Buffer> {
  if (running < MOST_AT_ONCE) running++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    signal.throwIfAborted();
    return await start(directory, command, signal, input);
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}

function start(
  directory: string,
  command: readonly string[],
  signal: AbortSignal,
  input?: string,
): Promise<Buffer> {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !REPOSITORY_VARIABLES.test(name),
  );
  return new Promise((resolve, reject) => {
    const git = spawn("git", [...SAFE_OPTIONS, "-C", directory, ...command], {
      cwd: neutralDirectory(),
      env: { ...Object.fromEntries(inherited), ...SAFE_ENVIRONMENT },
      stdio: [input === undefined ? "ignore" : "pipe", "pipe", "pipe"],
      windowsHide: true,
      signal,
      killSignal: "SIGKILL",
    });
    const timer = setTimeout(() => {
      git.kill("SIGKILL");
      reject(new Error(`git gave no answer in ${TIMEOUT_MS / 1000} s`));
    }, TIMEOUT_MS).unref();
    const output: Buffer[] = [];
    let complaint = "";
    git.on("error", (error) => {
      clearTimeout(timer);
      const cause = hasCode(error, "ENOENT") ? "it is not installed" : systemWords(error);
      reject(new Error(`git did not start: ${cause ?? error.message}`));
    });
    git.on("close", (code) => {
      clearTimeout(timer);
      if (code === 0 || (code === 1 && complaint === "")) resolve(Buffer.concat(output.splice(0)));
      else reject(new Error(`git failed: ${complaint.split("\n", 1)[0] || `exit code ${code}`}`));
    });
    // The pipes are missing when the process has no file descriptors left.
    git.stdin?.on("error", () => {}).end(input);
    git.stdout?.on("data", (chunk: Buffer) => output.push(chunk));
    git.stderr?.on("data", (chunk: Buffer) => (complaint ||= chunk.toString()));
  });
}

/**
 * Not the project: Windows, and a relative entry of PATH, would look for `git` there. An upgrade
 * may remove Node's own directory while it runs.
 */
function neutralDirectory(): string {
  const nodeDirectory = dirname(process.execPath);
  return existsSync(nodeDirectory) ? nodeDirectory : parse(nodeDirectory).root;
}
