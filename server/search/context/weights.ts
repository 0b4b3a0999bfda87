/**
 * Which file the user opens next, before a letter is typed. Each signal shares out about its weight
 * among the files that it speaks for, and a file's likelihood is the sum of its shares. In each
 * example, the first file beats the second because of that signal.
 *
 * The *open work* is the current file, those opened lately, and a few uncommitted ones.
 */
export const WEIGHTS = {
  /** From `lexer.ts`: `parser.ts`, often committed with it, beats `parts.ts`, often without. */
  together: 40,
  /** From `ui/menu.ts`: `ui/a/parser.ts` beats `db/parts.ts`, though that changes more often. */
  near: 25,
  /** `parser.ts`, opened ten minutes ago, beats `parts.ts`, in which the project is busiest. */
  lately: 16,
  /** From `src/parser.ts`: `test/parser.test.ts` beats `src/parts.ts`. */
  related: 10,
  /** `parser.ts`, edited since the last commit, beats `parts.ts`, which was in that commit. */
  uncommitted: 2,
  /** From `ui/menu.ts`: `ui/parser.ts` beats `ui/old/parts.ts`, which changed once. */
  beside: 1.5,
  /** `parser.ts`, changed in the last commit, beats `parts.ts`, changed in the one before. */
  changed: 0.6,
  /** `parser.ts`, in a commit of the user's, beats `parts.ts`, in a later one of someone else's. */
  own: 0.3,
  /** `parser.ts`, opened last week, beats `parts.ts`, which never was. */
  visited: 0.3,
  /** Of two files that never changed, `ui/parser.ts` beats `db/parts.ts` if others in `ui` do. */
  neighbours: 0.15,
};

export type Signal = keyof typeof WEIGHTS;

/** A visit is "lately" for so long. */
export const LATELY_MS = 60 * 60 * 1000;
export const MOST_OPEN_WORK = 8;

/** After so many places in its list, an item is worth half as much as the first. */
export const HALF_WORTH = { visit: 4, work: 4, commit: 75, ownCommit: 30, sharedCommit: 300 };

/** With no current file, the user may well be starting on something else. */
export const WORK_WITHOUT_CURRENT_FILE = 0.15;
/** How much `together` counts in a file's *activity*, by which `near` and `neighbours` go. */
export const TOGETHER_IN_ACTIVITY = 7;
/** The activity of a file of which git says nothing. */
export const IDLE = 1e-5;

/** Little evidence proves little, so this much of each kind is left to no file. */
export const DOUBT = { commits: 0.5, related: 0.1, files: 4, activity: 50 * IDLE };

/** The worth of the item at this place in a list. */
export function fading(place: number, half: number): number {
  return half / (half + place);
}
