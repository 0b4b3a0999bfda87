import { gunzipSync, gzipSync } from "node:zlib";
import type { Bytes } from "../ignore/bytes.js";
import type { Work } from "../slices.js";

const PACKED_AT_ONCE = 256 * 1024;

/**
 * The output of `git ls-files -z`, searched where it lies: git sorts it by bytes, so it needs no
 * string and no offset for each path.
 */
export class TrackedPaths {
  /** The part below the directory that was last asked about, as the next question will be too. */
  private last: { directory: Bytes; start: number; end: number } | undefined;

  /** Either form gives the other. A start that finds no change never unpacks what was kept. */
  constructor(private readonly forms: { plain?: Buffer; packed?: Buffer } = {}) {}

  get listing(): Buffer {
    const { forms } = this;
    return (forms.plain ??= forms.packed?.length ? gunzipSync(forms.packed) : Buffer.alloc(0));
  }

  *pack(): Work<Buffer> {
    if (this.forms.packed) return this.forms.packed;
    const members: Buffer[] = [];
    for (let start = 0; start < this.listing.length; start += PACKED_AT_ONCE) {
      members.push(gzipSync(this.listing.subarray(start, start + PACKED_AT_ONCE), { level: 1 }));
      yield;
    }
    return (this.forms.packed = Buffer.concat(members));
  }

  /** Whether a path begins with `directory` (empty, or with a final slash) and then `rest`. */
  hasPrefix(directory: Bytes, rest: Bytes): boolean {
    if (directory !== this.last?.directory) {
      const start = this.firstFrom(directory, 0, 0, this.listing.length);
      // U+0100 sorts after every byte.
      const end = this.firstFrom(`${directory}\u0100`, 0, start, this.listing.length);
      this.last = { directory, start, end };
    }
    const { start, end } = this.last;
    const found = this.firstFrom(rest, directory.length, start, end);
    return found < end && this.compare(found + directory.length, rest) === 0;
  }

  /** The start of the first path in a range that, less `skipped` bytes, is not before `key`. */
  private firstFrom(key: Bytes, skipped: number, start: number, end: number): number {
    const { listing } = this;
    let low = start;
    let high = end;
    while (low < high) {
      let middle = (low + high) >>> 1;
      while (middle > low && listing[middle - 1] !== 0) middle--;
      if (this.compare(middle + skipped, key) >= 0) {
        high = middle;
      } else {
        low = middle + skipped + 1;
        while (low < high && listing[low - 1] !== 0) low++;
      }
    }
    return low;
  }

  private compare(start: number, key: Bytes): number {
    const { listing } = this;
    for (let at = 0; at < key.length; at++) {
      const difference = listing[start + at] - key.charCodeAt(at);
      if (difference !== 0) return difference;
    }
    return 0;
  }
}
