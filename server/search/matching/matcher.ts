import { NONE } from "../../catalog/arrays.js";
import type { Catalog, DirectoryId, EntryKind, FileId } from "../../catalog/catalog.js";
import type { NameId } from "../../catalog/names.js";
import { PathPrefilter } from "./path-prefilter.js";
import { classOf, CROSS_UNTYPED_SLASH, leaveTheName, NO_LETTERS } from "../costs.js";
import { LOOSE, type Ranking } from "../ranking.js";
import { EMPTY_READING, isLoneWord, type Reading } from "../query/reading.js";
import { RecentRows } from "./recent-rows.js";
import { PathCosts } from "./path-costs.js";
import { FilterMatcher } from "./filter-matcher.js";
import { type NamePrefilter, TIER_COSTS } from "./name-prefilter.js";
import { SpelledOut } from "./spelled-out.js";
import { type Term, termsOf } from "./term.js";
import type { DirectoryFacts } from "../directory-facts.js";

/** So many terms narrow the candidates. Any others are only tried on those. */
const MOST_NARROWING_TERMS = 4;

/**
 * Offers the ranking every entry that matches a reading and could still get in. An entry is turned
 * away by the cheapest test that can: its mask, its letters in order, then a bound on its cost.
 */
export class Matcher {
  /** Where it is set, only the files that pass it are offered. */
  only: ((file: FileId) => boolean) | undefined;

  private reading = EMPTY_READING;
  private spelledOut: SpelledOut;
  private filterMatcher: FilterMatcher | undefined;
  // What the inner loops read is copied here. Readings and arrays come in many shapes, and V8 drops
  // a loop's compiled code at each new one.
  private ceiling = 0;
  private penalty = 0;
  private isStrict = false;
  private readonly kinds: EntryKind[] = [];
  private readonly costs = new PathCosts();
  private readonly recentRows: RecentRows;
  private readonly pathPrefilter: PathPrefilter;

  constructor(
    private readonly catalog: Catalog,
    private readonly facts: DirectoryFacts,
    private readonly ranking: Ranking,
    private readonly namePrefilter: NamePrefilter,
  ) {
    this.spelledOut = new SpelledOut(catalog, EMPTY_READING);
    this.recentRows = new RecentRows(catalog);
    this.pathPrefilter = new PathPrefilter(catalog, facts);
  }

  match(reading: Reading, kinds: readonly EntryKind[], origins: readonly DirectoryId[]): void {
    this.reading = reading;
    this.ceiling = reading.ceiling;
    this.penalty = reading.penalty;
    this.isStrict = reading.isStrict;
    this.kinds.length = 0;
    this.kinds.push(...kinds);
    if (!this.admits(0)) return;
    this.spelledOut = new SpelledOut(this.catalog, reading);
    const { filters } = reading;
    this.filterMatcher =
      filters.length > 0
        ? new FilterMatcher(this.catalog, this.facts, filters, origins)
        : undefined;
    if (reading.terms.length === 0) {
      for (const kind of kinds) this.matchAll(kind);
      return;
    }
    const terms = termsOf(this.catalog.names, reading);
    const isLone = isLoneWord(reading);
    if (isLone) this.matchNames(terms[0]);
    // What leaves the name must also cross a slash, or miss the name, which costs more.
    const least = isLone ? leaveTheName(terms[0].length) + CROSS_UNTYPED_SLASH : 0;
    if (this.admits(least)) this.matchPaths(terms, origins);
  }

  private admits(cost: number): boolean {
    return cost < this.limit;
  }

  /** The least cost that could not get in. */
  private get limit(): number {
    return Math.min(this.ceiling, this.ranking.costLimit - this.penalty);
  }

  /** With no terms, all costs are equal, so most directories are too far or too deep to get in. */
  private matchAll(kind: EntryKind): void {
    const { ranking, facts } = this;
    const { byParent, parents } = this.catalog.table(kind);
    if (kind === "file") {
      ranking.forEachFavoured((file) => {
        if (facts.inScope[parents[file]] === 1) this.offer(kind, file, NO_LETTERS);
      });
    }
    for (const directory of facts.order) {
      if (facts.inScope[directory] === 0 || !this.admitsDirectory(directory, NO_LETTERS)) continue;
      for (let id = byParent.first(directory); id !== NONE; id = byParent.next(id)) {
        this.offer(kind, id, NO_LETTERS);
      }
    }
  }

