import { resolve } from "node:path";
import * as v from "valibot";
import { checkListable } from "../disk/stat.js";
import { pathToUri, uriToPath } from "../paths/uris.js";
import type { Entry, FindResult } from "./finding/entries.js";
import { Finder } from "./finding/finder.js";
import { GitNews } from "./finding/git-news.js";
import { History } from "./finding/history.js";
import { relatedEntries } from "./finding/related.js";
import { kind, limit, offset, query } from "./requests.js";
import { describeIssue, fields, flag } from "./schemas.js";
import { parseSettings, type Settings } from "./settings.js";
import { Workspace } from "./workspace.js";

/** A path, or a `file:` URL as a string or as a `URL`. */
export type PathOrUrl = string | { readonly href: string };

const place = v.pipe(
  v.unknown(),
  v.transform((given) => (given instanceof URL && uriToPath(given.href) ? given.href : given)),
  v.string("must be a path or a file: URL"),
  v.transform(toUri),
);

/** The server's settings that bear on an index, and how it keeps up. */
export interface IndexOptions {
  /** Joins the segments of a label. `..` by default. */
  readonly separator?: string;
  /** With `false`, a label's segments keep their usual order and are joined by `/`. */
  readonly reverse?: boolean;
  /** Patterns in `.gitignore` syntax to leave out, on top of the ignore files. */
  readonly exclude?: readonly string[];
  /** Patterns in `.gitignore` syntax to index although an ignore file leaves them out. */
  readonly include?: readonly string[];
  /** Goes into links to directories. Off by default. */
  readonly followSymlinks?: boolean;
  /** The scan stops at this many files. 2,000,000 by default. */
  readonly maxFiles?: number;
  /** Ranks by the history that the user's editors share, and adds to it. Off by default. */
  readonly history?: boolean;
  /** Starts from the index that is kept in the user's cache, and keeps it there. Off by default. */
  readonly cache?: boolean;
  /** Ranks by what git knows, and marks changed files, as of the last `refresh`. Off by default. */
  readonly git?: boolean;
  /** Follows changes on disk until `close`. Off by default. */
  readonly watch?: boolean;
  /** Hears of trouble that the index works around, such as a limit that was reached. */
  readonly onWarning?: (message: string) => void;
}

export interface FindOptions {
  /** 50 by default, and at most 100,000. */
  readonly limit?: number;
  /** How many of the best entries to skip. */
  readonly offset?: number;
  /** `file` by default. */
  readonly kind?: "file" | "directory" | "any";
  /** The current file. Files near it rank higher, and `./x` starts beside it. */
  readonly from?: PathOrUrl;
  /** The directory to search below. */
  readonly under?: PathOrUrl;
}

/** The files of a project, ready to search. */
export interface ProjectIndex {
  /** The best matches first, as the server ranks them. The empty query matches everything. */
  find(query?: string, options?: FindOptions): FindResult;
  /** A file's test or source, header or body, style sheet or component, nearest first. */
  related(path: PathOrUrl): Entry[];
  /** Records in the history that the file was opened. Without the `history` option it does nothing. */
  visit(path: PathOrUrl): void;
  /** Takes in every change that was complete on disk before the call. */
  refresh(): Promise<void>;
  /** Stops watching. */
  close(): Promise<void>;
}

/**
 * Indexes one or more directories as the server does, ignore rules included.
 *
 * @throws FileError if a root is no directory, and TypeError for a bad option
 * @example (await openIndex(root)).find("btn").entries[0].path // "src/ui/button.ts"
 */
export async function openIndex(
  roots: PathOrUrl | readonly PathOrUrl[],
  options: IndexOptions = {},
): Promise<ProjectIndex> {
  const uris = [roots].flat().map((root) => checked(place, root, "roots"));
  const { watch = false, onWarning, ...chosen } = options;
  const settings = settingsFrom({
    ...chosen,
    history: chosen.history ?? false,
    cache: chosen.cache ?? false,
    git: chosen.git ?? false,
  });
  checked(v.optional(v.function("must be a function")), onWarning, "onWarning");
  const workspace = new Workspace(settings, { watch: checked(flag, watch, "watch"), onWarning });
  for (const uri of uris) await checkListable(uriToPath(uri) ?? uri);
  workspace.setRoots(uris);
  await workspace.whenIndexed();

  const history = new History(workspace, { onWarning });
  const git = new GitNews(workspace);
  await git.refresh();
  const finder = new Finder(workspace, history, git);
  const findOptions = fields({
    limit: v.optional(limit),
    offset: v.optional(offset),
    kind: v.optional(kind),
    from: v.optional(place),
    under: v.optional(place),
  });
  return {
    find: (typed = "", request = {}) =>
      finder.find({
        query: checked(query, typed, "query"),
        ...checked(findOptions, request, "options"),
      }),
    related: (path) => relatedEntries(workspace, finder, checked(place, path, "path")),
    visit: (path) => history.visit(checked(place, path, "path")),
    refresh: () => workspace.refresh().then(() => git.refresh()),
    close: () => workspace.close(),
  };
}

function toUri(pathOrUri: string): string {
  return uriToPath(pathOrUri) === undefined ? pathToUri(resolve(pathOrUri)) : pathOrUri;
}

/** An editor's user is better served by a default, but a program by an error. */
function settingsFrom(chosen: object): Settings {
  const present = Object.entries(chosen).filter(([, value]) => value !== undefined);
  const { settings, problems } = parseSettings(Object.fromEntries(present));
  if (problems.length > 0) throw new TypeError(problems[0].replace(/; using .*/, ""));
  return settings;
}

function checked<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  name: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (!result.success) throw new TypeError(describeIssue(result.issues[0], name));
  return result.output;
}
