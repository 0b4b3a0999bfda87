import { basename, dirname, normalize, posix } from "node:path";
import { withSlashes } from "../../paths/native.js";
import type { EntryKind } from "../../catalog/catalog.js";
import { CROWD } from "../../disk/children.js";
import { formatLabel, type Labelled } from "../../paths/labels.js";
import { pathToUri, uriToPath } from "../../paths/uris.js";
import { aroundStar, prefixOf } from "../../text/aliases.js";
import { MODULE } from "../../text/forms.js";
import { OfferOrder, type Offer } from "../../text/offers.js";
import {
  DOT_SEGMENT,
  filesNamedBy,
  follow,
  openingOf,
  type Start,
  variableOf,
} from "../../text/manners.js";
import {
  beginsWith,
  childNamed,
  fitsTypedDirectories,
  isDropping,
  matchingChildren,
} from "../../text/name-matching.js";
import { asModuleUrl } from "../../text/quoting.js";
import { isLink } from "../../text/spans.js";
import { replacedLength, type Token } from "../../text/tokens.js";
import type { Finder } from "../finding/finder.js";
import type { Location } from "../workspace.js";
import type { DocumentPlace } from "./document.js";
import type { LookUp } from "./look-up.js";
import type { Resolver } from "./resolver.js";
import { below, isBelow } from "./starts.js";
import { quote, Writer } from "./writing.js";

/** A path to offer, and the edit that inserts it. */
export interface Suggestion extends Labelled {
  readonly kind: EntryKind;
  /** Absolute. */
  readonly target: string;
  /** What replaces the token, escapes and all. */
  readonly text: string;
  /** The offset at which the replaced text ends. It begins where the token does. */
  readonly end: number;
}

/** The document in which a token is typed, and the project around it. */
export interface Site {
  readonly resolver: Resolver;
  readonly finder: Finder;
  readonly place: DocumentPlace;
}

interface Candidate {
  readonly kind: EntryKind;
  /** With forward slashes. */
  readonly target: string;
  readonly labels?: Labelled;
  /** It lies in the very directory that was typed from this start, so that part stays as it is. */
  readonly start?: Start;
  /** The whole of an alias. */
  readonly alias?: string;
}

const MOST_CHILDREN = 200;
const MOST_MATCHES = 50;
const MOST_SCOPES = 3;

/** The children of the typed directory and matches from the whole project, likeliest first. */
export function suggestionsFor(token: Token, site: Site): Promise<Suggestion[]> {
  if (token.form !== MODULE || !site.place.imports.isNativeModule) {
    return new Suggester(site, token).suggestions();
  }
  const quoting = asModuleUrl(token.quoting);
  return new Suggester(site, { ...token, quoting, path: quoting.read(token.typed) }).suggestions();
}

class Suggester {
  /** `./ui/` and `butt` of `./ui/butt` */
  private readonly typedDirectory: string;
  private readonly typedName: string;
  private readonly lookUp: LookUp;
  private readonly writer: Writer;
  private readonly locations = new Map<string, Location | undefined>();
  private isCrowded = false;

  constructor(
    private readonly site: Site,
    private readonly token: Token,
  ) {
    const { place } = site;
    const { path, form, start, typed, tailLength } = token;
    const cut = path.lastIndexOf("/") + 1;
    this.typedDirectory = path.slice(0, cut);
    this.typedName = path.slice(cut);
    this.lookUp = place.lookUpAround(form, start, start + typed.length + tailLength);
    this.writer = new Writer(this.lookUp, path, place.view.kindAt, () => place.imports);
  }

  async suggestions(): Promise<Suggestion[]> {
    const { token, lookUp } = this;
    const children = await this.children();
    const others = this.isWorthSearching(children) ? [...this.matches(), ...this.precedents()] : [];
    const candidates = [...this.wholeAliases(), ...(children ?? []), ...others].flatMap(
      (candidate) => [...this.indexOf(candidate), candidate],
    );
    const offers = new Map<string, Offer & Candidate>();
    for (const candidate of candidates) {
      const { target, alias } = candidate;
      const isOwnImport = token.form.expected && target === lookUp.starts.file;
      if (isOwnImport || offers.has(alias ?? target)) continue;
      if (isDropping(basename(target), this.typedName)) continue;
      const [path] = this.pathsTo(candidate);
      const isChild = candidate.start !== undefined;
      if (path !== undefined) offers.set(alias ?? target, { ...candidate, path, isChild });
    }
    const { starts, conventions } = lookUp;
    const order = new OfferOrder(token, starts.file, starts.package, conventions.precedents);
    const sorted = [...order.sorted([...offers.values()])];
    // Where the authors end their paths in several ways, the user who has typed a name may choose.
    const best = sorted.at(0);
    if (best && order.isTypedOut(best)) {
      const isRival = (offer: Offer): boolean => offer !== best && order.isTypedOut(offer);
      const respelled = [...this.pathsTo(best)].map((path) => ({ ...best, path }));
      sorted.splice(sorted.some(isRival) ? 2 : 1, 0, ...respelled);
    }
    const suggestions = new Map<string, Suggestion>();
    for (const offer of sorted) {
      const { kind, target, path } = offer;
      const text = quote(path, token, variableOf(token.typed));
      // A script and its declaration are one import.
      if (text === undefined || suggestions.has(text)) continue;
      const end = token.start + token.typed.length + replacedLength(token, text);
      const { label, detail } = offer.labels ?? this.labelOf(offer);
      suggestions.set(text, { label, detail, kind, target: normalize(target), text, end });
    }
    return [...suggestions.values()];
  }

