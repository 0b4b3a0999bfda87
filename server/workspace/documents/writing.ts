// How a file is written at a place: anew, as the paths around it are, or in the manner of an old path.
import { basename, dirname, extname, isAbsolute } from "node:path";
import { withSlashes } from "../../paths/native.js";
import type { EntryKind } from "../../catalog/catalog.js";
import { pathToUri } from "../../paths/uris.js";
import { prefixOf } from "../../text/aliases.js";
import { type Form, MENTION, MODULE, SCRIPT_EXTENSION } from "../../text/forms.js";
import { type ImportRules, importEnding, showsEnding } from "../../text/imports.js";
import { isIgnoreFile } from "../../text/manifests.js";
import {
  CLIMBS,
  DOT_SEGMENT,
  type Ending,
  filesNamedBy,
  INDEX_NAME,
  keyOf,
  type Manner,
  openingOf,
  pathsNaming,
  spell,
  type Start,
  variableOf,
} from "../../text/manners.js";
import type { Quoting } from "../../text/quoting.js";
import type { Reference } from "../../text/references.js";
import type { LookUp } from "./look-up.js";
import { below, isBelow, type KnownStart } from "./starts.js";
import type { FileView } from "./file-view.js";

type KindAt = FileView["kindAt"];

/** Writes new paths in place of one that is half typed. */
export class Writer {
  /** Those from which a path may be written. */
  readonly starts: readonly KnownStart[];
  private readonly opening: string;
  private readonly typedName: string;
  private readonly endings = new Map<string, Ending[]>();

  constructor(
    private readonly lookUp: LookUp,
    private readonly typed: string,
    private readonly kindAt: KindAt,
    private readonly rules: () => ImportRules,
  ) {
    const { form, starts, conventions } = lookUp;
    const startsFor = (path: string): KnownStart[] => {
      const known = [...starts.given(form, path), ...starts.customary(form, path)];
      // That `/` is the root is only a guess, which one path from elsewhere refutes.
      const prior = path.startsWith("/") ? 0.5 : 0.01;
      const learned = conventions.learned(path).map((start) => ({ ...start, prior }));
      const isUsed = (start: KnownStart): boolean =>
        start.prior > 0 || (start.prefix !== "/" && conventions.attests(start, path));
      const usable = [...known.filter(isUsed), ...learned];
      // A typed alias or variable stays, and dots that lead up start from the document.
      const named = usable.filter(({ prefix }) => /[^./]/.test(prefix) && path.startsWith(prefix));
      if (variableOf(path) !== undefined || (named.length > 0 && path[0] !== "/")) return named;
      return usable.filter(({ origin }) => !CLIMBS.test(path) || /document|page/.test(origin));
    };
    // Where `/` is the top of the disk, a file of the project is better written from nearer by.
    const isFromTop = starts.given(form, typed).at(0)?.origin === "absolute";
    const isFromHome = typed.startsWith("~/") && !starts.given(form, typed).at(0)?.alias;
    const isAfresh = typed === "" || isFromTop || (isFromHome && form !== MODULE);
    const path = isAfresh ? (form === MODULE ? "./" : "") : typed;
    this.opening = openingOf(path);
    this.typedName = typed.slice(typed.lastIndexOf("/") + 1);
    this.starts = startsFor(path);
  }

  /**
   * The paths that read back as the file, one for each ending in use, likeliest first. `start` is
   * one that the user has typed.
   */
  *pathsTo(target: string, kind: EntryKind, start?: Start): Generator<string, void> {
    const { form, starts } = this.lookUp;
    const isConfined = isIgnoreFile(basename(starts.file));
    for (const from of start ? [start] : this.startsTo(target)) {
      let isWritten = false;
      for (const ending of this.endingsFor(target, from)) {
        const path = pathIn({ start: from, ending }, target, kind, { form, kindAt: this.kindAt });
        if (path === undefined || (isConfined && CLIMBS.test(path))) continue;
        if (kind === "file" && !this.readsBack(path, from, target)) continue;
        isWritten = true;
        yield path;
      }
      if (isWritten) return;
    }
  }

