import { NONE } from "../../catalog/arrays.js";
import type { Catalog, DirectoryId, EntryKind, FileId } from "../../catalog/catalog.js";
import { VERSION_CONTROL_NAMES } from "../../disk/project-root.js";
import { statOrNothing } from "../../disk/stamps.js";
import type { DirectoryFacts } from "../../search/directory-facts.js";
import { explainMatch, explainParts } from "../../search/reasons.js";
import { Likelihood } from "../../search/context/likelihood.js";
import type { Match } from "../../search/search.js";
import { type Log, visitShares } from "../../search/context/signals.js";
import { standingOf, type Standings } from "../../search/context/standings.js";
import { WEIGHTS } from "../../search/context/weights.js";
import type { Location, Workspace } from "../workspace.js";
import { GitMarks } from "./git-marks.js";
import type { TreeNews } from "./git-news.js";
import { fileOf, locationOf, MOST_RANKED, type Visited } from "./history.js";
import type { IgnoredFile, IgnoredMatch } from "./ignored-files.js";
import type { Moment } from "./moments.js";
import { isSamePlace, nearestDirectory, realPathOf } from "./places.js";
import { relativesOf } from "./relatives.js";

const MOST_IGNORED = 100;
/** Of the commits of a repository inside the project, such as a submodule. */
const INNER_WORTH = 0.1;

/** What a moment says of the catalog's files, to one who is in the file `from`. */
export class Context {
  readonly standings: Standings;
  /** The file that was open before `from`, if it is indexed. */
  readonly previousFile: FileId | undefined;
  /** The visited files that are ignored. */
  readonly ignored: IgnoredFile[] = [];
  private readonly likelihood: Likelihood;
  private readonly version: number;

  constructor(
    private readonly workspace: Workspace,
    facts: DirectoryFacts,
    private readonly moment: Moment,
    private readonly from: Location | undefined,
  ) {
    const { catalog, roots } = workspace;
    this.version = catalog.version;
    const visits = this.visits();
    const previous = previousAmong(visits, from);
    this.previousFile = previous?.file === NONE ? undefined : previous?.file;
    visits.forEach((visit, place) => {
      if (visit.file !== NONE) return;
      const { lately, visited } = visitShares(place, visit.age);
      const parts = { lately: WEIGHTS.lately * lately, visited: WEIGHTS.visited * visited };
      const standing = standingOf(parts.lately + parts.visited);
      this.ignored.push({
        ...locationOf(visit.visited),
        parts,
        standing,
        isPrevious: visit === previous,
      });
    });
    const isRoot = (id: DirectoryId): boolean => roots.some(({ directory }) => directory === id);
    this.likelihood = new Likelihood(catalog, facts.currentOrder(), {
      currentDirectory: from && nearestDirectory(catalog, from.root.directory, from.path),
      currentFile: from && catalog.lookUp("file", from.root.directory, from.path),
      related: isFile(from) ? relativesOf(workspace, from).filter(({ isLoose }) => !isLoose) : [],
      visits,
      uncommitted: new GitMarks(catalog, moment.news).uncommitted(),
      logs: moment.news.map((tree) =>
        logOf(tree, catalog, isRoot(tree.directory) ? 1 : INNER_WORTH),
      ),
    });
    this.standings = this.likelihood.standings;
  }

  holds(moment: Moment, from: Location | undefined): boolean {
    const isSame = moment === this.moment && isSamePlace(from, this.from);
    return isSame && this.version === this.workspace.catalog.version;
  }

  explain(match: Match | IgnoredMatch): string[] {
    const { kind, id } = match;
    const isPrevious =
      "file" in match ? match.file.isPrevious : kind === "file" && id === this.previousFile;
    const parts =
      "file" in match
        ? (match.file.parts ?? {})
        : this.likelihood.partsOf(
            this.workspace.catalog.table(kind).parents[id],
            kind === "file" ? id : NONE,
          );
    return [explainMatch(match, isPrevious), ...explainParts(parts)];
  }

  /** Of the files that are indexed, and of some that are ignored, for which `file` is NONE. */
  private visits(): Visit[] {
    const visits: Visit[] = [];
    let ignored = 0;
    for (const visited of this.moment.visited) {
      const file = fileOf(visited, this.workspace.catalog) ?? NONE;
      if (file === NONE && !(ignored < MOST_IGNORED && this.isIgnored(locationOf(visited))))
        continue;
      if (file === NONE) ignored++;
      if (visits.push({ visited, file, age: this.moment.time - visited.time }) === MOST_RANKED)
        break;
    }
    return visits;
  }

  /** A root inside an ignored directory has the files there for its own. */
  private isIgnored(location: Location): boolean {
    const { workspace } = this;
    if (!workspace.isIgnored(location)) return false;
    if (location.path.split("/").some((name) => VERSION_CONTROL_NAMES.includes(name))) return false;
    const path = realPathOf(location);
    return statOrNothing(path)?.isFile() === true && workspace.locate(path)?.root === location.root;
  }
}

interface Visit {
  readonly visited: Visited;
  readonly file: FileId;
  readonly age: number;
}

/** The command line gives a blank name, to stand in a directory with no file open. */
function isFile(from: Location | undefined): from is Location {
  return from !== undefined && !/(^|\/) ?$/.test(from.path);
}

function previousAmong(visits: readonly Visit[], from: Location | undefined): Visit | undefined {
  let previous: Visit | undefined;
  for (const visit of isFile(from) ? visits : []) {
    if (previous && visit.age >= previous.age) continue;
    if (!isSamePlace(locationOf(visit.visited), from)) previous = visit;
  }
  return previous;
}

/** Most pickers open on the same files and commits as the one before. */
const lookedUp = new WeakMap<
  readonly string[],
  { version: number; directory: DirectoryId; ids: Int32Array }
>();

function logOf(tree: TreeNews, catalog: Catalog, worth: number): Log {
  const { directory, log } = tree;
  let known = lookedUp.get(log.paths);
  if (known?.version !== catalog.version || known.directory !== directory) {
    known = { version: catalog.version, directory, ids: idsOf(tree, catalog) };
    lookedUp.set(log.paths, known);
  }
  return { commits: log.commits, ids: known.ids, worth };
}

function idsOf({ directory, prefix, log: { paths } }: TreeNews, catalog: Catalog): Int32Array {
  const parents = new Map<string, DirectoryId>([[prefix, directory]]);
  /** `path` ends in a slash. */
  const directoryAt = (path: string): DirectoryId => {
    let id = parents.get(path);
    if (id === undefined) parents.set(path, (id = childAt("directory", path.slice(0, -1))));
    return id;
  };
  const childAt = (kind: EntryKind, path: string): number => {
    const cut = path.lastIndexOf("/") + 1;
    const parent = directoryAt(path.slice(0, cut));
    return parent === NONE ? NONE : (catalog.child(kind, parent, path.slice(cut)) ?? NONE);
  };
  return Int32Array.from(paths, (path) => (path.startsWith(prefix) ? childAt("file", path) : NONE));
}
