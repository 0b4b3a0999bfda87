import { dirname, extname } from "node:path";
import { type Form, MENTION, PAGE_EXTENSION } from "../../text/forms.js";
import {
  CLIMBS,
  type Ending,
  INDEX_NAME,
  keyOf,
  openingOf,
  type Start,
} from "../../text/manners.js";
import type { Sighting, Way } from "./sightings.js";
import type { Starts } from "./starts.js";

/** A reference nearby, taken in the way that agrees best with the others. */
export interface Precedent extends Way {
  readonly path: string;
  readonly isGiven: boolean;
  /** It is in the document itself. */
  readonly isOwn: boolean;
}

const NEIGHBOUR_VOTE = 0.4;
/** Of the votes for the commonest. Anything rarer is taken for a slip. */
const RAREST_ENDING = 0.05;

/** How the references of one form are written in and around a document. */
export class Conventions {
  readonly precedents: readonly Precedent[];
  private readonly byStart = new Map<string, Precedent[]>();

  constructor(
    private readonly form: Form,
    private readonly starts: Starts,
    readonly own: readonly Sighting[],
    readonly nearby: readonly Sighting[],
  ) {
    const sightings = [...own, ...nearby];
    const support = new Map<string, number>();
    for (const { ways } of new Map(sightings.map((seen) => [seen.path, seen])).values()) {
      for (const { start, weight } of ways) {
        support.set(keyOf(start), (support.get(keyOf(start)) ?? 0) + weight / ways.length);
      }
    }
    const supportOf = ({ start }: Way): number => support.get(keyOf(start)) ?? 0;
    this.precedents = sightings.flatMap(({ path, ways, isGiven }, index) => {
      if (ways.length === 0) return [];
      const way = ways.reduce((best, next) => (supportOf(next) > supportOf(best) ? next : best));
      const weight = Math.min(way.weight, supportOf(way));
      return { ...way, weight, path, isGiven, isOwn: index < own.length };
    });
    for (const precedent of this.precedents) {
      const key = `${openingOf(precedent.path)}\0${keyOf(precedent.start)}`;
      if (!this.byStart.get(key)?.push(precedent)) this.byStart.set(key, [precedent]);
    }
  }

  /** The starts that other paths which open like this one have shown to work, best attested first. */
  learned(path: string): Start[] {
    const opening = openingOf(path);
    return [...this.byStart.values()]
      .filter(([first]) => !first.isGiven && openingOf(first.path) === opening)
      .sort((a, b) => b.length - a.length)
      .map(([{ start }]) => start)
      .filter((start) => this.attests(start, path))
      .map((start) => (start.origin === "page" ? this.starts.customary(this.form, path)[0] : start))
      .filter(Boolean);
  }

  /** Whether paths other than this one show that the start works. */
  attests(start: Start, path: string): boolean {
    const opening = openingOf(path);
    const others = this.from(start, opening).filter((precedent) => precedent.path !== path);
    const distinct = [...new Map(others.map((other) => [other.path, other])).values()];
    const weight = distinct.reduce((sum, precedent) => sum + precedent.weight, 0);
    if (!this.form.isUrl || this.form.searches || !/^(?:\.\/)?$/.test(opening)) return weight >= 1;
    // A browser has one meaning for such a path, and any other may be a mistake made twice.
    const isPage = ({ target }: Precedent): boolean => PAGE_EXTENSION.test(target);
    const rivals = this.precedents.filter(
      (rival) => rival.isGiven && distinct.some((other) => isPage(other) === isPage(rival)),
    );
    const least = this.starts.ancestors.includes(start.base) ? 2 : 1;
    return weight >= least && others.length > rivals.length;
  }

  /** How well a path to `target` from `start` is in keeping: from 0 to 1, or from 4 for its very directory. */
  votesFor(start: Start, opening: string, target: string): number {
    let [all, alike] = [0, 0];
    const directory = dirname(target);
    for (const precedent of this.from(start, opening)) {
      const vote = precedent.isOwn ? 1 : NEIGHBOUR_VOTE;
      all += vote;
      if (!precedent.target.startsWith(directory) || CLIMBS.test(precedent.path)) continue;
      if (precedent.target.lastIndexOf("/") === directory.length) alike += vote;
    }
    return alike > 0 ? 4 + (4 * alike) / (alike + 1) : all / (all + 1);
  }

  /** The usual endings of paths to files like this one, commonest first. An index may have its own. */
  endingsFor(file: string, opening: string): Ending[] {
    const typeOf = (path: string): string => extname(path).replace(".mdx", ".md");
    const [type, isIndex] = [typeOf(file), INDEX_NAME.test(file)];
    const votes = new Map<Ending, number>(this.form.leftOut?.test(file) ? [["bare", 0.9]] : []);
    for (const { target, path, ending, isOwn } of this.precedents) {
      if (typeOf(target) !== type || (INDEX_NAME.test(target) && !isIndex)) continue;
      const vote =
        (isOwn ? 1 : NEIGHBOUR_VOTE) *
        (INDEX_NAME.test(target) ? 100 : 1) *
        ((openingOf(path) === "/") === (opening === "/") ? 1 : 0.2);
      votes.set(ending, (votes.get(ending) ?? 0) + vote);
    }
    const most = Math.max(...votes.values());
    return [...votes]
      .filter(([, vote]) => vote > most * RAREST_ENDING)
      .sort((a, b) => b[1] - a[1])
      .map(([ending]) => ending);
  }

  /** Most of the document's paths name nothing here. */
  get isAboutOthers(): boolean {
    const paths = this.own.filter(({ path }) => /^[\w.@-]+(?:\/[^/]+)*\/[^/]+\.\w+$/.test(path));
    const named = paths.filter(
      ({ path, ways, isGiven }) => isGiven || ways.some(({ start }) => this.attests(start, path)),
    );
    return this.form === MENTION && paths.length - named.length > Math.max(1, named.length);
  }

  private from(start: Start, opening: string): readonly Precedent[] {
    return this.byStart.get(`${opening}\0${keyOf(start)}`) ?? [];
  }
}
