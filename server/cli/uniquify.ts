import { uniquify as uniquifyPaths } from "../paths/uniquify.js";
import { type Options, UsageError } from "./options.js";
import { readPathList } from "./path-list.js";
import { settingsFrom } from "./project.js";
import { formatRow } from "./styles.js";
import { printJson, printLines, printNames } from "./terminal.js";

export async function uniquify(options: Options): Promise<void> {
  const style = settingsFrom(options);
  if (process.stdin.isTTY) {
    throw new UsageError("uniquify reads paths from a pipe: git ls-files | namefirst uniquify");
  }
  const entries = uniquifyPaths(await readPathList(), style);

  if (options.has("json")) {
    printJson({ entries });
  } else if (options.has("null") || !process.stdout.isTTY) {
    const labels = entries.map(({ label }) => label);
    printNames(labels, options.has("null") ? "\0" : "\n");
  } else {
    printLines(entries.map(formatRow));
  }
}
