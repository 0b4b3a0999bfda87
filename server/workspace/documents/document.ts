import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { withSlashes } from "../../paths/native.js";
import {
  type ImportConfiguration,
  readImportConfiguration,
} from "../../disk/import-configuration.js";
import type { JsonFiles } from "../../disk/json-files.js";
import { uriToPath } from "../../paths/uris.js";
import { type Alias, aliasesOfSetting, prefixOf } from "../../text/aliases.js";
import type { TextBuffer } from "../../text/buffer.js";
import { isSureMention } from "../../text/certainty.js";
import { type Form, MENTION, MODULE } from "../../text/forms.js";
import type { Language } from "../../text/languages.js";
import type { Line } from "../../text/lines.js";
import { isManifest } from "../../text/manifests.js";
import { type Manner } from "../../text/manners.js";
import { percentDecoded } from "../../text/quoting.js";
import { type Reference, referencesIn, SCHEME } from "../../text/references.js";
import { isExplicit } from "../../text/spans.js";
import type { Workspace } from "../workspace.js";
import type { Conventions } from "./conventions.js";
import { LookUp, type Resolution } from "./look-up.js";
import type { Excerpt, Samples } from "./samples.js";
import { Starts } from "./starts.js";
import { type FileView, remembering } from "./file-view.js";

export type { Resolution };

/** A text that is open in the editor, saved or not, or one read from disk. */
export interface Document {
  readonly uri: string;
  readonly language: Language;
  readonly text: TextBuffer;
}

export interface Reading extends Reference {
  readonly resolution?: Resolution;
}

/** What the places of all documents share. */
interface Project {
  readonly workspace: Workspace;
  readonly view: FileView;
  readonly manifests: JsonFiles;
  readonly samples: Samples;
}

/** How much of a document is read for its conventions: at its top, and on each side of a path. */
const TOP = 2048;
const SIDES = { code: 2048, prose: 4096, links: 16_384 };
/** Its wording is the same in every project. */
const LICENCE = /^(?:LICEN[CS]E|COPYING)/i;

/** What the paths written in one document mean. It remembers the disk, so it lives for one request. */
export class DocumentPlace {
  /** Absolute. A document that has no file counts as lying in the first root. */
  readonly file: string;
  readonly directory: string;
  /** The document's own root, else the first, else its directory. */
  readonly root: string;
  /** Those of the settings, which hold in every context. */
  readonly aliases: readonly Alias[];
  readonly starts: Starts;
  readonly view: FileView;

  private readonly lookUps = new Map<string, LookUp>();
  private importConfiguration: ImportConfiguration | undefined;

  constructor(
    private readonly project: Project,
    readonly document: Document,
  ) {
    const { workspace, view } = project;
    const { uri } = document;
    const location = workspace.locate(uri);
    const root = (location?.root ?? workspace.roots.at(0))?.path;
    this.file = location
      ? join(location.root.path, location.path)
      : (uriToPath(uri) ?? join(root ?? homedir(), basename(uri)));
    this.directory = dirname(this.file);
    this.root = root ?? this.directory;
    this.aliases = aliasesOfSetting(workspace.settings.aliases, (directory) =>
      withSlashes(resolve(this.root, directory)),
    );
    this.view = remembering(view);
    this.starts = new Starts(withSlashes(this.file), withSlashes(this.root), this.view, (form) =>
      this.aliasesFor(form),
    );
  }

  get imports(): ImportConfiguration {
    return (this.importConfiguration ??= readImportConfiguration(
      this.file,
      this.project.manifests,
    ));
  }

