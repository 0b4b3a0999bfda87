import type { EntryKind } from "../../catalog/catalog.js";
import type { Separators, Span } from "../../paths/labels.js";
import type { Position } from "../../search/position.js";

export type { Span };

/** A file or a directory, as a picker shows it. */
export interface Entry extends Partial<Separators> {
  readonly uri: string;
  /** From `root`, with forward slashes, spelled as on disk. */
  readonly path: string;
  /** The URI of its root. */
  readonly root: string;
  readonly kind: EntryKind;
  readonly label: string;
  readonly detail: string;
  readonly labelMatches: Span[];
  readonly detailMatches: Span[];
}

export interface FindRequest {
  readonly query?: string;
  /** 50 by default. */
  readonly limit?: number;
  readonly offset?: number;
  /** `file` by default. */
  readonly kind?: EntryKind | "any";
  /** The URI of the current file. */
  readonly from?: string;
  /** The URI of the directory to search below. */
  readonly under?: string;
  /** Gives each entry the places of its separators. */
  readonly separators?: boolean;
}

export interface FindResult {
  readonly entries: Entry[];
  readonly hasMore: boolean;
  /** The first scan is still running, so entries may be missing. */
  readonly indexing: boolean;
  /** Where the query asks to jump (`main.c:12:4`), counted from zero. */
  readonly position?: Position;
}
