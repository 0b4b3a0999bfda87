import { NONE, withRoom } from "../catalog/arrays.js";
import type { Catalog, DirectoryId, EntryKind, FileId } from "../catalog/catalog.js";
import { compareBytes } from "../catalog/names.js";
import { Class, classOf, costPast, GRADE, JUMP_INSIDE_WORD } from "./costs.js";
import type { Reading } from "./query/reading.js";
import { FARTHEST, type DirectoryFacts } from "./directory-facts.js";
import { HIGHEST_STANDING, NO_STANDINGS, type Standings } from "./context/standings.js";

/** What matched: a reading of the query, or this many trailing segments exactly. */
export type Reason = Reading | number;

export interface Ranked {
  readonly kind: EntryKind;
  readonly id: number;
  readonly rank: number;
  readonly reason: Reason;
}

// A rank packs all that orders entries, but for their bytes, into the 53 bits of one number.
const LONGEST = 511;
const DEEPEST = 63;
const FRACTIONS = GRADE;
const STANDINGS = HIGHEST_STANDING + 1;
const DISTANCES = FARTHEST + 1;
const CONTEXT_UNIT = (LONGEST + 1) * (DEEPEST + 1);
/** Added to the rank of a match that does not spell out the query. */
export const LOOSE = CONTEXT_UNIT * FRACTIONS * STANDINGS * DISTANCES;
const CLASS_UNIT = 2 * LOOSE;

export function classOfRank(rank: number): number {
  return Math.floor(rank / CLASS_UNIT);
}

export function isLoose(rank: number): boolean {
  return rank % CLASS_UNIT >= LOOSE;
}

/** Whether the match is so bad that the user may have meant something else. */
export function isPoor(rank: number): boolean {
  return classOfRank(rank) >= classOf(JUMP_INSIDE_WORD);
}

export function isGuess(reason: Reason): boolean {
  return typeof reason === "object" && reason.isGuess;
}

/** The part of a rank that can be compared with one from another catalog. */
export function precedenceOf(rank: number): number {
  const unit = classOfRank(rank) <= Class.wholeName ? LOOSE : LOOSE / STANDINGS;
  return rank - (rank % unit);
}

/** The best entries offered so far. A lower rank is better. */
export class Ranking {
  /** An entry must have this rank or a lower one to get in. */
  threshold = Infinity;
  /** No match that costs this much could get in. */
  costLimit = costPast(Class.worst);
  best = Infinity;

  /** A heap with the worst entry on top. */
  private heap: Ranked[] = [];
  private size = 0;
  /** For each entry in the heap, its index plus one. */
  private readonly places = { file: new Int32Array(0), directory: new Int32Array(0) };
  private standings = NO_STANDINGS;
  /** The standings again, by id. A file that has none of its own has 0. */
  private ofFiles = new Uint16Array(0);
  private ofDirectories = new Uint16Array(0);
  private leader: FileId = NONE;

  constructor(
    private readonly catalog: Catalog,
    private readonly facts: DirectoryFacts,
  ) {}

  /** Starts anew, to keep the best `size` entries. `leader` stands above all others. */
  reset(size: number, standings: Standings, leader: FileId = NONE): void {
    const { files, directories } = this.catalog;
    for (const { kind, id } of this.heap) this.places[kind][id] = 0;
    this.places.file = withRoom(this.places.file, files.ids.end);
    this.places.directory = withRoom(this.places.directory, directories.ids.end);
    this.ofFiles = withRoom(this.ofFiles, files.ids.end);
    this.ofDirectories = withRoom(this.ofDirectories, directories.ids.end);
    if (standings !== this.standings) {
      for (const file of this.standings.favoured) this.ofFiles[file] = 0;
      standings.favoured.forEach((file, at) => (this.ofFiles[file] = standings.ofFavoured[at]));
      this.ofDirectories.fill(0).set(standings.ofDirectories);
      this.standings = standings;
    }
    this.leader = leader;
    this.heap = [];
    this.size = size;
    this.setThreshold(Infinity);
    this.best = Infinity;
  }

  /** Meets each file that may rank above the others in its directory. */
  forEachFavoured(meet: (file: FileId) => void): void {
    if (this.leader !== NONE) meet(this.leader);
    this.standings.favoured.forEach(meet);
  }

  /** Whether `forEachFavoured` meets it. */
  isFavoured(kind: EntryKind, id: number): boolean {
    return kind === "file" && (id === this.leader || this.ofFiles[id] !== 0);
  }

  /** Whether an entry in this directory that is not favoured could still get in. */
  admitsDirectory(directory: DirectoryId, matchClass: number, cost: number): boolean {
    const standing = this.ofDirectories[directory];
    return this.rankIn(directory, 0, standing, matchClass, cost) <= this.threshold;
  }

