import { existsSync } from "node:fs";
import { Checker } from "../workspace/checking/checker.js";
import { pathInRoot } from "../workspace/references/sources.js";
import { inBackground, indexedFiles, isAtOrBelow } from "../workspace/references/survey.js";
import type { Workspace } from "../workspace/workspace.js";
import { type Options, UsageError } from "./options.js";
import { indexProject } from "./project.js";
import { lineAbout, placeAsJson, surveyOf, typedPath } from "./sites.js";
import { EXIT, printJson, printLines } from "./terminal.js";

export async function check(options: Options, words: readonly string[]): Promise<void> {
  const workspace = await indexProject(options);
  try {
    const wanted = words.map((word) => existingPath(word, workspace));
    const survey = surveyOf(workspace);
    const paths = (await inBackground(indexedFiles(workspace), survey.signal)).filter(
      (path) => wanted.length === 0 || wanted.some((top) => isAtOrBelow(top, path)),
    );
    const problems = await new Checker(workspace, {}).check(survey, paths.sort());
    // Before the output, which a closed pipe may cut short.
    if (problems.length > 0) process.exitCode = EXIT.failed;
    if (options.has("json")) {
      const listed = problems.map((problem) => ({
        ...placeAsJson(problem, problem.source.path, workspace),
        suggestions: problem.suggestions,
      }));
      printJson({ problems: listed });
    } else {
      printLines(
        problems.map((problem) => lineAbout(problem, problem.source.path, problem.message)),
      );
    }
  } finally {
    await workspace.close();
  }
}

function existingPath(typed: string, workspace: Workspace): string {
  const path = pathInRoot(workspace, typedPath(typed, workspace).path);
  if (path === undefined)
    throw new UsageError(`"${typed}" is outside the roots: give it as --root`);
  if (!existsSync(path)) throw new UsageError(`"${typed}" does not exist`);
  return path;
}
