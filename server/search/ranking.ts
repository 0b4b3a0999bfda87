import { NONE, withRoom } from "../catalog/arrays.js";
import type { Catalog, DirectoryId, EntryKind, FileId } from "../catalog/catalog.js";
import { compareBytes } from "../catalog/names.js";
import { Class } from "./costs.js";
import type { Reading } from "./reading.js";
import { FARTHEST, type DirectoryFacts } from "./directory-facts.js";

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
const DEAREST = 2 ** 17 - 1;
const UNVISITED = 1023;
const COST_UNIT = (LONGEST + 1) * (DEEPEST + 1);
const CONTEXT_UNIT = COST_UNIT * (DEAREST + 1);
const CLASS_UNIT = CONTEXT_UNIT * (UNVISITED + 1) * (FARTHEST + 1);

/** The best entries offered so far. A lower rank is better. */
export class Ranking {
  /** An entry must have this rank or a lower one to get in. */
  threshold = Infinity;
  bestClass: number = Class.worst;

  /** A heap with the worst entry on top. */
  private heap: Ranked[] = [];
  private size = 0;
  /** For each entry in the heap, its index plus one. */
  private readonly places = { file: new Int32Array(0), directory: new Int32Array(0) };
  /** For each file, how far its place in the history is from UNVISITED. */
  private recency = new Uint16Array(0);
  private history: readonly FileId[] = [];

  constructor(
    private readonly catalog: Catalog,
    private readonly facts: DirectoryFacts,
  ) {}

  /** Starts anew, to keep the best `size` entries. */
  reset(size: number, history: readonly FileId[]): void {
    const { files, directories } = this.catalog;
    for (const { kind, id } of this.heap) this.places[kind][id] = 0;
    this.places.file = withRoom(this.places.file, files.ids.end);
    this.places.directory = withRoom(this.places.directory, directories.ids.end);
    this.recency = withRoom(this.recency, files.ids.end);
    if (history !== this.history) {
      for (const file of this.history) this.recency[file] = 0;
      history
        .slice(0, UNVISITED)
        .forEach((file, place) => (this.recency[file] = UNVISITED - place));
      this.history = history;
    }
    this.heap = [];
    this.size = size;
    this.threshold = Infinity;
    this.bestClass = Class.worst;
  }

  /** Whether any entry of this class could still get in. */
  admitsClass(matchClass: number): boolean {
    return matchClass * CLASS_UNIT <= this.threshold;
  }

  /** The files that rank above others in their directory for having been visited. */
  get visited(): readonly FileId[] {
    return this.history;
  }

  /** Whether an entry in this directory that was never visited could still get in. */
  admitsDirectory(directory: DirectoryId, matchClass: number, cost: number): boolean {
    return this.rankIn(directory, 0, UNVISITED, matchClass, cost) <= this.threshold;
  }

  rankOf(kind: EntryKind, id: number, matchClass: number, cost: number): number {
    const { parents, nameIds } = this.catalog.table(kind);
    const place = kind === "file" ? UNVISITED - this.recency[id] : UNVISITED;
    return this.rankIn(
      parents[id],
      this.catalog.names.lengths[nameIds[id]],
      place,
      matchClass,
      cost,
    );
  }

  private rankIn(
    parent: DirectoryId,
    nameLength: number,
    place: number,
    matchClass: number,
    cost: number,
  ): number {
    const { facts } = this;
    const distance = facts.distances[parent];
    // Among exact namesakes the nearest leads; elsewhere, history does.
    const context =
      matchClass <= Class.wholeName
        ? distance * (UNVISITED + 1) + place
        : place * (FARTHEST + 1) + distance;
    const length = facts.pathLengths[parent] + nameLength;
    return (
      matchClass * CLASS_UNIT +
      context * CONTEXT_UNIT +
      Math.min(cost, DEAREST) * COST_UNIT +
      Math.min(facts.depths[parent], DEEPEST) * (LONGEST + 1) +
      Math.min(length, LONGEST)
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
    if (heap.length === this.size) this.threshold = heap[0].rank;
    this.bestClass = Math.min(this.bestClass, Math.floor(entry.rank / CLASS_UNIT));
  }

  bestFirst(): Ranked[] {
    return this.heap.toSorted((a, b) => this.compare(a, b));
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
