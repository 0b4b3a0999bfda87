import { HashChains, IdPool, NONE, withAmpleRoom } from "./arrays.js";
import type { Exchange } from "./snapshot.js";

/** The name of an item's ancestor, `height` steps up (0 is its own), or NONE above its root. */
export type SegmentAt = (item: number, height: number) => number;

const TOP = -2;

/**
 * The shortest unique suffix of each item, kept as a trie of paths read backwards.
 *
 * A branch stops as soon as one item is left on it, so an item's depth in the trie is the length of
 * its suffix, and adding or removing one costs that depth. No two items may have the same path.
 */
export class SuffixTrie {
  private readonly nodes = new IdPool();
  private readonly children = new HashChains();
  private parents = new Int32Array(0);
  private segments = new Int32Array(0);
  private counts = new Int32Array(0);
  /** The XOR of the items below a node, which is the item itself when only one is left. */
  private members = new Int32Array(0);
  private leaves = new Int32Array(0);

  constructor(private readonly segmentAt: SegmentAt) {}

  /** One more than the item has segments, when its whole path is the tail of another's. */
  suffixLength(item: number): number {
    let length = 0;
    for (let node = this.leaves[item]; node !== TOP; node = this.parents[node]) length++;
    return length;
  }

  /** The only item that may have the path whose segments, last first, `segment` gives. */
  candidate(segment: (height: number) => number): number {
    let node = TOP;
    for (let height = 0; ; height++) {
      node = this.child(node, segment(height));
      if (node === NONE) return NONE;
      if (this.counts[node] === 1) return this.members[node];
    }
  }

  add(item: number): void {
    if (item >= this.leaves.length) this.leaves = withAmpleRoom(this.leaves, item + 1);
    let parent = TOP;
    for (let height = 0; ; height++) {
      const segment = this.segmentAt(item, height);
      const node = this.child(parent, segment);
      if (node === NONE) return this.addLeaf(parent, segment, item);
      if (segment === NONE) throw new Error("Two items of the catalog have the same path");
      if (this.counts[node] === 1) {
        const namesake = this.members[node];
        this.addLeaf(node, this.segmentAt(namesake, height + 1), namesake);
      }
      this.counts[node]++;
      this.members[node] ^= item;
      parent = node;
    }
  }

  remove(item: number): void {
    const leaf = this.leaves[item];
    this.removeNode(leaf);
    for (let node = this.parents[leaf]; node !== TOP; node = this.parents[node]) {
      this.members[node] ^= item;
      if (--this.counts[node] > 1) continue;
      const survivor = this.members[node];
      this.removeNode(this.leaves[survivor]);
      this.leaves[survivor] = node;
    }
  }

  exchange(exchange: Exchange, items: IdPool): void {
    this.nodes.exchange(exchange);
    this.children.exchange(exchange, this.nodes);
    for (const column of ["parents", "segments", "counts", "members"] as const) {
      this[column] = exchange.column(this[column], this.nodes.end);
    }
    this.leaves = exchange.column(this.leaves, items.end);
  }

  private child(parent: number, segment: number): number {
    let node = this.children.first(hashOf(parent, segment));
    while (node !== NONE && (this.parents[node] !== parent || this.segments[node] !== segment)) {
      node = this.children.next(node);
    }
    return node;
  }

  private addLeaf(parent: number, segment: number, item: number): void {
    const node = this.nodes.take();
    if (node >= this.parents.length) {
      this.parents = withAmpleRoom(this.parents, node + 1);
      this.segments = withAmpleRoom(this.segments, node + 1);
      this.counts = withAmpleRoom(this.counts, node + 1);
      this.members = withAmpleRoom(this.members, node + 1);
    }
    this.parents[node] = parent;
    this.segments[node] = segment;
    this.counts[node] = 1;
    this.members[node] = item;
    this.leaves[item] = node;
    this.children.add(node, hashOf(parent, segment));
  }

  private removeNode(node: number): void {
    this.children.remove(node);
    this.nodes.release(node);
  }
}

function hashOf(parent: number, segment: number): number {
  return ((Math.imul(parent, 0x9e3779b1) >>> 7) + segment) & 0x3fffffff;
}
