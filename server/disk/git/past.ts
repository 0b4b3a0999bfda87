// What git knows of paths that are not there: that they once were, and where they went.
import { lstat, readFile } from "node:fs/promises";
import { join } from "node:path";
import { runGit } from "./run.js";

/** Further back, a log takes seconds, and the evidence is stale. */
const COMMITS = 5000;
const MOST_UNTRACKED = 1000;
const NOTHING = Buffer.alloc(0);
/** A repository's configuration may name a program for each of these. */
const RUNS_NOTHING = ["--no-show-signature", "--no-ext-diff", "--no-textconv"];

/**
 * - `sparse`: git has it, and was told to leave it out of this checkout.
 * - `missing`: it is gone, but no commit says so yet.
 * - `deleted`: a commit deleted or renamed it.
 */
export type Fate = "sparse" | "missing" | "deleted";

/** One working tree's past. Paths start at its top. Where git fails, nothing is known. */
export class Past {
  private deletions: { head: string; byPath: Promise<Map<string, string>> } | undefined;

  constructor(private readonly top: string) {}

  /** Asks git anew. The answer is for files and for directories, and only for absent ones is it right. */
  async readFates(): Promise<(path: string) => Fate | undefined> {
    const [deletions, staged, unstaged, sparse] = await Promise.all([
      this.readDeletions(),
      this.fields("diff-index", "--cached", "-z", "--name-only", "--diff-filter=D", "HEAD", "--"),
      this.fields("ls-files", "-z", "--deleted"),
      this.readSparse(),
    ]);
    const missing = new Set([...staged, ...unstaged].flatMap(withParents));
    return (path) => {
      if (sparse.has(path)) return "sparse";
      return missing.has(path) ? "missing" : deletions.has(path) ? "deleted" : undefined;
    };
  }

  /** The path that took its place when it went. That may be gone too by now. */
  async successorOf(path: string): Promise<string | undefined> {
    const options = ["-z", "--find-renames", "--name-status", "--diff-filter=R"];
    const commit = (await this.readDeletions()).get(path);
    const rows = await Promise.all([
      this.fields("diff-index", "--cached", ...options, "HEAD", "--"),
      commit === undefined
        ? []
        : this.fields("diff-tree", "-r", "--no-commit-id", ...options, commit),
    ]);
    const renames = rows.flat();
    for (let at = 0; at < renames.length; at += 3) {
      const [from, to] = [renames[at + 1], renames[at + 2]];
      if (from === path) return to;
      const inside = from.slice(path.length);
      if (from.startsWith(`${path}/`) && to.endsWith(inside)) return to.slice(0, -inside.length);
    }
    return this.untrackedCopyOf(path);
  }

  /** After a plain `mv`, only its content tells where a file went. */
  private async untrackedCopyOf(path: string): Promise<string | undefined> {
    const [row] = await this.fields("--literal-pathspecs", "ls-files", "-z", "--stage", "--", path);
    if (!row?.endsWith(`\t${path}`)) return undefined;
    const [content, untracked] = await Promise.all([
      this.output("cat-file", "blob", row.split(" ")[1]),
      this.fields("ls-files", "-z", "--others", "--exclude-standard"),
    ]);
    for (const other of content.length === 0 ? [] : untracked.slice(0, MOST_UNTRACKED)) {
      const file = join(this.top, other);
      const stats = await lstat(file).catch(() => undefined);
      if (!stats?.isFile() || stats.size !== content.length) continue;
      if (content.equals(await readFile(file).catch(() => NOTHING))) return other;
    }
    return undefined;
  }

  private async readSparse(): Promise<Set<string>> {
    const [isSparse = ""] = await this.fields("config", "--type=bool", "core.sparseCheckout");
    const rows = isSparse.startsWith("true") ? await this.fields("ls-files", "-z", "-t") : [];
    return new Set(rows.flatMap((row) => (row.startsWith("S ") ? withParents(row.slice(2)) : [])));
  }

  private async readDeletions(): Promise<Map<string, string>> {
    const head = (await this.fields("rev-parse", "--verify", "--quiet", "HEAD")).join().trim();
    if (this.deletions?.head !== head) this.deletions = { head, byPath: this.readLog() };
    return this.deletions.byPath;
  }

  private async readLog(): Promise<Map<string, string>> {
    const [oldest] = await this.fields(
      "rev-list",
      `--skip=${COMMITS}`,
      "--max-count=1",
      "HEAD",
      "--",
    );
    const range = oldest ? `${oldest.trim()}..HEAD` : "HEAD";
    const options = ["-z", "--no-renames", "--diff-filter=D", "--name-only", "--format=/%H"];
    const byPath = new Map<string, string>();
    let commit = "";
    for (const field of await this.fields("log", ...RUNS_NOTHING, ...options, range, "--")) {
      // No path begins with a slash.
      if (field.startsWith("/")) commit = field.slice(1);
      else
        for (const path of withParents(field.replace(/^\n/, ""))) {
          if (byPath.has(path)) break;
          byPath.set(path, commit);
        }
    }
    return byPath;
  }

  private async fields(...command: string[]): Promise<string[]> {
    return (await this.output(...command)).toString().split("\0").filter(Boolean);
  }

  private output(...command: string[]): Promise<Buffer> {
    return runGit(this.top, command, new AbortController().signal).catch(() => NOTHING);
  }
}

/** `a/b/c` → `a/b/c`, `a/b`, `a` */
function withParents(path: string): string[] {
  const paths = [path];
  for (let cut = path.lastIndexOf("/"); cut > 0; cut = path.lastIndexOf("/", cut - 1)) {
    paths.push(path.slice(0, cut));
  }
  return paths;
}
