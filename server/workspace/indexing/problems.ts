// Why a root is not as it should be, in one sentence each.
import { draftProblem } from "../../disk/drafts.js";
import type { Directory } from "../../disk/scan/directory.js";
import { MOST_DEPTH } from "../../disk/scan/entry-sorter.js";
import { childPath, pathBelow } from "../../paths/native.js";
import type { Root } from "../roots.js";
import { formatCount } from "../schemas.js";

/** A path, and what is to be said after it. */
export type Problem = readonly [string, string];

const MOST_PROBLEMS = 50;
const TOO_DEEP = `is ${MOST_DEPTH} directories deep, the limit: those in it are left out`;

/** What the user should hear of unasked: files that are missing, or that were left behind. */
export function warningsIn(directories: Iterable<Directory>): Problem[] {
  const warnings: Problem[] = [];
  for (const { path, notes } of directories) {
    if (!notes) continue;
    if (notes.isTooDeep) warnings.push([path, TOO_DEEP]);
    for (const name of notes.drafts ?? []) {
      const problem = draftProblem(name);
      if (problem !== undefined) warnings.push([childPath(path, name), problem]);
    }
  }
  return warnings;
}

export function problemsIn(directories: Iterable<Directory>): Problem[] {
  const problems = warningsIn(directories);
  for (const { sources } of directories) {
    if (sources) for (const problem of sources.problems) problems.push(problem);
  }
  return problems;
}

/** In an order that does not depend on when each was found. */
export function describeProblems(root: Root, problems: readonly Problem[]): string[] {
  const sentences = problems.map(([path, problem]) => {
    const below = pathBelow(root.realPath, path);
    return `${below === "" ? root.path : (below ?? path)} ${problem}`;
  });
  const all = [...new Set(sentences)].sort();
  if (all.length <= MOST_PROBLEMS) return all;
  return [...all.slice(0, MOST_PROBLEMS), `and ${formatCount(all.length - MOST_PROBLEMS)} more`];
}
