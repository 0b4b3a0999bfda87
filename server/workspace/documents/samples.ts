// Reads a bounded sample of the references in and around a document, and keeps what it shows.
import { basename, dirname } from "node:path";
import { readText, statIfPresent } from "../../disk/named-files.js";
import { hasChanged, type Stamp, stampOf } from "../../disk/stamps.js";
import { ASSET_EXTENSION, type Form, MENTION, MODULE, PAGE_EXTENSION } from "../../text/forms.js";
import { type Language, languageOf } from "../../text/languages.js";
import { linesOf } from "../../text/lines.js";
import { referencesIn, SCHEME } from "../../text/references.js";
import { Conventions } from "./conventions.js";
import { sight, type Sighting } from "./sightings.js";
import { below, isPackage, type Starts } from "./starts.js";
import type { FileView } from "./file-view.js";

/** A stretch of a document, and its offset there. */
export type Excerpt = readonly [text: string, offset: number];

interface Sample {
  readonly paths: readonly string[];
  /** As of a version of the index. */
  seen?: { readonly version: number; readonly sightings: readonly Sighting[] };
}

interface Recent {
  /** The form, the file and the excerpts. */
  readonly key: string;
  readonly own: Sample;
  readonly parts: readonly (readonly Sighting[])[];
  readonly conventions: Conventions;
}

const MOST_RECENT = 16;
const MOST_OWN_PATHS = 150;
const MOST_PATHS_OF_NEIGHBOUR = 24;
const ENOUGH_NEARBY = 24;
const MOST_NEIGHBOURS = 16;
const MOST_DIRECTORIES = 24;
const MOST_KEPT = 1000;
/** Imports and includes stand at the top, while links are all over a page. */
const NEIGHBOUR_BYTES = { top: 3072, page: 12_288 };

/** Forgets everything once it is full, which is cheaper than keeping an order. */
class Memo<Value> extends Map<string, Value> {
  keep(key: string, value: Value): Value {
    if (this.size >= MOST_KEPT) this.clear();
    this.set(key, value);
    return value;
  }
}

export class Samples {
  private readonly saved = new Memo<Sample & { stamp: Stamp }>();
  private readonly neighbours = new Memo<{ version: number; files: string[] }>();
  /** Typing a path changes none of the text around it, so only its first letter pays. */
  private readonly recent: Recent[] = [];

  constructor(private readonly view: FileView) {}

  conventionsOf(
    form: Form,
    starts: Starts,
    language: Language,
    excerpts: readonly Excerpt[],
  ): Conventions {
    const key = [form.name, starts.file, ...excerpts.map(([text]) => text)].join("\0");
    const last = this.recent.find((recent) => recent.key === key);
    const own = last?.own ?? { paths: pathsIn(excerpts, form, language, MOST_OWN_PATHS) };
    const parts = [this.sightingsIn(own, form, () => starts)];
    // Another file's strings and words say little of this one's.
    const files = form === MENTION ? [] : this.neighboursOf(starts, form, language);
    let count = 0;
    for (const file of files) {
      const sample = file !== starts.file && count < ENOUGH_NEARBY && this.read(file, form);
      if (!sample) continue;
      const sightings = this.sightingsIn(sample, form, () => starts.of(file));
      parts.push(sightings);
      count += sightings.filter(({ ways }) => ways.length > 0).length;
    }
    const isSame = last?.parts.length === parts.length;
    if (isSame && last.parts.every((part, index) => part === parts[index])) return last.conventions;
    const conventions = new Conventions(form, starts, parts[0], parts.slice(1).flat());
    this.recent.unshift({ key, own, parts, conventions });
    this.recent.splice(MOST_RECENT);
    return conventions;
  }

  private sightingsIn(sample: Sample, form: Form, startsOf: () => Starts): readonly Sighting[] {
    const version = this.view.version();
    if (sample.seen?.version !== version) {
      const starts = startsOf();
      const sightings = sample.paths.map((path) => sight(path, form, starts, this.view));
      sample.seen = { version, sightings };
    }
    return sample.seen.sightings;
  }

  private read(file: string, form: Form): Sample | undefined {
    const key = `${form.name}\0${file}`;
    const kept = this.saved.get(key);
    if (kept && !hasChanged(file, kept.stamp)) return kept;
    const stats = statIfPresent(file);
    if (!stats) return undefined;
    const language = languageOf("", file);
    const isPage = language.body !== "code" || form.isUrl;
    const text = readText(file, isPage ? NEIGHBOUR_BYTES.page : NEIGHBOUR_BYTES.top) ?? "";
    const paths = pathsIn([[text, 0]], form, language, MOST_PATHS_OF_NEIGHBOUR);
    return this.saved.keep(key, { stamp: stampOf(stats), paths });
  }

  /** The nearest files of the document's language, within its package. */
  private neighboursOf(starts: Starts, form: Form, language: Language): string[] {
    const { view } = this;
    const key = [form.name, starts.directory, basename(starts.file).split(".").at(-1)].join("\0");
    const kept = this.neighbours.get(key);
    if (kept?.version === view.version()) return kept.files;
    const isKin = (name: string): boolean => {
      const other = languageOf("", name);
      return form === MODULE ? other.imports === true : other.links[0] === language.links[0];
    };
    const files: string[] = [];
    const directories = new Set([starts.directory]);
    let visited = 0;
    for (const directory of directories) {
      const isOtherPackage = directory !== starts.package && isPackage(directory, view);
      if (visited++ === MOST_DIRECTORIES || files.length > MOST_NEIGHBOURS) break;
      if (isOtherPackage) continue;
      const names = view.namesIn("file", directory).filter(isKin);
      files.push(...names.map((name) => below(directory, name)));
      if (directory !== starts.package && starts.ancestors.includes(dirname(directory))) {
        directories.add(dirname(directory));
      }
      for (const name of view.namesIn("directory", directory)) {
        directories.add(below(directory, name));
      }
    }
    const nearest = files.slice(0, MOST_NEIGHBOURS + 1);
    return this.neighbours.keep(key, { version: view.version(), files: nearest }).files;
  }
}

function pathsIn(
  excerpts: readonly Excerpt[],
  form: Form,
  language: Language,
  most: number,
): string[] {
  const paths = new Set<string>();
  const isMention = form === MENTION;
  for (const [text, offset] of excerpts) {
    for (const line of linesOf(text, language, offset)) {
      if (paths.size >= most) break;
      if (isMention && !/[./]\w/.test(line.text)) continue;
      // Of the readings at one place, the last is the path without what trails it.
      const byPlace = new Map<number, string>();
      for (const reference of referencesIn(line, isMention ? undefined : "explicit")) {
        const { path, start, isSample } = reference;
        const counts = isMention ? /^\S*[./]\w\S*$/.test(path) : !isSample && path[0] !== "#";
        // A picture lies in one place, whether Markdown or HTML shows it.
        const isShared = form.isUrl && reference.form.endings === form.endings && isAsset(path);
        const isAlike = reference.form === form || isShared;
        if (isAlike && (counts || form === MODULE)) byPlace.set(start, path);
      }
      for (const path of byPlace.values()) if (!SCHEME.test(path)) paths.add(path);
    }
  }
  return [...paths].slice(0, most);
}

function isAsset(path: string): boolean {
  return ASSET_EXTENSION.test(path) && !PAGE_EXTENSION.test(path);
}
