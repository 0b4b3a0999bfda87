import { PathList } from "../search/list.js";
import { limit, query } from "../workspace/requests.js";
import { type Options, usable, UsageError } from "./options.js";
import { readPathList } from "./path-list.js";
import { settingsFrom } from "./project.js";
import { formatRow } from "./styles.js";
import { EXIT, printJson, printLines, printNames } from "./terminal.js";

/** Ranks the lines on standard input, as `fzf -f` does. */
export async function filter(options: Options, words: readonly string[]): Promise<void> {
  const typed = usable(query, words.join(" "), "the query");
  const asked = options.count("limit", limit);
  const settings = settingsFrom(options);
  if (process.stdin.isTTY) {
    throw new UsageError("filter reads paths from a pipe: git ls-files | namefirst filter QUERY");
  }
  const paths = await readPathList();
  const isStyled = process.stdout.isTTY && !options.has("null") && !options.has("json");
  const result = new PathList(paths).filter(typed, asked ?? paths.length, settings, isStyled);

  if (isStyled) {
    printLines(result.entries.map(formatRow));
  } else if (options.has("json")) {
    printJson(result);
  } else {
    const lines = result.entries.map(({ path }) => path);
    printNames(lines, options.has("null") ? "\0" : "\n");
  }
  if (result.entries.length === 0 && !result.hasMore) process.exitCode = EXIT.noMatch;
}
