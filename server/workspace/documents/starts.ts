import { homedir } from "node:os";
import { basename, dirname, isAbsolute } from "node:path";
import { withSlashes } from "../../paths/native.js";
import { type Alias, aliasesBeginning, aroundStar, prefixOf } from "../../text/aliases.js";
import { type Form, MENTION, MODULE, PAGE, SPHINX_FILE } from "../../text/forms.js";
import { isIgnoreFile, isManifest, PACKAGE_MARKS, pagesDirectoryOf } from "../../text/manifests.js";
import { INDEX_NAME, openingOf, type Start, variableOf } from "../../text/manners.js";
import type { FileView } from "./file-view.js";

/** A start, and how readily a new path is written from it before any evidence: at 0, never. */
export interface KnownStart extends Start {
  readonly prior: number;
}

/** Outweighs any number of references that start elsewhere, unless they name the same directory. */
const DEDICATED = 2;
const HOME = /^(?:~|\$HOME|\$\{HOME\}|\$\(HOME\))\//;
const MARKDOWN_FILE = /\.(?:mdx?|markdown)$/;
/** `${CMAKE_SOURCE_DIR}/` and `$(top_srcdir)/`, but not `$OUT/` or `${base}/`. */
const SOURCE_VARIABLE = /src|source|root|workspace|script_?dir|list_dir/i;

export function below(directory: string, name: string): string {
  return directory.endsWith("/") ? directory + name : `${directory}/${name}`;
}

export function isBelow(path: string, directory: string): boolean {
  return path.startsWith(below(directory, ""));
}

export function isPackage(directory: string, view: FileView): boolean {
  return PACKAGE_MARKS.some((name) => view.isIndexed("file", below(directory, name)));
}

/** Where the paths in one file may start, by its syntax and by the layout around it. */
export class Starts {
  readonly directory: string;
  /** From the file's directory up to the root. */
  readonly ancestors: readonly string[];
  private readonly name: string;
  private readonly found = new Map<string, KnownStart[]>();
  private nearestPackage: string | undefined;

  constructor(
    readonly file: string,
    readonly root: string,
    private readonly view: FileView,
    private readonly aliasesFor: (form: Form) => readonly Alias[],
  ) {
    this.directory = dirname(file);
    this.name = basename(file);
    const ancestors = [this.directory];
    for (let at = this.directory; at !== root && isBelow(at, root);) {
      ancestors.push((at = dirname(at)));
    }
    this.ancestors = ancestors;
  }

  /** The same for a file nearby, which is taken to have the same aliases. */
  of(file: string): Starts {
    return new Starts(file, this.root, this.view, this.aliasesFor);
  }

  get package(): string {
    return (this.nearestPackage ??=
      this.ancestors.find((directory) => isPackage(directory, this.view)) ?? this.root);
  }

  /** Those that the language, the manifests or the settings give, in the order of trying. */
  given(form: Form, path: string): KnownStart[] {
    const opening = openingOf(path);
    if (isIgnoreFile(this.name)) return [this.fromDocument(opening === "/" ? "/" : "")];
    if (isAbsolute(path)) {
      if (opening === "/" && hasSiteRoot(form)) return [];
      const absolute = { origin: "absolute", prefix: "", base: "", prior: 0 } as const;
      return form === MODULE ? [absolute] : [absolute, this.from(this.root, "/", 0)];
    }
    if (opening === "./") return this.relative(form, "./");
    const aliased = aliasesBeginning(path, this.aliasesFor(form)).map((alias): KnownStart => {
      const base = dirname(`${aroundStar(alias.target)[0]}*`);
      return { origin: "alias", prefix: prefixOf(alias), base, alias, prior: DEDICATED };
    });
    if (form === MODULE) return aliased;
    const prefix = HOME.exec(path)?.[0];
    if (prefix === undefined) return [...aliased, ...this.relative(form, "")];
    return [...aliased, { origin: "alias", prefix, base: withSlashes(homedir()), prior: 1 }];
  }

  /** Whether a mention is from the first place tried, or from one that is there for the purpose. */
  isOwn({ base }: Start, path: string): boolean {
    return this.given(MENTION, path).some(
      (start, index) => start.base === base && (index === 0 || start.prior >= DEDICATED),
    );
  }

  /** Those that projects often have, likeliest first. */
  customary(form: Form, path: string): KnownStart[] {
    const opening = openingOf(path);
    return this.once(`customary ${form.name} ${opening}`, () => {
      if (isIgnoreFile(this.name) || HOME.test(path)) return [];
      if (opening === "/") return hasSiteRoot(form) ? this.siteRoots(form) : [];
      if (variableOf(path) !== undefined) return this.forVariable(opening);
      if (opening !== "" && opening !== "./") return [];
      if (form.searches) return this.searchPath(form, opening);
      if (form === MENTION) return this.ancestors.map((base) => this.from(base, opening, 0));
      if (!form.isUrl || !MARKDOWN_FILE.test(this.name) || INDEX_NAME.test(this.name)) return [];
      const base = this.file.replace(MARKDOWN_FILE, "");
      return [{ origin: "page", prefix: opening, base, prior: 0 }];
    });
  }

