import { Catalog, type DirectoryId, type FileId } from "../catalog/catalog.js";
import { SEPARATOR } from "../paths/algebra.js";
import {
  formatLabel,
  type Labelled,
  type LabelStyle,
  placeSeparators,
  placeSpans,
  type Separators,
  type Span,
} from "../paths/labels.js";
import { type Match, Search } from "./search.js";

export interface ListEntry extends Labelled, Partial<Separators> {
  /** Its place in the list. */
  readonly index: number;
  /** As it was given. */
  readonly path: string;
  readonly labelMatches: Span[];
  readonly detailMatches: Span[];
}

/** The cost of a path grows fast with its depth. */
const MOST_SEGMENTS = 256;

interface Found {
  readonly index: number;
  readonly spans: Match["spans"];
}

/** Paths that a client has, such as its recent files, searched and labelled as a project's are. */
export class PathList {
  private readonly catalog = new Catalog();
  private readonly search = new Search(this.catalog);
  private readonly root = this.catalog.addRoot("/");
  private readonly directories = new Map<string, DirectoryId>([["", this.root]]);
  /** For each path. Directories are files here too, so that all are labelled among one another. */
  private readonly files: FileId[];
  /** `a/b` and `/a/b/` are one file. */
  private readonly indexes = new Map<FileId, number[]>();
  private readonly hasOnlyDirectories: boolean;

  constructor(private readonly paths: readonly string[]) {
    this.files = paths.map((path) => this.add(path));
    this.files.forEach((file, index) => {
      const same = this.indexes.get(file);
      if (same) same.push(index);
      else this.indexes.set(file, [index]);
    });
    this.hasOnlyDirectories = paths.every((path) => SEPARATOR.test(path.slice(-1)));
  }

  /** The empty query keeps the list's own order, which may mean something. */
  filter(
    typed: string,
    limit: number,
    style: LabelStyle,
    separators = false,
  ): { entries: ListEntry[]; hasMore: boolean } {
    const found: Found[] =
      typed.trim() === ""
        ? this.files.slice(0, limit + 1).map((_, index) => ({ index, spans: [] }))
        : this.ranked(typed, limit + 1, style);
    return {
      entries: found.slice(0, limit).map((each) => this.entry(each, style, separators)),
      hasMore: found.length > limit,
    };
  }

  /** A path that is typed as it is listed leads, though it may read as syntax, as `./` does. */
  private ranked(typed: string, limit: number, style: LabelStyle): Found[] {
    const found = this.matches(typed, limit, style).flatMap(({ id, spans }) =>
      (this.indexes.get(id) ?? []).map((index) => ({ index, spans })),
    );
    const exact = this.paths.indexOf(typed);
    if (exact < 0 || found.at(0)?.index === exact) return found;
    return [{ index: exact, spans: [] }, ...found.filter(({ index }) => index !== exact)];
  }

  private matches(typed: string, limit: number, { separator }: LabelStyle): Match[] {
    // Elsewhere `src/` asks for what is in `src`; here it is how the list spells `src` itself.
    const text = this.hasOnlyDirectories ? typed.replace(/(?<=.)[/\\]$/, "") : typed;
    const query = this.search.parse(text, "full", separator);
    const { origin } = query;
    const above = typeof origin === "object" ? Array(origin.up).fill("..").join("/") : "";
    const start = this.catalog.lookUp("directory", this.root, above);
    if (start === undefined) return [];
    const origins = origin === "anywhere" ? [] : [start];
    return this.search.run({
      query,
      kinds: ["file"],
      separator,
      offset: 0,
      limit,
      origins,
    }).matches;
  }

  private entry({ index, spans }: Found, style: LabelStyle, separators: boolean): ListEntry {
    const { catalog } = this;
    const file = this.files[index];
    const segments = catalog.segmentsOf("file", file).map((name) => catalog.names.text(name));
    const suffixLength = catalog.files.suffixLength(file);
    return {
      index,
      path: this.paths[index],
      ...formatLabel(segments, suffixLength, style),
      ...placeSpans(segments, spans, suffixLength, style),
      ...(separators && placeSeparators(segments, suffixLength, style)),
    };
  }

  private add(path: string): FileId {
    const { catalog } = this;
    const segments = path.split(SEPARATOR).filter((segment) => segment !== "");
    if (segments.length > MOST_SEGMENTS) {
      segments.unshift(segments.splice(0, segments.length - MOST_SEGMENTS + 1).join("/"));
    }
    const name = segments.pop() ?? "/";
    const parent = this.directories.get(segments.join("/")) ?? this.addDirectories(segments);
    return catalog.child("file", parent, name) ?? catalog.addFile(parent, name);
  }

  private addDirectories(segments: readonly string[]): DirectoryId {
    const { catalog } = this;
    const directory = segments.reduce(
      (parent, name) =>
        catalog.child("directory", parent, name) ?? catalog.addDirectory(parent, name),
      this.root,
    );
    this.directories.set(segments.join("/"), directory);
    return directory;
  }
}
