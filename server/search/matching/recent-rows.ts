import type { Catalog, DirectoryId } from "../../catalog/catalog.js";
import { DirectoryRows } from "./rows.js";
import type { Term } from "./term.js";

/** Enough for the terms of a query's commonest readings. */
const MOST_KEPT = 4;

/** Hands each term the rows of the one that it continues, or else the oldest to fill anew. */
export class RecentRows {
  /** The latest last. */
  private kept: DirectoryRows[] = [];
  /** What they hold for. */
  private setting = "";

  constructor(private readonly catalog: Catalog) {}

  /** The result holds until the next call. */
  of(terms: readonly Term[], origins: readonly DirectoryId[]): DirectoryRows[] {
    const setting = `${this.catalog.treeVersion} ${origins.join()}`;
    const free = setting === this.setting ? this.kept : [];
    const taken = terms.map((term) => {
      const place = free.findLastIndex((rows) => rows.canGoOnTo(term));
      if (place >= 0) {
        const [rows] = free.splice(place, 1);
        rows.goOnTo(term, origins);
        return rows;
      }
      const oldest = free.length + terms.length > MOST_KEPT ? free.shift() : undefined;
      const rows = oldest ?? new DirectoryRows(this.catalog, term);
      rows.reset(term, origins);
      return rows;
    });
    this.kept = [...free, ...taken].slice(-MOST_KEPT);
    this.setting = setting;
    return taken;
  }
}