  /** The directory on a search path that `target` lies in, though the document lie elsewhere. */
  holding(target: string, form: Form): KnownStart[] {
    return (form.searches ?? []).flatMap((name) => {
      const end = target.lastIndexOf(`/${name}/`);
      if (end < this.root.length) return [];
      return this.from(target.slice(0, end + name.length + 1), "", 1);
    });
  }

  private relative(form: Form, prefix: string): KnownStart[] {
    if (form.isLibrary && prefix === "") return [];
    if (form !== MENTION) return [this.fromDocument(prefix, form.searches ? DEDICATED + 1 : 1)];
    return this.once(`mention ${prefix}`, () => {
      const { directory, root, name } = this;
      const [document, top] = [this.fromDocument(prefix), this.from(root, prefix, 0)];
      const pages = pagesDirectoryOf(name);
      if (pages) return [document, this.from(below(directory, pages), prefix, DEDICATED), top];
      if (isManifest(name)) return [document, top];
      // A service runs what `.github` or `.circleci` holds from the directory above.
      const hidden = this.ancestors.findLast((at) => at !== root && basename(at).startsWith("."));
      if (hidden !== undefined && /\.ya?ml$/.test(name)) {
        return [this.from(dirname(hidden), prefix, DEDICATED), { ...document, prior: 0.1 }, top];
      }
      if (prefix !== "") return [document, this.from(this.package, prefix, 0), top];
      // What is at the top stays there when the document moves.
      const isAtTop = directory === root || directory === this.package;
      const own = isAtTop ? [] : [{ ...document, prior: 0.1 }];
      return [...own, this.from(this.package, "", 0.7), { ...top, prior: 0.6 }];
    });
  }

  /** What a leading `/` stands for. */
  private siteRoots(form: Form): KnownStart[] {
    const { ancestors, root } = this;
    const isPage = MARKDOWN_FILE.test(this.name);
    // Beside `templates`, as a rule, `static` is served under its own name.
    const served = ancestors.flatMap((at) =>
      (this.has(at, "templates") ? ["public"] : ["public", "static"])
        .filter((name) => form.isUrl && this.has(at, name))
        .map((name) => below(at, name)),
    );
    const sources = ancestors.filter((at) => this.holdsPages(at));
    // Where there is a directory to serve, what lies outside it is reached only from a page.
    const prior = served.length === 0 || isPage || /\.html?$/.test(this.name) ? 0.5 : 0;
    const tops = isPage || !form.isUrl ? [root] : [this.package, root];
    return [
      ...served.map((base, index) => this.from(base, "/", DEDICATED - index / 10)),
      ...sources.map((base) => this.from(base, "/", 0.9)),
      ...tops.map((base) => this.from(base, "/", prior)),
      ...ancestors.map((base) => this.from(base, "/", 0)),
      { origin: "absolute", prefix: "", base: "", prior: 0 },
    ];
  }

  /** A generator's configuration lies in the directory of its pages, or beside it. */
  private holdsPages(directory: string): boolean {
    const isThere = (name: string): boolean => this.view.isIndexed("file", below(directory, name));
    if (isThere("conf.py") || isThere("_config.yml") || isThere("SUMMARY.md")) return true;
    if (this.view.isIndexed("file", below(dirname(directory), "mkdocs.yml"))) return true;
    return this.has(directory, ".vitepress") || this.has(directory, ".vuepress");
  }

  private searchPath({ searches = [], isLibrary }: Form, prefix: string): KnownStart[] {
    const usual = this.ancestors.flatMap((at) =>
      searches.filter((name) => prefix === "" && this.has(at, name)).map((name) => below(at, name)),
    );
    return [
      ...usual.map((base) => this.from(base, prefix, DEDICATED)),
      ...(isLibrary ? [] : this.ancestors.map((base) => this.from(base, prefix, 0))),
    ];
  }

  private forVariable(variable: string): KnownStart[] {
    const prior = SOURCE_VARIABLE.test(variable) ? 0.5 : 0;
    const isTop = /top|root|project|workspace|cmake_source/i.test(variable);
    const bases = isTop ? [this.package, this.root, ...this.ancestors] : this.ancestors;
    return bases.map((base, index) =>
      this.from(base, variable, index < (isTop ? 2 : 1) ? prior : 0),
    );
  }

  private has(directory: string, name: string): boolean {
    return this.view.isIndexed("directory", below(directory, name));
  }

  private fromDocument(prefix: string, prior = 1): KnownStart {
    return { origin: "document", prefix, base: this.directory, prior };
  }

  private from(base: string, prefix: string, prior: number): KnownStart {
    return { origin: base === this.root ? "root" : "custom", prefix, base, prior };
  }

  /** Each base once, at its first place and with its highest prior. */
  private once(key: string, list: () => KnownStart[]): KnownStart[] {
    let starts = this.found.get(key);
    if (starts) return starts;
    const byBase = new Map<string, KnownStart>();
    for (const start of list()) {
      const first = byBase.get(start.base) ?? start;
      byBase.set(start.base, { ...first, prior: Math.max(first.prior, start.prior) });
    }
    this.found.set(key, (starts = [...byBase.values()]));
    return starts;
  }
}

function hasSiteRoot(form: Form): boolean {
  return form.isUrl === true || form === PAGE || form === SPHINX_FILE;
}
