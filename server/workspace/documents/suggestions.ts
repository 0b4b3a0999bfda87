import { basename, dirname, join } from "node:path";
import type { EntryKind } from "../../catalog/catalog.js";
import { isFile, readChildren } from "../../disk/named-files.js";
import { formatLabel, type Labelled } from "../../paths/labels.js";
import { pathToUri, uriToPath } from "../../paths/uris.js";
import {
  abbreviate,
  type Alias,
  aliasBeginning,
  aroundStar,
  prefixOf,
} from "../../text/aliases.js";
import {
  beginsWith,
  favouring,
  fitsTypedDirectories,
  matchingChildren,
} from "../../text/name-matching.js";
import { type ImportEnding, importEnding, importPathOf } from "../../text/imports.js";
import { asModuleUrl } from "../../text/quoting.js";
import { isLink } from "../../text/spans.js";
import { replacedLength, type Token } from "../../text/tokens.js";
import { type Document, type DocumentPlace, withSlashes } from "./document.js";
import type { Entry } from "../finding/entries.js";
import type { Finder } from "../finding/finder.js";
import type { Workspace } from "../workspace.js";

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
  readonly workspace: Workspace;
  readonly finder: Finder;
  readonly document: Document;
  readonly place: DocumentPlace;
}

interface Candidate extends Labelled {
  readonly kind: EntryKind;
  readonly target: string;
  /** It lies in the very directory that was typed, so that part stays as it is. */
  readonly isInTypedDirectory?: boolean;
}

/** Such a path can be no alias and no package. */
const NO_NAME_FIRST = /^(?:\.{0,2}\/|$)/;
const MOST_CHILDREN = 200;
const MOST_MATCHES = 50;
/** How much of a document's start is read for its other imports. */
const IMPORTS_LENGTH = 8192;

/** The children of the typed directory, and then matches from the whole project. */
export async function suggestionsFor(typed: Token, site: Site): Promise<Suggestion[]> {
  const { document, place } = site;
  const aliases = await place.aliasesIn(typed.context);
  const alias = NO_NAME_FIRST.test(typed.path) ? undefined : aliasBeginning(typed.path, aliases);
  if (typed.context !== "import") return new Suggester(site, typed, alias).suggestions();

  const rules = await place.imports();
  const quoting = rules.isNativeModule ? asModuleUrl(typed.quoting) : typed.quoting;
  const token = { ...typed, quoting, path: quoting.read(typed.typed) };
  const prefixes = [".", ...aliases.map(prefixOf)].filter(Boolean);
  const ending = importEnding(otherImports(document, token), rules, (specifier) =>
    prefixes.some((prefix) => specifier.startsWith(prefix)),
  );
  return new Suggester(site, token, alias, ending).suggestions();
}

/** The top of the document and what follows the token. The token has a say once it ends in `.js`. */
function otherImports({ text }: Document, { start, path, rest }: Token): string {
  const top = text.slice(0, Math.min(start - 1, IMPORTS_LENGTH));
  const own = (path + rest).endsWith(".js") ? 'import "./own.js"' : "";
  return [top, own, text.slice(start, start + IMPORTS_LENGTH)].join("\n");
}

class Suggester {
  /** `./ui/` and `butt` of `./ui/butt` */
  private readonly typedDirectory: string;
  private readonly typedName: string;

  constructor(
    private readonly site: Site,
    private readonly token: Token,
    private readonly alias: Alias | undefined,
    /** Only in an import. */
    private readonly ending?: ImportEnding,
  ) {
    const cut = token.path.lastIndexOf("/") + 1;
    this.typedDirectory = token.path.slice(0, cut);
    this.typedName = token.path.slice(cut);
  }

  async suggestions(): Promise<Suggestion[]> {
    const { path, context } = this.token;
    const children = await this.children();
    // With `baseUrl` any name may be local, and only a directory that exists tells it from a package.
    const isAliased = this.alias && (prefixOf(this.alias) !== "" || children);
    if (context === "import" && !isAliased && !NO_NAME_FIRST.test(path)) return [];
    // In `"node scripts/bu`, the path begins after the space.
    if (!children && /\s/.test(this.typedDirectory)) return [];
    // `"/api/users"` is a route, and `client/` in a sentence goes on with `server`.
    if (!children && path.startsWith("/") && !isLink(context)) return [];
    if (!children && path.endsWith("/") && (context === "prose" || context === "word")) return [];

    const suggestions = new Map<string, Suggestion>();
    const texts = new Set<string>();
    for (const candidate of [...(children ?? []), ...this.matches()]) {
      const isOwnImport = context === "import" && candidate.target === this.site.place.file;
      if (isOwnImport || suggestions.has(candidate.target)) continue;
      const suggestion = this.suggestionOf(candidate);
      // A script and its declaration are one import.
      if (!suggestion || texts.has(suggestion.text)) continue;
      texts.add(suggestion.text);
      suggestions.set(candidate.target, suggestion);
    }
    return [...suggestions.values()];
  }

