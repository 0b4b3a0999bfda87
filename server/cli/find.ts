import { join, relative, resolve } from "node:path";
import { childUri, pathToUri, uriToPath } from "../paths/uris.js";
import type { Entry, FindRequest } from "../workspace/finding/entries.js";
import { Finder } from "../workspace/finding/finder.js";
import { History } from "../workspace/finding/history.js";
import { kind, limit, query } from "../workspace/requests.js";
import { type Options, usable } from "./options.js";
import { indexProject } from "./project.js";
import { formatRow, printJson, printLines, printNames, printNote } from "./terminal.js";

export async function find(options: Options, words: readonly string[]): Promise<void> {
  const request: FindRequest = {
    query: usable(query, words.join(" "), "the query"),
    limit: options.count("limit", limit),
    kind: options.value("kind", kind),
    // As if a file were open in the working directory, which is then where `./x` starts.
    from: options.has("root") ? undefined : childUri(pathToUri(process.cwd()), " "),
  };
  const workspace = await indexProject(options, printNote);
  const result = new Finder(workspace, new History(workspace)).find(request);
  await workspace.close();

  if (options.has("json")) return printJson(result);
  if (options.has("null") || !process.stdout.isTTY) {
    const paths = openablePaths(result.entries, options.all("root"));
    printNames(paths, options.has("null") ? "\0" : "\n");
  } else {
    printLines(result.entries.map(formatRow));
    if (result.entries.length === 0 && !result.hasMore) printNote("nothing matches");
  }
  // Whoever pipes `*.ts` into xargs must learn that it got only a page.
  if (result.hasMore && !options.has("limit") && process.stderr.isTTY) {
    printNote(`these are the best ${result.entries.length}; --limit lists more`);
  }
}

/** Paths that open from the working directory. As in find(1), each starts with its root as typed. */
function openablePaths(entries: readonly Entry[], typedRoots: readonly string[]): string[] {
  const typed = new Map(typedRoots.map((root) => [resolve(root), root]));
  return entries.map((entry) => {
    const root = resolve(uriToPath(entry.root) ?? "");
    const asTyped = typed.get(root);
    const path = asTyped ? join(asTyped, entry.path) : relative(".", join(root, entry.path)) || ".";
    // The next program must not take a name for a flag.
    return path.startsWith("-") ? `./${path}` : path;
  });
}