  private isWorthSearching(children: readonly Candidate[] | undefined): boolean {
    const { path, context, form } = this.token;
    // A search would go through a crowded directory once more, to find the same.
    if (this.isCrowded && children?.length !== 0) return false;
    // Outside a link, `/da` is on its way to a directory at the top of the disk.
    const isFromTop = this.lookUp.starts.given(form, path).at(0)?.origin === "absolute";
    if (children) return !isFromTop || this.typedDirectory !== "/" || isLink(context);
    // With `baseUrl` any name may be local, and only a directory that exists tells it from a package.
    if (form === MODULE) return this.writer.starts.some(({ prefix }) => prefix !== "");
    if (variableOf(path) !== undefined) return this.writer.starts.length > 0;
    // In `"node scripts/bu`, the path begins after the space.
    if (/\s/.test(this.typedDirectory)) return false;
    // `"/api/users"` is a route, and `client/` goes on with `server`.
    if (path.startsWith("/") && !isLink(context)) return false;
    return !path.endsWith("/") || isLink(context);
  }

  /** Undefined when no directory is typed, or none of that name exists. */
  private async children(): Promise<Candidate[] | undefined> {
    const { typedDirectory, typedName, token, writer, lookUp } = this;
    const { resolver, place } = this.site;
    // A document outside the roots has no project to find its neighbours in.
    const isAstray = isLink(token.context) && !resolver.workspace.locate(place.file);
    if (typedDirectory === "" && !isAstray) return undefined;
    const opening = openingOf(typedDirectory);
    const given = lookUp.starts.given(token.form, token.path);
    const kept: Start[] = [
      ...given.filter(({ origin }) => origin === "absolute" || origin === "alias"),
      ...writer.starts
        .filter(
          ({ prefix }) => prefix === "" || prefix === opening || typedDirectory.startsWith(prefix),
        )
        .filter(({ prefix }) => prefix !== "" || opening !== "/")
        .sort((a, b) => this.standingOf(b) - this.standingOf(a)),
    ];
    const top: Start = {
      origin: "root",
      prefix: opening === "/" ? "/" : "",
      base: lookUp.starts.root,
    };
    const mayStray = token.form !== MODULE && !token.form.isLibrary && !variableOf(typedDirectory);
    for (const start of [...kept, ...(mayStray ? [...given, top] : [])]) {
      const directory = directoryAt(typedDirectory, start);
      const children = directory === undefined ? undefined : await resolver.children.of(directory);
      if (directory === undefined || !children) continue;
      this.isCrowded = children.length >= CROWD;
      const suits = (name: string): boolean => token.expected?.test(name) ?? true;
      return matchingChildren(children, typedName, suits, MOST_CHILDREN).map(({ name, kind }) => ({
        kind,
        target: below(directory, name),
        start: kept.includes(start) && this.isKept(start) ? start : undefined,
      }));
    }
    return undefined;
  }

  /** A start that only may do is not built on: the path is written anew from a better one. */
  private isKept(start: Start): boolean {
    const known = this.writer.starts.find((other) => other === start);
    return !known || this.standingOf(known) > 0.1;
  }

  private standingOf(start: Writer["starts"][0]): number {
    return start.prior + this.lookUp.conventions.votesFor(start, openingOf(this.token.path), "");
  }

