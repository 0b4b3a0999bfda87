import { Scope } from "../../disk/ignore/scope.js";
import type { Catalog, DirectoryId, FileId } from "../../catalog/catalog.js";
import type { Subdirectory } from "../../disk/scan/entry-sorter.js";
import type { CoveredPaths } from "../../disk/scan/covered-paths.js";
import { changedAmong, Directory } from "../../disk/scan/directory.js";
import { Reader, type ScanSettings } from "../../disk/scan/reader.js";
import { UNKNOWN } from "../../disk/stamps.js";
import { inBatches, type Work } from "../../disk/slices.js";

export interface TreeSettings extends ScanSettings {
  readonly maxFiles: number;
}

export interface TreeEvents {
  /** `isReplaced`: it is another directory than the one that was read at this path before. */
  onRead(directory: Directory, isReplaced: boolean): void;
  onRemoved(directory: Directory): void;
}

/** For more, it is as quick to read the directory. */
const MOST_SINGLE_ENTRIES = 256;

/** The directories of one root. It makes the catalog agree with those that are marked as dirty. */
export class DirectoryTree {
  readonly root: Directory;
  /** Parents before their children. */
  readonly directories: Set<Directory>;
  fileCount = 0;
  /** Without the root. */
  directoryCount = 0;
  /** Since it was last kept. */
  entriesRead = 0;

  private readonly reader: Reader;
  private dirty = new Set<Directory>();
  /** For large directories, the single entries that have changed. */
  private readonly dirtyEntries = new Map<Directory, Set<string>>();
  /** What the round that is running has still to read. */
  private due = new Set<Directory>();
  /** Those that `maxFiles` left unread, or cut short. */
  private readonly starved = new Set<Directory>();
  private isInRound = false;

  /** `known` is the root alone and unread, or all the directories of a kept index. */
  constructor(
    private readonly catalog: Catalog,
    private readonly covered: CoveredPaths,
    known: readonly Directory[],
    private settings: TreeSettings,
    private readonly events: TreeEvents,
  ) {
    this.reader = new Reader(covered, settings);
    this.root = known[0];
    this.directories = new Set(known);
    if (!this.root.stamp) this.dirty.add(this.root);
    for (let place = 1; place < known.length; place++) {
      const { id, isTop, path } = known[place];
      if (id !== undefined) this.directoryCount++;
      if (isTop) covered.linkTargets.add(path);
    }
  }

  /** Whether the catalog holds what each directory held when it was last read. */
  get isWhole(): boolean {
    if (this.isInRound || this.dirty.size > 0 || this.isCutShort) return false;
    for (const { stamp } of this.directories) if (stamp === UNKNOWN) return false;
    return true;
  }

  get isCutShort(): boolean {
    return this.starved.size > 0;
  }

  /** Whether room has come free for what the limit left out. */
  get canResume(): boolean {
    return this.isCutShort && !this.isFull;
  }

  get hasWork(): boolean {
    return this.dirty.size > 0 || this.dirtyEntries.size > 0 || this.canResume;
  }

  private get isFull(): boolean {
    return this.catalog.fileCount >= this.settings.maxFiles;
  }

  /** Whether a rule leaves out the file at `path`, or a directory above it. It reads nothing. */
  isIgnored(path: string): boolean {
    const names = path.split("/");
    let directory = this.root;
    let depth = 0;
    for (let child; (child = directory.children?.get(names[depth])); depth++) directory = child;
    // Directories that do not exist yet would inherit the rules.
    for (let { scope } = directory; scope && depth < names.length; depth++) {
      const verdict = scope.judge(names[depth], depth < names.length - 1);
      if (!verdict.isIndexed) return true;
      scope = new Scope(scope, "", names[depth], verdict, {});
    }
    return false;
  }

  /** Their paths from the root, in order. */
  ignoredDotfiles(): string[] {
    const paths: string[] = [];
    for (const { id, notes } of this.directories) {
      if (id === undefined || !notes?.ignoredDotfiles) continue;
      const above = this.catalog.pathOf("directory", id);
      for (const name of notes.ignoredDotfiles) paths.push(above ? `${above}/${name}` : name);
    }
    return paths.sort();
  }

