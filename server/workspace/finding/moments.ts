import { now } from "../../disk/clock.js";
import type { FindRequest } from "./entries.js";
import type { GitNews, TreeNews } from "./git-news.js";
import type { History, Visited } from "./history.js";

/** All that ranking knows of the user's work at one time. It never changes. */
export interface Moment {
  readonly visited: readonly Visited[];
  readonly news: readonly TreeNews[];
  readonly time: number;
}

/** Visits age even while there is no news. */
const LONGEST_MOMENT_MS = 60_000;
/** A longer pause between two keystrokes may be another picker's opening. */
const LONGEST_PAUSE_MS = 5000;
const NO_NEWS: readonly TreeNews[] = [];

/** Decides by which moment a request is ranked, so that rows do not shuffle in an open picker. */
export class Moments {
  private held: { picker: string; moment: Moment } | undefined;
  private latest: Moment | undefined;
  private last = { query: "", time: -Infinity };

  constructor(
    private readonly history: Pick<History, "visited">,
    private readonly git: GitNews | undefined,
  ) {}

  /** `isSettled`: the index is whole, so there is an order worth holding. */
  of(request: FindRequest, isSettled: boolean): Moment {
    const { picker } = request;
    if (picker !== undefined && this.held?.picker === picker) return this.held.moment;
    const news = (picker === undefined && this.goesOn(request) && this.latest?.news) || this.news();
    const moment = this.momentWith(news);
    if (picker !== undefined && isSettled) this.held = { picker, moment };
    return moment;
  }

  /** Whether a client that does not name its picker is typing on, or turning a page. */
  private goesOn({ query = "", offset = 0, fresh }: FindRequest): boolean {
    const { last } = this;
    this.last = { query, time: now() };
    if (fresh || this.last.time - last.time > LONGEST_PAUSE_MS) return false;
    if (query === last.query) return offset > 0;
    return query !== "" && (query.startsWith(last.query) || last.query.startsWith(query));
  }

  private news(): readonly TreeNews[] {
    this.git?.expect();
    return this.git?.all ?? NO_NEWS;
  }

  private momentWith(news: readonly TreeNews[]): Moment {
    const { latest } = this;
    const [visited, time] = [this.history.visited(), Date.now()];
    const isSame = latest?.visited === visited && latest.news === news;
    if (isSame && time - latest.time < LONGEST_MOMENT_MS) return latest;
    return (this.latest = { visited, news, time });
  }
}
