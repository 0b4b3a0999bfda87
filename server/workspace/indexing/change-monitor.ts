import { hasCode } from "../../disk/file-error.js";
import { realPathSoFar } from "../../disk/real-path.js";
import type { Directory } from "../../disk/scan/directory.js";
import { Watches } from "../../disk/watch/watches.js";
import type { Root } from "../roots.js";
import type { Settings } from "../settings.js";
import type { DirectoryTree } from "./directory-tree.js";
import type { Repositories } from "./repositories.js";

export type WatcherKind = Exclude<Settings["watcher"], "auto">;

/** The index that a monitor keeps current. */
export interface MonitoredIndex {
  readonly root: Root;
  readonly tree: DirectoryTree;
  readonly repositories: Repositories;
  readonly readMarked: () => Promise<void>;
  readonly compareTimes: () => Promise<void>;
}

export interface MonitorEvents {
  /** So many events came that the system, which has one queue for all roots, may have lost some. */
  onBurst(): void;
  /** The root is a link that now leads elsewhere. */
  onRootMoved(): void;
  onWarning(message: string): void;
}

/** chokidar takes about 2 ms to start on a directory, and ten times as long as Node over an event. */
const CHOKIDAR_MOST_FILES = 10_000;
const CHOKIDAR_MOST_DIRECTORIES = 1000;
/** Events that come this close together are read as one. */
const GATHERING_MS = 5;

/** How long to rest between two checks: so long for each thing checked, and at least `least`. */
const REST_MS = {
  /** For what no watch covers: git's own files, and those above the root. Per repository. */
  glance: { least: 500, each: 50 },
  /** For lost events. These are per directory, whose check takes some microseconds. */
  patrol: { least: 3000, each: 3 },
  afterBurst: { least: 250, each: 0.1 },
  polling: { least: 250, each: 0.2 },
};

/** Decides when a root's directories are read again, unasked: on events, and now and then. */
export class ChangeMonitor {
  /** Why it polls against the user's wish. */
  problem: string | undefined;

  private watches: Watches | undefined;
  /** Undefined until the first scan has ended, which is faster alone, and tells the root's size. */
  private running: WatcherKind | undefined;
  private hasOutgrownChokidar = false;
  private isClosed = false;
  private readonly timers = new Map<string, NodeJS.Timeout>();

  constructor(
    private readonly index: MonitoredIndex,
    private choice: Settings["watcher"],
    private readonly events: MonitorEvents,
  ) {}

  get kind(): WatcherKind {
    if (this.problem !== undefined) return "polling";
    if (this.choice !== "auto") return this.choice;
    const { fileCount, directoryCount } = this.index.tree;
    const isLarge = fileCount > CHOKIDAR_MOST_FILES || directoryCount > CHOKIDAR_MOST_DIRECTORIES;
    return isLarge || this.hasOutgrownChokidar ? "native" : "chokidar";
  }

  start(): void {
    if (this.running !== undefined || this.isClosed) return;
    this.switchWatcher();
    this.glanceLater();
    this.afterRound();
  }

  /** A new choice is also a new try after the watches ran out. */
  choose(choice: Settings["watcher"]): void {
    if (choice === this.choice) return;
    this.choice = choice;
    this.problem = undefined;
    this.hasOutgrownChokidar = false;
    this.afterRound();
  }

  watch(directory: Directory, isReplaced: boolean): void {
    const isReadable = directory.stamp && !directory.sources?.problems.has(directory.path);
    if (isReplaced || !isReadable) this.unwatch(directory);
    if (isReadable) this.watches?.add(directory);
  }

  unwatch(directory: Directory): void {
    this.watches?.remove(directory);
  }

  afterRound(): void {
    if (this.running === undefined) return;
    if (this.kind !== this.running) this.switchWatcher();
    void this.watches?.start();
    if (this.index.tree.hasWork) this.readSoon();
  }

  readSoon(): void {
    this.later("read", GATHERING_MS, this.index.readMarked);
  }

  checkAfterBurst(): void {
    this.later("burst", this.restFor("afterBurst"), () => this.check());
  }

  close(): void {
    this.isClosed = true;
    this.running = undefined;
    this.watches?.close();
    for (const timer of this.timers.values()) clearTimeout(timer);
  }

  private switchWatcher(): void {
    const kind = (this.running = this.kind);
    this.hasOutgrownChokidar = kind === "native";
    this.watches?.close();
    this.watches = kind === "polling" ? undefined : this.newWatches(kind);
    for (const directory of this.index.tree.directories) this.watch(directory, false);
    clearTimeout(this.timers.get("check"));
    this.timers.delete("check");
    this.checkLater();
  }

  private newWatches(kind: "chokidar" | "native"): Watches {
    return new Watches(kind, {
      onDirty: (directory, name) => {
        this.index.tree.mark(directory, name);
        this.readSoon();
      },
      onBurst: () => {
        this.events.onBurst();
        this.hasOutgrownChokidar = true;
        this.afterRound();
      },
      onExhausted: (error) => {
        this.problem = exhaustion(error);
        this.events.onWarning(this.problem);
        this.afterRound();
      },
    });
  }

  private async check(): Promise<void> {
    await this.index.compareTimes();
    await this.index.readMarked();
  }

  private checkLater(): void {
    this.later("check", this.restFor(this.watches ? "patrol" : "polling"), async () => {
      await this.check();
      this.checkLater();
    });
  }

  private glanceLater(): void {
    const { tree, root, repositories } = this.index;
    this.later("glance", this.restFor("glance", repositories.all.length), () => {
      void repositories.update();
      if (tree.root.hasChanged()) tree.mark(tree.root);
      if (tree.hasWork) this.readSoon();
      this.glanceLater();
      if (realPathSoFar(root.path) !== root.realPath) this.events.onRootMoved();
    });
  }

  private restFor(check: keyof typeof REST_MS, count = this.index.tree.directoryCount): number {
    return Math.max(REST_MS[check].least, REST_MS[check].each * count);
  }

  /** Does nothing if a task of this name is waiting already. */
  private later(name: string, milliseconds: number, task: () => unknown): void {
    if (this.running === undefined || this.timers.has(name)) return;
    const run = (): void => {
      this.timers.delete(name);
      task();
    };
    this.timers.set(name, setTimeout(run, milliseconds));
  }
}

function exhaustion(error: unknown): string {
  const { code } = error as NodeJS.ErrnoException;
  const remedy = hasCode(error, "ENOSPC")
    ? "fs.inotify.max_user_watches with sysctl"
    : "the limit on open files (ulimit -n) or, on Linux, fs.inotify.max_user_instances";
  return `the system has no more file watches (${code}), so changes are found by polling: raise ${remedy}, or exclude large directories`;
}
