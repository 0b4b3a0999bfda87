import { NONE } from "../../catalog/arrays.js";
import type { Catalog, DirectoryId, FileId } from "../../catalog/catalog.js";
import { Nearness, type Place } from "./nearness.js";
import { addChanges, addCompanions, type Log, visitShares } from "./signals.js";
import { standingOf, type Standings } from "./standings.js";
import {
  DOUBT,
  fading,
  HALF_WORTH,
  IDLE,
  LATELY_MS,
  MOST_OPEN_WORK,
  type Signal,
  TOGETHER_IN_ACTIVITY,
  WEIGHTS,
  WORK_WITHOUT_CURRENT_FILE,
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

/** What each signal adds to a likelihood. */
export type Parts = Partial<Record<Signal, number>>;

const FILE_SIGNALS = [
  "together",
  "lately",
  "related",
  "uncommitted",
  "changed",
  "own",
  "visited",
] as const;
type FileShares = Record<(typeof FILE_SIGNALS)[number], Float64Array>;
type Work = readonly (readonly [file: FileId, share: number])[];

/**
 * Adds up the signals of weights.ts for the files of a catalog, as it is now. Only the files that
 * the evidence names are looked at: each has a *slot*, and the others go by their directory.
 */
export class Likelihood {
  readonly standings: Standings;
  private readonly named: FileId[] = [];
  /** For each file, its slot plus one. */
  private readonly slots: Int32Array;
  private readonly nearness: Nearness;
  // By slot. A file's *activity* is what git says of it, and decides its part of `near`.
  private readonly shares: FileShares;
  private readonly activity: Float64Array;
  // By directory.
  private readonly activityIn: Float64Array;
  private readonly workIn: Float64Array;
  private readonly pulls: Float64Array;

  /** `order` has each directory after its parent. */
  constructor(
    private readonly catalog: Catalog,
    order: Int32Array,
    evidence: Evidence,
  ) {
    const { parents, ids } = catalog.files;
    const work = openWork(evidence);
    this.slots = new Int32Array(ids.end);
    this.nearness = new Nearness(catalog, order);
    this.shares = this.fileShares(evidence, work);

    const { changed, own, together } = this.shares;
    this.activity = new Float64Array(this.named.length);
    this.activityIn = new Float64Array(catalog.directories.ids.end);
    for (let slot = 0; slot < this.named.length; slot++) {
      const habit = WEIGHTS.changed * changed[slot] + WEIGHTS.own * own[slot];
      this.activity[slot] = habit + TOGETHER_IN_ACTIVITY * together[slot];
      this.activityIn[parents[this.named[slot]]] += this.activity[slot];
    }

    const places = work.map(([file, share]): Place => [parents[file], share]);
    this.workIn = new Float64Array(this.activityIn.length);
    for (const [directory, share] of places) this.workIn[directory] += share;
    const { currentDirectory, currentFile } = evidence;
    if (currentDirectory !== undefined && currentFile === undefined)
      places.push([currentDirectory, 1]);
    this.pulls = this.nearness.pulls(
      places,
      (directory) =>
        this.activityIn[directory] + this.nearness.counts[directory] * this.idleActivity(directory),
    );
    this.standings = this.stand(order);
  }

  /** Of an entry in `parent`. */
  partsOf(parent: DirectoryId, file: FileId = NONE): Parts {
    const slot = file === NONE ? NONE : this.slots[file] - 1;
    const activity = this.idleActivity(parent) + (slot === NONE ? 0 : this.activity[slot]);
    const parts: Parts = {
      near: this.near(parent, activity),
      beside: this.beside(parent),
      neighbours: this.neighbours(parent),
    };
    for (const signal of slot === NONE ? [] : FILE_SIGNALS) {
      parts[signal] = WEIGHTS[signal] * this.shares[signal][slot];
    }
    return parts;
  }

  private near(directory: DirectoryId, activity: number): number {
    return WEIGHTS.near * this.pulls[directory] * activity;
  }

  private beside(directory: DirectoryId): number {
    return WEIGHTS.beside * this.nearness.perFile(this.workIn[directory], directory);
  }

  private neighbours(directory: DirectoryId): number {
    return WEIGHTS.neighbours * this.nearness.perFile(this.activityIn[directory], directory);
  }

  /** That of a file of which git says nothing. */
  private idleActivity(directory: DirectoryId): number {
    return IDLE + this.neighbours(directory);
  }

  private slotOf(file: FileId): number {
    return file === NONE ? NONE : (this.slots[file] ||= this.named.push(file)) - 1;
  }

  private fileShares(evidence: Evidence, work: Work): FileShares {
    const { currentFile = NONE, visits, related, uncommitted } = evidence;
    const logs = evidence.logs.map((log) => ({
      ...log,
      ids: log.ids.map((id) => this.slotOf(id)),
    }));
    for (const { file } of [...visits, ...related]) this.slotOf(file);
    for (const file of [...uncommitted, currentFile]) this.slotOf(file);
    const shares = {} as FileShares;
    for (const signal of FILE_SIGNALS) shares[signal] = new Float64Array(this.named.length);

    for (const log of logs) {
      addChanges(shares.changed, log, false);
      addChanges(shares.own, log, true);
      for (const [file, share] of work)
        addCompanions(shares.together, log, this.slotOf(file), share);
    }
    for (const [place, { file, age }] of visits.entries()) {
      if (file === NONE) continue;
      const { lately, visited } = visitShares(place, age);
      shares.lately[this.slotOf(file)] = lately;
      shares.visited[this.slotOf(file)] = visited;
    }
    for (const file of uncommitted)
      shares.uncommitted[this.slotOf(file)] = 1 / (uncommitted.length + 1);
    const closeness = ({ topics }: { topics: number }): number => (1 + topics) ** -3;
    const total = related.reduce((sum, each) => sum + closeness(each), DOUBT.related);
    for (const each of related) shares.related[this.slotOf(each.file)] = closeness(each) / total;

    // Whoever opens a picker wants another file, so the current one only counts as visited.
    for (const signal of currentFile === NONE ? [] : FILE_SIGNALS) {
      if (signal !== "visited") shares[signal][this.slotOf(currentFile)] = 0;
    }
    return shares;
  }

  private stand(order: Int32Array): Standings {
    const { named } = this;
    const { parents } = this.catalog.files;
    const byPlace = new Float64Array(this.pulls.length);
    const ofDirectories = new Uint16Array(this.pulls.length);
    for (let index = 0; index < order.length; index++) {
      const directory = order[index];
      const near = this.near(directory, this.idleActivity(directory));
      byPlace[directory] = near + this.beside(directory) + this.neighbours(directory);
      ofDirectories[directory] = standingOf(byPlace[directory]);
    }
    const sums = this.activity.map((activity, slot) => {
      const parent = parents[named[slot]];
      return byPlace[parent] + this.near(parent, activity);
    });
    for (const signal of FILE_SIGNALS) {
      const [weight, shares] = [WEIGHTS[signal], this.shares[signal]];
      for (let slot = 0; slot < sums.length; slot++) sums[slot] += weight * shares[slot];
    }
    return { favoured: named, ofFavoured: sums.map(standingOf), ofDirectories };
  }
}

/** The current file has the largest share, and then those opened last. */
function openWork({ currentFile, visits, uncommitted }: Evidence): Work {
  const lately = visits.filter(({ age }) => age < LATELY_MS).sort((a, b) => a.age - b.age);
  const edited = uncommitted.length <= MOST_OPEN_WORK ? uncommitted : [];
  const all = new Set([currentFile ?? NONE, ...lately.map(({ file }) => file), ...edited]);
  const files = [...all].filter((file) => file !== NONE).slice(0, MOST_OPEN_WORK);
  const worths = files.map((_, place) => fading(place, HALF_WORTH.work));
  const whole = currentFile === undefined ? WORK_WITHOUT_CURRENT_FILE : 1;
  const total = worths.reduce((sum, worth) => sum + worth, 0);
  return files.map((file, place) => [file, (whole * worths[place]) / total]);
}
