import { basename, dirname, join, posix } from "node:path";
import type { DirectoryId, EntryKind } from "../../catalog/catalog.js";
import { kindOnDisk } from "../../disk/existing.js";
import { formatLabel, placeSeparators, placeSpans } from "../../paths/labels.js";
import { pathBelow } from "../../paths/native.js";
import { childUri, pathToUri } from "../../paths/uris.js";
import { splitPosition } from "../../search/position.js";
import type { Query, Syntax } from "../../search/query.js";
import { type Match, Search } from "../../search/search.js";
import type { Entry, FindRequest, FindResult, Span } from "./entries.js";
import type { History } from "./history.js";
import { absolutePathIn, tidied } from "./pasted.js";
import type { Location, Root, Workspace } from "../workspace.js";

const DEFAULT_LIMIT = 50;

/** Answers queries over a workspace: it turns URIs into the catalog's ids, and matches into entries. */
export class Finder {
  private readonly search: Search;

  constructor(
    private readonly workspace: Workspace,
    private readonly history: Pick<History, "rankedFiles">,
  ) {
    this.search = new Search(workspace.catalog);
  }

  find(request: FindRequest): FindResult {
    return this.answer(request, "full");
  }

  /** As `find`, without operators, globs and positions. */
  findPlain(request: FindRequest & { nameContains?: boolean }): FindResult {
    return this.answer(request, request.nameContains ? "nameContains" : "plain");
  }

  /** What is not in the index is labelled by its name alone. */
  entryAt({ root, path }: Location, kind: EntryKind, separators = false): Entry {
    const { catalog } = this.workspace;
    const id = path === "" ? undefined : catalog.lookUp(kind, root.directory, path);
    const rootName = catalog.nameOf("directory", root.directory);
    const segments = [rootName, ...path.split("/")].filter((segment) => segment !== "");
    if (segments.length === 0) segments.push(basename(root.path) || root.path);
    const suffixLength = id === undefined ? 1 : catalog.table(kind).suffixLength(id);
    return this.entry(root.uri, path, kind, segments, suffixLength, [], separators);
  }

  private answer(request: FindRequest, syntax: Syntax): FindResult {
    const { catalog, settings, indexing } = this.workspace;
    const { limit = DEFAULT_LIMIT, offset = 0, kind = "file" } = request;
    const typed = tidied(this.workspace, request.query ?? "");
    const kinds: EntryKind[] = kind === "any" ? ["file", "directory"] : [kind];
    const from = this.locate(request.from);
    const under = this.locate(request.under);

    const pasted =
      syntax === "nameContains" ? undefined : absolutePathIn(this.workspace, typed, request.from);
    const inside = this.locate(pasted);
    const text = inside ? `/${inside.path}${/[/\\]$/.test(typed) ? "/" : ""}` : (pasted ?? typed);
    const query = this.search.parse(text, syntax, settings.separator);
    const bases = inside ? [{ root: inside.root, path: "" }] : this.basesOf(query, from, under);
    const position = query.position && { position: query.position };

    const outside = inside || pasted === undefined ? [] : [pasted, splitPosition(pasted).path];
    const ignored =
      syntax === "nameContains"
        ? undefined
        : this.notIndexed(query, bases, outside, request, kinds);
    const entries = ignored && offset === 0 && limit > 0 ? [ignored] : [];

    const origins = query.origin === "anywhere" ? [] : this.directoriesAt(bases);
    const scope = under ? this.directoriesAt([under, ...this.rootsBelow(under)]) : [];
    const isNowhere =
      (query.origin !== "anywhere" && origins.length === 0) ||
      (request.under !== undefined && scope.length === 0);
    if (isNowhere) return { entries, hasMore: false, indexing, ...position };

    const { matches, hasMore } = this.search.run({
      query,
      kinds,
      separator: settings.separator,
      offset: ignored ? Math.max(0, offset - 1) : offset,
      limit: limit - entries.length,
      origins,
      under: scope,
      currentDirectory: from && this.nearestDirectory(from),
      currentFile: from && catalog.lookUp("file", from.root.directory, from.path),
      history: this.history.rankedFiles(),
    });
    for (const match of matches) entries.push(this.entryOf(match, request.separators));
    return { entries, hasMore, indexing, ...position };
  }

  private get tops(): Location[] {
    return this.workspace.roots.map((root) => ({ root, path: "" }));
  }