  private matches(): Candidate[] {
    const { token, writer } = this;
    const { finder, place } = this.site;
    const named = writer.starts.find(
      ({ prefix }) => /[^./]/.test(prefix) && token.path.startsWith(prefix),
    );
    const query = token.path.slice(named?.prefix.length).replace(/^(?:(?:\.{0,2}|~)\/)+/, "");
    const isFree = ({ origin }: Start): boolean => origin === "document" || origin === "root";
    const bound = writer.starts.filter((start) => !isFree(start) && start.origin !== "page");
    const scopes = new Set(bound.slice(0, MOST_SCOPES).map(({ base }) => pathToUri(base)));
    const isAnywhere = writer.starts.some(isFree) || token.form.searches !== undefined;
    // A space may belong to a name, but is as likely to end a command or a word.
    const nameContains = token.isBareWord || (/\s/.test(query) && !query.includes("/"));
    const request = { query, nameContains, limit: MOST_MATCHES, from: place.document.uri };
    return [...scopes, ...(isAnywhere ? [undefined] : [])]
      .flatMap((under) => finder.findPlain({ ...request, kind: "any", under }).entries)
      .filter(({ path }) => isLink(token.context) || fitsTypedDirectories(path, query))
      .filter(({ path }) => !token.form.isLibrary || beginsWith(basename(path), this.typedName))
      .map(({ root, path, kind, label, detail }) => {
        const target = below(withSlashes(uriToPath(root) ?? ""), path);
        return { kind, target, labels: { label, detail } };
      });
  }

  /** What is named nearby may be one of a thousand namesakes, and so not among the matches. */
  private precedents(): Candidate[] {
    if (this.typedName === "" || !/^[^/]*\/?$|^[./]+$/.test(this.typedDirectory)) return [];
    if (openingOf(this.typedDirectory) === "" && this.typedDirectory !== "") return [];
    return this.lookUp.conventions.precedents
      .filter(({ target }) => basename(target).startsWith(this.typedName))
      .slice(0, MOST_MATCHES)
      .map(({ target }) => ({ kind: "file", target }));
  }

  /** `#app/paths`, which names one file. */
  private wholeAliases(): Candidate[] {
    const { form, path: typed } = this.token;
    if (form !== MODULE || !/^[^\w./]|^\w.*\//.test(typed)) return [];
    const patterns = this.site.place.imports.aliases
      .map(({ pattern }) => pattern)
      .filter((pattern) => !pattern.includes("*") && pattern.startsWith(typed.split("/", 1)[0]));
    const named = [...new Set(patterns)].map((pattern) => childNamed(pattern, "file"));
    return matchingChildren(named, typed, () => true, MOST_MATCHES).flatMap(({ name: path }) => {
      const found = this.lookUp.find(path);
      return found ? { kind: "file", target: withSlashes(found.target), alias: path } : [];
    });
  }

  /** The file that a directory stands for, once its whole name is typed. */
  private indexOf({ kind, target, start }: Candidate): Candidate[] {
    if (kind === "file" || basename(target) !== this.typedName) return [];
    const files = [...filesNamedBy(target, this.token.form)].map(([file]) => file);
    const index = files.find((file) => isBelow(file, target) && this.site.place.view.kindAt(file));
    return index === undefined ? [] : [{ kind: "file", target: index, start }];
  }

  private *pathsTo(candidate: Candidate): Generator<string, void> {
    const { kind, target, start, alias } = candidate;
    for (const path of alias === undefined ? this.writer.pathsTo(target, kind, start) : [alias]) {
      // The directory that is typed already would be an edit that changes nothing.
      if (kind === "directory" && path === this.token.path) return;
      // Nobody types a directory's name to get `../`.
      if (!start && kind === "directory" && /^[./]*$/.test(path)) return;
      yield start ? this.asTyped(path, start, target) : path;
    }
  }

  /** A roundabout way to a directory that the user has typed stays. */
  private asTyped(path: string, start: Start, target: string): string {
    const isInTyped =
      dirname(follow(path, start) ?? "") === directoryAt(this.typedDirectory, start);
    const name = /[^/]*\/?$/.exec(path)?.[0] ?? "";
    if (start.alias || !isInTyped) return path;
    return this.typedDirectory + (DOT_SEGMENT.test(name) ? `${basename(target)}/` : name);
  }

  private labelOf({ target, kind }: Candidate): Labelled {
    const { resolver, finder } = this.site;
    const directory = dirname(target);
    const parent = this.locations.get(directory) ?? resolver.workspace.locate(directory);
    this.locations.set(directory, parent);
    if (parent) {
      return finder.entryAt({ ...parent, path: posix.join(parent.path, basename(target)) }, kind);
    }
    return formatLabel(target.split("/").filter(Boolean), 1, resolver.workspace.settings);
  }
}

/** Without a final slash. An alias may supply the end of a file's path, which a directory lacks. */
function directoryAt(typed: string, start: Start): string | undefined {
  const { alias } = start;
  const open = alias && {
    pattern: `${prefixOf(alias)}*`,
    target: `${aroundStar(alias.target)[0]}*`,
  };
  return follow(typed, { ...start, alias: open })?.replace(/(?<=[^:])\/$/, "");
}
