import { basename, normalize } from "node:path";
import type { EntryKind } from "../../catalog/catalog.js";
import { uriToPath } from "../../paths/uris.js";
import { isCommonplace } from "../../text/certainty.js";
import { type Form, MENTION, MODULE } from "../../text/forms.js";
import { isManifest } from "../../text/manifests.js";
import {
  filesNamedBy,
  follow,
  keyOf,
  type Manner,
  openingOf,
  type Start,
  variableOf,
} from "../../text/manners.js";
import { SCHEME } from "../../text/references.js";
import type { Conventions } from "./conventions.js";
import { discover } from "./sightings.js";
import { below, type KnownStart, type Starts } from "./starts.js";
import type { FileView } from "./file-view.js";

export interface Resolution {
  /** Absolute and native. */
  readonly target: string;
  readonly kind: EntryKind;
  readonly manner: Manner;
  /** Enough to underline it, or to rewrite it. Otherwise it is only for those who ask. */
  readonly isSure: boolean;
}

const ABSOLUTE: Start = { origin: "absolute", prefix: "", base: "" };

/** Finds what the paths of one form name, at one place. It learns only when the syntax fails. */
export class LookUp {
  private learnt: Conventions | undefined;
  private readonly found = new Map<string, Resolution | undefined>();

  constructor(
    readonly form: Form,
    readonly starts: Starts,
    private readonly view: FileView,
    private readonly learn: () => Conventions,
  ) {}

  get conventions(): Conventions {
    return (this.learnt ??= this.learn());
  }

  find(path: string): Resolution | undefined {
    if (!this.found.has(path)) this.found.set(path, this.search(path));
    return this.found.get(path);
  }

  placesTried(path: string): { target: string; manner: Manner }[] {
    const { form, starts } = this;
    if (SCHEME.test(path)) return [];
    const usual = starts.customary(form, path).filter(({ prior }) => prior > 0);
    return [...starts.given(form, path), ...this.conventions.learned(path), ...usual].flatMap(
      (start) => {
        const followed = follow(path, start);
        const files = followed === undefined ? [] : [...filesNamedBy(followed, form)];
        return files.map(([file, ending]) => ({
          target: normalize(file),
          manner: { start, ending },
        }));
      },
    );
  }

  private search(path: string): Resolution | undefined {
    if (/^file:\//i.test(path)) return this.from(ABSOLUTE, uriToPath(path) ?? "");
    if (/^[a-z][\w+.-]+:\/\//i.test(path)) return undefined;
    const given = this.starts.given(this.form, path);
    for (const [index, start] of given.entries()) {
      const found = this.from(start, path);
      if (found)
        return index === 0 ? found : { ...found, isSure: this.isSureFallback(start, path) };
    }
    return this.byCustom(path) ?? this.byEvidence(path);
  }

  /** Whether a path is meant from a given start that is not the first. */
  private isSureFallback(start: KnownStart, path: string): boolean {
    if (start.prior > 0 || start.origin === "alias") return true;
    if (start.prefix === "/") return false;
    const isFromHere =
      isManifest(basename(this.starts.file)) || isCommonplace(path.replace(/^\.\//, ""));
    return !isFromHere || this.conventions.attests(start, path);
  }

  private byCustom(path: string): Resolution | undefined {
    const { form } = this;
    const all = this.starts.customary(form, path).flatMap((start) => {
      const found = (form !== MENTION || this.isIndexed(start, path)) && this.from(start, path);
      // Every ancestor has directories whose names a route or a word may share.
      const isStray =
        found && found.kind === "directory" && (start.prior === 0 || !/[^/]/.test(path));
      return found && !isStray ? { found, start } : [];
    });
    if (all.length === 0) return undefined;
    const votesFor = ({ start }: (typeof all)[0]): number =>
      start.prior + this.conventions.votesFor(start, openingOf(path), "");
    const { found, start } = all.reduce((best, next) =>
      votesFor(next) > votesFor(best) ? next : best,
    );
    const needsEvidence = form === MENTION || start.origin === "page" || variableOf(path);
    if (!needsEvidence || start.prior > 0 || this.conventions.attests(start, path)) return found;
    // `../a.md` is a link for a forge, where no page is a directory.
    const isBroken = start.origin === "page" && /\.\w+$/.test(path);
    return isBroken ? undefined : { ...found, isSure: false };
  }

  /** Spares the disk, as most strings name nothing from any directory above. */
  private isIndexed(start: Start, path: string): boolean {
    const target = follow(path, start)?.replace(/\/$/, "") ?? "";
    return this.view.isIndexed("file", target) || this.view.isIndexed("directory", target);
  }

  private byEvidence(path: string): Resolution | undefined {
    const { form, starts } = this;
    const ways = discover(path, form, starts, this.view);
    if (ways.length === 0) return undefined;
    for (const start of this.conventions.learned(path)) {
      const found = this.from(start, path);
      if (found?.kind === "file") return found;
    }
    const usual = ways.find(({ start, target }) =>
      starts.holding(target, form).some((holder) => keyOf(holder) === keyOf(start)),
    );
    if (usual && ways.length === 1) return this.from(usual.start, path);
    // Alone, it is a guess. From a directory above, it is the usual way to break a link.
    const [{ start, weight }] = ways;
    const isBroken = /^(?:\.\/)?$/.test(start.prefix) && starts.ancestors.includes(start.base);
    const found = ways.length === 1 && weight >= 1 && !isBroken && this.from(start, path);
    return found ? { ...found, isSure: false } : undefined;
  }

  private from(start: Start, path: string): Resolution | undefined {
    const { form, view } = this;
    const followed = path === "" ? undefined : follow(path, start);
    if (followed === undefined) return undefined;
    // `$top/../a` is not `a`, as `join` would have it.
    const climbed = form.isUrl
      ? undefined
      : /^(?:\.\.?\/)*(?!\.\.?\/)[^/]+\/(?=\.\.)/.exec(path)?.[0];
    if (climbed && view.kindAt(follow(climbed, start) ?? "") !== "directory") return undefined;
    for (const [file, ending] of filesNamedBy(followed, form)) {
      if (view.kindAt(file) !== "file") continue;
      return { target: normalize(file), kind: "file", manner: { start, ending }, isSure: true };
    }
    const directory = followed.replace(/(?<=[^:])\/$/, "");
    const mayBeDirectory =
      form === MODULE ? view.kindAt(below(directory, "package.json")) : !form.expected;
    if (!mayBeDirectory || view.kindAt(directory) !== "directory") return undefined;
    const ending = path.endsWith("/") ? "slash" : "whole";
    return {
      target: normalize(directory),
      kind: "directory",
      manner: { start, ending },
      isSure: true,
    };
  }
}
