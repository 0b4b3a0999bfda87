import { join } from "node:path";
import { readTextFile, type TextFile } from "../../disk/contents/text-file.js";
import { realPathSoFar } from "../../disk/real-path.js";
import { childUri } from "../../paths/uris.js";
import { type ColumnEncoding, type Position, TextBuffer } from "../../text/buffer.js";
import { PAGE_EXTENSION } from "../../text/forms.js";
import { languageOf } from "../../text/languages.js";
import type { Document } from "../documents/document.js";
import type { Workspace } from "../workspace.js";

/** The text of a file below a root, as the user sees it. */
export interface Source extends Document {
  /** Absolute, in the spelling of its root. */
  readonly path: string;
  readonly content: string;
  /** How it lies on disk. Absent when the text is an editor's. */
  readonly saved?: TextFile;
}

/** A stretch of a file's text. */
export interface Site {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** A site as it is shown to the user. */
export interface Excerpt {
  readonly uri: string;
  readonly range: { readonly start: Position; readonly end: Position };
  /** Its line. */
  readonly text: string;
}

/** Of a minified line, this much is shown on either side. */
const EXCERPT_REACH = 200;

/** Reads the files of a workspace. An editor's text stands in for what is saved. */
export class Sources {
  private readonly buffers = new Map<string, Document>();

  constructor(
    private readonly workspace: Workspace,
    buffers: readonly Document[] = [],
    private readonly encoding: ColumnEncoding = "utf-16",
  ) {
    for (const buffer of buffers) {
      const path = pathInRoot(workspace, buffer.uri);
      if (path !== undefined) this.buffers.set(path, buffer);
    }
  }

  get buffered(): string[] {
    return [...this.buffers.keys()];
  }

  /** Undefined for what is no text. */
  read(path: string): Source | undefined {
    const buffer = this.buffers.get(path);
    if (buffer) return { ...buffer, path, content: buffer.text.slice(0, Infinity) };
    const saved = readTextFile(path);
    return saved && { ...this.sourceOf(path, saved.text), saved };
  }

  /** A page that is a link to another file of the project is read from where the link stands. */
  readLinkedPage(path: string): Source | undefined {
    const real = PAGE_EXTENSION.test(path) ? realPathSoFar(path) : path;
    const linked = real !== path && this.workspace.locate(real) ? readTextFile(real) : undefined;
    return linked && this.sourceOf(path, linked.text);
  }

  sourceOf(path: string, content: string): Source {
    const location = this.workspace.locate(path);
    const uri = location ? childUri(location.root.uri, location.path) : path;
    const text = new TextBuffer(content, this.encoding);
    return { uri, language: languageOf("", uri), text, path, content };
  }
}

/** The one spelling by which files are compared here. Undefined outside the roots. */
export function pathInRoot(workspace: Workspace, uriOrPath: string): string | undefined {
  const location = workspace.locate(uriOrPath);
  return location && join(location.root.path, location.path);
}

export function rangeOfSite({ source, start, end }: Site): Excerpt["range"] {
  return { start: source.text.positionAt(start), end: source.text.positionAt(end) };
}

export function excerptOf(site: Site): Excerpt {
  const { source, start, end } = site;
  const before = source.content.slice(Math.max(0, start - EXCERPT_REACH), start);
  const [after] = source.content.slice(end, end + EXCERPT_REACH).split(/[\r\n]/, 1);
  const lineStart = Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1;
  const text = before.slice(lineStart) + source.content.slice(start, end) + after;
  // A slice would keep the whole file in memory for as long as the excerpt lives.
  return { uri: source.uri, range: rangeOfSite(site), text: structuredClone(text) };
}
