import { sep } from "node:path";
import { URI } from "vscode-uri";
import { withCapitalDrive } from "./native.js";

const ON_WINDOWS = sep === "\\";
const NEEDS_ENCODING = /[^\w\-.~/]/;
const DRIVE_IN_URI = /(?<=^file:\/\/\/)([a-z])(:|%3A)/i;

/** Undefined for VS Code's spelling, which is also that of `URI.file`. */
let spellDrive: ((letter: string) => string) | undefined;

/** From now on drives are spelled as in this URI of the client's: `C:`, `c:` or `c%3A`. */
export function spellDrivesAs(uri: string): void {
  const [, model, colon] = DRIVE_IN_URI.exec(uri) ?? [];
  if (model === undefined) return;
  spellDrive = (letter) => (model < "a" ? letter.toUpperCase() : letter) + colon;
}

/** `/p/my note.md` gives `file:///p/my%20note.md`. */
export function pathToUri(absolutePath: string): string {
  if (!ON_WINDOWS) return `file://${encodePath(absolutePath)}`;
  const uri = URI.file(absolutePath.replace(/\p{Surrogate}/gu, "\ufffd")).toString();
  return uri.replace(DRIVE_IN_URI, (drive, letter: string) => spellDrive?.(letter) ?? drive);
}

/** The native path of a `file:` URI. Undefined for any other, and for one that no path fits. */
export function uriToPath(uri: string): string | undefined {
  if (!/^file:\//i.test(uri)) return undefined;
  let parsed;
  try {
    parsed = URI.parse(`file${uri.slice("file".length)}`);
  } catch {
    return undefined;
  }
  if (parsed.path.includes("\0")) return undefined;
  const isLocal = parsed.authority === "" || parsed.authority.toLowerCase() === "localhost";
  if (ON_WINDOWS)
    return withCapitalDrive((isLocal ? parsed.with({ authority: "" }) : parsed).fsPath);
  // Not `fsPath`, which would turn `/C:/p` into a relative path.
  return isLocal ? parsed.path : undefined;
}

/** Keeps the base's spelling: `file:///C:/p` and `a b/c` give `file:///C:/p/a%20b/c`. */
export function childUri(baseUri: string, relativePath: string): string {
  if (relativePath === "") return baseUri;
  return `${baseUri}${baseUri.endsWith("/") ? "" : "/"}${encodePath(relativePath)}`;
}

/** Escapes all but the slash and what RFC 3986 calls unreserved, as VS Code does. */
export function encodePath(path: string): string {
  if (!NEEDS_ENCODING.test(path)) return path;
  // Half a surrogate pair has no UTF-8 form, and would make the encoder throw.
  return encodeURIComponent(path.replace(/\p{Surrogate}/gu, "\ufffd"))
    .replaceAll("%2F", "/")
    .replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}
