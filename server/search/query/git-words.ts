/** How a file differs from the last commit. */
export type GitState = "modified" | "added" | "untracked" | "conflicted";

const STATES: readonly GitState[] = ["modified", "added", "untracked", "conflicted"];

export interface GitWords {
  /** The query without them. */
  readonly rest: string;
  /** Whether a file in this state, or in none, is listed. Undefined when there is no such word. */
  readonly accepts?: (state: GitState | undefined) => boolean;
}

/**
 * Takes words such as `git:modified` and `!git:untracked` out of a query, unless they are part of a
 * name. The start of a state will do, so `git:` is any state.
 */
export function splitGitWords(text: string, isInName: (word: string) => boolean): GitWords {
  if (!text.includes("git:")) return { rest: text };
  const wanted = new Set<GitState | undefined>();
  const unwanted = new Set<GitState | undefined>();
  const rest = text.replace(/(?<!\S)(!?)git:([a-z]*)(?!\S)/g, (word, not, start: string) => {
    const states = STATES.filter((state) => state.startsWith(start));
    if (states.length === 0 || isInName(word)) return word;
    for (const state of states) (not ? unwanted : wanted).add(state);
    return "";
  });
  if (rest === text) return { rest };
  return {
    rest: rest.trim(),
    accepts: (state) => (wanted.size === 0 || wanted.has(state)) && !unwanted.has(state),
  };
}