  /** The line's references in their order, no two overlapping, and those too that name nothing. */
  read(line: Line): Reading[] {
    const references = referencesIn(line);
    const readings: Reading[] = [];
    const taken = new Uint8Array(references.length === 0 ? 0 : line.text.length + 1);
    const take = (reading: Reading): void => {
      taken.fill(1, reading.start - line.start, reading.linkEnd - line.start);
      readings.push(reading);
    };
    for (const reference of references) {
      const resolution = !taken[reference.start - line.start] && this.resolve(reference);
      if (resolution) take({ ...reference, resolution });
    }
    // The narrowest reading of each place: a word, not its string, and without what trails it.
    for (const reference of references.reverse()) {
      const { start, linkEnd, path, line } = reference;
      const isPath = isExplicit(reference) || /^\S*[./]\w\S*$/.test(path);
      const isAnchor = reference.form.isUrl && /^[#?]/.test(reference.text);
      if (!isPath || isAnchor || SCHEME.test(path)) continue;
      if (!taken.subarray(start - line.start, linkEnd - line.start).includes(1)) take(reference);
    }
    return readings.sort((a, b) => a.start - b.start);
  }

  resolve(reference: Reference): Resolution | undefined {
    const { path, form, start, isSample } = reference;
    const lookUp = this.lookUpNear(form, start);
    const isUrl = form === MODULE && path.includes("%") && this.imports.isNativeModule;
    const found = (isUrl ? lookUp.find(percentDecoded(path)) : undefined) ?? lookUp.find(path);
    if (!found?.isSure) return found;
    if (form !== MENTION) return isSample ? { ...found, isSure: false } : found;
    const { body, hasKeys } = this.document.language;
    const isSure = isSureMention(reference, {
      isDirectory: found.kind === "directory",
      isForTool: hasKeys || body !== "code" || isManifest(basename(this.file)),
      isFromOwnStart: this.starts.isOwn(found.manner.start, path),
      isFromLearned: found.manner.start.origin === "learned",
      isOnlyOfName: () => this.view.endingWith(basename(found.target)).length <= 1,
      isAboutOthers: () => LICENCE.test(basename(this.file)) || lookUp.conventions.isAboutOthers,
    });
    return { ...found, isSure };
  }

  /** The files that the reference would name if they were there, likeliest first. */
  placesTried({ path, form, start }: Reference): { target: string; manner: Manner }[] {
    return this.lookUpNear(form, start).placesTried(path);
  }

  /** For a path that is being typed between two offsets, and so is no evidence itself. */
  lookUpAround(form: Form, start: number, end: number): LookUp {
    return new LookUp(form, this.starts, this.view, () => this.conventionsOf(form, start, end));
  }

  private lookUpNear(form: Form, offset: number): LookUp {
    const side = this.sideFor(form);
    const middle = offset - (offset % side) + side / 2;
    const key = `${form.name} ${middle}`;
    const lookUp = this.lookUps.get(key) ?? this.lookUpAround(form, middle, middle);
    this.lookUps.set(key, lookUp);
    return lookUp;
  }

  private conventionsOf(form: Form, start: number, end: number): Conventions {
    const { text, language } = this.document;
    const side = this.sideFor(form);
    const from = start < TOP + side ? 0 : start - side;
    const excerpts: Excerpt[] = [[text.slice(from, start) + text.slice(end, end + side), from]];
    if (from > 0) excerpts.unshift([text.slice(0, TOP), 0]);
    return this.project.samples.conventionsOf(form, this.starts, language, excerpts);
  }

  /** Links are few and cheap to find, while every string and word may be a mention. */
  private sideFor(form: Form): number {
    if (form !== MENTION && form !== MODULE) return SIDES.links;
    return this.document.language.body === "prose" ? SIDES.prose : SIDES.code;
  }

  private aliasesFor(form: Form): readonly Alias[] {
    if (form === MODULE) return [...this.aliases, ...this.imports.aliases];
    // A bundler reads the URLs of stylesheets and components too.
    if (!form.isUrl || this.document.language.body !== "code") return this.aliases;
    return [
      ...this.aliases,
      ...this.imports.aliases.filter((alias) => /^\W/.test(prefixOf(alias))),
    ];
  }
}
