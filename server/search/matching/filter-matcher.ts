import { NONE } from "../../catalog/arrays.js";
import type { Catalog, DirectoryId } from "../../catalog/catalog.js";
import { letterBit } from "../../catalog/letters.js";
import type { NameId, Names } from "../../catalog/names.js";
import { ANY_LETTERS, type Filter, ONE_LETTER, type Pattern } from "../query/filters.js";
import type { DirectoryFacts } from "../directory-facts.js";

interface Trial {
  readonly pattern: Pattern;
  /** Of the letters that the name must have. */
  readonly mask: number;
  /** Of those that the directories above it must have. */
  readonly pathMask: number;
  /** For each directory, once one is needed. */
  verdicts?: Uint8Array;
}

const Verdict = { unknown: 0, matches: 1, fails: 2 } as const;

/** Applies the filters of one reading to entries. */
export class FilterMatcher {
  private readonly filters: { trials: Trial[]; negated: boolean }[];

  constructor(
    private readonly catalog: Catalog,
    private readonly facts: DirectoryFacts,
    filters: readonly Filter[],
    private readonly origins: readonly DirectoryId[],
  ) {
    this.filters = filters.map(({ patterns, negated }) => ({
      negated,
      trials: patterns.map((pattern) => ({
        pattern,
        mask: maskOf(pattern.name),
        pathMask: maskOf(pattern.directories.flatMap((each) => (each === "**" ? [] : each))),
        verdicts: undefined,
      })),
    }));
  }

  passes(parent: DirectoryId, name: NameId): boolean {
    const { filters } = this;
    for (let place = 0; place < filters.length; place++) {
      const filter = filters[place];
      let matches = false;
      for (let index = 0; index < filter.trials.length && !matches; index++) {
        matches = this.matches(filter.trials[index], parent, name);
      }
      if (matches !== filter.negated) continue;
      // One that turns many entries away works its way to the front.
      filters[place] = filters[place >> 1];
      filters[place >> 1] = filter;
      return false;
    }
    return true;
  }

  private matches(trial: Trial, parent: DirectoryId, name: NameId): boolean {
    const { names, directories } = this.catalog;
    if ((trial.mask & ~names.masks[name]) !== 0) return false;
    if ((trial.pathMask & ~this.facts.pathMasks[parent]) !== 0) return false;
    if (trial.verdicts?.[parent] === Verdict.fails) return false;
    if (!matchesName(trial.pattern.name, names, name)) return false;
    const verdicts = (trial.verdicts ??= new Uint8Array(directories.ids.end));
    verdicts[parent] ||= this.matchesDirectory(trial.pattern, parent)
      ? Verdict.matches
      : Verdict.fails;
    return verdicts[parent] === Verdict.matches;
  }

  /** A path begins at the origin. With none, it may begin with its root's name or below it. */
  private matchesDirectory({ directories }: Pattern, directory: DirectoryId): boolean {
    const { catalog, origins, facts } = this;
    const segments = catalog.segmentsOf("directory", directory).filter((name) => name !== NONE);
    const belowRoot = segments.length - facts.depths[directory];
    const starts = origins.length > 0 ? [belowRoot + facts.depths[origins[0]]] : [belowRoot];
    if (origins.length === 0 && belowRoot > 0) starts.push(0);
    return starts.some((start) => matchesPath(directories, catalog.names, segments, start));
  }
}

function maskOf(pattern: readonly number[]): number {
  return pattern.reduce((mask, letter) => mask | (letter < 0 ? 0 : letterBit(letter)), 0);
}

// Both matchers go back only to the latest wildcard, so neither can take exponential time.

function matchesPath(
  pattern: Pattern["directories"],
  names: Names,
  segments: readonly NameId[],
  start: number,
): boolean {
  let index = 0;
  let wildcard = -1;
  let resume = 0;
  for (let at = start; at < segments.length;) {
    const wanted = pattern.at(index);
    if (wanted === "**") {
      wildcard = index++;
      resume = at;
    } else if (wanted && matchesName(wanted, names, segments[at])) {
      index++;
      at++;
    } else if (wildcard < 0) {
      return false;
    } else {
      index = wildcard + 1;
      at = ++resume;
    }
  }
  while (pattern.at(index) === "**") index++;
  return index === pattern.length;
}

function matchesName(pattern: readonly number[], names: Names, name: NameId): boolean {
  const { letters } = names;
  const end = names.starts[name] + names.lengths[name];
  // Most patterns end in an extension, and most names in another.
  const last = pattern.length > 0 ? pattern[pattern.length - 1] : ANY_LETTERS;
  if (last >= 0 && last !== letters[end - 1]) return false;
  let index = 0;
  let wildcard = -1;
  let resume = 0;
  for (let at = names.starts[name]; at < end;) {
    const wanted = index < pattern.length ? pattern[index] : 0;
    if (wanted === ANY_LETTERS) {
      wildcard = index++;
      resume = at;
    } else if (wanted === letters[at] || wanted === ONE_LETTER) {
      index++;
      at++;
    } else if (wildcard < 0) {
      return false;
    } else {
      index = wildcard + 1;
      at = ++resume;
    }
  }
  while (index < pattern.length && pattern[index] === ANY_LETTERS) index++;
  return index === pattern.length;
}