  /** New settings make a new scope at the root, so every directory is read again. */
  configure(settings: TreeSettings): void {
    this.settings = this.reader.settings = settings;
    this.mark(this.root);
  }

  /** With `name`, only that entry has changed. */
  mark(directory: Directory, name?: string): void {
    if (!this.directories.has(directory)) return;
    const names = this.dirtyEntries.get(directory) ?? new Set();
    if (name === undefined || !directory.notes?.isLarge || names.size === MOST_SINGLE_ENTRIES) {
      this.dirty.add(directory);
    } else {
      this.dirtyEntries.set(directory, names.add(name));
    }
  }

  markWhere(test: (directory: Directory) => boolean): void {
    for (const directory of this.directories) if (test(directory)) this.dirty.add(directory);
  }

  /** Marks the directories on the way to `path`, and the one at it. */
  markAlong(path: string): void {
    let directory: Directory | undefined = this.root;
    for (const name of path.split("/")) {
      if (directory) this.mark(directory, name);
      directory = directory?.children?.get(name);
    }
    if (directory) this.mark(directory);
  }

  /** Marks the directories that have changed on disk since they were read. */
  *compareTimes(): Work {
    const isUnread = (at: Directory): boolean =>
      !at.stamp && (this.due.has(at) || this.starved.has(at));
    const read = [...this.directories].filter((directory) => !isUnread(directory));
    for (const directory of yield* changedAmong(read)) this.mark(directory);
  }

  /**
   * Reads what is dirty now and, level by level, what that brings to light. What is marked in the
   * meantime waits for the next round, so that a round ends however busy the disk is.
   */
  *round(): Work {
    for (const [directory, names] of this.dirtyEntries) this.updateEntries(directory, names);
    this.dirtyEntries.clear();
    [this.due, this.dirty] = [this.dirty, new Set()];
    this.isInRound = true;
    while (this.due.size > 0 || this.resumeStarved()) {
      for (const directory of this.due) {
        this.due.delete(directory);
        if (directory.id === undefined && this.isCutShort && this.isFull) {
          this.starved.add(directory);
        } else {
          yield* this.update(directory);
        }
        yield;
      }
    }
    this.isInRound = false;
  }

  /** Reads a directory in the round that is running, if there is one. */
  markUrgently(directory: Directory): void {
    if (this.due.size > 0 && this.directories.has(directory)) this.due.add(directory);
    else this.mark(directory);
  }

  /** Frees the links' targets for other links. The caller removes the root from the catalog. */
  close(): void {
    for (const { isTop, parent, path } of this.directories) {
      if (isTop && parent) this.covered.linkTargets.delete(path);
    }
  }

  private resumeStarved(): boolean {
    const [first] = this.starved;
    if (first === undefined || this.isFull) return false;
    this.starved.delete(first);
    this.due.add(first);
    return true;
  }

  private *update(directory: Directory): Work {
    const before = directory.stamp;
    this.starved.delete(directory);
    const contents = yield* this.reader.read(directory);
    const isReplaced = before !== undefined && before.identity !== directory.stamp?.identity;
    if (contents === "worktree") {
      yield* this.empty(directory);
    } else if (contents !== "unknown") {
      this.entriesRead += 1 + contents.files.length + contents.subdirectories.length;
      const isNew = directory.id === undefined;
      const id = directory.id ?? this.enter(directory);
      // What is gone goes first, to make room under `maxFiles`.
      yield* this.updateChildren(directory, contents.subdirectories, isReplaced);
      const added = isNew ? contents.files : yield* this.removeOthers(id, contents.files);
      yield* inBatches(added, (names) => this.addFiles(directory, id, names));
    }
    this.events.onRead(directory, isReplaced);
  }

