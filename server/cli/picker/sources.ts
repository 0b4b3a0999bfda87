import { setTimeout } from "node:timers/promises";
import { PathList } from "../../search/list.js";
import type { FindRequest } from "../../workspace/finding/entries.js";
import { Finder } from "../../workspace/finding/finder.js";
import { GitNews } from "../../workspace/finding/git-news.js";
import { History } from "../../workspace/finding/history.js";
import { formatCount } from "../../workspace/schemas.js";
import type { Options } from "../options.js";
import { readPathList } from "../path-list.js";
import { openProject, settingsFrom } from "../project.js";
import { openablePaths, reportProblems, scopeFrom } from "../scope.js";
import type { Row } from "../styles.js";

/** As in the server: for this long, the whole index is worth the wait. */
const SCAN_WAIT_MS = 1000;

export interface Choice extends Row {
  /** Tells it from all other choices. */
  readonly id: string;
  /** What to print. It opens from the working directory. */
  readonly path: string;
}

export interface Page {
  readonly choices: readonly Choice[];
  readonly hasMore: boolean;
  /** The line that the query names, from zero. */
  readonly line?: number;
}

/** What a picker picks from. */
export interface Source {
  /** Settles when there is something to search. */
  readonly ready: Promise<unknown>;
  /** Changes whenever a search could give something else. */
  version(): string;
  /** Its size, for the user. */
  describe(): string;
  search(query: string, limit: number): Page;
  /** Called once the terminal is restored. */
  finish(chosen: readonly Choice[]): Promise<void> | void;
}

/** The live index of the project, ranked as in an editor. */
export async function projectSource(options: Options): Promise<Source> {
  const workspace = openProject(options, true);
  let scope: FindRequest;
  try {
    scope = { ...scopeFrom(options, workspace), separators: true, picker: "" };
  } catch (error) {
    await workspace.close();
    throw error;
  }
  const history = new History(workspace);
  const git = new GitNews(workspace);
  git.follow();
  const finder = new Finder(workspace, history, git);
  return {
    ready: Promise.race([
      workspace.whenIndexed(),
      setTimeout(SCAN_WAIT_MS, undefined, { ref: false }),
    ]),
    version: () => `${workspace.catalog.version} ${workspace.indexing} ${git.version}`,
    describe: () =>
      `${formatCount(workspace.catalog.fileCount)} files${workspace.indexing ? ", indexing…" : ""}`,
    search(query, limit) {
      const { entries, hasMore, position } = finder.find({ ...scope, query, limit });
      const paths = openablePaths(entries, options.all("root"));
      const choices = entries.map((entry, at) => ({ ...entry, id: entry.uri, path: paths[at] }));
      return { choices, hasMore, line: position?.line };
    },
    async finish(chosen) {
      // The first is the one that an editor shows, so it is the latest visit.
      if (scope.kind !== "directory") for (const { id } of chosen.toReversed()) history.visit(id);
      reportProblems(workspace);
      git.close();
      await workspace.close();
    },
  };
}

/** The lines on standard input. */
export function inputSource(options: Options): Source {
  const settings = settingsFrom(options);
  let list = new PathList([]);
  let size = "reading…";
  return {
    ready: readPathList().then((paths) => {
      list = new PathList(paths);
      size = `${formatCount(paths.length)} lines`;
    }),
    version: () => size,
    describe: () => size,
    search(query, limit) {
      const { entries, hasMore } = list.filter(query, limit, settings, true);
      return { choices: entries.map((entry) => ({ ...entry, id: `${entry.index}` })), hasMore };
    },
    // The user may give up on a program that is still writing.
    finish: () => void process.stdin.destroy(),
  };
}
