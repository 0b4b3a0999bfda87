export type Column = Uint8Array | Uint16Array | Int32Array;

/**
 * Each part of a catalog passes all of its state through one of these, and takes back what it is
 * given. So one method both saves and restores, and the two cannot disagree.
 */
export interface Exchange {
  /** For what JSON can hold. */
  value<Value>(current: Value): Value;
  /** Only the first `used` items count. The rest come back as zeros, and may be fewer. */
  column<Kind extends Column>(current: Kind, used?: number): Kind;
}

export interface Snapshot {
  readonly values: readonly unknown[];
  readonly columns: readonly Uint8Array[];
}

/** The columns are views, which hold until what they are taken from changes. */
export function takeSnapshot(pass: (exchange: Exchange) => void): Snapshot {
  const values: unknown[] = [];
  const columns: Uint8Array[] = [];
  pass({
    value(current) {
      values.push(current);
      return current;
    },
    column(current, used = current.length) {
      const { buffer, byteOffset, byteLength } = current.subarray(0, used);
      columns.push(new Uint8Array(buffer, byteOffset, byteLength));
      return current;
    },
  });
  return { values, columns };
}

/**
 * Takes the columns over. Each must have a quarter of its length in zeros after it, into which it
 * grows, so that the first new file copies nothing.
 */
export function restoreSnapshot(snapshot: Snapshot, pass: (exchange: Exchange) => void): void {
  const values = snapshot.values.values();
  const columns = snapshot.columns.values();
  pass({
    value: <Value>() => values.next().value as Value,
    column<Kind extends Column>(current: Kind, used?: number): Kind {
      const { buffer, byteOffset, byteLength } = columns.next().value as Uint8Array;
      const View = current.constructor as new (of: ArrayBufferLike, at: number, n: number) => Kind;
      const length = byteLength / current.BYTES_PER_ELEMENT;
      return new View(buffer, byteOffset, length + (used === undefined ? 0 : length >> 2));
    },
  });
}
