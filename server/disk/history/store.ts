import { sep } from "node:path";
import {
  append,
  changeStamp,
  historyDirectory,
  listArchives,
  readArchives,
  readLog,
} from "./files.js";
import { addRecord, byFrecency, parseRecords, type VisitRecord } from "./format.js";

const MOST_UNSAVED = 1000;

export interface HistoryStoreOptions {
  /** The user's own by default. */
  readonly directory?: string;
  /** Called once, when a visit cannot be saved. */
  readonly onWarning?: (message: string) => void;
}

/** The visits of all of a user's servers, by absolute path. A fault on disk never throws. */
export class HistoryStore {
  private readonly directory: string;
  private onWarning: HistoryStoreOptions["onWarning"];
  private records = new Map<string, VisitRecord>();
  private ranking: readonly VisitRecord[] | undefined;
  /** What could not be written still counts in this process. */
  private unsaved: VisitRecord[] = [];
  /** What `records` was read from. */
  private source = { stamp: "", log: "", archives: "" };
  private lastTime = 0;

  constructor({ directory = historyDirectory(), onWarning }: HistoryStoreOptions = {}) {
    this.directory = directory;
    this.onWarning = onWarning;
  }

  visit(path: string): void {
    this.save([{ path, visits: [this.nextTime()] }]);
  }

  /** Hands the visits of a file, or of all files below a directory, to their new paths. */
  move(from: string, to: string): void {
    if (from === to) return;
    this.catchUp();
    const changes: VisitRecord[] = [];
    const now = this.nextTime();
    for (const source of this.records.values()) {
      if (source.visits.length === 0) continue;
      if (source.path !== from && !source.path.startsWith(from + sep)) continue;
      const path = to + source.path.slice(from.length);
      const target = this.records.get(path);
      const reset = Math.max(now, (source.reset ?? 0) + 1, (target?.reset ?? 0) + 1);
      changes.push(
        { path, visits: [...source.visits, ...(target?.visits ?? [])], reset },
        { path: source.path, visits: [], reset },
      );
    }
    if (changes.length > 0) this.save(changes);
  }

  /** Highest frecency first. While nothing changes it is the same array, at the cost of one stat. */
  ranked(): readonly VisitRecord[] {
    this.catchUp();
    return (this.ranking ??= byFrecency(this.records.values(), Date.now()));
  }

  /** Never the same twice, so that what happens within one millisecond keeps its order. */
  private nextTime(): number {
    const now = Date.now();
    const clockWasSetBack = this.lastTime - now > 60_000;
    return (this.lastTime = clockWasSetBack ? now : Math.max(now, this.lastTime + 1));
  }

  private save(changes: readonly VisitRecord[]): void {
    try {
      append(this.directory, [...this.unsaved, ...changes]);
      this.unsaved = [];
    } catch (error) {
      this.unsaved = [...this.unsaved, ...changes].slice(-MOST_UNSAVED);
      this.add(changes);
      this.onWarning?.(`History is not being saved: ${(error as Error).message}`);
      this.onWarning = undefined;
    }
  }

  private catchUp(): void {
    const stamp = changeStamp(this.directory);
    if (stamp === this.source.stamp) return;
    // The log comes first: records only ever go from it to the archives.
    const log = readLog(this.directory);
    const archives = listArchives(this.directory).join();
    if (archives === this.source.archives && log.startsWith(this.source.log)) {
      this.add(parseRecords(log.slice(this.source.log.length)));
    } else {
      this.records = readArchives(this.directory).records;
      this.add([...parseRecords(log), ...this.unsaved]);
    }
    this.source = { stamp, log, archives };
  }

  private add(records: readonly VisitRecord[]): void {
    for (const record of records) addRecord(this.records, record);
    this.ranking = undefined;
  }
}
