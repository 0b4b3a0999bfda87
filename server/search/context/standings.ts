import type { FileId } from "../../catalog/catalog.js";

export const HIGHEST_STANDING = 2 ** 13 - 1;

/** How likely each entry is to be wanted, whatever is typed: from 0 to `HIGHEST_STANDING`. */
export interface Standings {
  /** The files that have a standing of their own, which is no less than their directory's. */
  readonly favoured: readonly FileId[];
  readonly ofFavoured: ArrayLike<number>;
  /** Of the other entries in each directory. Past its end, 0. */
  readonly ofDirectories: ArrayLike<number>;
}

export const NO_STANDINGS = standingsInOrder([]);

/** The first file stands highest. */
export function standingsInOrder(favoured: readonly FileId[]): Standings {
  const ofFavoured = favoured.map((_, place) => HIGHEST_STANDING - 1 - place);
  return { favoured, ofFavoured, ofDirectories: [] };
}

/** One step is 0.3%. The highest is left for a file that must lead. */
export function standingOf(likelihood: number): number {
  const standing = Math.round(256 * (Math.log2(likelihood) + 26));
  return Math.max(0, Math.min(HIGHEST_STANDING - 1, standing));
}
