// Plans and checks in this process, where a case costs no start of a server.
import { join, relative } from "node:path";
import { Checker } from "../../server/workspace/checking/checker.ts";
import { rewritten } from "../../server/workspace/moving/carrying-out.ts";
import { planMoves } from "../../server/workspace/moving/plan.ts";
import { Sources } from "../../server/workspace/references/sources.ts";
import { indexed, openWorkspace } from "./workspaces.js";

export async function surveyOf(root, settings) {
  const workspace = await openWorkspace(root, { cache: false, ...settings });
  return { workspace, sources: new Sources(workspace), signal: new AbortController().signal };
}

const textOf = ({ source, start, end }) => source.content.slice(start, end);

/** The new texts by their old paths, and what is listed as `path: text (reason)`. */
export async function planned(root, from, to, { settings, ...options } = {}) {
  const move = { from: join(root, from), to: join(root, to) };
  const { files, skipped } = await planMoves(await surveyOf(root, settings), [move], options);
  const pathOf = ({ source }) => relative(root, source.path);
  return {
    texts: Object.fromEntries(files.map((file) => [pathOf(file), rewritten(file)])),
    listed: skipped.map((site) => `${pathOf(site)}: ${textOf(site)} (${site.reason})`),
  };
}

/** Each problem as `path: text`, and then `→ suggestion` for each. */
export async function problemsIn(root, options = {}) {
  const survey = await surveyOf(root);
  const paths = indexed(survey.workspace).map((path) => join(root, path));
  const problems = await new Checker(survey.workspace, options).check(survey, paths);
  return problems.map((problem) =>
    [`${relative(root, problem.source.path)}: ${textOf(problem)}`, ...problem.suggestions].join(
      " → ",
    ),
  );
}
