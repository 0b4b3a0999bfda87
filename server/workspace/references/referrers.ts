import { basename, dirname } from "node:path";
import { withSlashes } from "../../paths/native.js";
import type { Work } from "../../disk/slices.js";
import { INDEX_NAME } from "../../text/manners.js";
import { isExplicit } from "../../text/spans.js";
import type { DocumentPlace } from "../documents/document.js";
import { Resolver } from "../documents/resolver.js";
import { remembering, viewOf } from "../documents/file-view.js";
import { ONLY_DOTS, patternOf, wordsFor } from "./names.js";
import { namedPartOf, readingsOf, type Resolved } from "./readings.js";
import type { Site } from "./sources.js";
import { isAtOrBelow, type Survey, visitFiles, visitLines } from "./survey.js";

/**
 * The places that name a file, or a directory or a way through it, in the order of their paths.
 * Each is handed to `describe` at once, so that no file's text is kept.
 */
export async function sitesNaming<Found>(
  survey: Survey,
  path: string,
  describe: (site: Site) => Found,
): Promise<Found[]> {
  const { workspace, sources } = survey;
  const view = remembering(viewOf(workspace));
  const resolver = new Resolver(workspace, { view });
  const kind = view.kindAt(path);
  if (!kind) return [];
  const words = wordsFor(path, kind, resolver);
  // From inside its directory, `..` names an index without any word.
  const isNear = (file: string): boolean =>
    INDEX_NAME.test(basename(path)) && isAtOrBelow(dirname(path), file);
  const [far, near] = [patternOf(words), patternOf(words, ONLY_DOTS)];
  const found = new Map<string, Found[]>();

  function isNaming({ resolution: { target, manner, isSure }, ...reference }: Resolved): boolean {
    if (!isSure && !isExplicit(reference) && !/[./]/.test(reference.path)) return false;
    if (target === path) return true;
    const startsOutside = !`${manner.start.base}/`.startsWith(`${withSlashes(path)}/`);
    return isAtOrBelow(path, target) && startsOutside;
  }

  function* visit(file: string): Work {
    const source = sources.read(file);
    if (!source) return;
    const sites: Found[] = [];
    found.set(file, sites);
    let place: DocumentPlace | undefined;
    yield* visitLines(source, isNear(file) ? near : far, (line) => {
      place ??= resolver.placeOf(source);
      for (const reading of readingsOf(line, place)) {
        const named =
          reading.resolution || kind === "directory" ? namedPartOf(reading, place) : undefined;
        if (named && isNaming(named))
          sites.push(describe({ source, start: reading.start, end: reading.end }));
      }
    });
  }

  await visitFiles(survey, words, visit, isNear);
  return [...found.keys()].sort().flatMap((file) => found.get(file) ?? []);
}