  /** Matches each distinct name once, a tier at a time, until no further tier can get in. */
  private matchNames(term: Term): void {
    this.namePrefilter.sortIntoTiers(term.letters);
    for (let tier = 0; tier < TIER_COSTS.length && this.admits(TIER_COSTS[tier]); tier++) {
      const names = this.namePrefilter.tier(tier);
      for (let index = 0; index < names.length; index++) this.matchName(term, names[index]);
    }
  }

  private matchName(term: Term, name: NameId): void {
    const { kinds } = this;
    const cost = term.costInNameAlone(name);
    if (!this.admits(cost)) return;
    for (let index = 0; index < kinds.length; index++) {
      const { byName, parents } = this.catalog.table(kinds[index]);
      for (let id = byName.first(name); id !== NONE; id = byName.next(id)) {
        if (this.facts.inScope[parents[id]] === 1) this.offer(kinds[index], id, cost);
      }
    }
  }

  /** For a lone word, a match that lies wholly in the name is found by `matchNames`. */
  private matchPaths(terms: readonly Term[], origins: readonly DirectoryId[]): void {
    const termRows = this.recentRows.of(terms, origins);
    const narrowing = termRows
      .toSorted((a, b) => b.term.length - a.term.length)
      .slice(0, MOST_NARROWING_TERMS);
    for (const kind of this.kinds) {
      this.costs.reset(termRows, kind === "directory");
      this.matchCandidates(kind, this.pathPrefilter.select(kind, narrowing));
    }
  }

  /** The entries of one directory mostly have ids in a row, and are judged together. */
  private matchCandidates(kind: EntryKind, ids: Int32Array): void {
    const { parents } = this.catalog.table(kind);
    for (let start = 0, end = 0; start < ids.length; start = end) {
      const parent = parents[ids[start]];
      while (end < ids.length && parents[ids[end]] === parent) end++;
      if (this.facts.inScope[parent] === 1) this.matchSiblings(kind, ids, start, end);
    }
  }

  private matchSiblings(kind: EntryKind, ids: Int32Array, start: number, end: number): void {
    const { costs, ranking } = this;
    const { parents, nameIds, masks } = this.catalog.table(kind);
    const parent = parents[ids[start]];
    const leastInParent = costs.leastIn(parent, this.limit);
    if (!this.admits(leastInParent)) return;
    const needed = costs.lettersNeededIn(parent, this.limit);
    const admitsAll = this.admitsDirectory(parent, leastInParent);
    for (let index = start; index < end; index++) {
      const id = ids[index];
      if ((needed & ~masks[id]) !== 0 || !(admitsAll || ranking.isFavoured(kind, id))) continue;
      const least = costs.least(parent, nameIds[id], this.limit);
      if (!this.admits(least) || this.rankOf(kind, id, least) > ranking.threshold) continue;
      const cost = costs.exactly(parent, nameIds[id], this.limit);
      if (this.admits(cost)) this.offer(kind, id, cost);
    }
  }

  private admitsDirectory(directory: DirectoryId, cost: number): boolean {
    const total = cost + this.penalty;
    return this.ranking.admitsDirectory(directory, classOf(total), total);
  }

  private rankOf(kind: EntryKind, id: number, cost: number): number {
    const total = cost + this.penalty;
    return this.ranking.rankOf(kind, id, classOf(total), total);
  }

  private offer(kind: EntryKind, id: number, cost: number): void {
    const { ranking, reading } = this;
    let rank = this.rankOf(kind, id, cost);
    if (rank > ranking.threshold) return;
    const { parents, nameIds } = this.catalog.table(kind);
    if (this.only?.(id) === false) return;
    if (this.filterMatcher?.passes(parents[id], nameIds[id]) === false) return;
    if (!this.spelledOut.holds(parents[id], nameIds[id])) {
      if (this.isStrict) return;
      rank += LOOSE;
    }
    if (rank <= ranking.threshold) ranking.offer({ kind, id, rank, reason: reading });
  }
}
