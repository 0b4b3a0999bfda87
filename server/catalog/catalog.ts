import { uniquify } from "../paths/uniquify.js";
import { NONE } from "./arrays.js";
import { type NameId, Names } from "./names.js";
import { type Exchange, restoreSnapshot, type Snapshot, takeSnapshot } from "./snapshot.js";
import { type DirectoryId, type FileId, Table } from "./table.js";

export type { DirectoryId, FileId };
export type EntryKind = "file" | "directory";

/**
 * The files and directories of all roots, in memory. It never reads the disk.
 * An id holds until its file or directory is removed, and may then be given to another.
 */
export class Catalog {
  readonly names = new Names();
  readonly directories = new Table(this.names);
  readonly files = new Table(this.names, this.directories);
  /** Grows with every change, so that what was worked out from the catalog can be kept till then. */
  version = 0;
  /** Grows with every change to the directories. */
  treeVersion = 0;

  private rootPaths = new Map<DirectoryId, string>();

  get roots(): DirectoryId[] {
    return [...this.rootPaths.keys()];
  }

  /** The number of files under all roots. */
  get fileCount(): number {
    return this.files.ids.count;
  }

  /**
   * `path` has forward slashes and differs from that of every other root. With several roots, its
   * unique suffix becomes the outermost segment of the labels below it.
   */
  addRoot(path: string): DirectoryId {
    const root = this.directories.add(NONE, NONE);
    this.rootPaths.set(root, path);
    this.nameRoots();
    return root;
  }

  removeRoot(root: DirectoryId): void {
    this.removeDirectory(root);
    this.rootPaths.delete(root);
    this.nameRoots();
  }

  /** It holds until the catalog changes. */
  snapshot(): Snapshot {
    return takeSnapshot((exchange) => this.exchange(exchange));
  }

  /** Replaces all that it holds. `rootPaths` may spell the snapshot's roots in another way. */
  restore(snapshot: Snapshot, rootPaths: ReadonlyMap<DirectoryId, string>): void {
    restoreSnapshot(snapshot, (exchange) => this.exchange(exchange));
    this.rootPaths = new Map(rootPaths);
    this.nameRoots();
  }

  clear(): void {
    this.restore(new Catalog().snapshot(), new Map());
  }

  /** `parent` must not hold a file of this name already. */
  addFile(parent: DirectoryId, name: string): FileId {
    this.version++;
    return this.files.add(parent, this.names.retain(name));
  }

  removeFile(file: FileId): void {
    this.version++;
    this.files.remove(file);
  }

  /** `parent` must not hold a directory of this name already. */
  addDirectory(parent: DirectoryId, name: string): DirectoryId {
    this.treeVersion = ++this.version;
    return this.directories.add(parent, this.names.retain(name));
  }

  /** Removes all that is below it too. */
  removeDirectory(directory: DirectoryId): void {
    this.treeVersion = ++this.version;
    const doomed = [directory];
    for (const parent of doomed) {
      for (const file of this.children("file", parent)) this.files.remove(file);
      for (const child of this.children("directory", parent)) doomed.push(child);
    }
    for (const id of doomed.reverse()) this.directories.remove(id);
  }

  table(kind: EntryKind): Table {
    return kind === "file" ? this.files : this.directories;
  }

  /** The files, or the directories, directly in `parent`, in no set order. */
  children(kind: EntryKind, parent: DirectoryId): number[] {
    const { byParent } = this.table(kind);
    const children: number[] = [];
    for (let id = byParent.first(parent); id !== NONE; id = byParent.next(id)) children.push(id);
    return children;
  }

  child(kind: EntryKind, parent: DirectoryId, name: string): number | undefined {
    const nameId = this.names.find(name);
    const id = nameId === NONE ? NONE : this.table(kind).find(parent, nameId);
    return id === NONE ? undefined : id;
  }

  /** What is at `path` (`a/b.txt`) below `base`. The directory at the empty path is `base`. */
  lookUp(kind: EntryKind, base: DirectoryId, path: string): number | undefined {
    if (path === "") return kind === "directory" ? base : undefined;
    const segments = path.split("/");
    let id: number | undefined = base;
    for (let index = 0; index < segments.length && id !== undefined; index++) {
      id = this.child(index === segments.length - 1 ? kind : "directory", id, segments[index]);
    }
    return id;
  }

  nameOf(kind: EntryKind, id: number): string {
    const name = this.table(kind).nameIds[id];
    return name === NONE ? "" : this.names.text(name);
  }

  /** The path from its root, with forward slashes. A root's own is empty. */
  pathOf(kind: EntryKind, id: number): string {
    const parent = this.table(kind).parents[id];
    if (parent === NONE) return "";
    const above = this.pathOf("directory", parent);
    return above === "" ? this.nameOf(kind, id) : `${above}/${this.nameOf(kind, id)}`;
  }

  /** The names that a label is made of, outermost first: its root's too, when roots have names. */
  segmentsOf(kind: EntryKind, id: number): NameId[] {
    const { parents, nameIds } = this.directories;
    const table = this.table(kind);
    const segments = [table.nameIds[id]];
    for (let above = table.parents[id]; above !== NONE; above = parents[above]) {
      if (nameIds[above] !== NONE) segments.push(nameIds[above]);
    }
    return segments.reverse();
  }

  rootOf(directory: DirectoryId): DirectoryId {
    const { parents } = this.directories;
    let root = directory;
    while (parents[root] !== NONE) root = parents[root];
    return root;
  }

  private exchange(exchange: Exchange): void {
    for (const part of [this.names, this.directories, this.files]) part.exchange(exchange);
  }

  private nameRoots(): void {
    this.treeVersion = ++this.version;
    const { nameIds } = this.directories;
    const unique = uniquify([...this.rootPaths.values()]);
    let renamed = false;
    this.roots.forEach((root, index) => {
      const old = nameIds[root];
      // Without its leading slash, a whole path is still no other root's suffix.
      const name = unique[index].suffix.replace(/^\/(?=.)/, "");
      nameIds[root] = unique.length > 1 ? this.names.retain(name) : NONE;
      renamed ||= nameIds[root] !== old;
      if (old !== NONE) this.names.release(old);
    });
    if (!renamed) return;
    this.files.relabel();
    this.directories.relabel();
  }
}
