import type { Choice, Page, Source } from "./sources.js";

/** The rows that answer a query, with the selected one and the marked ones. */
export class Choices {
  /** In the order of marking. They outlive the query that found them. */
  readonly marked = new Map<string, Choice>();
  page: Page = { choices: [], hasMore: false };
  private index = 0;
  private top = 0;
  private query: string | undefined;
  private version = "";

  constructor(private readonly source: Source) {}

  get selected(): Choice | undefined {
    return this.page.choices.at(this.index);
  }

  get isStale(): boolean {
    return this.version !== this.source.version();
  }

  /** The marked rows, or else the selected one. */
  get chosen(): Choice[] {
    if (this.marked.size > 0) return [...this.marked.values()];
    return this.selected ? [this.selected] : [];
  }

  /** Searches, if the query is another than the last. */
  answer(query: string, height: number): void {
    if (query === this.query) return;
    this.query = query;
    this.index = this.top = 0;
    this.load(height);
  }

  /** Searches again if the source has changed. A row that the user has moved to stays selected. */
  followSource(height: number): void {
    if (this.isStale) {
      const kept = this.index > 0 ? this.selected : undefined;
      this.load(this.top + 2 * height);
      const index = this.page.choices.findIndex(({ id }) => id === kept?.id);
      if (index >= 0) this.index = index;
    }
    this.move(0, height);
  }

  move(rows: number, height: number): void {
    const needed = Math.max(this.index + rows + 1, this.top + height);
    if (this.page.hasMore && needed > this.page.choices.length) this.load(2 * needed);
    this.index = Math.max(0, Math.min(this.index + rows, this.page.choices.length - 1));
    this.top = Math.max(this.index - height + 1, Math.min(this.top, this.index));
  }

  toggleMark(): void {
    const { selected } = this;
    if (selected && !this.marked.delete(selected.id)) this.marked.set(selected.id, selected);
  }

  inSight(height: number): readonly Choice[] {
    return this.page.choices.slice(this.top, this.top + height);
  }

  private load(limit: number): void {
    this.version = this.source.version();
    this.page = this.source.search(this.query ?? "", limit);
  }
}
