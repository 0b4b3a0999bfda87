/**
 * Which file the user opens next, before a letter is typed. Each signal shares out about its weight
 * among the files that it speaks for, and a file's likelihood is the sum of its shares. In each
 * example, the first file beats the second because of that signal.
 *
 * The *open work* is the current file, those opened lately, and a few uncommitted ones.
 */
export const WEIGHTS = {
  /** `parser.ts`, opened ten minutes ago, beats `parts.ts`, in which the project is busiest. */
  lately: 16,
  /** From `lexer.ts`: `parser.ts`, often committed with it, beats `parts.ts`, often without. */
  together: 16,
  /** From `parser.ts`: `test/parser.test.ts` beats `test/parts.test.ts`. */
  related: 6,
  /** From `ui/menu.ts`: `ui/a/parser.ts` beats `db/parts.ts`, though that changes as often. */
  near: 4,
  /** From `ui/menu.ts`: `ui/parser.ts` beats `ui/old/parts.ts`. */
  beside: 3,
  /** `parser.ts`, edited since the last commit, beats `parts.ts`, which was not. */
  uncommitted: 2,
  /** `parser.ts`, changed in the last commit, beats `parts.ts`, changed some commits before. */
  changed: 0.6,
  /** `parser.ts`, in a commit of the user's, beats `parts.ts`, in someone else's. */
  own: 0.3,
  /** `parser.ts`, opened last week, beats `parts.ts`, which never was. */
  visited: 0.3,
  /** Of two files that never changed, the one in a directory where others do wins. */
  neighbours: 0.25,
};

export type Signal = keyof typeof WEIGHTS;

/** A visit is "lately" for so long. */
export const LATELY_MS = 60 * 60 * 1000;
export const MOST_OPEN_WORK = 8;

/** After so many places in its list, an item is worth half as much as the first. */
export const HALF_WORTH = { visit: 4, work: 4, commit: 30, ownCommit: 30, sharedCommit: 300 };

export const T = {
  idle: 0.05,
  few: 4,
  past: 0.1,
  doubt: 0.5,
  size: 0.5,
  tnb: 0.15,
  tact: 0.03,
  rel: 3,
  lw: 1,
};

export function fading(place: number, half: number): number {
  return half / (half + place);
}
