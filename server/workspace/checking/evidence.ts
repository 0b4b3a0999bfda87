// What speaks against a path that names nothing: git, the paths around it, or a file that it fits.
import { basename, dirname, extname, join } from "node:path";
import { withSlashes } from "../../paths/native.js";
import type { Fate } from "../../disk/git/past.js";
import type { Work } from "../../disk/slices.js";
import { HEADER, MODULE, PAGE_EXTENSION } from "../../text/forms.js";
import { DOT_SEGMENT, filesNamedBy, openingOf } from "../../text/manners.js";
import { isExplicit } from "../../text/spans.js";
import type { DocumentPlace, Reading } from "../documents/document.js";
import type { Resolver } from "../documents/resolver.js";
import { isAtOrBelow, isIgnored, type Survey } from "../references/survey.js";
import type { Memory } from "./recollection.js";
import { namesakesOf, type Tried } from "./fixes.js";
import { type Findings, findingsIn, mannerOf } from "./suspects.js";

export interface Accusation {
  readonly suspect: Reading;
  readonly tried: readonly Tried[];
  /** Git knows that the target once existed. */
  readonly wasThere: boolean;
}

/** What lies there is input for a test or a generator, or is another project's. */
const NOT_OURS =
  /(?:^|\/)[_.]*(?:fixtures?|test[-_]?data|snapshots?|samples?|\w*templates?(?:-[\w-]+)?|vendor(?:ed)?|third[-_]?party|deps|external|playgrounds?)_*\//i;
/** There a page is input too, though code is code. */
const TESTS = /(?:^|\/)_*(?:tests?|testing|specs?|e2e)_*\//i;
/** A site serves these as they lie, while it may make up any other file. */
const PICTURE = /^\/.+\/.+\.(?:png|jpe?g|gif|svg|webp|avif)$/;
const MOST_DIRECTORIES = 32;
const MOST_NEIGHBOURS = 12;

/** It lives for one check, of one document or of many. */
export class Evidence {
  private readonly tallies = new Map<string, Findings["byManner"]>();

  constructor(
    private readonly survey: Survey,
    private readonly resolver: Resolver,
  ) {}

  remember(path: string, { byManner }: Findings): void {
    // Neighbours are checked one after another, so the old ones are of no more use.
    if (this.tallies.size > 1000) this.tallies.clear();
    this.tallies.set(path, byManner);
  }

  *weigh(
    { suspects, byManner }: Findings,
    place: DocumentPlace,
    memory: Memory,
  ): Work<Accusation[]> {
    const accusations: Accusation[] = [];
    const unproven: Accusation[] = [];
    for (const suspect of suspects) {
      yield;
      const tried = place.placesTried(suspect);
      const fateOf = ({ target }: Tried): Fate | undefined =>
        place.view.kindAt(target) ? undefined : memory.fateOf(target);
      const known = tried.filter(fateOf);
      const fates = known.map(fateOf);
      const wasThere = known.length > 0;
      const accusation = { suspect, tried: wasThere ? known : tried, wasThere };
      if (tried.length === 0 || fates.includes("sparse")) continue;
      const mayBeBroken = wasThere || (isExplicit(suspect) && isCheckable(suspect, place));
      if (fates.includes("missing")) accusations.push(accusation);
      else if (!mayBeBroken) continue;
      else if (!this.isExcused(accusation, place)) {
        (wasThere && !mayLeadElsewhere(suspect) ? accusations : unproven).push(accusation);
        if (unproven.at(-1) === accusation) continue;
      }
      // A failure that is explained says nothing of its manner.
      byManner.get(mannerOf(suspect))?.broken.delete(suspect.path);
    }
    for (const accusation of unproven) {
      const isProven =
        this.fitsAnotherFile(accusation, place) ||
        (yield* this.isAmongSound(accusation, byManner, place));
      if (isProven) accusations.push(accusation);
      yield;
    }
    return accusations.sort((a, b) => a.suspect.start - b.suspect.start);
  }

  /** It is made or fetched later, or lies outside the project: in neither case can it be judged. */
  private isExcused({ suspect, tried }: Accusation, place: DocumentPlace): boolean {
    const { root, view } = place;
    const { workspace } = this.survey;
    const [{ target }] = tried;
    if (!isAtOrBelow(root, target) || !/[^/]/.test(suspect.path)) return true;
    if (suspect.form.isUrl && worksOnSite(suspect, place)) return true;
    const written = tried.filter(({ manner }) => manner.ending !== "built");
    // An ignored `a.html` does not excuse a link to it, where pages are built from `a.md`.
    const judged =
      /\.html$/.test(target) && written.length < tried.length
        ? tried.filter((one) => !written.includes(one))
        : tried;
    if (judged.some((one) => isIgnored(workspace, one.target))) return true;
    if (/\.\w+$/.test(target) && [".in", ".cmake"].some((mark) => view.kindAt(target + mark)))
      return true;
    return isInEmptyDirectory(target, root, view);
  }

  /** It is right but for where it starts, as after a move of the document or of its target. */
  private fitsAnotherFile(
    { suspect, tried }: Accusation,
    { directory, root, view }: DocumentPlace,
  ): boolean {
    const { form, path } = suspect;
    const isRelative =
      form.searches || form === MODULE
        ? DOT_SEGMENT.test(path)
        : /^(?:\.\/)?$/.test(openingOf(path));
    // A site's routes, and the pages that it builds, are no files.
    if (!isRelative || (form.isUrl && !/\.(?:mdx?|markdown|rst|org)$/.test(path))) return false;
    const tail = path.replace(/^(?:\.\.?\/)+/, "");
    for (let above = directory; isAtOrBelow(root, above); above = dirname(above)) {
      if (view.kindAt(join(above, tail)) === "file") return true;
      if (above === root) break;
    }
    const [first, ...others] = namesakesOf(tried, this.survey.workspace);
    if (!first || others.length > 0) return false;
    return (
      (form.isUrl === true || tail.includes("/")) && withSlashes(first.target).includes(`/${tail}`)
    );
  }

