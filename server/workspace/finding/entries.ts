import type { EntryKind } from "../../catalog/catalog.js";
import type { Separators, Span } from "../../paths/labels.js";
import type { GitState } from "../../search/query/git-words.js";
import type { Position } from "../../search/query/position.js";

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
  /** How the file differs from the last commit, if it does. */
  readonly git?: GitState;
  /** There if a rule leaves it out of the index. */
  readonly ignored?: true;
  /** With `explain`: how it matches, and then what makes it likely, the weightiest first. */
  readonly why?: string[];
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
  /** The same for all requests of one open picker, whose order is then held still. */
  readonly picker?: string;
  /** Its caller has waited for the index and for git. */
  readonly fresh?: boolean;
  /** Gives each entry its `why`. */
  readonly explain?: boolean;
}

export interface FindResult {
  readonly entries: Entry[];
  readonly hasMore: boolean;
  /** The first scan is still running, so entries may be missing. */
  readonly indexing: boolean;
  /** Where the query asks to jump (`main.c:12:4`), counted from zero. */
  readonly position?: Position;
}
