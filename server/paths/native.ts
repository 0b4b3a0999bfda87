import { sep } from "node:path";

const ON_WINDOWS = sep === "\\";

/** `join` without its cost, for a normalized directory and one name. */
export function childPath(directory: string, name: string): string {
  return directory.endsWith(sep) ? directory + name : directory + sep + name;
}

export function withSlashes(nativePath: string): string {
  return sep === "/" ? nativePath : nativePath.replaceAll(sep, "/");
}

/**
 * The way from `base` down to `path`, with forward slashes: `/p` and `/p/a/b` give `a/b`.
 * Undefined when `path` is elsewhere. Both are absolute, normalized and native.
 */
export function pathBelow(base: string, path: string): string | undefined {
  const prefix = childPath(base, "");
  if (comparable(childPath(path, "").slice(0, prefix.length)) !== comparable(prefix)) {
    return undefined;
  }
  return withSlashes(path.slice(prefix.length));
}

/** `c:\p` gives `C:\p`, as Windows itself writes it. */
export function withCapitalDrive(path: string): string {
  return ON_WINDOWS ? path.replace(/^[a-z]:/, (drive) => drive.toUpperCase()) : path;
}

/** On Windows, `/etc` and `\etc` name something only together with a working directory's drive. */
export function lacksDrive(path: string): boolean {
  return ON_WINDOWS && /^[/\\](?![/\\])/.test(path);
}

/** Clients disagree on the case of a drive letter, even within one session. */
function comparable(path: string): string {
  return ON_WINDOWS ? path.toLowerCase() : path.replace(/^\/[A-Z]:/, (d) => d.toLowerCase());
}