  private *isAmongSound(
    { suspect, wasThere }: Accusation,
    own: Findings["byManner"],
    place: DocumentPlace,
  ): Work<boolean> {
    const manner = mannerOf(suspect);
    const isFixed = hasFixedMeaning(suspect);
    if (!isFixed && mayBeOnSearchPath(suspect, place)) return false;
    if (
      !isFixed &&
      !wasThere &&
      !isSpecific(suspect) &&
      !suspect.form.isUrl &&
      !hasOwnSource(suspect, place)
    )
      return false;
    const [sound, broken] = [new Set(own.get(manner)?.sound), new Set(own.get(manner)?.broken)];
    broken.delete(suspect.path);
    // So many failures have one cause, and that is no slip.
    if (broken.size > (isFixed ? 3 * sound.size + 2 : sound.size)) return false;
    if (isFixed && sound.size > 0) return true;
    for (const neighbour of neighboursOf(place)) {
      const tally = (yield* this.talliesOf(neighbour)).get(manner);
      for (const path of tally?.sound ?? []) sound.add(path);
      for (const path of tally?.broken ?? []) if (path !== suspect.path) broken.add(path);
    }
    return sound.size >= (isFixed ? Math.max(1, broken.size) : Math.max(2, 5 * broken.size));
  }

  private *talliesOf(path: string): Work<Findings["byManner"]> {
    if (!this.tallies.has(path)) {
      const source = this.survey.sources.read(path);
      if (source) this.remember(path, yield* findingsIn(source, this.resolver.placeOf(source)));
    }
    return this.tallies.get(path) ?? new Map();
  }
}

function isCheckable({ form, path }: Reading, { file, root }: DocumentPlace): boolean {
  // Behind a dollar, a framework makes up modules beside the real ones.
  if (path.startsWith("$")) return false;
  const below = withSlashes(file.slice(root.length));
  return !NOT_OURS.test(below) && !(TESTS.test(below) && (form.isUrl || PAGE_EXTENSION.test(file)));
}

/** The syntax alone says which file it names: no search path and no router has a say. */
function hasFixedMeaning({ form, path }: Reading): boolean {
  const opening = openingOf(path);
  if (form === MODULE) return opening !== "" && opening !== "/" && !/^@\w/.test(opening);
  if (form.isUrl) return (opening === "/" ? PICTURE : /\.(?!html?$)\w+$/).test(path);
  return !form.searches || DOT_SEGMENT.test(path);
}

/** A site may keep a route for a page that has moved, and the system may have a library of that name. */
export function mayLeadElsewhere(suspect: Reading): boolean {
  const { form, path } = suspect;
  return form.isUrl
    ? path.startsWith("/") && !/\.(?!html?$)\w+$/.test(path)
    : !!form.isLibrary && !isSpecific(suspect);
}

/** `linux/sched.h`, but not `errno.h` or `json`, which any system may have. */
function isSpecific({ path }: Reading): boolean {
  return /[^./]\/./.test(path);
}

/** A generator forgives `a.md/`, and may serve a page as a directory, from which its pictures are found. */
function worksOnSite({ path }: Reading, { file, directory, view }: DocumentPlace): boolean {
  if (path.endsWith("/")) return view.kindAt(join(directory, path.slice(0, -1))) === "file";
  const isPicture = path.startsWith("../../") && !PAGE_EXTENSION.test(path);
  return isPicture && /\.mdx?$/.test(file) && view.kindAt(join(file, path)) === "file";
}

/** A build may add any directory to the path, so a file that ends this way may be the one. */
function mayBeOnSearchPath({ form, path }: Reading, { view }: DocumentPlace): boolean {
  const tails = form.searches ? [...filesNamedBy(path, form)] : [];
  return tails.some(([tail]) => view.endingWith(tail).length > 0);
}

/** `a.c` beside the missing `a.h`. */
function hasOwnSource({ form, path }: Reading, { directory, view }: DocumentPlace): boolean {
  const stem = join(directory, basename(path, extname(path)));
  return (
    form === HEADER && [".c", ".cc", ".cpp"].some((extension) => view.kindAt(stem + extension))
  );
}

/** As a submodule is, until it is checked out. */
function isInEmptyDirectory(target: string, root: string, view: DocumentPlace["view"]): boolean {
  let directory = dirname(target);
  while (directory.length > root.length && !view.kindAt(directory)) directory = dirname(directory);
  const isEmpty = (["file", "directory"] as const).every(
    (kind) => view.namesIn(kind, withSlashes(directory)).length === 0,
  );
  return isEmpty && view.kindAt(join(root, ".gitmodules")) === "file";
}

/** The nearest files with the document's extension: beside it, then above it and below. */
function neighboursOf({ file, directory, root, view }: DocumentPlace): string[] {
  const names = (kind: "file" | "directory", parent: string): string[] =>
    view.namesIn(kind, withSlashes(parent)).map((name) => join(parent, name));
  const neighbours: string[] = [];
  const directories = new Set([directory]);
  let visited = 0;
  for (const near of directories) {
    if (neighbours.length >= MOST_NEIGHBOURS || visited++ === MOST_DIRECTORIES) break;
    neighbours.push(
      ...names("file", near).filter((path) => extname(path) === extname(file) && path !== file),
    );
    if (near.length > root.length) directories.add(dirname(near));
    for (const child of names("directory", near)) directories.add(child);
  }
  return neighbours.slice(0, MOST_NEIGHBOURS);
}
