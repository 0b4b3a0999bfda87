import type { Column, Exchange } from "./snapshot.js";

/** Stands for "no id" in every column of ids. */
export const NONE = -1;

/** The same column when it holds `length` items, else a larger copy padded with zeros. */
export function withRoom<T extends Column>(column: T, length: number): T {
  return length <= column.length ? column : copyOf(column, Math.max(length, 2 * column.length));
}

/**
 * As `withRoom`, for a column that fills an item at a time. Each copy touches new memory, which is
 * dear, while room that is never touched costs nothing. So it leaps, until it is large.
 */
export function withAmpleRoom<T extends Column>(column: T, length: number): T {
  if (length <= column.length) return column;
  return copyOf(column, Math.max(2 * length, Math.min(64 * length, 2 ** 21)));
}

function copyOf<T extends Column>(column: T, length: number): T {
  const copy = new (column.constructor as new (length: number) => T)(length);
  copy.set(column);
  return copy;
}

/** Hands out small integers and reuses released ones, so that columns stay dense. */
export class IdPool {
  /** One past the highest id ever taken. */
  end = 0;
  private released: number[] = [];

  get count(): number {
    return this.end - this.released.length;
  }

  take(): number {
    return this.released.pop() ?? this.end++;
  }

  release(id: number): void {
    this.released.push(id);
  }

  exchange(exchange: Exchange): void {
    this.end = exchange.value(this.end);
    this.released = exchange.value(this.released);
  }
}

/**
 * Many doubly linked lists of ids, each under a key. An id is in at most one. The oldest comes first:
 * a scan meets shallow files first, and those rank best, so few of the others enter a ranking.
 */
export class IdLists {
  // Ids are stored plus one, so that fresh zeros mean NONE. The one before a list's first is its last.
  private heads = new Int32Array(0);
  private links = new Int32Array(0);

  first(key: number): number {
    return key < this.heads.length ? this.heads[key] - 1 : NONE;
  }

  next(id: number): number {
    return this.links[2 * id] - 1;
  }

  add(key: number, id: number): void {
    if (key >= this.heads.length) this.heads = withAmpleRoom(this.heads, key + 1);
    if (2 * id + 1 >= this.links.length) this.links = withAmpleRoom(this.links, 2 * id + 2);
    const { heads, links } = this;
    const first = (heads[key] ||= id + 1);
    const last = first === id + 1 ? first : links[2 * first - 1];
    links[2 * last - 2] = id + 1;
    links[2 * id] = 0;
    links[2 * id + 1] = last;
    links[2 * first - 1] = id + 1;
  }

  remove(key: number, id: number): void {
    const { heads, links } = this;
    const first = heads[key];
    const next = links[2 * id];
    const previous = links[2 * id + 1];
    if (first === id + 1) heads[key] = next;
    else links[2 * previous - 2] = next;
    links[2 * (next || first) - 1] = previous;
  }

  exchange(exchange: Exchange, keys: IdPool, ids: IdPool): void {
    this.heads = exchange.column(this.heads, keys.end);
    this.links = exchange.column(this.links, 2 * ids.end);
  }
}

/** A hash table of ids whose keys live elsewhere: it yields candidates, and the caller compares. */
export class HashChains {
  private buckets = new Int32Array(1024).fill(NONE);
  private nextIds = new Int32Array(0);
  private hashes = new Int32Array(0);
  private count = 0;

  first(hash: number): number {
    return this.withHash(this.buckets[hash & (this.buckets.length - 1)], hash);
  }

  next(id: number): number {
    return this.withHash(this.nextIds[id], this.hashes[id]);
  }

  add(id: number, hash: number): void {
    if (id >= this.hashes.length) {
      this.hashes = withAmpleRoom(this.hashes, id + 1);
      this.nextIds = withAmpleRoom(this.nextIds, id + 1);
    }
    if (++this.count > this.buckets.length) this.rehash();
    this.hashes[id] = hash;
    this.link(id);
  }

  remove(id: number): void {
    const bucket = this.hashes[id] & (this.buckets.length - 1);
    let previous = this.buckets[bucket];
    if (previous === id) {
      this.buckets[bucket] = this.nextIds[id];
    } else {
      while (this.nextIds[previous] !== id) previous = this.nextIds[previous];
      this.nextIds[previous] = this.nextIds[id];
    }
    this.count--;
  }

  exchange(exchange: Exchange, ids: IdPool): void {
    this.buckets = exchange.column(this.buckets);
    this.nextIds = exchange.column(this.nextIds, ids.end);
    this.hashes = exchange.column(this.hashes, ids.end);
    this.count = exchange.value(this.count);
  }

  private withHash(start: number, hash: number): number {
    let id = start;
    while (id !== NONE && this.hashes[id] !== hash) id = this.nextIds[id];
    return id;
  }

  private link(id: number): void {
    const bucket = this.hashes[id] & (this.buckets.length - 1);
    this.nextIds[id] = this.buckets[bucket];
    this.buckets[bucket] = id;
  }

  private rehash(): void {
    const old = this.buckets;
    this.buckets = new Int32Array(old.length * 4).fill(NONE);
    for (let bucket = 0; bucket < old.length; bucket++) {
      for (let id = old[bucket], next; id !== NONE; id = next) {
        next = this.nextIds[id];
        this.link(id);
      }
    }
  }
}
