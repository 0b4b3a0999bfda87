import { normalize } from "node:path";
import type { EntryKind } from "../../catalog/catalog.js";
import { isAtOrBelow } from "../references/survey.js";

/** Both paths are absolute, in the spelling of their root. */
export interface Move {
  readonly from: string;
  readonly to: string;
  readonly kind: EntryKind;
}

/** Some moves that are made at once, and the tree as it will be after them. */
export class Relocation {
  /** Innermost first. */
  readonly moves: readonly Move[];

  constructor(
    moves: readonly Move[],
    private readonly kindBefore: (path: string) => EntryKind | undefined,
  ) {
    this.moves = moves.toSorted((a, b) => b.from.length - a.from.length);
  }

  /** The move that takes `path` along. */
  moveOf(path: string): Move | undefined {
    return this.moves.find(({ from }) => isAtOrBelow(from, path));
  }

  /** Where `path` will be. */
  readonly moved = (given: string): string => {
    const path = normalize(given);
    const move = this.moveOf(path);
    return move ? move.to + path.slice(move.from.length) : path;
  };

  /** What will be at `path`. */
  readonly kindAt = (given: string): EntryKind | undefined => {
    // The resolver's paths have forward slashes.
    const path = normalize(given);
    if (this.moves.some(({ to }) => to !== path && isAtOrBelow(path, to))) return "directory";
    const origin = this.moves
      .filter(({ to }) => isAtOrBelow(to, path))
      .map(({ from, to }) => from + path.slice(to.length))
      .find((before) => this.moved(before) === path && this.kindBefore(before));
    if (origin !== undefined) return this.kindBefore(origin);
    return this.moveOf(path) || this.isReplaced(path) ? undefined : this.kindBefore(path);
  };

  /** Whether what is at `path` now gives way to what is moved there. */
  isReplaced(path: string): boolean {
    return !this.moveOf(path) && this.moves.some(({ to }) => isAtOrBelow(to, path));
  }
}
