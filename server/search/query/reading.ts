import { NO_MATCH } from "../costs.js";
import type { Filter } from "./filters.js";

/** One way to understand a query. An entry ranks by the reading that suits it best. */
export interface Reading {
  /** Fuzzy terms, each in the usual order of a path: `prom/giti`. All must match. */
  readonly terms: readonly string[];
  readonly filters: readonly Filter[];
  /** The first term must begin in the first segment. */
  readonly anchored: boolean;
  /** Added to the cost of each match. */
  readonly penalty: number;
  /** A match must cost less than this before the penalty. */
  readonly ceiling: number;
  /** Its letters are not those that were typed. */
  readonly isGuess: boolean;
  /** Only a path that spells it out is a match. */
  readonly isStrict: boolean;
}

export const EMPTY_READING: Reading = {
  terms: [],
  filters: [],
  anchored: false,
  penalty: 0,
  ceiling: NO_MATCH,
  isGuess: false,
  isStrict: false,
};

/** So many of a reading's terms have a cost. Those after them need only have their letters there. */
export const MOST_PRICED_TERMS = 6;

/** The commonest query: one term without a `/`, meant first of all as a name. */
export function isLoneWord({ terms, anchored }: Reading): boolean {
  return terms.length === 1 && !anchored && !terms[0].includes("/");
}
