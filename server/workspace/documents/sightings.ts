// What one written path tells of its project: each way in which it would name an indexed file.
import { dirname } from "node:path";
import { type Form, MENTION, MODULE } from "../../text/forms.js";
import {
  CLIMBS,
  filesNamedBy,
  follow,
  keyOf,
  type Manner,
  openingOf,
  type Start,
  variableOf,
} from "../../text/manners.js";
import { isBelow, type Starts } from "./starts.js";
import { MOST_NAMESAKES, type FileView } from "./file-view.js";

export interface Way extends Manner {
  readonly target: string;
  /** How much it says for its start. 1 is enough to learn the start from. */
  readonly weight: number;
}

export interface Sighting {
  readonly path: string;
  /** Likeliest first. There is just one when a given start will do. */
  readonly ways: readonly Way[];
  readonly isGiven: boolean;
}

export function sight(path: string, form: Form, starts: Starts, view: FileView): Sighting {
  const waysFrom = (start: Start): Way[] => {
    const followed = follow(path, start);
    for (const [target, ending] of followed === undefined ? [] : filesNamedBy(followed, form)) {
      if (view.isIndexed("file", target)) return [{ start, ending, target, weight: 1 }];
    }
    return [];
  };
  for (const start of starts.given(form, path)) {
    const ways = waysFrom(start);
    if (ways.length > 0) return { path, ways, isGiven: true };
  }
  const customary = starts.customary(form, path).flatMap(waysFrom);
  const ways = customary.length > 0 ? customary : discover(path, form, starts, view);
  // A lone name is soon found somewhere above.
  const weight = form === MENTION && !path.includes("/") ? 0.5 : 1;
  const weighed = customary.length > 0 ? ways.map((way) => ({ ...way, weight })) : ways;
  return { path, ways: weighed, isGiven: false };
}

/**
 * The starts from which `path` would name a file, found from its end: with
 * `/p/assets/images/a.png` in the index, `images/a.png` may start from `/p/assets`.
 */
export function discover(path: string, form: Form, starts: Starts, view: FileView): Way[] {
  const ways = new Map<string, Way>();
  for (const prefix of prefixesOf(path, form)) {
    const rest = path.slice(prefix.length);
    for (const [tail, ending] of filesNamedBy(`/${rest}`, form)) {
      const targets = view.endingWith(tail.slice(1));
      for (const target of targets) {
        const base = target.slice(0, -tail.length);
        const start = { origin: "learned", prefix, base } as const;
        const scope = form === MODULE ? starts.package : starts.root;
        if (!isBelow(`${base}/`, scope) || ways.has(keyOf(start))) continue;
        const isCommon = targets.length === MOST_NAMESAKES;
        const weight = isCommon ? 0.1 : weightOf(rest, start, form, starts);
        ways.set(keyOf(start), { start, ending, target, weight });
      }
    }
  }
  const nearness = ({ start }: Way): number =>
    starts.ancestors.findIndex((directory) => isBelow(`${start.base}/`, directory));
  return [...ways.values()].sort((a, b) => nearness(a) - nearness(b));
}

/** The parts of its start that may stand for a directory. A site may be served below `/docs/`. */
function prefixesOf(path: string, form: Form): string[] {
  const opening = openingOf(path);
  if (CLIMBS.test(path) || path === opening) return [];
  if (opening === "/") return form.isUrl ? ["/", ...(/^\/[^/]+\/(?=.)/.exec(path) ?? [])] : [];
  if (opening !== "" && opening !== "./") {
    return form === MENTION && variableOf(path) === undefined ? [] : [opening];
  }
  return form.isUrl || form.searches || form === MENTION ? [opening] : [];
}

function weightOf(rest: string, { prefix, base }: Start, form: Form, starts: Starts): number {
  // `@scope/name` is most often a package, and `<errno.h>` the system's.
  if (/\/./.test(rest)) return /^@\w/.test(prefix) ? 0.5 : 1;
  const doubt = /^(?:@\w|\/.)/.test(prefix) ? 0.5 : 1;
  if (form.isLibrary) return 0.3;
  const isNear = [base, dirname(base)].some((directory) => starts.ancestors.includes(directory));
  if (form === MENTION && prefix === "") return isNear ? 0.5 : 0.25;
  return doubt * (isNear || form.searches ? 1 : 0.5);
}
