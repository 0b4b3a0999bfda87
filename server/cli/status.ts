import { join, resolve } from "node:path";
import { uriToPath } from "../paths/uris.js";
import { filledText, formatCount } from "../workspace/schemas.js";
import type { RootStatus } from "../workspace/workspace.js";
import type { Options } from "./options.js";
import { indexProject } from "./project.js";
import { escapeControls, printJson, printLines } from "./terminal.js";

export async function status(options: Options): Promise<void> {
  const explained = options.value("explain", filledText);
  if (explained !== undefined) return explain(options, explained);
  const workspace = await indexProject(options);
  const roots = workspace.status();
  await workspace.close();
  if (options.has("json")) printJson({ roots });
  else printLines(roots.flatMap(describeRoot).map(escapeControls));
}

function describeRoot({ uri, files, directories, problems }: RootStatus): string[] {
  const counts = `${counted(files, "file", "files")}, ${counted(directories, "directory", "directories")}`;
  return [`${uriToPath(uri)}: ${counts}`, ...problems.map((problem) => `  ${problem}`)];
}

function counted(count: number, one: string, many: string): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

async function explain(options: Options, typed: string): Promise<void> {
  const workspace = await indexProject(options);
  // A relative path starts at the working directory, unless that puts it outside the roots.
  const candidates = [".", ...workspace.roots.map((root) => root.path)].map((start) =>
    resolve(start, typed),
  );
  const location = candidates.map((candidate) => workspace.locate(candidate)).find(Boolean);
  const path = location ? join(location.root.path, location.path) : candidates[0];
  const { indexed, reason } = await workspace.explain(path);
  await workspace.close();
  if (options.has("json")) printJson({ path, indexed, reason });
  else printLines([escapeControls(`${typed} is ${indexed ? "" : "not "}in the index: ${reason}`)]);
}
