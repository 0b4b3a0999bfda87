import { IdLists, IdPool, NONE, withAmpleRoom } from "./arrays.js";
import type { NameId, Names } from "./names.js";
import type { Exchange } from "./snapshot.js";
import { SuffixTrie } from "./suffixes.js";

export type DirectoryId = number;
export type FileId = number;

/**
 * The files, or the directories, of a catalog: a name and a parent directory for each id.
 * The columns are public for the search's inner loops, which only read them.
 */
export class Table {
  readonly ids = new IdPool();
  /** NONE for a root that shows no name. */
  nameIds = new Int32Array(0);
  /** NONE for a root, and for an id that is not in use. */
  parents = new Int32Array(0);
  /** The masks of the names again, so that a pass over all ids reads memory in order. */
  masks = new Int32Array(0);
  readonly byName = new IdLists();
  readonly byParent = new IdLists();

  /** It holds only those that share their name. The suffix of any other is its name. */
  private suffixes = this.newTrie();
  private readonly directories: Table;

  /** Without `directories`, this is itself the table of directories. */
  constructor(
    private readonly names: Names,
    directories?: Table,
  ) {
    this.directories = directories ?? this;
  }

  suffixLength(id: number): number {
    return this.onlyBearer(this.nameIds[id]) === id ? 1 : this.suffixes.suffixLength(id);
  }

  find(parent: DirectoryId, name: NameId): number {
    let id = this.byName.first(name);
    if (id !== NONE && this.byName.next(id) !== NONE) {
      id = this.suffixes.candidate((height) =>
        height === 0 ? name : this.directories.segmentAt(parent, height - 1),
      );
    }
    return id !== NONE && this.parents[id] === parent ? id : NONE;
  }

  /** A root has the parent NONE. It is no entry itself, so it gets no label. */
  add(parent: DirectoryId, name: NameId): number {
    const id = this.ids.take();
    if (id >= this.parents.length) {
      this.nameIds = withAmpleRoom(this.nameIds, id + 1);
      this.parents = withAmpleRoom(this.parents, id + 1);
      this.masks = withAmpleRoom(this.masks, id + 1);
    }
    this.nameIds[id] = name;
    this.parents[id] = parent;
    if (parent === NONE) return id;
    this.masks[id] = this.names.masks[name];
    if (this.byName.first(name) !== NONE) this.addNamesake(id, name);
    this.byName.add(name, id);
    this.byParent.add(parent, id);
    return id;
  }

  remove(id: number): void {
    if (this.parents[id] !== NONE) {
      const name = this.nameIds[id];
      this.byName.remove(name, id);
      if (this.byName.first(name) !== NONE) this.removeNamesake(id, name);
      this.byParent.remove(this.parents[id], id);
    }
    if (this.nameIds[id] !== NONE) this.names.release(this.nameIds[id]);
    this.parents[id] = this.nameIds[id] = NONE;
    this.masks[id] = 0;
    this.ids.release(id);
  }

  /** Works out every suffix anew, as is needed when roots change their names. */
  relabel(): void {
    this.suffixes = this.newTrie();
    for (let id = 0; id < this.ids.end; id++) {
      if (this.parents[id] !== NONE && this.onlyBearer(this.nameIds[id]) !== id)
        this.suffixes.add(id);
    }
  }

  exchange(exchange: Exchange): void {
    this.ids.exchange(exchange);
    for (const column of ["nameIds", "parents", "masks"] as const) {
      this[column] = exchange.column(this[column], this.ids.end);
    }
    this.byName.exchange(exchange, this.names.ids, this.ids);
    this.byParent.exchange(exchange, this.directories.ids, this.ids);
    this.suffixes.exchange(exchange, this.ids);
  }

  /** NONE unless exactly one has the name. */
  private onlyBearer(name: NameId): number {
    const id = this.byName.first(name);
    return id !== NONE && this.byName.next(id) === NONE ? id : NONE;
  }

  private addNamesake(id: number, name: NameId): void {
    const other = this.onlyBearer(name);
    if (other !== NONE) this.suffixes.add(other);
    this.suffixes.add(id);
  }

  private removeNamesake(id: number, name: NameId): void {
    this.suffixes.remove(id);
    const other = this.onlyBearer(name);
    if (other !== NONE) this.suffixes.remove(other);
  }

  private newTrie(): SuffixTrie {
    return new SuffixTrie((id, height) => this.segmentAt(id, height));
  }

  private segmentAt(id: number, height: number): NameId {
    if (height === 0) return this.nameIds[id];
    const { parents, nameIds } = this.directories;
    let ancestor = this.parents[id];
    for (let step = 1; step < height && ancestor !== NONE; step++) ancestor = parents[ancestor];
    return ancestor === NONE ? NONE : nameIds[ancestor];
  }
}
