import { basename, dirname } from "node:path";
import { NONE } from "../../catalog/arrays.js";
import type { DirectoryId, EntryKind } from "../../catalog/catalog.js";
import { formatLabel, placeSeparators, placeSpans } from "../../paths/labels.js";
import { childUri, pathToUri } from "../../paths/uris.js";
import type { Match } from "../../search/search.js";
import type { Location, Root, Workspace } from "../workspace.js";
import type { Entry, Span } from "./entries.js";
import type { GitMarks } from "./git-marks.js";
import type { IgnoredMatch } from "./ignored-files.js";

/** What a label is made from. */
interface Spelling {
  readonly segments: readonly string[];
  readonly suffixLength: number;
  readonly spans?: readonly (readonly Span[])[];
}

/** Makes the entries of one answer. */
export class EntryMaker {
  constructor(
    private readonly workspace: Workspace,
    private readonly marks: GitMarks | undefined,
    private readonly separators = false,
  ) {}

  ofMatch({ kind, id, segments: names, spans }: Match): Entry {
    const { catalog, roots } = this.workspace;
    const table = catalog.table(kind);
    const segments = names.map((name) => catalog.names.text(name));
    const root = this.rootAt(catalog.rootOf(table.parents[id]));
    const path = (roots.length > 1 ? segments.slice(1) : segments).join("/");
    const spelling = { segments, suffixLength: table.suffixLength(id), spans };
    return this.marked(this.entry(root.uri, path, kind, spelling), id);
  }

  /** Its label tells it from its indexed namesakes too, though theirs take no notice of it. */
  ofIgnored({ file, spans, suffixLength: amongIgnored }: IgnoredMatch): Entry {
    const segments = this.segmentsOf(file);
    const suffixLength = Math.max(amongIgnored, this.longestIndexedTail(segments) + 1);
    const entry = this.entry(file.root.uri, file.path, "file", { segments, suffixLength, spans });
    return { ...entry, ignored: true };
  }

  /** What is not in the index is labelled by its name alone. */
  at(location: Location, kind: EntryKind): Entry {
    const { catalog } = this.workspace;
    const { root, path } = location;
    const id = path === "" ? undefined : catalog.lookUp(kind, root.directory, path);
    const suffixLength = id === undefined ? 1 : catalog.table(kind).suffixLength(id);
    const spelling = { segments: this.segmentsOf(location), suffixLength };
    const entry = this.entry(root.uri, path, kind, spelling);
    if (id !== undefined) return this.marked(entry, id);
    return kind === "file" && this.workspace.isIgnored(location)
      ? { ...entry, ignored: true }
      : entry;
  }

  outsideRoots(path: string, kind: EntryKind): Entry {
    const name = basename(path);
    return this.entry(pathToUri(dirname(path)), name, kind, { segments: [name], suffixLength: 1 });
  }

  private marked(entry: Entry, id: number): Entry {
    const git = entry.kind === "file" && this.marks?.stateOf(id);
    return git ? { ...entry, git } : entry;
  }

  private segmentsOf({ root, path }: Location): string[] {
    const rootName = this.workspace.catalog.nameOf("directory", root.directory);
    const segments = [rootName, ...path.split("/")].filter((segment) => segment !== "");
    return segments.length > 0 ? segments : [basename(root.path) || root.path];
  }

  /** The most trailing segments that the path shares with an indexed file. */
  private longestIndexedTail(segments: readonly string[]): number {
    const { names, files, directories } = this.workspace.catalog;
    const [name, ...parents] = segments.map((segment) => names.find(segment)).reverse();
    let longest = 0;
    for (
      let id = name === NONE ? NONE : files.byName.first(name);
      id !== NONE;
      id = files.byName.next(id)
    ) {
      let shared = 1;
      for (let above = files.parents[id]; above !== NONE; above = directories.parents[above]) {
        if (parents[shared - 1] === NONE || directories.nameIds[above] !== parents[shared - 1])
          break;
        shared++;
      }
      longest = Math.max(longest, shared);
    }
    return longest;
  }

  private rootAt(directory: DirectoryId): Root {
    const root = this.workspace.roots.find((candidate) => candidate.directory === directory);
    if (!root) throw new Error("The catalog holds a root that the workspace does not");
    return root;
  }

  private entry(root: string, path: string, kind: EntryKind, spelling: Spelling): Entry {
    const { settings } = this.workspace;
    const { segments, suffixLength, spans = [] } = spelling;
    const { label, detail } = formatLabel(segments, suffixLength, settings);
    const { labelMatches, detailMatches } = placeSpans(segments, spans, suffixLength, settings);
    const uri = childUri(root, path);
    const entry = { uri, path, root, kind, label, detail, labelMatches, detailMatches };
    if (!this.separators) return entry;
    return { ...entry, ...placeSeparators(segments, suffixLength, settings) };
  }
}