  /** Undefined when no directory is typed, or none of that name exists. */
  private async children(): Promise<Candidate[] | undefined> {
    for (const [index, directory] of this.typedDirectories().entries()) {
      const children = await readChildren(directory);
      if (!children) continue;
      const isInTypedDirectory =
        index === 0 || (this.token.context === "url" && this.typedDirectory.startsWith("/"));
      const matching = matchingChildren(children, this.typedName);
      return favouring(matching, ({ name, kind }) => kind === "directory" || this.suits(name))
        .slice(0, MOST_CHILDREN)
        .map(({ name, kind }) => {
          const target = join(directory, name);
          return { ...this.labelOf(target, kind), kind, target, isInTypedDirectory };
        });
    }
    return undefined;
  }

  private suits(name: string): boolean {
    return name === this.typedName || (this.token.expected?.test(name) ?? true);
  }

  private typedDirectories(): string[] {
    const { alias, token, typedDirectory } = this;
    const { place, workspace } = this.site;
    if (!alias) {
      // A document outside the roots has no project to find its neighbours in.
      const isAstray = isLink(token.context) && !workspace.locate(place.file);
      return typedDirectory === "" && !isAstray
        ? []
        : place.meanings(typedDirectory, token.context);
    }
    if (typedDirectory === "") return [];
    const below = typedDirectory.slice(prefixOf(alias).length);
    return alias.targets.map((target) => aroundStar(target)[0] + below);
  }

  private labelOf(target: string, kind: EntryKind): Labelled {
    const { workspace, finder } = this.site;
    const location = workspace.locate(target);
    const segments = (): string[] => withSlashes(target).split("/").filter(Boolean);
    const { label, detail } = location
      ? finder.entryAt(location, kind)
      : formatLabel(segments(), 1, workspace.settings);
    return { label, detail };
  }

  private matches(): Candidate[] {
    const { alias, token } = this;
    const query = alias
      ? token.path.slice(prefixOf(alias).length)
      : token.path.replace(/^(?:(?:\.{0,2}|~)\/)+/, "");
    const scopes = alias?.targets.map((target) => pathToUri(dirname(`${aroundStar(target)[0]}*`)));
    // A space may belong to a name, but is as likely to end a command or a word.
    const nameContains = token.isBareWord || (/\s/.test(query) && !query.includes("/"));
    const request = { query, nameContains, limit: MOST_MATCHES, from: this.site.document.uri };
    const entries = (scopes ?? [undefined])
      .flatMap((under) => this.site.finder.findPlain({ ...request, kind: "any", under }).entries)
      .filter(({ path }) => isLink(token.context) || fitsTypedDirectories(path, query));
    const suits = ({ kind, path }: Entry): boolean =>
      kind === "file" ? this.suits(basename(path)) : token.expected === undefined;
    // Whoever types the start of a name wants a file, sooner than a directory to walk through.
    const leads = ({ kind, path }: Entry): boolean =>
      kind === "file" ? beginsWith(basename(path), query) : basename(path) === query;
    return favouring(favouring(entries, leads), suits).map(
      ({ root, path, kind, label, detail }) => {
        return { label, detail, kind, target: join(uriToPath(root) ?? "", path) };
      },
    );
  }

  private suggestionOf(candidate: Candidate): Suggestion | undefined {
    const { token } = this;
    const { label, detail, kind, target } = candidate;
    const path = this.pathTo(candidate);
    // The directory that is typed already would be an edit that changes nothing.
    if (path === undefined || `${path}/` === token.path) return undefined;
    const text = token.quoting.write(kind === "directory" ? `${path}/` : path);
    if (text === undefined) return undefined;
    const end = token.start + token.typed.length + replacedLength(token, text);
    return { label, detail, kind, target, text, end };
  }

  private pathTo({ kind, target, isInTypedDirectory }: Candidate): string | undefined {
    const { alias, ending, token } = this;
    const file = withSlashes(target);
    const isModule = ending !== undefined && kind === "file";
    const path = isModule ? importPathOf(file, ending, isFile) : file;
    if (alias) {
      // An alias may need more of the path: it may supply the end itself, as `icons/*.svg` does.
      const withIndex =
        isModule && ending === "minimal" ? importPathOf(file, "index", isFile) : path;
      return abbreviate(path, alias) ?? abbreviate(withIndex, alias) ?? abbreviate(file, alias);
    }
    const spelled = this.site.place.spell(path, token.path, token.context);
    if (spelled === undefined) return undefined;
    const isIndexDropped = dirname(path) !== dirname(file);
    // `./index` reads better than `.`, and nobody types a directory's name to get `../`.
    if (/(?:^|\/)\.\.?$/.test(spelled)) {
      if (isModule) return `${spelled}/index`;
      if (!isInTypedDirectory) return undefined;
    }
    return isInTypedDirectory && !isIndexDropped ? this.typedDirectory + basename(path) : spelled;
  }
}
