// What a move does to each path of one document: it is rewritten if that is sure, and else doubted.
import { basename, dirname, join, normalize, relative } from "node:path";
import { withSlashes } from "../../paths/native.js";
import { isFile } from "../../disk/named-files.js";
import { type Form, MENTION, MODULE, SCRIPT_EXTENSION } from "../../text/forms.js";
import type { Line } from "../../text/lines.js";
import { isIgnoreFile, isManifest, PACKAGE_MARKS } from "../../text/manifests.js";
import {
  CLIMBS,
  DOT_SEGMENT,
  filesNamedBy,
  follow,
  type Manner,
  type Start,
} from "../../text/manners.js";
import { leadOf, type Reference } from "../../text/references.js";
import { isExplicit } from "../../text/spans.js";
import type { DocumentPlace, Reading } from "../documents/document.js";
import type { Resolver } from "../documents/resolver.js";
import { respell } from "../documents/writing.js";
import { isCommand, namedPartOf, readingsOf, type Resolved } from "../references/readings.js";
import type { Source, Sources } from "../references/sources.js";
import { DOUBTFUL, GLOB, type Leftovers } from "./leftovers.js";
import { isAtOrBelow } from "../references/survey.js";
import { isSearchedFromOutside } from "./search-path.js";
import type { Relocation } from "./relocation.js";

export interface Stretch {
  readonly start: number;
  readonly end: number;
  /** A language's own server mends it when the editor tells it of the move. */
  readonly isImport?: boolean;
}

export interface Rewrite extends Stretch {
  readonly newText: string;
}

export interface Doubt extends Stretch {
  readonly reason: string;
}

