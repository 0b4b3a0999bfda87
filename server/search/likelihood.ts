import { NONE } from "../catalog/arrays.js";
import type { Catalog, DirectoryId, FileId } from "../catalog/catalog.js";
import { addChanges, addCompanions, type Commit, type Shares, visitShares } from "./signals.js";
import { standingOf, type Standings } from "./standings.js";
import {
  fading,
  HALF_WORTH,
  LATELY_MS,
  MOST_OPEN_WORK,
  type Signal,
  T,
  WEIGHTS,
} from "./weights.js";

/** What is known of the user's work. */
export interface Evidence {
  readonly currentDirectory?: DirectoryId;
  readonly currentFile?: FileId;
  /** The current file's test or source, header or body, and how many topics away each is. */
  readonly related: readonly { readonly file: FileId; readonly topics: number }[];
  /** The highest frecency first. The age is of the latest visit. An ignored file is NONE. */
  readonly visits: readonly { readonly file: FileId; readonly age: number }[];
  readonly uncommitted: readonly FileId[];
  readonly logs: readonly Log[];
}

export interface Log {
  readonly commits: readonly Commit[];
  /** The file for each number in `commits`, or NONE. */
  readonly files: Int32Array;
  readonly worth: number;
}

type FileSignal = Exclude<Signal, "near" | "beside" | "neighbours">;
type Place = readonly [directory: DirectoryId, share: number];

/** Adds up the signals of weights.ts for the files of a catalog, as it is now. */
export class Likelihood {
  readonly standings: Standings;
  /** The files that the evidence names. The index of each is its *slot*. */
  private readonly named: FileId[] = [];
  /** For each file, its slot plus one. */
  private readonly slots: Int32Array;
  private readonly shares: Record<FileSignal, Shares>;
  /** By slot: how much is going on in the file, wherever the user is. */
  private readonly activity: Shares;
  /** For each directory: its files, and what each of them has of the signals that go by place. */
  private readonly counts: Int32Array;
  private readonly neighbours: Float64Array;
  private readonly beside: Float64Array;
  /** For each directory, the share of `near` that a file gets for each unit of its activity. */
  private readonly pulls: Float64Array;

  /** `order` has each directory after its parent. */
  constructor(
    private readonly catalog: Catalog,
    private readonly order: Int32Array,
    evidence: Evidence,
  ) {
    const { files, directories } = catalog;
    this.slots = new Int32Array(files.ids.end);
    this.counts = new Int32Array(directories.ids.end);
    countByParent(files.parents.subarray(0, files.ids.end), this.counts);
    const work = openWork(evidence);
    this.shares = this.shareOut(evidence, work);

    const { changed, own, visited, together } = this.shares;
    this.activity = changed.map(
      (share, slot) =>
        WEIGHTS.changed * share +
        WEIGHTS.own * own[slot] +
        WEIGHTS.visited * visited[slot] +
        T.tact * WEIGHTS.together * together[slot],
    );
    this.neighbours = this.spread(
      this.byDirectory(
        this.activity.map((a, slot) => a + T.tnb * WEIGHTS.together * together[slot]),
      ),
    );
    const places = [...work, ...pastWork(evidence)].map(([file, share]): Place => [
      files.parents[file],
      share,
    ]);
    const besides = new Float64Array(this.counts.length);
    for (const [directory, share] of places) besides[directory] += share;
    this.beside = this.spread(besides);
    const { currentDirectory, currentFile } = evidence;
    if (currentDirectory !== undefined && currentFile === undefined)
      places.push([currentDirectory, 1]);
    this.pulls = this.pullsOf(places);
    this.standings = this.stand(evidence);
  }

  /** What each signal gives an entry in `parent`. */
  partsOf(parent: DirectoryId, file: FileId = NONE): Partial<Record<Signal, number>> {
    const slot = file === NONE ? NONE : this.slots[file] - 1;
    const activity = this.idleActivity(parent) + (slot === NONE ? 0 : this.activity[slot]);
    const parts: Partial<Record<Signal, number>> = {
      neighbours: WEIGHTS.neighbours * this.neighbours[parent],
      beside: WEIGHTS.beside * this.beside[parent],
      near: WEIGHTS.near * this.pulls[parent] * activity,
    };
    for (const [signal, shares] of slot === NONE ? [] : this.fileSignals()) {
      parts[signal] = WEIGHTS[signal] * shares[slot];
    }
    return parts;
  }

  private fileSignals(): [FileSignal, Shares][] {
    return Object.entries(this.shares) as [FileSignal, Shares][];
  }

  private slotOf(file: FileId): number {
    return file === NONE ? NONE : (this.slots[file] ||= this.named.push(file)) - 1;
  }

