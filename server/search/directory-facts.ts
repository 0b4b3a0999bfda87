import { NONE, withRoom } from "../catalog/arrays.js";
import type { Catalog, DirectoryId } from "../catalog/catalog.js";

export const FARTHEST = 63;

/** All that is below any of these directories. */
type Scope = readonly DirectoryId[];

/** What a search needs to know of each directory. It is worked out again only when it changes. */
export class DirectoryFacts {
  /** The directories, each after its parent. */
  order = new Int32Array(0);
  /** The number of segments, and of letters, in the path of each. */
  depths = new Int32Array(0);
  pathLengths = new Int32Array(0);
  /** A bit for each letter in the path of each. */
  pathMasks = new Int32Array(0);
  /** From the current file: twice the steps up to a shared directory, plus one for any step down. */
  distances = new Uint8Array(0);
  /** 1 for each directory whose entries are searched. */
  inScope = new Uint8Array(0);

  private version = NONE;
  private current = NONE;
  private scopes: string | undefined;

  constructor(private readonly catalog: Catalog) {}

  /** The directories as they are now, each after its parent. */
  currentOrder(): Int32Array {
    this.update(NONE, []);
    return this.order;
  }

  /** `current` is the current file's directory, or NONE. Entries must lie in each of `scopes`. */
  update(current: DirectoryId, scopes: readonly Scope[]): void {
    const changed = this.version !== this.catalog.treeVersion;
    if (changed) this.measure();
    if (changed || current !== this.current) this.measureDistances(current);
    if (changed || scopes.join(";") !== this.scopes) this.markScope(scopes);
  }

  private measure(): void {
    const { directories, names, roots, treeVersion } = this.catalog;
    const { byParent, parents, nameIds, ids } = directories;
    const order = (this.order = new Int32Array(ids.count));
    const depths = (this.depths = withRoom(this.depths, ids.end));
    const pathLengths = (this.pathLengths = withRoom(this.pathLengths, ids.end));
    const pathMasks = (this.pathMasks = withRoom(this.pathMasks, ids.end));
    order.set(roots);
    for (let index = 0, end = roots.length; index < end; index++) {
      const id = order[index];
      const isRoot = parents[id] === NONE;
      const ownLength = nameIds[id] === NONE ? 0 : names.lengths[nameIds[id]];
      const ownMask = nameIds[id] === NONE ? 0 : names.masks[nameIds[id]];
      pathMasks[id] = (isRoot ? 0 : pathMasks[parents[id]]) | ownMask;
      depths[id] = isRoot ? 0 : depths[parents[id]] + 1;
      pathLengths[id] = (isRoot ? 0 : pathLengths[parents[id]]) + ownLength;
      for (let child = byParent.first(id); child !== NONE; child = byParent.next(child)) {
        order[end++] = child;
      }
    }
    this.version = treeVersion;
  }

  private measureDistances(current: DirectoryId): void {
    const { parents, ids } = this.catalog.directories;
    const distances = (this.distances = withRoom(this.distances, ids.end).fill(FARTHEST));
    for (let id = current, steps = 0; id !== NONE; id = parents[id], steps++) {
      distances[id] = Math.min(2 * steps, FARTHEST - 1);
    }
    for (let index = 0; index < this.order.length; index++) {
      const id = this.order[index];
      if (distances[id] === FARTHEST && parents[id] !== NONE) {
        distances[id] = distances[parents[id]] | 1;
      }
    }
    this.current = current;
  }

  private markScope(scopes: readonly Scope[]): void {
    const { parents, ids } = this.catalog.directories;
    const inScope = (this.inScope = withRoom(this.inScope, ids.end).fill(1));
    for (const scope of scopes) {
      const below = new Uint8Array(ids.end);
      for (const top of scope) below[top] = 1;
      for (const id of this.order) {
        if (parents[id] !== NONE) below[id] |= below[parents[id]];
        inScope[id] &= below[id];
      }
    }
    this.scopes = scopes.join(";");
  }
}
