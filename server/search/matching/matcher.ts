import { NONE } from "../../catalog/arrays.js";
import type { Catalog, DirectoryId, EntryKind, FileId } from "../../catalog/catalog.js";
import type { NameId } from "../../catalog/names.js";
import { PathPrefilter } from "./path-prefilter.js";
import {
  classOf,
  leaveTheName,
  MISS_THE_NAME,
  NO_LETTERS,
  NO_MATCH,
  SHARE_THE_NAME,
} from "../costs.js";
import { LOOSE, type Ranking } from "../ranking.js";
import { EMPTY_READING, isLoneWord, MOST_PRICED_TERMS, type Reading } from "../query/reading.js";
import { DirectoryRows } from "./rows.js";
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
  /** One for each term, kept from one reading to the next. */
  private readonly spareRows: DirectoryRows[] = [];
  // What the inner loops read is copied here. Readings and arrays come in many shapes, and V8 drops
  // a loop's compiled code at each new one.
  private ceiling = 0;
  private penalty = 0;
  private isStrict = false;
  private readonly kinds: EntryKind[] = [];
  private readonly priced: DirectoryRows[] = [];
  private readonly unpriced: DirectoryRows[] = [];
  private readonly pathPrefilter: PathPrefilter;

  constructor(
    private readonly catalog: Catalog,
    private readonly facts: DirectoryFacts,
    private readonly ranking: Ranking,
    private readonly namePrefilter: NamePrefilter,
  ) {
    this.spelledOut = new SpelledOut(catalog, EMPTY_READING);
    this.pathPrefilter = new PathPrefilter(catalog, facts);
  }

  match(reading: Reading, kinds: readonly EntryKind[], origins: readonly DirectoryId[]): void {
    this.reading = reading;
    this.ceiling = reading.ceiling;
    this.penalty = reading.penalty;
    this.isStrict = reading.isStrict;
    refill(this.kinds, kinds);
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
    if (!isLone || this.admits(leaveTheName(terms[0].length)))
      this.matchPaths(terms, origins, isLone);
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
    const cost = NO_LETTERS + this.penalty;
    if (kind === "file") {
      ranking.forEachFavoured((file) => {
        if (facts.inScope[parents[file]] === 1) this.offer(kind, file, NO_LETTERS);
      });
    }
    for (const directory of facts.order) {
      if (facts.inScope[directory] === 0) continue;
      if (!ranking.admitsDirectory(directory, classOf(cost), cost)) continue;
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

  private rowsFor(
    terms: readonly Term[],
    origins: readonly DirectoryId[],
    leavesName: boolean,
  ): DirectoryRows[] {
    const { spareRows } = this;
    spareRows.length = Math.min(spareRows.length, MOST_PRICED_TERMS);
    return terms.map((term, index) => {
      const rows = (spareRows[index] ??= new DirectoryRows(this.catalog, term));
      rows.reset(term, origins, leavesName);
      return rows;
    });
  }

  /** `leavesName`: a match that lies wholly in the name is found by `matchNames`. */
  private matchPaths(
    terms: readonly Term[],
    origins: readonly DirectoryId[],
    leavesName: boolean,
  ): void {
    const termRows = this.rowsFor(terms, origins, leavesName);
    refill(this.priced, termRows.slice(0, MOST_PRICED_TERMS));
    refill(this.unpriced, termRows.slice(MOST_PRICED_TERMS));
    const narrowing = termRows
      .sort((a, b) => b.term.length - a.term.length)
      .slice(0, MOST_NARROWING_TERMS);
    for (const kind of this.kinds)
      this.price(kind, this.pathPrefilter.select(kind, narrowing), leavesName);
  }

  private price(kind: EntryKind, candidates: Int32Array, leavesName: boolean): void {
    const { ranking } = this;
    const { parents, nameIds } = this.catalog.table(kind);
    const isDirectory = kind === "directory";
    // The entries of one directory mostly have ids in a row.
    let parent = NONE;
    let leastInParent = NO_MATCH;
    for (let index = 0; index < candidates.length; index++) {
      const id = candidates[index];
      if (parents[id] !== parent) {
        parent = parents[id];
        leastInParent = this.leastCostIn(parent, isDirectory, leavesName);
      }
      if (!this.admits(leastInParent)) continue;
      const least = this.costOf(parent, nameIds[id], isDirectory, true);
      if (!this.admits(least) || this.rankOf(kind, id, least) > ranking.threshold) continue;
      if (!this.hasUnpriced(parent, nameIds[id], isDirectory)) continue;
      const cost = this.costOf(parent, nameIds[id], isDirectory, false);
      if (this.admits(cost)) this.offer(kind, id, cost);
    }
  }

  private leastCostIn(parent: DirectoryId, isDirectory: boolean, leavesName: boolean): number {
    const { priced, facts } = this;
    if (facts.inScope[parent] === 0) return NO_MATCH;
    if (leavesName && priced[0].reachOf(parent) === 0) return NO_MATCH;
    // Several terms might all be in the name, so the directory would say little.
    return priced.length > 1 ? 0 : this.costOf(parent, NONE, isDirectory, true);
  }

  private hasUnpriced(parent: DirectoryId, name: NameId, isDirectory: boolean): boolean {
    const { unpriced } = this;
    for (let index = 0; index < unpriced.length; index++) {
      const { term } = unpriced[index];
      if (!unpriced[index].hasLetters(parent, name, term.lengthFor(isDirectory))) return false;
    }
    return true;
  }

  /**
   * One term takes the name and the others go where they cost least; or all miss the name.
   * With `atLeast` it is a bound, which holds for any name if that is NONE.
   */
  private costOf(
    parent: DirectoryId,
    name: NameId,
    isDirectory: boolean,
    atLeast: boolean,
  ): number {
    // The term that takes the name does not pay for sharing it.
    const limit = Math.min(NO_MATCH, this.limit + SHARE_THE_NAME);
    let allAbove = MISS_THE_NAME;
    let allAnywhere = 0;
    let takingTheName = NO_MATCH;
    for (let index = 0; index < this.priced.length; index++) {
      const rows = this.priced[index];
      const row = rows.rowOf(parent);
      const length = rows.term.lengthFor(isDirectory);
      const above = rows.costAbove(row);
      const left = limit - allAnywhere;
      let inName;
      if (name === NONE) inName = rows.leastCostInAnyName(row, length);
      else if (atLeast) inName = rows.leastCostInName(row, name, length, left);
      else inName = rows.costInName(row, name, length);
      const anywhere = Math.min(above, inName + SHARE_THE_NAME);
      if (anywhere >= left) return NO_MATCH;
      allAbove = Math.min(NO_MATCH, allAbove + above);
      allAnywhere += anywhere;
      takingTheName = Math.min(takingTheName, inName - anywhere);
    }
    return Math.min(allAbove, allAnywhere + takingTheName);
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

function refill<Item>(array: Item[], items: readonly Item[]): void {
  array.length = 0;
  for (const item of items) array.push(item);
}
