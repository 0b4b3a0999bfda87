import { NONE } from "../catalog/arrays.js";
import type { Catalog, DirectoryId, EntryKind, FileId } from "../catalog/catalog.js";
import type { NameId } from "../catalog/names.js";
import type { Span } from "../paths/labels.js";
import { classOf } from "./costs.js";
import { ExactFinder } from "./matching/exact.js";
import { Highlighter } from "./matching/highlight.js";
import { Matcher } from "./matching/matcher.js";
import { parseQuery, type Query, type Syntax } from "./query/query.js";
import { classOfRank, isPoor, type Ranked, Ranking, type Reason } from "./ranking.js";
import { NamePrefilter } from "./matching/name-prefilter.js";
import { corrections, forgivingReadings, someNameContains } from "./matching/spelling.js";
import { NO_STANDINGS, type Standings } from "./context/standings.js";
import { DirectoryFacts } from "./directory-facts.js";

export interface SearchRequest {
  readonly query: Query;
  readonly kinds: readonly EntryKind[];
  readonly separator: string;
  readonly offset: number;
  readonly limit: number;
  /** Where the query's path begins; empty when it may begin anywhere. */
  readonly origins: readonly DirectoryId[];
  /** Entries must lie below one of these, unless there are none. */
  readonly under?: readonly DirectoryId[];
  readonly currentDirectory?: DirectoryId;
  readonly currentFile?: FileId;
  /** The one that was open before it. */
  readonly previousFile?: FileId;
  readonly standings?: Standings;
  /** Only the files that pass it are listed. `kinds` must then be files alone. */
  readonly only?: (file: FileId) => boolean;
}

export interface Match {
  readonly kind: EntryKind;
  readonly id: number;
  /** The lower leads. */
  readonly rank: number;
  readonly reason: Reason;
  /** As `Catalog.segmentsOf` gives them. */
  readonly segments: readonly NameId[];
  /** What matched in each segment. */
  readonly spans: readonly (readonly Span[])[];
}

/** Searches one catalog, and keeps its scratch space from one query to the next. */
export class Search {
  readonly facts: DirectoryFacts;
  private readonly ranking: Ranking;
  private readonly namePrefilter: NamePrefilter;
  private readonly matcher: Matcher;

  constructor(readonly catalog: Catalog) {
    this.facts = new DirectoryFacts(catalog);
    this.ranking = new Ranking(catalog, this.facts);
    this.namePrefilter = new NamePrefilter(catalog.names);
    this.matcher = new Matcher(catalog, this.facts, this.ranking, this.namePrefilter);
  }

  parse(text: string, syntax: Syntax, separator: string): Query {
    const { catalog } = this;
    return parseQuery(text, syntax, {
      separator,
      someNameContains: (part) => this.someNameContains(part),
      isTopLevelDirectory: (name) =>
        catalog.roots.some((root) => catalog.child("directory", root, name) !== undefined),
    });
  }

  someNameContains(text: string): boolean {
    return someNameContains(text, this.catalog.names, this.namePrefilter);
  }

  run(request: SearchRequest): { matches: Match[]; hasMore: boolean } {
    const { query, kinds, origins, offset, limit, under = [], separator } = request;
    const { catalog, ranking, matcher } = this;
    const scopes = [origins, under].filter((tops) => tops.length > 0);
    this.facts.update(request.currentDirectory ?? NONE, scopes);
    const hasLetters = query.main.terms.length > 0;
    const leader = hasLetters ? undefined : request.previousFile;
    ranking.reset(offset + limit + 1, request.standings ?? NO_STANDINGS, leader);
    matcher.only = request.only;

    for (const kind of kinds) this.offerExact(kind, request);
    for (const reading of [query.main, ...query.others]) matcher.match(reading, kinds, origins);
    for (const reading of isPoor(ranking.best) ? query.guesses : []) {
      matcher.match(reading, kinds, origins);
      if (classOfRank(ranking.best) < classOf(reading.ceiling)) break;
    }
    if (isPoor(ranking.best) && query.main.filters.length === 0) {
      const correctionsOf = (text: string): string[] =>
        corrections(text, catalog.names, this.namePrefilter);
      for (const reading of forgivingReadings(query.main, separator, correctionsOf)) {
        matcher.match(reading, kinds, origins);
      }
    }

    const ranked = ranking.bestFirst();
    if (!hasLetters) demoteCurrentFile(ranked, request.currentFile);
    return {
      matches: this.highlight(ranked.slice(offset, offset + limit), origins),
      hasMore: ranked.length > offset + limit,
    };
  }

  private offerExact(kind: EntryKind, request: SearchRequest): void {
    const { query, origins, under, separator, only } = request;
    const { catalog, ranking, facts } = this;
    const { parents } = catalog.table(kind);
    let isFound = false;
    const finder = new ExactFinder(catalog, kind, (id, matchClass, cost, segments) => {
      if (facts.inScope[parents[id]] === 0 || only?.(id) === false) return;
      isFound = true;
      const rank = ranking.rankOf(kind, id, matchClass, cost);
      if (rank <= ranking.threshold) ranking.offer({ kind, id, rank, reason: segments });
    });
    // What reads as an origin may be a name, such as a backslash or a space.
    if (origins.length > 0) finder.findTail(query.typed, separator);
    for (const text of query.exactTexts) {
      if (isFound) return;
      if (query.origin === "root" || /^[a-z]:\//i.test(text)) finder.findForeignPath(text);
      if (origins.length > 0) finder.findPath(text, origins);
      else finder.findTail(text, separator);
      if (origins.length === 0 && under !== undefined) finder.findPath(text, under);
    }
  }

  private highlight(page: readonly Ranked[], origins: readonly DirectoryId[]): Match[] {
    const { catalog, facts } = this;
    const highlighter = new Highlighter(catalog.names);
    const rootSegments = catalog.roots.length > 1 ? 1 : 0;
    const first = origins.length > 0 ? rootSegments + facts.depths[origins[0]] : 0;
    return page.map(({ kind, id, rank, reason }) => {
      const segments = catalog.segmentsOf(kind, id);
      const spans = highlighter.spans(reason, segments, first, kind === "directory");
      return { kind, id, rank, reason, segments, spans };
    });
  }
}

/** Whoever opens a picker wants another file, so the current one never leads. */
function demoteCurrentFile(ranked: Ranked[], currentFile: FileId | undefined): void {
  if (ranked.length > 1 && ranked[0].kind === "file" && ranked[0].id === currentFile) {
    [ranked[0], ranked[1]] = [ranked[1], ranked[0]];
  }
}
