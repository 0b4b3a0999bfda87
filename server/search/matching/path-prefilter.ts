import { NONE, withRoom } from "../../catalog/arrays.js";
import type { Catalog, EntryKind } from "../../catalog/catalog.js";
import { EVERY_LETTER } from "../../catalog/letters.js";
import type { Table } from "../../catalog/table.js";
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
    const table = this.catalog.table(kind);
    this.scratch = withRoom(this.scratch, table.ids.end);
    const wider = this.narrowestFor(kind, terms);
    let selected = wider?.ids.subarray(0, wider.count) ?? this.selectByMask(kind, termRows);
    for (const [index, rows] of termRows.entries()) {
      // The wider selection has passed this test already.
      if (wider?.terms.some((old) => isSubsequence(terms[index], old))) continue;
      const count = narrow(selected, table, rows, terms[index].length, this.scratch);
      selected = this.scratch.subarray(0, count);
    }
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

  private selectByMask(kind: EntryKind, termRows: readonly DirectoryRows[]): Int32Array {
    const needs = (this.needs = withRoom(this.needs, this.catalog.directories.ids.end).fill(0));
    for (const rows of termRows) {
      addNeeds(needs, rows, rows.term.lengthFor(kind === "directory"), this.facts.order);
    }
    return this.scratch.subarray(0, selectMeeting(needs, this.catalog.table(kind), this.scratch));
  }

  private remember(kind: EntryKind, terms: readonly Uint16Array[], selected: Int32Array): void {
    const oldest = this.selections.length === MOST_SELECTIONS ? this.selections.shift() : undefined;
    const ids = withRoom(oldest?.ids ?? new Int32Array(0), selected.length);
    ids.set(selected);
    this.selections.push({ kind, terms, ids, count: selected.length });
  }
}

// Each loop over the catalog is a function of its own, which V8 compiles once and for all.

function addNeeds(needs: Int32Array, rows: DirectoryRows, length: number, order: Int32Array): void {
  const { restMasks } = rows.term;
  const leastAbove = rows.term.leastAbove(length);
  for (let index = 0; index < order.length; index++) {
    const reach = rows.reachOf(order[index]);
    needs[order[index]] |= reach < leastAbove ? EVERY_LETTER : restMasks[reach];
  }
}

/** Writes the entries that have what their directories need, and returns their number. */
function selectMeeting(needs: Int32Array, table: Table, into: Int32Array): number {
  const { masks, parents, ids } = table;
  let count = 0;
  for (let id = 0, end = ids.end; id < end; id++) {
    const parent = parents[id];
    if (parent === NONE) continue;
    // Written without a branch, which the processor could not predict.
    into[count] = id;
    count += Math.clz32(needs[parent] & ~masks[id]) >> 5;
  }
  return count;
}

/** Writes those of `ids` that have the term's first `length` letters, and returns their number. */
function narrow(
  ids: Int32Array,
  { parents, nameIds, masks }: Table,
  rows: DirectoryRows,
  length: number,
  into: Int32Array,
): number {
  const { term } = rows;
  const leastAbove = term.leastAbove(length);
  let count = 0;
  for (let index = 0; index < ids.length; index++) {
    const id = ids[index];
    const reach = rows.reachOf(parents[id]);
    if (reach < leastAbove) continue;
    if (reach < length && (term.restMasks[reach] & ~masks[id]) !== 0) continue;
    // One letter is in order wherever it stands.
    if (reach >= length - 1 || term.advance(reach, nameIds[id]) >= length) into[count++] = id;
  }
  return count;
}

function isSubsequence(short: Uint16Array, long: Uint16Array): boolean {
  let matched = 0;
  for (let at = 0; at < long.length && matched < short.length; at++) {
    if (long[at] === short[matched]) matched++;
  }
  return matched === short.length;
}
