import { join } from "node:path";
import { splitGitWords } from "../search/query/git-words.js";
import type { Entry, FindRequest, FindResult } from "../workspace/finding/entries.js";
import { Finder } from "../workspace/finding/finder.js";
import { GitNews } from "../workspace/finding/git-news.js";
import { History } from "../workspace/finding/history.js";
import type { Workspace } from "../workspace/workspace.js";
import { limit, query } from "../workspace/requests.js";
import { type Options, usable } from "./options.js";
import { indexProject } from "./project.js";
import { openablePaths, reportProblems, scopeFrom } from "./scope.js";
import { formatRow } from "./styles.js";
import { escapeControls, printJson, printLines, printNames, printNote } from "./terminal.js";

/** After it has answered, it spends at most so long on new commits, for the next run to rank by. */
const KEEPING_MS = 150;
const MARKING_MS = 2000;
/** To look up the files of a whole log would add a third to the time of the command. */
const MOST_COMMITS = 300;

export async function find(options: Options, words: readonly string[]): Promise<void> {
  const typed = usable(query, words.join(" "), "the query");
  const asked = options.count("limit", limit);
  const workspace = await indexProject(options);
  const { files, directories } = workspace.catalog;
  const isStyled = process.stdout.isTTY && !options.has("null") && !options.has("json");
  const git = new GitNews(workspace, MOST_COMMITS);
  const result = await answer(workspace, git, options.has("json"), {
    ...scopeFrom(options, workspace),
    query: typed,
    // With room for a file that is named exactly, but not indexed.
    limit: options.has("all") ? files.ids.count + directories.ids.count + 1 : asked,
    separators: isStyled,
    explain: options.has("explain"),
  });
  reportProblems(workspace);
  await workspace.close();

  if (isStyled) {
    printLines(result.entries.map((entry) => formatRow(entry) + reasonsFor(entry, "\n    ")));
    if (result.entries.length === 0 && !result.hasMore) printNote("nothing matches");
  } else if (options.has("json")) {
    printJson(result);
  } else {
    const paths = openablePaths(result.entries, options.all("root"));
    const rows = paths.map((path, index) => path + reasonsFor(result.entries[index], "\t"));
    printNames(rows, options.has("null") ? "\0" : "\n");
  }
  // Whoever pipes `*.ts` into xargs must learn that it got only a page.
  if (result.hasMore && asked === undefined) {
    printNote(`these are the best ${result.entries.length}; --all or --limit lists more`);
  }
  await git.keepLogs(KEEPING_MS);
  git.close();
}

/** It ranks by the commits that were last kept, and waits for git only for what was asked of git. */
async function answer(
  workspace: Workspace,
  git: GitNews,
  needsMarks: boolean,
  request: FindRequest,
): Promise<FindResult> {
  const finder = new Finder(workspace, new History(workspace), git);
  const filtersByState = splitGitWords(request.query ?? "", () => false).accepts !== undefined;
  await Promise.all([request.explain && git.refreshLogs(), filtersByState && git.refreshStatus()]);
  // As one picker, so that the marks change no order.
  const ask = (): FindResult => finder.find({ ...request, picker: "" });
  const result = ask();
  if (!needsMarks || filtersByState) return result;
  const tops = new Map(workspace.roots.map(({ uri, realPath }) => [uri, realPath]));
  const paths = result.entries.map(({ root, path }) => join(tops.get(root) ?? "", path));
  const timer = setTimeout(() => {
    printNote("git is slow to answer, so changed files are not marked");
    git.close();
  }, MARKING_MS);
  const before = git.all;
  await git.refreshStatusOf(paths);
  clearTimeout(timer);
  return git.all === before ? result : ask();
}

function reasonsFor({ why }: Entry, separator: string): string {
  return why ? separator + escapeControls(why.join("; ")) : "";
}
