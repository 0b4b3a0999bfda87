import { join } from "node:path";
import type { EntryKind, FileId } from "../../catalog/catalog.js";
import { kindOnDisk } from "../../disk/existing.js";
import { splitGitWords } from "../../search/query/git-words.js";
import { splitPosition } from "../../search/query/position.js";
import type { Query, Syntax } from "../../search/query/query.js";
import { type Match, Search, type SearchRequest } from "../../search/search.js";
import { standingsInOrder } from "../../search/context/standings.js";
import type { Location, Workspace } from "../workspace.js";
import { Context } from "./context.js";
import type { Entry, FindRequest, FindResult } from "./entries.js";
import { EntryMaker } from "./entry-maker.js";
import { GitMarks } from "./git-marks.js";
import type { GitNews } from "./git-news.js";
import { type History, rankedFiles } from "./history.js";
import { IgnoredFiles, type IgnoredMatch, merged } from "./ignored-files.js";
import { Moments } from "./moments.js";
import { absolutePathIn, tidied } from "./pasted.js";
import { basesOf, idsOf, isBelow, type Places, scopeOf } from "./places.js";

const DEFAULT_LIMIT = 50;

/** A request, understood. */
interface Question {
  readonly query: Query;
  readonly kinds: readonly EntryKind[];
  readonly places: Places;
  /** What the query is the exact path of, if that is not indexed. It leads. */
  readonly named?: Entry;
}

type Page = Pick<SearchRequest, "offset" | "limit">;

/** Answers queries over a workspace: it turns URIs into the catalog's ids, and matches into entries. */
export class Finder {
  private readonly search: Search;
  private readonly moments: Moments;
  private readonly ignoredFiles: IgnoredFiles;
  private context: Context | undefined;
  private knownMarks: GitMarks | undefined;
  private readonly isInName = (text: string): boolean => this.search.someNameContains(text);

  constructor(
    private readonly workspace: Workspace,
    private readonly history: Pick<History, "visited">,
    private readonly git?: GitNews,
  ) {
    this.search = new Search(workspace.catalog);
    this.moments = new Moments(history, git);
    this.ignoredFiles = new IgnoredFiles(workspace);
  }

  find(request: FindRequest): FindResult {
    const { marks } = this;
    const { rest, accepts } = splitGitWords(request.query ?? "", this.isInName);
    const maker = new EntryMaker(this.workspace, marks, request.separators);
    const question = this.understand(rest, "full", request, maker);
    const context = this.contextOf(request, question.places.from);
    const entryOf = (match: Match | IgnoredMatch): Entry => {
      const entry = "file" in match ? maker.ofIgnored(match) : maker.ofMatch(match);
      return request.explain ? { ...entry, why: context.explain(match) } : entry;
    };
    if (!accepts) {
      // A glob lists what is in the project.
      const takesIgnored = question.kinds.includes("file") && !rest.includes("*");
      return this.answer(question, request, entryOf, (page) =>
        takesIgnored
          ? this.withIgnored(question, page, context)
          : this.run(question, page, context),
      );
    }
    const kinds = question.kinds.filter((kind) => kind === "file");
    const only = (file: FileId): boolean => accepts(marks?.stateOf(file));
    const ofFiles = { ...question, kinds, named: undefined };
    return this.answer(ofFiles, request, entryOf, (page) => this.run(ofFiles, page, context, only));
  }

  /** For completion: no operators, globs or positions, and only history and nearness count. */
  findPlain(request: FindRequest & { nameContains?: boolean }): FindResult {
    const maker = new EntryMaker(this.workspace, undefined, request.separators);
    const syntax = request.nameContains ? "nameContains" : "plain";
    const question = this.understand(request.query ?? "", syntax, request, maker);
    const standings = standingsInOrder(rankedFiles(this.history.visited(), this.workspace.catalog));
    const entryOf = (match: Match): Entry => maker.ofMatch(match);
    return this.answer(question, request, entryOf, (page) =>
      this.run(question, page, { standings }),
    );
  }

  entryAt(location: Location, kind: EntryKind, separators = false): Entry {
    return new EntryMaker(this.workspace, this.marks, separators).at(location, kind);
  }

  /** Unlike the order, the marks are always the latest. */
  private get marks(): GitMarks | undefined {
    const { knownMarks, git } = this;
    const { catalog } = this.workspace;
    const news = git?.all;
    const isCurrent = knownMarks?.news === news && knownMarks?.treeVersion === catalog.treeVersion;
    return isCurrent ? knownMarks : (this.knownMarks = news && new GitMarks(catalog, news));
  }

  private contextOf(request: FindRequest, from: Location | undefined): Context {
    const moment = this.moments.of(request, !this.workspace.indexing);
    if (!this.context?.holds(moment, from)) {
      this.context = new Context(this.workspace, this.search.facts, moment, from);
    }
    return this.context;
  }

