import type { Entry } from "./entries.js";
import type { Finder } from "./finder.js";
import { relativesOf } from "./relatives.js";
import type { Workspace } from "../workspace.js";

const MOST_RELATED = 50;

/**
 * The indexed files that belong with the file at `uri`, which need not exist: its test or
 * source, header or body, style sheet or component, nearest first. Other files of its stem follow
 * if they are beside it, or if there is nothing else.
 */
export function relatedEntries(
  workspace: Workspace,
  finder: Finder,
  uri: string,
  separators = false,
): Entry[] {
  const location = workspace.locate(uri);
  const related = location ? relativesOf(workspace, location) : [];
  const likely = related.filter((each) => !each.isLoose || each.rootsAway + each.steps === 0);
  return (likely.length > 0 ? likely : related)
    .slice(0, MOST_RELATED)
    .map((each) => finder.entryAt(each, "file", separators));
}
