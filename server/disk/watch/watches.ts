import { basename, sep } from "node:path";
import { setTimeout } from "node:timers/promises";
import { hasCode } from "../file-error.js";
import type { Directory } from "../scan/directory.js";
import { RULE_FILES } from "../scan/reader.js";
import { inSlices, oneAtATime, type Work } from "../slices.js";
import type { Backend, Subscription } from "./backend.js";
import { watchNatively } from "./native.js";

export interface WatchEvents {
  /** The directory should be read again. With `name`, only that entry of it has changed. */
  onDirty(directory: Directory, name?: string): void;
  /** So many events came at once that the system's queue may have overflowed. */
  onBurst(): void;
  /** The system has no more watches to give. */
  onExhausted(error: unknown): void;
}

/** Linux has no recursive watch, and what Node offers in its place watches every file. */
const HAS_RECURSIVE_WATCH = process.platform === "darwin" || process.platform === "win32";
const COVERED_FROM_ABOVE: Subscription = { close: () => {} };
const MOST_STARTING = 8;
/** In one turn of the event loop. Linux queues 16,384 before it loses some. */
const BURST_EVENTS = 256;

/** Watches the directories of one root, and turns each event into a directory to read again. */
export class Watches {
  private readonly subscriptions = new Map<Directory, Subscription>();
  private readonly waiting = new Set<Directory>();
  private readonly closing = new AbortController();
  private eventsThisTurn = 0;

  constructor(
    private readonly kind: "chokidar" | "native",
    private readonly events: WatchEvents,
    private readonly isRecursive = HAS_RECURSIVE_WATCH,
  ) {}

  /** Starts the watches that were added, and resolves when they report. */
  readonly start = oneAtATime(async () => {
    // The answers that waited for the scan go first.
    await setTimeout();
    const backend =
      this.kind === "native" ? watchNatively : (await import("./chokidar.js")).watchWithChokidar;
    const { signal } = this.closing;
    while (this.waiting.size > 0 && !signal.aborted) {
      const starting: Promise<void>[] = [];
      await inSlices(this.subscribeWaiting(backend, starting), signal);
      await Promise.all(starting);
    }
  });

  add(directory: Directory): void {
    if (!this.subscriptions.has(directory)) this.waiting.add(directory);
  }

  remove(directory: Directory): void {
    this.waiting.delete(directory);
    this.subscriptions.get(directory)?.close();
    this.subscriptions.delete(directory);
  }

  close(): void {
    this.closing.abort();
    for (const directory of this.subscriptions.keys()) this.remove(directory);
  }

  /** Stops after a few that take time to start, since each holds memory until it has. */
  private *subscribeWaiting(backend: Backend, starting: Promise<void>[]): Work {
    for (const directory of this.waiting) {
      this.waiting.delete(directory);
      const catchUp = (): void => this.catchUp(directory);
      const { ready } = this.subscribe(backend, directory);
      if (!ready) catchUp();
      else if (starting.push(ready.then(catchUp)) === MOST_STARTING) return;
      yield;
    }
  }

  /** What changed before the watch began had no event, and an edit leaves no trace in a directory. */
  private catchUp(directory: Directory): void {
    if (directory.hasChanged()) this.events.onDirty(directory);
    const repository = directory.scope?.repository;
    if (repository) repository.edits++;
  }

  private subscribe(backend: Backend, directory: Directory): Subscription {
    const subscription =
      this.isRecursive && !directory.isTop
        ? COVERED_FROM_ABOVE
        : backend(directory.path, this.isRecursive, {
            onEvent: (type, path) => this.take(directory, type, path),
            onError: (error) => this.fail(directory, error),
          });
    if (this.closing.signal.aborted) subscription.close();
    else this.subscriptions.set(directory, subscription);
    return subscription;
  }

  private take(watched: Directory, type: string, path: string | null): void {
    if (this.eventsThisTurn++ === 0) setImmediate(() => (this.eventsThisTurn = 0));
    if (this.eventsThisTurn === BURST_EVENTS) this.events.onBurst();
    if (this.eventsThisTurn > BURST_EVENTS && !this.isRecursive) {
      // Node takes events for as long as they come, and requests would wait. One is enough.
      this.remove(watched);
      this.events.onDirty(watched);
    }
    if (path === null) return this.events.onDirty(watched);
    // From a drive's top, Windows gives a path with a leading separator.
    const names = this.isRecursive ? path.split(sep).filter(Boolean) : [path];
    const name = names.pop() ?? "";
    let directory: Directory | undefined = watched;
    for (const above of names) directory = directory?.children?.get(above);
    if (!directory) return;
    const { scope } = directory;
    if (scope?.repository && scope.judge(name, false).isIndexed) scope.repository.edits++;
    if (type !== "change" || RULE_FILES.has(name)) this.events.onDirty(directory, name);
    // A directory's own removal is reported under its own name, and to its parent.
    const isOwn = directory.isTop && name === basename(directory.path);
    const named = directory.children?.get(name) ?? (isOwn ? directory : undefined);
    if (!named) return;
    this.events.onDirty(named);
    // Another may stand in its place, even with the same inode. Reading it starts a new watch.
    if (type !== "change" && !this.isRecursive) this.remove(named);
  }

  /** Any other error is about a directory that is gone or shut, as reading it shows. */
  private fail(directory: Directory, error: unknown): void {
    if (hasCode(error, "ENOSPC", "EMFILE", "ENFILE")) this.events.onExhausted(error);
    else if (directory.hasChanged()) this.events.onDirty(directory);
  }
}
