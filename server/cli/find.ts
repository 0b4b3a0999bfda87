import { Finder } from "../workspace/finding/finder.js";
import { History } from "../workspace/finding/history.js";
import { limit, query } from "../workspace/requests.js";
import { type Options, usable } from "./options.js";
import { indexProject } from "./project.js";
import { openablePaths, reportProblems, scopeFrom } from "./scope.js";
import { formatRow } from "./styles.js";
import { printJson, printLines, printNames, printNote } from "./terminal.js";

export async function find(options: Options, words: readonly string[]): Promise<void> {
  const typed = usable(query, words.join(" "), "the query");
  const asked = options.count("limit", limit);
  const workspace = await indexProject(options);
  const { files, directories } = workspace.catalog;
  const isStyled = process.stdout.isTTY && !options.has("null") && !options.has("json");
  const result = new Finder(workspace, new History(workspace)).find({
    ...scopeFrom(options, workspace),
    query: typed,
    // With room for a file that is named exactly, but not indexed.
    limit: options.has("all") ? files.ids.count + directories.ids.count + 1 : asked,
    separators: isStyled,
  });
  reportProblems(workspace);
  await workspace.close();

  if (isStyled) {
    printLines(result.entries.map(formatRow));
    if (result.entries.length === 0 && !result.hasMore) printNote("nothing matches");
  } else if (options.has("json")) {
    printJson(result);
  } else {
    const paths = openablePaths(result.entries, options.all("root"));
    printNames(paths, options.has("null") ? "\0" : "\n");
  }
  // Whoever pipes `*.ts` into xargs must learn that it got only a page.
  if (result.hasMore && asked === undefined) {
    printNote(`these are the best ${result.entries.length}; --all or --limit lists more`);
  }
}
