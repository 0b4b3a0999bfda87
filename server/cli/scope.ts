// What `find` and `pick` share: where they search from, and how they print what was found.
import { join, relative, resolve } from "node:path";
import { withCapitalDrive } from "../paths/native.js";
import { childUri, pathToUri, uriToPath } from "../paths/uris.js";
import type { Entry, FindRequest } from "../workspace/finding/entries.js";
import { kind } from "../workspace/requests.js";
import { filledText } from "../workspace/schemas.js";
import type { Workspace } from "../workspace/workspace.js";
import { type Options, UsageError } from "./options.js";
import { checkDirectory } from "./project.js";
import { printNote } from "./terminal.js";

export function scopeFrom(options: Options, workspace: Workspace): FindRequest {
  const under = options.value("under", filledText);
  if (under !== undefined) checkDirectory(under, "--under");
  return {
    kind: options.value("kind", kind),
    under: under && belowRoots(under, workspace),
    // As if a file were open in the working directory, which is then where `./x` starts.
    from: options.has("root") ? undefined : childUri(pathToUri(process.cwd()), " "),
  };
}

function belowRoots(directory: string, workspace: Workspace): string {
  if (workspace.locate(resolve(directory))) return pathToUri(resolve(directory));
  const roots = workspace.roots.map(({ path }) => path).join(", ");
  throw new UsageError(`--under "${directory}" is outside ${roots}: give it as --root`);
}

/** Whoever relies on a list must learn that files may be missing from it. */
export function reportProblems(workspace: Workspace): void {
  for (const { problems } of workspace.status()) for (const problem of problems) printNote(problem);
}

/** Paths that open from the working directory. As in find(1), each starts with its root as typed. */
export function openablePaths(entries: readonly Entry[], typedRoots: readonly string[]): string[] {
  const typed = new Map(
    typedRoots.map((root) => [withCapitalDrive(resolve(root)), withCapitalDrive(root)]),
  );
  return entries.map((entry) => {
    const root = resolve(uriToPath(entry.root) ?? "");
    const asTyped = typed.get(root);
    const path = asTyped ? join(asTyped, entry.path) : relative(".", join(root, entry.path)) || ".";
    // The next program must not take a name for a flag.
    return path.startsWith("-") ? `./${path}` : path;
  });
}