/** What it says was so at the time. */
const RECORD_OF_THE_PAST = /^(?:change(?:log|s)|history|news|release[-_]?notes)(?:\.|$)/i;
const OPENS_A_FILE = /\b(?:f?open|read\w*|load\w*|source|require\w*|include\w*) ?\(? *["']$/i;
const ENTERS_A_DIRECTORY =
  /(?:^|[\s;&("'])(?:cd|pushd|-C|--cwd|--prefix) +["']?$|\badd_subdirectory *\( *$/;
const GLOB_MARK = /[*?]|\{[^{}]*,/;
const TYPESCRIPT_CONFIGURATION = /^[jt]sconfig(?:\..+)?\.json$/;

export class Rewriter {
  readonly rewrites: Rewrite[] = [];
  readonly doubts: Doubt[] = [];
  private readonly name: string;
  private readonly newPath: string;
  private isOnSearchPath: boolean | undefined;
  private madePlace: DocumentPlace | undefined;

  constructor(
    private readonly source: Source,
    private readonly sources: Sources,
    private readonly resolver: Resolver,
    private readonly relocation: Relocation,
    private readonly leftovers: Leftovers,
  ) {
    this.name = basename(source.path);
    this.newPath = relocation.moved(source.path);
  }

  consider(line: Line): void {
    const [changed, resolved]: Stretch[][] = [[], []];
    for (const reading of readingsOf(line, this.place)) {
      const named = namedPartOf(reading, this.place);
      if (named && this.follow(reading, named)) changed.push(reading);
      else if (reading.resolution) resolved.push(reading);
    }
    for (const doubt of this.leftovers.on(line, this.source.path)) {
      const settled = doubt.reason === GLOB ? changed : [...changed, ...resolved];
      if (!settled.some(({ start, end }) => start < doubt.end && doubt.start < end))
        this.doubts.push(doubt);
    }
  }

  private get place(): DocumentPlace {
    return (this.madePlace ??= this.resolver.placeOf(this.source));
  }

  /** Returns whether the move bears on it. `named` is the part of `reading` that names something. */
  private follow(reading: Reading, named: Resolved): boolean {
    const { moved, kindAt } = this.relocation;
    const { target } = named.resolution;
    const manner = this.mannerToKeep(named);
    const staysPut = this.staysWithItsDirectory(named);
    const document = staysPut ? this.source.path : this.newPath;
    const isImport = this.isMendedElsewhere(named);
    const doubt = (reason: string, end = reading.end): true => {
      this.doubts.push({ start: reading.start, end, isImport, reason });
      return true;
    };
    const newText = this.stillLeads(named, manner, document)
      ? named.text
      : respell(named, manner, moved(target), { moved, kindAt, document });
    if (newText === named.text) {
      const mayBreak = staysPut && DOT_SEGMENT.test(named.path) && named.resolution.isSure;
      return mayBreak && doubt("it may start from the working directory");
    }
    // A name that only other mentions tie to a directory is still the file's name.
    const isStillItsName =
      isProse(named) && manner.start.origin === "learned" && basename(moved(target)) === named.path;
    if (!isWorthALook(named) || (isStillItsName && !isExplicit(named))) return false;
    if (this.isGlob(reading)) {
      const { line, end } = reading;
      return doubt(GLOB, end + line.text.slice(end - line.start).search(/[\s"'`)]|$/));
    }
    if (!this.isSure(reading, named)) return doubt(DOUBTFUL);
    if (newText === undefined) return doubt("the new path cannot be written here");
    this.rewrites.push({ start: named.start, end: named.end, isImport, newText });
    return true;
  }

  /** Among the headers on a search path, a name starts from that path and not from its includer. */
  private mannerToKeep({ form, path, resolution: { manner, target } }: Resolved): Manner {
    const { directory } = this.place;
    const staysBelow = [this.newPath, this.relocation.moved(target)].every((now) =>
      isAtOrBelow(directory, now),
    );
    if (manner.start.origin !== "document" || DOT_SEGMENT.test(path) || !staysBelow) return manner;
    if (!form.searches?.includes(basename(directory))) return manner;
    this.isOnSearchPath ??= isSearchedFromOutside(directory, this.resolver, this.sources);
    return this.isOnSearchPath
      ? { ...manner, start: { ...manner.start, origin: "custom" } }
      : manner;
  }

  /** Whether the text as it stands, with whatever detour its author took, is right afterwards. */
  private stillLeads(
    { path, form, resolution: { target } }: Resolved,
    { start }: Manner,
    document: string,
  ): boolean {
    const { moved } = this.relocation;
    if (this.isShadowed(path, form, start, target)) return false;
    if (start.origin !== "document") {
      return moved(target) === target && (start.origin !== "page" || document === this.source.path);
    }
    const before = follow(path, start) ?? "";
    const after = follow(path, { ...start, base: withSlashes(dirname(document)) }) ?? "";
    const way = (from: string, to: string): string => relative(dirname(from), to);
    return (
      basename(before) === basename(after) && way(before, target) === way(after, moved(target))
    );
  }

  /** Whether a file that arrives comes before the target, among those that the path may name. */
  private isShadowed(path: string, form: Form, start: Start, target: string): boolean {
    const files = [...filesNamedBy(follow(path, start) ?? "", form)].map(([file]) =>
      normalize(file),
    );
    return files
      .slice(0, Math.max(0, files.indexOf(target)))
      .some((file) => this.relocation.kindAt(file) === "file");
  }

  /**
   * At the top of a project or a package, a script's paths may start from there because it is run
   * from there. And a bare name in prose is a name, wherever the prose goes.
   */
  private staysWithItsDirectory(named: Resolved): boolean {
    const { directory, root } = this.place;
    const isAlone = this.relocation.moveOf(this.source.path)?.kind === "file";
    if (!isAlone || named.form !== MENTION || isManifest(this.name)) return false;
    if (named.resolution.manner.start.origin !== "document") return false;
    if (dirname(this.newPath) === directory) return false;
    if (isProse(named) && !named.path.includes("/")) return true;
    if (isProse(named) && DOT_SEGMENT.test(named.path) && !named.isSample) return false;
    return directory === root || PACKAGE_MARKS.some((mark) => isFile(join(directory, mark)));
  }

  private isSure(reading: Reading, named: Resolved): boolean {
    const { path, form, resolution, isSample } = named;
    if (isExplicit(named) ? isSample : RECORD_OF_THE_PAST.test(this.name)) return false;
    // Where many files end this way, prose means any of their kind: "in `src/hooks.js`".
    if (!isExplicit(named) && isProse(named) && this.place.view.endingWith(path).length > 2)
      return false;
    if (!named.inComment && path.endsWith("/") && this.isMapping(named)) return true;
    // Without a slash, a pattern holds in every directory.
    if (isIgnoreFile(this.name) && !named.inComment) {
      return /\/./.test(reading.path) || this.leftovers.isOnlyOfName(resolution);
    }
    if (reading.resolution)
      return resolution.isSure ? !this.mayBeJoined(named) : this.isOwnArgument(named);
    // The rest of the path is not there yet, or is not there at all.
    if (!/[^./]/.test(path)) return form !== MENTION && !form.isUrl && CLIMBS.test(path);
    return (
      this.hasOwnName(named) ||
      (resolution.isSure && !isSample && (isExplicit(named) || !isProse(named)))
    );
  }

  /** Code may join a bare name to any directory, so it must not become a path on a guess. */
  private mayBeJoined(named: Resolved): boolean {
    const { form, path, line, start, resolution } = named;
    if (
      form !== MENTION ||
      path.includes("/") ||
      line.language.body !== "code" ||
      line.language.hasKeys ||
      isManifest(this.name)
    )
      return false;
    const changesDirectory =
      dirname(this.relocation.moved(resolution.target)) !== dirname(resolution.target);
    return changesDirectory && !OPENS_A_FILE.test(leadOf(line, start - line.start));
  }

  /** A directory as the argument of a command, or as the end of a joined path. */
  private isOwnArgument(named: Resolved): boolean {
    const { line, start, context } = named;
    const lead = leadOf(line, start - line.start);
    if (isProse(named) || named.isSample || named.resolution.kind !== "directory") return false;
    if (line.language.body === "code" && !line.language.hasKeys)
      return /join\(["']$/i.test(lead) && this.hasOwnName(named);
    if (ENTERS_A_DIRECTORY.test(lead)) return true;
    const isArgument = /[\w-] +$/.test(lead) && (context === "string" || isCommand(line));
    return isArgument && !/\becho\b/.test(lead) && this.hasOwnName(named);
  }

  /** What moves has a name such as `book-example`, which is no word and names nothing else here. */
  private hasOwnName({ path, resolution }: Resolved): boolean {
    const move = this.relocation.moveOf(resolution.target);
    const name = basename(move?.from ?? "");
    if (!move || !/[a-z\d][-_][a-z\d]/i.test(name) || !path.split("/").includes(name)) return false;
    return this.leftovers.isOnlyOfName({ target: move.from, kind: move.kind });
  }

  /** `"@/*": ["src/*"]` has a star, but maps one name to another. */
  private isMapping({ line }: Reference): boolean {
    return isManifest(this.name) && /\*[^"]*"\s*:/.test(line.text + line.parent);
  }

  private isGlob(reading: Reading): boolean {
    const { text, end, line, resolution } = reading;
    if (resolution?.kind === "file") return false;
    return (
      !this.isMapping(reading) &&
      GLOB_MARK.test((resolution ? "" : text) + line.text.charAt(end - line.start))
    );
  }

  /**
   * TypeScript's server hears of scripts and of directories. For those it mends every import that it
   * can follow, and its own configuration. It leaves a stylesheet that moves alone, and a mock.
   */
  private isMendedElsewhere({ form, line, start, resolution: { target } }: Resolved): boolean {
    const lead = leadOf(line, start - line.start);
    const isHeardOf =
      SCRIPT_EXTENSION.test(target) || this.relocation.moveOf(target)?.kind === "directory";
    if (TYPESCRIPT_CONFIGURATION.test(this.name) || lead.endsWith('<reference path="'))
      return isHeardOf;
    if (form.name !== MODULE.name) return form.isImport === true;
    if (!line.language.imports || /\.mdx?$/.test(this.name) || /\.\w+\s*\(\s*["'`]$/.test(lead))
      return false;
    return isHeardOf || (target.endsWith(".json") && this.newPath !== this.source.path);
  }
}

function isProse({ inComment, line }: Reference): boolean {
  return inComment || line.language.body === "prose";
}

/** `"."` and `"/"` are everywhere, and `test` is a word. */
function isWorthALook(named: Resolved): boolean {
  const { path, resolution, context } = named;
  if (isExplicit(named) || resolution.isSure) return true;
  if (CLIMBS.test(path) && context === "string") return true;
  return (
    /[^./]/.test(path) &&
    (/[./_-]/.test(path) || (context === "string" && named.line.language.body !== "code"))
  );
}