  /** The rank if the match spells out the query. */
  rankOf(kind: EntryKind, id: number, matchClass: number, cost: number): number {
    const { parents, nameIds } = this.catalog.table(kind);
    const own = kind !== "file" ? 0 : id === this.leader ? HIGHEST_STANDING : this.ofFiles[id];
    const standing = own || this.ofDirectories[parents[id]];
    const nameLength = this.catalog.names.lengths[nameIds[id]];
    return this.rankIn(parents[id], nameLength, standing, matchClass, cost);
  }

  private rankIn(
    parent: DirectoryId,
    nameLength: number,
    standing: number,
    matchClass: number,
    cost: number,
  ): number {
    const { facts } = this;
    const distance = facts.distances[parent];
    const doubt = HIGHEST_STANDING - standing;
    // In the worst class all count as dearest, so that a rank never falls as a cost rises.
    const fraction = matchClass === Class.worst ? FRACTIONS - 1 : cost % FRACTIONS;
    // Of exact namesakes the nearest leads, then the one whose label it is. Elsewhere, the likeliest.
    const context =
      matchClass <= Class.wholeName
        ? (distance * FRACTIONS + fraction) * STANDINGS + doubt
        : (doubt * DISTANCES + distance) * FRACTIONS + fraction;
    return (
      matchClass * CLASS_UNIT +
      context * CONTEXT_UNIT +
      Math.min(facts.depths[parent], DEEPEST) * (LONGEST + 1) +
      Math.min(facts.pathLengths[parent] + nameLength, LONGEST)
    );
  }

  /** An entry that is offered twice keeps its better rank. */
  offer(entry: Ranked): void {
    const { heap } = this;
    const place = this.places[entry.kind][entry.id] - 1;
    if (place >= 0) {
      if (entry.rank < heap[place].rank) this.sink(entry, place);
    } else if (heap.length < this.size) {
      this.rise(entry, heap.length);
    } else if (this.compare(entry, heap[0]) < 0) {
      this.places[heap[0].kind][heap[0].id] = 0;
      this.sink(entry, 0);
    }
    if (heap.length === this.size) this.setThreshold(heap[0].rank);
    this.best = Math.min(this.best, entry.rank);
  }

  bestFirst(): Ranked[] {
    return this.heap.toSorted((a, b) => this.compare(a, b));
  }

  private setThreshold(rank: number): void {
    this.threshold = rank;
    this.costLimit = costPast(classOfRank(rank)) | 0;
  }

  private rise(entry: Ranked, from: number): void {
    let place = from;
    while (place > 0) {
      const above = (place - 1) >> 1;
      if (this.compare(this.heap[above], entry) > 0) break;
      this.put(this.heap[above], place);
      place = above;
    }
    this.put(entry, place);
  }

  private sink(entry: Ranked, from: number): void {
    const { heap } = this;
    let place = from;
    for (let below = 2 * place + 1; below < heap.length; below = 2 * place + 1) {
      if (below + 1 < heap.length && this.compare(heap[below + 1], heap[below]) > 0) below++;
      if (this.compare(entry, heap[below]) > 0) break;
      this.put(heap[below], place);
      place = below;
    }
    this.put(entry, place);
  }

  private put(entry: Ranked, place: number): void {
    this.heap[place] = entry;
    this.places[entry.kind][entry.id] = place + 1;
  }

  private compare(a: Ranked, b: Ranked): number {
    if (a.rank !== b.rank) return a.rank < b.rank ? -1 : 1;
    return this.comparePaths(a, b) || (a.kind === "file" ? -1 : 1);
  }

  /** Byte order. Paths of one depth differ first just below the directory that they share. */
  private comparePaths(a: Ranked, b: Ranked): number {
    const { catalog, facts } = this;
    const { names, directories } = catalog;
    let aParent = catalog.table(a.kind).parents[a.id];
    let bParent = catalog.table(b.kind).parents[b.id];
    if (facts.depths[aParent] !== facts.depths[bParent]) {
      return compareBytes(this.pathOf(a), this.pathOf(b));
    }
    if (aParent === bParent) {
      const aName = catalog.table(a.kind).nameIds[a.id];
      return names.compare(aName, catalog.table(b.kind).nameIds[b.id], "");
    }
    while (directories.parents[aParent] !== NONE) {
      if (directories.parents[aParent] === directories.parents[bParent]) break;
      aParent = directories.parents[aParent];
      bParent = directories.parents[bParent];
    }
    return names.compare(directories.nameIds[aParent], directories.nameIds[bParent], "/");
  }

  private pathOf({ kind, id }: Ranked): string {
    const { catalog } = this;
    return catalog
      .segmentsOf(kind, id)
      .map((name) => catalog.names.text(name))
      .join("/");
  }
}
