import { dirname, isAbsolute, join, posix, sep } from "node:path";
import { NONE } from "../../catalog/arrays.js";
import { expand } from "../../disk/home.js";
import { pathBelow } from "../../paths/native.js";
import { uriToPath } from "../../paths/uris.js";
import { queryInFrame } from "../../search/query/frames.js";
import { splitPosition } from "../../search/query/position.js";
import type { Workspace } from "../workspace.js";

/**
 * The native path that a query names, if the query is an absolute path, a `~/` path or a `file:`
 * URI, or leads out of the root in which it starts. A position at its end stays as it was written.
 */
export function absolutePathIn(
  workspace: Workspace,
  query: string,
  currentUri: string | undefined,
): string | undefined {
  const text = query.trim();
  if (isAbsolute(text)) return text;
  const [first] = text.split(sep === "/" ? "/" : /[/\\]/, 1);
  if (first === text) return undefined;
  // A real directory named `~` wins over the home directory.
  const isName = workspace.catalog.names.find(first) !== NONE;
  if (first === "~" && !isName) return expand(text);
  if (first === "." || first === "..") return pathFromCurrentFile(workspace, text, currentUri);
  const { path: uri } = splitPosition(text);
  const path = isName ? undefined : uriToPath(uri);
  return path === undefined ? pathIntoNestedRoot(workspace, text) : path + text.slice(uri.length);
}

function pathFromCurrentFile(
  workspace: Workspace,
  text: string,
  currentUri: string | undefined,
): string | undefined {
  const current = currentUri === undefined ? undefined : uriToPath(currentUri);
  if (current === undefined) return undefined;
  const path = join(dirname(current), text);
  const home = workspace.locate(current)?.root;
  return workspace.locate(path)?.root === home && home ? undefined : path;
}

function pathIntoNestedRoot({ roots }: Workspace, text: string): string | undefined {
  const outer = roots.find(({ path }) =>
    roots.some((inner) => {
      const way = pathBelow(path, inner.path);
      return way !== undefined && text.startsWith(`${way}/`);
    }),
  );
  return outer && join(outer.path, text);
}

/**
 * Undoes what file managers, compilers and debuggers do to a path, unless it is part of a name:
 * `"src/ui/../main.c"` → `src/main.c`; `at f (src/a.js:3:1)` → `src/a.js:3:1`
 */
export function tidied(query: string, isInName: (text: string) => boolean): string {
  if (!/[\s:("]|\.\./.test(query)) return query;
  const quoted = /^"([^"]*)"$/.exec(query)?.[1];
  const inner = quoted !== undefined && /[/\\]/.test(quoted) ? quoted : queryInFrame(query);
  const text = inner === undefined || query.split("/").every(isInName) ? query : inner;
  if (!/[/\\]\.\.[/\\]/.test(text) || (!text.includes("/") && isInName(text))) return text;
  const slashed = text.includes("/../") ? text : text.replaceAll("\\", "/");
  // Two slashes at the start are part of a network path.
  const [, start, rest] = /^(file:\/*|\.\/|\/(?=\/)|)(.*)$/is.exec(slashed) ?? ["", "", slashed];
  return start + posix.normalize(rest);
}
