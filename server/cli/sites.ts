// What `move` and `check` share: the paths that they are given, and the places that they print.
import { relative, resolve } from "node:path";
import { withSlashes } from "../paths/native.js";
import { rangeOfSite, type Site, Sources } from "../workspace/references/sources.js";
import type { Survey } from "../workspace/references/survey.js";
import type { Workspace } from "../workspace/workspace.js";
import { reportProblems } from "./scope.js";
import { escapeControls } from "./terminal.js";

export function surveyOf(workspace: Workspace): Survey {
  reportProblems(workspace);
  return { workspace, sources: new Sources(workspace), signal: new AbortController().signal };
}

/** A relative path starts at the working directory, unless both that and it are outside the roots. */
export function typedPath(typed: string, workspace: Workspace): { path: string; start: string } {
  const isFromHere = [".", typed].some((path) => workspace.locate(resolve(path)));
  const start = isFromHere || workspace.roots.length > 1 ? resolve(".") : workspace.roots[0].path;
  return { path: resolve(start, typed), start };
}

/** `docs/a.md:3:12: message`, as a compiler writes it. `path` is where the site's file now is. */
export function lineAbout(site: Site, path: string, message: string): string {
  const { line, character } = rangeOfSite(site).start;
  return escapeControls(`${relative(".", path)}:${line + 1}:${character + 1}: ${message}`);
}

/** The position counts from zero, as in the protocol. With one root, the path starts there. */
export function placeAsJson(site: Site, path: string, { roots }: Workspace): object {
  return {
    path: withSlashes(relative(roots.length === 1 ? roots[0].path : ".", path)),
    ...rangeOfSite(site).start,
    text: site.source.content.slice(site.start, site.end),
  };
}