  private updateEntries(directory: Directory, names: Iterable<string>): void {
    const { id } = directory;
    if (id === undefined) return;
    for (const name of names) {
      const file = this.catalog.child("file", id, name);
      const isIn = this.reader.holdsFile(directory, name);
      if (isIn === undefined) this.dirty.add(directory);
      else if (isIn && file === undefined) this.addFiles(directory, id, [name]);
      else if (!isIn && file !== undefined) this.removeFile(file);
    }
  }

  private removeFile(file: FileId): void {
    this.catalog.removeFile(file);
    this.fileCount--;
  }

  private enter(directory: Directory): DirectoryId {
    const parent = directory.parent?.id;
    if (parent === undefined) throw new Error("A directory was read before its parent");
    this.directoryCount++;
    return (directory.id = this.catalog.addDirectory(parent, directory.name));
  }

  private *updateChildren(
    directory: Directory,
    found: readonly Subdirectory[],
    isReplaced: boolean,
  ): Work {
    if (directory.children) {
      const paths = new Map(found.map(({ name, path }) => [name, path]));
      for (const child of directory.children.values()) {
        if (paths.get(child.name) !== child.path) yield* this.remove(child);
      }
    }
    yield* inBatches(found, (batch) => {
      for (const subdirectory of batch) {
        const child = directory.children?.get(subdirectory.name);
        if (!child) {
          this.addChild(directory, subdirectory);
          continue;
        }
        child.verdict = subdirectory.verdict;
        const isCurrent = !isReplaced && child.scope?.inherits(directory.scope, child.verdict);
        if (!isCurrent && (child.stamp || !this.starved.has(child))) this.due.add(child);
      }
    });
  }

  private addChild(parent: Directory, { name, path, isLink, verdict }: Subdirectory): void {
    if (isLink) {
      // Another link has got there since this one was looked at.
      if (this.covered.linkTargetAround(path)) return void this.due.add(parent);
      this.covered.linkTargets.add(path);
    }
    const child = new Directory(parent, name, path, isLink, verdict);
    (parent.children ??= new Map()).set(name, child);
    this.directories.add(child);
    this.due.add(child);
  }

  /** Removes the files that are not among `names`, and returns the names that are new. */
  private *removeOthers(id: DirectoryId, names: readonly string[]): Work<string[]> {
    const { catalog } = this;
    const added: string[] = [];
    const kept: FileId[] = [];
    yield* inBatches(names, (batch) => {
      for (const name of batch) {
        const file = catalog.child("file", id, name);
        if (file === undefined) added.push(name);
        else kept.push(file);
      }
    });
    const present = catalog.children("file", id);
    if (present.length === kept.length) return added;
    const isKept = new Uint8Array(kept.length > 0 ? catalog.files.ids.end : 0);
    for (const file of kept) isKept[file] = 1;
    yield* inBatches(present, (batch) => {
      for (const file of batch) if (!isKept[file]) this.removeFile(file);
    });
    return added;
  }

  private addFiles(directory: Directory, id: DirectoryId, names: readonly string[]): void {
    const { catalog } = this;
    const room = Math.max(0, this.settings.maxFiles - catalog.fileCount);
    if (names.length > room) this.starved.add(directory);
    const count = Math.min(room, names.length);
    for (let index = 0; index < count; index++) catalog.addFile(id, names[index]);
    this.fileCount += count;
  }

  /** Takes a directory and all below it out of the catalog. */
  private *empty(directory: Directory): Work {
    for (const child of directory.children?.values() ?? []) yield* this.remove(child);
    if (directory.id === undefined) return;
    yield* this.removeOthers(directory.id, []);
    this.catalog.removeDirectory(directory.id);
    directory.id = undefined;
    this.directoryCount--;
  }

  private *remove(directory: Directory): Work {
    yield* this.empty(directory);
    directory.parent?.children?.delete(directory.name);
    for (const set of [this.directories, this.dirty, this.due, this.starved]) set.delete(directory);
    if (directory.isTop) this.covered.linkTargets.delete(directory.path);
    this.events.onRemoved(directory);
    yield;
  }
}