  private locate(uriOrPath: string | undefined): Location | undefined {
    return uriOrPath === undefined ? undefined : this.workspace.locate(uriOrPath);
  }

  /** The directories from which the query may be a whole path. */
  private basesOf({ origin }: Query, from?: Location, under?: Location): Location[] {
    const { tops } = this;
    if (origin === "root") return tops;
    if (origin === "anywhere") return under ? [under, ...tops] : tops;
    const here = from ? { root: from.root, path: parentOf(from.path) } : under;
    if (!here) return origin.up === 0 ? tops : [];
    const base = this.locate(join(here.root.path, here.path, "../".repeat(origin.up)));
    return base ? [base] : [];
  }

  /** A root inside another holds its own files. */
  private rootsBelow(directory: Location): Location[] {
    return this.tops.filter((top) => isBelow(top, directory));
  }

  private directoriesAt(locations: readonly Location[]): DirectoryId[] {
    const { catalog } = this.workspace;
    return locations.flatMap(
      ({ root, path }) => catalog.lookUp("directory", root.directory, path) ?? [],
    );
  }

  private nearestDirectory({ root, path }: Location): DirectoryId {
    let directory = root.directory;
    for (const name of path.split("/").slice(0, -1)) {
      const child = this.workspace.catalog.child("directory", directory, name);
      if (child === undefined) break;
      directory = child;
    }
    return directory;
  }

  /** The file whose exact path the query is, when it is ignored or lies outside the roots. */
  private notIndexed(
    { exactTexts }: Query,
    bases: readonly Location[],
    outside: readonly string[],
    { under, separators }: FindRequest,
    kinds: readonly EntryKind[],
  ): Entry | undefined {
    const texts = exactTexts.filter((text) => text !== "");
    const paths = bases.flatMap(({ root, path }) =>
      texts.map((text) => join(root.path, path, text)),
    );
    for (const path of new Set([...paths, ...outside])) {
      const kind = kindOnDisk(path);
      if (kind === undefined || !kinds.includes(kind)) continue;
      const location = this.locate(path);
      if (under !== undefined && !isBelow(location, this.locate(under))) continue;
      if (location && this.isIndexed(location, kind)) return undefined;
      const name = basename(path);
      const entry = location
        ? this.entryAt(location, kind, separators)
        : this.entry(pathToUri(dirname(path)), name, kind, [name], 1, [], separators);
      return { ...entry, labelMatches: [[0, entry.label.length]] };
    }
    return undefined;
  }

  private isIndexed({ root, path }: Location, kind: EntryKind): boolean {
    return this.workspace.catalog.lookUp(kind, root.directory, path) !== undefined;
  }

  private entryOf({ kind, id, segments, spans }: Match, separators?: boolean): Entry {
    const { catalog, roots } = this.workspace;
    const table = catalog.table(kind);
    const texts = segments.map((name) => catalog.names.text(name));
    const root = this.rootAt(catalog.rootOf(table.parents[id]));
    const path = (roots.length > 1 ? texts.slice(1) : texts).join("/");
    return this.entry(root.uri, path, kind, texts, table.suffixLength(id), spans, separators);
  }

  private rootAt(directory: DirectoryId): Root {
    const root = this.workspace.roots.find((candidate) => candidate.directory === directory);
    if (!root) throw new Error("The catalog holds a root that the workspace does not");
    return root;
  }

  private entry(
    root: string,
    path: string,
    kind: EntryKind,
    segments: readonly string[],
    suffixLength: number,
    spans: readonly (readonly Span[])[],
    separators?: boolean,
  ): Entry {
    const { settings } = this.workspace;
    const { label, detail } = formatLabel(segments, suffixLength, settings);
    const { labelMatches, detailMatches } = placeSpans(segments, spans, suffixLength, settings);
    const uri = childUri(root, path);
    const entry = { uri, path, root, kind, label, detail, labelMatches, detailMatches };
    return separators ? { ...entry, ...placeSeparators(segments, suffixLength, settings) } : entry;
  }
}

function parentOf(path: string): string {
  return path.includes("/") ? posix.dirname(path) : "";
}

function isBelow(location: Location | undefined, directory: Location | undefined): boolean {
  if (!location || !directory) return false;
  const [inner, outer] = [location, directory].map(({ root, path }) => join(root.realPath, path));
  return Boolean(pathBelow(outer, inner));
}
