import { SEPARATOR } from "./algebra.js";
import { DEFAULT_STYLE, formatLabel, type Labelled, type LabelStyle } from "./labels.js";

export interface UniquePath extends Labelled {
  /** The path as it was given. */
  readonly path: string;
  /** The fewest trailing segments that no other path ends with. */
  readonly suffix: string;
}

/**
 * Gives each path its shortest unique suffix, its label and its detail, in the order given.
 * Segments are split at `/`, and on Windows at `\` too. A trailing one stays on the suffix, and repeated paths get the same
 * answer. The time taken is linear in the number of segments.
 *
 * `["a/lib/n.txt", "a/doc/n.txt"]` → suffixes `lib/n.txt` and `doc/n.txt`,
 * labels `n.txt..lib` and `n.txt..doc`, both with the detail `a`
 */
export function uniquify(paths: readonly string[], style: Partial<LabelStyle> = {}): UniquePath[] {
  checkPaths(paths);
  const fullStyle: LabelStyle = {
    separator: style.separator ?? DEFAULT_STYLE.separator,
    reverse: style.reverse ?? DEFAULT_STYLE.reverse,
  };
  const split = paths.map((path) => path.split(SEPARATOR).filter((segment) => segment !== ""));
  const lengths = suffixLengths(split);
  return paths.map((path, index) => {
    const segments = split[index];
    if (segments.length === 0) return { path, suffix: path, label: path, detail: "" };
    const length = lengths[index];
    const tail = segments.slice(-length).join("/");
    const suffix =
      (length > segments.length ? "/" : "") + tail + (SEPARATOR.test(path.slice(-1)) ? "/" : "");
    const { label, detail } = formatLabel(segments, length, fullStyle);
    return { path, suffix, label, detail };
  });
}

/** Plain JavaScript may pass anything. */
function checkPaths(paths: unknown): void {
  if (!Array.isArray(paths)) throw new TypeError("paths must be an array of strings");
  const odd = paths.findIndex((path) => typeof path !== "string");
  if (odd >= 0) throw new TypeError(`paths[${odd}] must be a string`);
}

/** A length past a path's own means that the whole path is the tail of another. */
function suffixLengths(paths: readonly (readonly string[])[]): Int32Array {
  const lengths = new Int32Array(paths.length);
  // Each group holds paths that share their last `shared` segments.
  const groups = [{ members: paths.map((_, index) => index), shared: 0 }];
  for (let group = groups.pop(); group; group = groups.pop()) {
    const { members, shared } = group;
    const bySegment = new Map<string, number[]>();
    for (const member of members) {
      lengths[member] = shared + 1;
      const segment = paths[member].at(-lengths[member]);
      if (segment === undefined) continue;
      const namesakes = bySegment.get(segment);
      if (namesakes) namesakes.push(member);
      else bySegment.set(segment, [member]);
    }
    for (const namesakes of bySegment.values()) {
      const first = paths[namesakes[0]];
      if (namesakes.some((other) => !sameSegments(first, paths[other], shared + 1))) {
        groups.push({ members: namesakes, shared: shared + 1 });
      }
    }
  }
  return lengths;
}

function sameSegments(a: readonly string[], b: readonly string[], sharedTail: number): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let index = a.length - sharedTail - 1; index >= 0; index--) {
    if (a[index] !== b[index]) return false;
  }
  return true;
}
