import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "namefirst-")));
const lastActs = [() => rmSync(scratch, { recursive: true, force: true })];
process.on("exit", () => lastActs.forEach((act) => act()));

/** Where there are no links, pipes or modes to make a tree with, and letter case does not count. */
export const ON_WINDOWS = process.platform === "win32";

/** Runs `act` when the tests end. */
export function atExit(act) {
  lastActs.push(act);
}

/** Where the scripts in .ci/install keep editors and other large tools. */
export const TOOLS = join(
  process.env.XDG_CACHE_HOME || join(homedir(), ".cache"),
  "namefirst-tests",
);

// Neither the tests nor the servers they start may see the real user's git configuration, history,
// cache or trash.
for (const name of Object.keys(process.env)) {
  if (name.startsWith("GIT_")) delete process.env[name];
}
Object.assign(process.env, {
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_CONFIG_GLOBAL: join(scratch, "gitconfig"),
  XDG_CONFIG_HOME: join(scratch, "config"),
  XDG_STATE_HOME: join(scratch, "state"),
  XDG_CACHE_HOME: join(scratch, "cache"),
  XDG_DATA_HOME: join(scratch, "data"),
});
// The tools stay where the install scripts and the drivers look for them.
mkdirSync(process.env.XDG_CACHE_HOME);
if (process.platform !== "win32") {
  symlinkSync(TOOLS, join(process.env.XDG_CACHE_HOME, "namefirst-tests"));
}

/**
 * A new directory with these files, as its real path. It is removed when the tests end.
 * `{ "a/b.txt": "text", "empty/": "" }`, or a list of paths for empty files.
 */
export function makeTree(files = {}) {
  const root = mkdtempSync(join(scratch, "tree-"));
  writeTree(root, files);
  return root;
}

/** As `makeTree`, in a git repository where all that is not ignored is committed. */
export function makeRepository(files = {}) {
  const root = makeTree(files);
  git(root, "init", "--initial-branch=main", "--template=");
  commitAll(root);
  return root;
}

/** Adds files, given as for `makeTree`, below `root`. */
export function writeTree(root, files) {
  const pairs = Array.isArray(files) ? files.map((path) => [path, ""]) : Object.entries(files);
  for (const [path, content] of pairs) {
    const isDirectory = path.endsWith("/");
    mkdirSync(isDirectory ? join(root, path) : dirname(join(root, path)), { recursive: true });
    if (!isDirectory) writeFileSync(join(root, path), content);
  }
}

export function commitAll(repository) {
  git(repository, "add", "--all");
  git(repository, "commit", "--allow-empty", "--message=Test");
}

/** Runs git in `directory` and returns its output. */
export function git(directory, ...parameters) {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
  return execFileSync("git", [...identity, ...parameters], {
    cwd: directory,
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: Infinity,
  });
}

/**
 * Waits until `condition` (which may be async) returns a truthy value, and returns that value.
 * If it throws, it is tried again, and the last failure is thrown when time runs out.
 */
export async function until(condition, timeout = 20_000) {
  const deadline = Date.now() + timeout;
  for (;;) {
    let failure;
    try {
      const value = await condition();
      if (value) return value;
    } catch (error) {
      failure = error;
    }
    if (Date.now() > deadline) throw failure ?? new Error(`Never came true: ${condition}`);
    await setTimeout(5);
  }
}

/** Waits until all that was written is older than the tick in which the index distrusts a time. */
export async function settled() {
  const end = Date.now() + 60;
  await until(() => Date.now() > end);
}

/** Waits until `assertions` no longer throws. */
export async function eventually(assertions, timeout) {
  await until(async () => {
    await assertions();
    return true;
  }, timeout);
}