  private understand(
    text: string,
    syntax: Syntax,
    request: FindRequest,
    maker: EntryMaker,
  ): Question {
    const { workspace } = this;
    const { kind = "file" } = request;
    const kinds: EntryKind[] = kind === "any" ? ["file", "directory"] : [kind];
    const from = this.locate(request.from);
    const under = this.locate(request.under);

    const typed = tidied(text, this.isInName);
    const isPath = syntax !== "nameContains";
    const pasted = isPath ? absolutePathIn(workspace, typed, request.from) : undefined;
    const inside = this.locate(pasted);
    const path = inside ? `/${inside.path}${/[/\\]$/.test(typed) ? "/" : ""}` : (pasted ?? typed);
    const query = this.search.parse(path, syntax, workspace.settings.separator);
    const bases = inside
      ? [{ root: inside.root, path: "" }]
      : basesOf(workspace, query.origin, from, under);
    const places = {
      from,
      origins: query.origin === "anywhere" ? undefined : bases,
      under: request.under === undefined ? undefined : scopeOf(workspace, under),
    };

    const outside = inside || pasted === undefined ? [] : [pasted, splitPosition(pasted).path];
    const texts = isPath ? query.exactTexts.filter((each) => each !== "") : [];
    const below = bases.flatMap(({ root, path }) =>
      texts.map((each) => join(root.path, path, each)),
    );
    const named = this.notIndexed(new Set([...below, ...outside]), kinds, places, maker);
    return { query, kinds, places, named };
  }

  /** The first of the paths that exists, if it is ignored or lies outside the roots. */
  private notIndexed(
    paths: Iterable<string>,
    kinds: readonly EntryKind[],
    { under }: Places,
    maker: EntryMaker,
  ): Entry | undefined {
    for (const path of paths) {
      const kind = kindOnDisk(path);
      if (kind === undefined || !kinds.includes(kind)) continue;
      const location = this.locate(path);
      if (under && !isBelow(location, under.at(0))) continue;
      if (location && this.isIndexed(location, kind)) return undefined;
      const entry = location ? maker.at(location, kind) : maker.outsideRoots(path, kind);
      return { ...entry, labelMatches: [[0, entry.label.length]] };
    }
    return undefined;
  }

  private answer<Found>(
    { query, named }: Question,
    { limit = DEFAULT_LIMIT, offset = 0, explain }: FindRequest,
    entryOf: (match: Found) => Entry,
    search: (page: Page) => { matches: Found[]; hasMore: boolean },
  ): FindResult {
    const leads = named && offset === 0 && limit > 0;
    const entries = leads ? [explain ? { ...named, why: ["its exact path"] } : named] : [];
    const { matches, hasMore } = search({
      offset: named ? Math.max(0, offset - 1) : offset,
      limit: limit - entries.length,
    });
    for (const match of matches) entries.push(entryOf(match));
    const { indexing } = this.workspace;
    return { entries, hasMore, indexing, ...(query.position && { position: query.position }) };
  }

  private run(
    { query, kinds, places }: Question,
    page: Page,
    { standings, previousFile }: Pick<SearchRequest, "standings" | "previousFile">,
    only?: SearchRequest["only"],
  ): { matches: Match[]; hasMore: boolean } {
    const { catalog, settings } = this.workspace;
    const ids = idsOf(places, catalog, (root) => root.directory);
    if (!ids) return { matches: [], hasMore: false };
    const { separator } = settings;
    return this.search.run({
      query,
      kinds,
      separator,
      ...page,
      ...ids,
      standings,
      previousFile,
      only,
    });
  }

  private withIgnored(
    question: Question,
    page: Page,
    context: Context,
  ): { matches: (Match | IgnoredMatch)[]; hasMore: boolean } {
    const { query, places, named } = question;
    const end = page.offset + page.limit;
    const asked = { query, separator: this.workspace.settings.separator, limit: end + 2 };
    const ignored = this.ignoredFiles
      .find(context.ignored, asked, places)
      .filter(({ file }) => file.path !== named?.path || file.root.uri !== named.root);
    if (ignored.length === 0) return this.run(question, page, context);
    const { matches, hasMore } = this.run(question, { offset: 0, limit: end }, context);
    const all = merged(matches, ignored);
    return { matches: all.slice(page.offset, end), hasMore: hasMore || all.length > end };
  }

  private locate(uriOrPath: string | undefined): Location | undefined {
    return uriOrPath === undefined ? undefined : this.workspace.locate(uriOrPath);
  }

  private isIndexed({ root, path }: Location, kind: EntryKind): boolean {
    return this.workspace.catalog.lookUp(kind, root.directory, path) !== undefined;
  }
}