  private shareOut(evidence: Evidence, work: readonly Share[]): Record<FileSignal, Shares> {
    const { currentFile = NONE, visits, related, uncommitted } = evidence;
    const logs = evidence.logs.map((log) => ({
      ...log,
      slots: log.files.map((file) => this.slotOf(file)),
    }));
    for (const { file } of [...visits, ...related, { file: currentFile }]) this.slotOf(file);
    for (const file of uncommitted) this.slotOf(file);
    const none = (): Shares => new Float64Array(this.named.length);
    const shares = {
      lately: none(),
      together: none(),
      related: none(),
      uncommitted: none(),
      changed: none(),
      own: none(),
      visited: none(),
    };

    for (const file of uncommitted)
      shares.uncommitted[this.slotOf(file)] = 1 / (uncommitted.length + 1);
    visits.forEach(({ file, age }, place) => {
      if (file === NONE) return;
      const slot = this.slotOf(file);
      ({ lately: shares.lately[slot], visited: shares.visited[slot] } = visitShares(place, age));
    });
    const closeness = related.map(({ topics }) => (1 + topics) ** -T.rel);
    const total = closeness.reduce((sum, each) => sum + each, 0.1);
    related.forEach(
      ({ file }, index) => (shares.related[this.slotOf(file)] = closeness[index] / total),
    );
    for (const log of logs) {
      addChanges(shares.changed, log, false);
      addChanges(shares.own, log, true);
      for (const [file, share] of work)
        addCompanions(shares.together, log, this.slotOf(file), share);
    }
    // Whoever opens a picker wants another file.
    if (currentFile !== NONE) {
      for (const each of [
        shares.lately,
        shares.together,
        shares.uncommitted,
        shares.changed,
        shares.own,
      ])
        each[this.slotOf(currentFile)] = 0;
    }
    return shares;
  }

  private stand(_: Evidence): Standings {
    const { named, order } = this;
    const { parents } = this.catalog.files;
    const byPlace = new Float64Array(this.counts.length);
    const ofDirectories = new Uint16Array(this.counts.length);
    for (let index = 0; index < order.length; index++) {
      const directory = order[index];
      byPlace[directory] =
        WEIGHTS.neighbours * this.neighbours[directory] +
        WEIGHTS.beside * this.beside[directory] +
        WEIGHTS.near * this.pulls[directory] * this.idleActivity(directory);
      ofDirectories[directory] = standingOf(byPlace[directory]);
    }
    const sums = this.activity.map((activity, slot) => {
      const parent = parents[named[slot]];
      return byPlace[parent] + WEIGHTS.near * this.pulls[parent] * activity;
    });
    for (const [signal, shares] of this.fileSignals()) {
      const weight = WEIGHTS[signal];
      for (let slot = 0; slot < sums.length; slot++) sums[slot] += weight * shares[slot];
    }
    return { favoured: named, ofFavoured: sums.map(standingOf), ofDirectories };
  }

  /** The activity of a file that the evidence does not name. */
  private idleActivity(directory: DirectoryId): number {
    return T.idle / (this.catalog.fileCount + 1) + WEIGHTS.neighbours * this.neighbours[directory];
  }

  private byDirectory(shares: Shares): Float64Array {
    const { parents } = this.catalog.files;
    const sums = new Float64Array(this.counts.length);
    for (let slot = 0; slot < shares.length; slot++)
      sums[parents[this.named[slot]]] += shares[slot];
    return sums;
  }

  /** Each directory's share is divided among its files. */
  private spread(shares: Float64Array): Float64Array {
    return shares.map((share, directory) => share / (this.counts[directory] + T.few));
  }

  /**
   * Each directory on the way down to a place takes an equal part of its share, and divides it
   * among all the files below by their activity. So the more of the way they share, the more they get.
   */
  private pullsOf(places: readonly Place[]): Float64Array {
    const { order, counts } = this;
    const { parents } = this.catalog.directories;
    const pulls = new Float64Array(counts.length);
    if (places.length === 0) return pulls;
    const totals = this.byDirectory(this.activity);
    for (let index = order.length - 1; index >= 0; index--) {
      const directory = order[index];
      totals[directory] += (counts[directory] + 1) * this.idleActivity(directory);
      if (parents[directory] !== NONE) totals[parents[directory]] += totals[directory];
    }
    for (const [place, share] of places) {
      const way = [];
      for (let above = place; parents[above] !== NONE; above = parents[above]) way.push(above);
      for (const above of way) pulls[above] += share / way.length / totals[above];
    }
    for (let index = 0; index < order.length; index++) {
      const directory = order[index];
      if (parents[directory] !== NONE) pulls[directory] += pulls[parents[directory]];
    }
    return pulls;
  }
}

type Share = readonly [file: FileId, share: number];

/** The current file has the largest share, and then those opened last. */
function openWork({ currentFile, visits, uncommitted }: Evidence): Share[] {
  const lately = visits.filter(({ age }) => age < LATELY_MS).sort((a, b) => a.age - b.age);
  const files = [currentFile ?? NONE, ...lately.map(({ file }) => file)];
  return inOrder(
    [...files, ...(uncommitted.length <= MOST_OPEN_WORK ? uncommitted : [])],
    currentFile === undefined ? T.lw : 1,
  );
}

function pastWork({ visits }: Evidence): Share[] {
  const earlier = visits.filter(({ age }) => age >= LATELY_MS).sort((a, b) => a.age - b.age);
  return inOrder(
    earlier.map(({ file }) => file),
    T.past,
  );
}

function inOrder(files: readonly FileId[], whole: number): Share[] {
  const first = [...new Set(files)].filter((file) => file !== NONE).slice(0, MOST_OPEN_WORK);
  const worths = first.map((_, place) => fading(place, HALF_WORTH.work));
  const total = worths.reduce((sum, worth) => sum + worth, 0);
  return first.map((file, place) => [file, (whole * worths[place]) / total]);
}

function countByParent(parents: Int32Array, counts: Int32Array): void {
  for (let id = 0; id < parents.length; id++) if (parents[id] !== NONE) counts[parents[id]]++;
}
