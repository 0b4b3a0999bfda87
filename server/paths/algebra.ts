// What can be said of paths from their text alone. Links are not resolved.
import { dirname, extname, isAbsolute, parse, relative, resolve, sep } from "node:path";

export const SEPARATOR = sep === "/" ? /\// : /[/\\]/;

/**
 * The segments of a path, after its root if it has one.
 *
 * @example split("/path/to/x") // ["/", "path", "to", "x"]
 */
export function split(path: string): string[] {
  const { root } = parse(path);
  const segments = path.slice(root.length).split(SEPARATOR);
  return [root, ...segments].filter((segment) => segment !== "");
}

/**
 * The leading segments that all paths share, with a separator at the end. Empty if they share none.
 * For one path, however often it is given, it is that path's parent.
 *
 * @example commonParent(["foo/bar/baz", "foo/bar/qux"]) // "foo/bar/"
 */
export function commonParent(paths: readonly string[]): string {
  if (paths.length === 0) return "";
  const all = paths.map(split);
  const [first] = all;
  const differs = first.findIndex((segment, at) => all.some((other) => other[at] !== segment));
  const isOnePath = differs === -1 && all.every((other) => other.length === first.length);
  const shared = first.slice(0, isOnePath ? -1 : differs === -1 ? undefined : differs);
  const { root } = parse(paths[0]);
  return shared.map((segment) => (segment === root ? root : segment + sep)).join("");
}

/**
 * The path without its last extension. A dotfile's name is no extension.
 *
 * @example noExt("a/f.txt.org") // "a/f.txt"
 */
export function noExt(path: string): string {
  const extension = extname(path);
  return extension !== "" && path.endsWith(extension) ? path.slice(0, -extension.length) : path;
}

/**
 * The path with `extension`, which may start with a dot, in place of its last one.
 *
 * @throws RangeError if the extension is empty or holds a separator, or the path names no file
 * @example swapExt("a/f.ext", "org") // "a/f.org"
 */
export function swapExt(path: string, extension: string): string {
  const bare = extension.replace(/^\./, "");
  if (bare === "") throw new RangeError(`The new extension for ${JSON.stringify(path)} is empty`);
  if (SEPARATOR.test(bare)) {
    throw new RangeError(`The extension ${JSON.stringify(extension)} holds a separator`);
  }
  if (/^\.{0,2}$/.test(path.split(SEPARATOR).at(-1) ?? "")) {
    throw new RangeError(`${JSON.stringify(path)} does not end in a file name`);
  }
  return `${noExt(path)}.${bare}`;
}

/**
 * Whether `path` is directly in `directory`.
 *
 * @example isParentOf("/path/to", "/path/to/dir") // true
 */
export function isParentOf(directory: string, path: string): boolean {
  return segmentsBelow(directory, path)?.length === 1;
}

/**
 * Whether `path` is below `directory`, at any depth. No path is its own ancestor.
 *
 * @example isAncestorOf("/path/to", "/path/tower") // false
 */
export function isAncestorOf(directory: string, path: string): boolean {
  return (segmentsBelow(directory, path)?.length ?? 0) > 0;
}

/**
 * The way down from `directory` to `path`. Undefined if `path` is neither it nor below it.
 *
 * @example segmentsBelow("/a", "/a/b/c") // ["b", "c"]
 */
export function segmentsBelow(directory: string, path: string): string[] | undefined {
  const way = relative(directory, path);
  const segments = split(way);
  return segments[0] === ".." || isAbsolute(way) ? undefined : segments;
}

/**
 * Whether the last segment of the path, its first or any of them starts with a dot.
 * The root, `.` and `..` do not count as segments.
 *
 * @example isHidden("path/.to/foo", "any") // true
 */
export function isHidden(path: string, segment: "first" | "last" | "any" = "last"): boolean {
  const names = split(path.slice(parse(path).root.length));
  const dotted = names.filter((name) => !/^\.\.?$/.test(name)).map((name) => name.startsWith("."));
  switch (segment) {
    case "first":
      return dotted.at(0) === true;
    case "last":
      return dotted.at(-1) === true;
    case "any":
      return dotted.includes(true);
    default:
      throw new RangeError(`segment must be "first", "last" or "any", not "${String(segment)}"`);
  }
}

/**
 * How many levels below the file system's root a path is. A relative one starts at the current
 * directory.
 *
 * @example depth("/usr/local/bin") // 3
 */
export function depth(path: string): number {
  return split(resolve(path)).length - 1;
}

/**
 * The nearest directory that passes `test`, from `start` itself up to and including the root.
 * `test` gets absolute paths, and must answer at once: a promise is no answer.
 *
 * @example traverseUpwards("/a/b/c", (directory) => directory.endsWith("b")) // "/a/b"
 */
export function traverseUpwards(
  start: string,
  test: (directory: string) => boolean,
): string | undefined {
  for (let directory = resolve(start); ; directory = dirname(directory)) {
    const passes: unknown = test(directory);
    if (passes instanceof Promise) throw new TypeError("test must be synchronous");
    if (passes) return directory;
    if (directory === dirname(directory)) return undefined;
  }
}
