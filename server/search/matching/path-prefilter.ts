import { NONE, withRoom } from "../../catalog/arrays.js";
import type { Catalog, EntryKind } from "../../catalog/catalog.js";
import type { DirectoryRows } from "./rows.js";
import type { DirectoryFacts } from "../directory-facts.js";

/** The entries that had the letters of some terms in order. */
interface Selection {
  kind: EntryKind;
  terms: readonly Uint16Array[];
  ids: Int32Array;
  count: number;
}

/** Enough for each reading of a query to narrow its own selection from the keystroke before. */
const MOST_SELECTIONS = 6;

/**
 * Selects the entries whose paths have the letters of each term in order, which any match must.
 * Typing on can only shrink that set, so a recent selection is searched in place of the catalog.
 */
export class PathPrefilter {
  /** The latest last. */
  private selections: Selection[] = [];
  private version = NONE;
  private scratch = new Int32Array(0);
  /** For each directory, the mask of the letters that an entry in it must have. */
  private needs = new Int32Array(0);

  constructor(
    private readonly catalog: Catalog,
    private readonly facts: DirectoryFacts,
  ) {}

  /** The result holds until the next call. */
  select(kind: EntryKind, termRows: readonly DirectoryRows[]): Int32Array {
    const isDirectory = kind === "directory";
    const terms = termRows.map(({ term }) => term.letters.slice(0, term.lengthFor(isDirectory)));
    const { parents, nameIds, masks, ids } = this.catalog.table(kind);
    const scratch = (this.scratch = withRoom(this.scratch, ids.end));
    const wider = this.narrowestFor(kind, terms);
    let source = wider?.ids ?? scratch;
    let count = wider?.count ?? this.selectByMask(kind, termRows);
    for (let termIndex = 0; termIndex < termRows.length; termIndex++) {
      const rows = termRows[termIndex];
      const { term } = rows;
      const { length } = terms[termIndex];
      let kept = 0;
      for (let index = 0; index < count; index++) {
        const id = source[index];
        const reach = rows.reachOf(parents[id]);
        const hasRest =
          reach >= length ||
          ((term.restMasks[reach] & ~masks[id]) === 0 &&
            term.advance(reach, nameIds[id]) >= length);
        if (hasRest) scratch[kept++] = id;
      }
      source = scratch;
      count = kept;
    }
    const selected = source.subarray(0, count);
    this.remember(kind, terms, selected);
    return selected;
  }

  private narrowestFor(kind: EntryKind, terms: readonly Uint16Array[]): Selection | undefined {
    if (this.version !== this.catalog.version) {
      this.version = this.catalog.version;
      this.selections = [];
    }
    let narrowest: Selection | undefined;
    for (const selection of this.selections) {
      if (selection.kind !== kind || selection.count > (narrowest?.count ?? Infinity)) continue;
      if (selection.terms.every((old) => terms.some((term) => isSubsequence(old, term)))) {
        narrowest = selection;
      }
    }
    return narrowest;
  }

  private selectByMask(kind: EntryKind, termRows: readonly DirectoryRows[]): number {
    const { order } = this.facts;
    const { end: directoriesEnd } = this.catalog.directories.ids;
    const needs = (this.needs = withRoom(this.needs, directoriesEnd).fill(0));
    for (const rows of termRows) {
      const { restMasks } = rows.term;
      for (let index = 0; index < order.length; index++) {
        needs[order[index]] |= restMasks[rows.reachOf(order[index])];
      }
    }
    const { masks, parents, ids } = this.catalog.table(kind);
    const { scratch } = this;
    let count = 0;
    for (let id = 0, end = ids.end; id < end; id++) {
      const parent = parents[id];
      if (parent === NONE) continue;
      // Written without a branch, which the processor could not predict.
      scratch[count] = id;
      count += Math.clz32(needs[parent] & ~masks[id]) >> 5;
    }
    return count;
  }

  private remember(kind: EntryKind, terms: readonly Uint16Array[], selected: Int32Array): void {
    const oldest = this.selections.length === MOST_SELECTIONS ? this.selections.shift() : undefined;
    const ids = withRoom(oldest?.ids ?? new Int32Array(0), selected.length);
    ids.set(selected);
    this.selections.push({ kind, terms, ids, count: selected.length });
  }
}

function isSubsequence(short: Uint16Array, long: Uint16Array): boolean {
  let matched = 0;
  for (let at = 0; at < long.length && matched < short.length; at++) {
    if (long[at] === short[matched]) matched++;
  }
  return matched === short.length;
}