  /** Another file of that name may come before it, from an earlier start. */
  private readsBack(path: string, start: Start, target: string): boolean {
    const { form, starts } = this.lookUp;
    const first = starts.given(form, path).at(0);
    if (first && keyOf(first) === keyOf(start) && first.alias === start.alias) return true;
    const found = this.lookUp.find(path);
    return found !== undefined && isSameModule(withSlashes(found.target), target);
  }

  private startsTo(target: string): Start[] {
    const { form, starts, conventions } = this.lookUp;
    const holding = this.opening === "" ? starts.holding(target, form) : [];
    const scoreOf = (start: KnownStart): number => {
      const isAbove = start.origin === "page" ? dirname(start.base) : start.base;
      const score = start.prior + conventions.votesFor(start, this.opening, target);
      return isBelow(target, isAbove) || CLIMBS.test(this.typed) ? score : score / 1e4;
    };
    const all = [...this.starts, ...holding];
    if (all.length === 1) return all;
    const scores = new Map(all.map((start) => [start, scoreOf(start)]));
    return all.sort((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0));
  }

  private endingsFor(file: string, start: Start): readonly Ending[] {
    const { form, conventions } = this.lookUp;
    const { typedName } = this;
    if (form.endings.length === 1 || (form === MODULE && !SCRIPT_EXTENSION.test(file))) {
      return ["whole"];
    }
    // What the user has typed out stays.
    if (file.endsWith(`/${typedName}`)) return ["whole"];
    if (form === MODULE && typedName.endsWith(".js")) return ["built"];
    const key = form === MODULE ? keyOf(start) : `${extname(file)} ${INDEX_NAME.test(file)}`;
    let endings = this.endings.get(key);
    endings ??=
      form === MODULE ? this.importEndings(start) : conventions.endingsFor(file, this.opening);
    this.endings.set(key, endings);
    if (endings.length === 0) return ["whole"];
    if (typedName !== "index") return endings;
    return endings.map((ending) => (ending === "bare" || ending === "slash" ? "index" : ending));
  }

  /** As the nearest imports that start alike end: the document's, or else its neighbours'. */
  private importEndings({ alias }: Start): Ending[] {
    const { form, starts, conventions } = this.lookUp;
    const isLocal = (path: string): boolean =>
      DOT_SEGMENT.test(path) ||
      (this.opening !== "" && path.startsWith(this.opening)) ||
      starts.given(form, path).some(({ alias }) => alias?.pattern.includes("*") && prefixOf(alias));
    const [own, nearby] = [conventions.own, conventions.nearby].map((sightings) =>
      sightings.map(({ path }) => path).filter((path) => showsEnding(path) && isLocal(path)),
    );
    const isAlike = (path: string): boolean => openingOf(path) === this.opening;
    const alike = [own.filter(isAlike), nearby.filter(isAlike)];
    const shown = alias?.needsExtension
      ? [...alike, own, nearby]
      : [alike[0], own, alike[1], nearby];
    const isOmitted = alike.flat().some((path) => !SCRIPT_EXTENSION.test(path));
    const given = this.rules();
    const needsExtension = given.needsExtension || (!!alias?.needsExtension && !isOmitted);
    const rules = { ...given, needsExtension };
    const usual = importEnding(shown.find((paths) => paths.length > 0) ?? [], rules);
    return [...new Set([usual, ...alike.flat().map((path) => importEnding([path], rules))])];
  }
}

/** The tree and the document as a move leaves them. Paths are absolute. */
export interface AfterMove {
  readonly document: string;
  readonly moved: (path: string) => string;
  readonly kindAt: KindAt;
}

