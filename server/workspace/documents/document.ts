import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { expand } from "../../disk/home.js";
import { isDirectory } from "../../disk/named-files.js";
import { type ImportConfiguration, readImportConfiguration } from "../../disk/tsconfig.js";
import { uriToPath } from "../../paths/uris.js";
import { type Alias, aliasesOfSetting } from "../../text/aliases.js";
import type { TextBuffer } from "../../text/buffer.js";
import type { Language } from "../../text/languages.js";
import { isIgnoreFile, isManifest } from "../../text/manifests.js";
import { type Context, isExplicit } from "../../text/spans.js";
import type { Workspace } from "../workspace.js";

/** A text that is open in the editor, saved or not. */
export interface Document {
  readonly uri: string;
  readonly language: Language;
  readonly text: TextBuffer;
}

const DOT_SEGMENT = /^\.\.?(?:\/|$)/;

/** Where the paths written in one document start from. It lives for one request. */
export class DocumentPlace {
  /** Absolute. A document that has no file counts as lying in the first root. */
  readonly file: string;
  readonly directory: string;
  /** The document's own root, else the first, else its directory. */
  readonly root: string;
  /** Those of the settings, which hold in every context. */
  readonly aliases: readonly Alias[];

  private readonly isManifest: boolean;
  private readonly isIgnoreFile: boolean;
  private importConfiguration: Promise<ImportConfiguration> | undefined;

  constructor(
    workspace: Workspace,
    uri: string,
    private readonly onProblem: (message: string) => void,
  ) {
    const location = workspace.locate(uri);
    const root = (location?.root ?? workspace.roots.at(0))?.path;
    this.file = location
      ? join(location.root.path, location.path)
      : (uriToPath(uri) ?? join(root ?? homedir(), basename(uri)));
    this.directory = dirname(this.file);
    this.root = root ?? this.directory;
    this.isManifest = isManifest(basename(this.file));
    this.isIgnoreFile = isIgnoreFile(basename(this.file));
    this.aliases = aliasesOfSetting(workspace.settings.aliases, (directory) =>
      withSlashes(resolve(this.root, directory)),
    );
  }

  imports(): Promise<ImportConfiguration> {
    return (this.importConfiguration ??= readImportConfiguration(this.file, this.onProblem));
  }

  async aliasesIn(context: Context): Promise<readonly Alias[]> {
    if (context !== "import") return this.aliases;
    return [...this.aliases, ...(await this.imports()).aliases];
  }

  /** The absolute paths that `path` may mean, aliases aside. The first is what `spell` means by it. */
  meanings(path: string, context: Context): string[] {
    const { directory, root } = this;
    if (context === "import") {
      return isAbsolute(path) ? [path] : DOT_SEGMENT.test(path) ? [join(directory, path)] : [];
    }
    if (this.isIgnoreFile) return [join(directory, path)];
    if (path.startsWith("~/")) return [expand(path)];
    if (isAbsolute(path)) {
      return context === "url" ? [join(root, path), path] : [path, join(root, path)];
    }
    // `$top/../a` is not `a`, as `join` would have it.
    const climbed = /^(.*?[^./][^/]*)\/\.\.(?:\/|$)/.exec(path)?.[1];
    return [...new Set([this.baseOf(path, context), directory, root])]
      .filter((base) => climbed === undefined || isDirectory(join(base, climbed)))
      .map((base) => join(base, path));
  }

  /** The path to `target` in the manner of `typed`. Undefined when the place can name no such path. */
  spell(target: string, typed: string, context: Context): string | undefined {
    const from = (base: string): string => withSlashes(relative(base, target)) || ".";
    const anchor = typed.startsWith("/") ? "/" : "";
    if (this.isIgnoreFile) {
      return DOT_SEGMENT.test(from(this.directory)) ? undefined : anchor + from(this.directory);
    }
    if (context === "url" && anchor && !DOT_SEGMENT.test(from(this.root))) {
      return anchor + from(this.root);
    }
    const path = from(this.baseOf(typed, context));
    if (DOT_SEGMENT.test(path) || isAbsolute(path)) return path;
    // No escape keeps a program from taking `-r` for an option.
    const needsDot = context === "import" || DOT_SEGMENT.test(typed) || /^[~-]/.test(path);
    return needsDot ? `./${path}` : path;
  }

  private baseOf(path: string, context: Context): string {
    const isFromDocument = this.isManifest || isExplicit({ context }) || DOT_SEGMENT.test(path);
    return isFromDocument ? this.directory : this.root;
  }
}

export function withSlashes(nativePath: string): string {
  return sep === "/" ? nativePath : nativePath.replaceAll(sep, "/");
}