/** The text that names `newTarget` in the manner of `reference`. Undefined if there can be none. */
export function respell(
  reference: Reference,
  { start, ending }: Manner,
  newTarget: string,
  after: AfterMove,
): string | undefined {
  const { form, path: old } = reference;
  const target = withSlashes(newTarget);
  const document = withSlashes(after.document);
  const moved = (path: string): string => withSlashes(after.moved(path));
  const keepsDot = form === MODULE || (form === MENTION && DOT_SEGMENT.test(old));
  const prefix = keepsDot || old.startsWith("./") ? "./" : start.prefix === "/" ? "/" : "";
  const fromDocument: Start = { origin: "document", prefix, base: dirname(document) };
  const starts: Start[] = [];
  if (start.origin === "document") starts.push(fromDocument);
  else if (start.origin === "page") {
    starts.push({ ...start, prefix, base: document.replace(/(?:\/_?index)?\.\w+$/, "") });
  } else {
    const alias = start.alias && { ...start.alias, target: moved(start.alias.target) };
    starts.push(start, { ...start, base: moved(start.base), alias });
    if (form === MODULE || (form.searches && !form.isLibrary)) starts.push(fromDocument);
  }
  const kind = after.kindAt(target) ?? "file";
  for (const from of starts) {
    const path = pathIn({ start: from, ending }, target, kind, { form, kindAt: after.kindAt });
    if (path === undefined || (isIgnoreFile(basename(document)) && CLIMBS.test(path))) continue;
    if (/^file:/i.test(old)) return pathToUri(newTarget);
    const keepsSlash = kind === "file" || ending === "slash" || path === from.prefix;
    return likeOld(keepsSlash ? path : path.replace(/\/$/, ""), reference);
  }
  return undefined;
}

/** An author who left a space or a bracket in a URL as it is, or encoded a letter, keeps that. */
function likeOld(path: string, reference: Reference): string | undefined {
  const { text: old, quoting, form, line, start } = reference;
  const text = quote(path, reference, variableOf(old));
  if (text === undefined || !form.isUrl) return text;
  const spellings = new Map(old.split("/").map((segment) => [quoting.read(segment), segment]));
  const isEnclosed = line.text[start - line.start - 1] === "<" && !old.includes("%20");
  return text
    .split("/")
    .map((segment) => {
      const spaced = isEnclosed || old.includes(" ") ? segment.replaceAll("%20", " ") : segment;
      return spellings.get(quoting.read(segment)) ?? spaced;
    })
    .join("/");
}

/** The path with the escapes of its place. A `variable` at its start is syntax, and stays so. */
export function quote(
  path: string,
  { quoting, form, separator }: { quoting: Quoting; form: Form; separator?: string },
  variable?: string,
): string | undefined {
  // A URL has no other way to another drive or host.
  if (form.isUrl && isAbsolute(path) && /^(?:[a-z]:|\/\/)/i.test(path)) {
    return `${path[0] === "/" ? "file:" : `file:///${path.slice(0, 2)}`}${quoting.write(path.replace(/^.:/, ""))}`;
  }
  const kept = variable !== undefined && path.startsWith(variable) ? variable : "";
  // A stand-in keeps the rest from being quoted as if it began a word.
  const written = quoting.write(kept === "" ? path : `x/${path.slice(kept.length)}`);
  if (written === undefined || (kept !== "" && !written.startsWith("x/"))) return undefined;
  const text = kept === "" ? written : kept + written.slice("x/".length);
  return separator === undefined ? text : text.replaceAll("/", separator);
}

/** The path with the manner's ending, or the shortest longer one where that names another file. */
function pathIn(
  { start, ending }: Manner,
  target: string,
  kind: EntryKind,
  { form, kindAt }: { form: Form; kindAt: KindAt },
): string | undefined {
  if (kind === "directory") return spell(below(target, ""), start);
  for (const path of pathsNaming(target, ending, form)) {
    const spelled = spell(path, start);
    // `./index` reads better than `.`, and a package's directory leads where its manifest says.
    if (spelled === undefined || (form === MODULE && /(?:^|\/)\.\.?\/?$/.test(spelled))) continue;
    if (path === target && form !== MODULE) return spelled;
    if (form === MODULE && isBelow(target, path) && kindAt(below(path, "package.json"))) continue;
    for (const [file] of filesNamedBy(path, form)) {
      if (file !== target && kindAt(file) !== "file") continue;
      if (isSameModule(file, target)) return spelled;
      break;
    }
  }
  return undefined;
}

/** A script beside its declaration or its source is one module with it. */
function isSameModule(found: string, target: string): boolean {
  const stemOf = (path: string): string => path.replace(SCRIPT_EXTENSION, "");
  const isBuilt = /\.(?:[cm]?js|jsx|d\.[cm]?ts)$/.test(target) && SCRIPT_EXTENSION.test(found);
  return found === target || (isBuilt && stemOf(found) === stemOf(target));
}
