// Where a path really leads, and whether a change may be made there.
import { type BigIntStats, existsSync } from "node:fs";
import { lstat, realpath, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, normalize, resolve, sep } from "node:path";
import { isAncestorOf, segmentsBelow, split } from "../../paths/algebra.js";
import { windowsNameFault } from "../../paths/windows-names.js";
import { hasCode, quote, refusal } from "../file-error.js";
import { mayLookUp } from "../hosts.js";
import { VERSION_CONTROL_NAMES } from "../project-root.js";
import { realPathSoFar } from "../real-path.js";
import { spellingOnDisk } from "../spelling.js";

/** A place below a root, where something is or may be put. */
export interface Place {
  /** As the caller spelled it. */
  readonly given: string;
  /** Free of `..`, and of links but for its last segment. */
  readonly real: string;
  /** As `real`, with each name spelled as the disk lists it. Two places are compared by this. */
  readonly canonical: string;
  /** The same place, in the spelling of its root. */
  readonly inRoot: string;
  /** What is there now. For a link, the link itself. */
  readonly stats: BigIntStats | undefined;
}

/** Throws unless `given` is strictly below a root, holds no root and is no part of a repository. */
export async function confine(roots: readonly string[], given: string): Promise<Place> {
  if (given === "") throw refusal("missing", given, "is no path");
  if (!mayLookUp(resolve(given))) throw refusal("outside", given, "is outside the roots");
  const real = await resolveParents(given);
  const stats = await lstatIfThere(real);
  const canonical = spellingOnDisk(stats && !stats.isSymbolicLink() ? await realpath(real) : real);
  let inRoot: string | undefined;
  let missingRoot: string | undefined;
  for (const root of roots) {
    const realRoot = realPathSoFar(root);
    for (const guarded of [realRoot, join(realPathSoFar(dirname(root)), basename(root))]) {
      const way = segmentsBelow(canonical, spellingOnDisk(guarded));
      if (way?.length === 0) throw refusal("root", given, "is a root");
      if (way && roots.some((outer) => isAncestorOf(realPathSoFar(outer), real))) {
        throw refusal("root", given, `holds the root ${quote(root)}`);
      }
    }
    const below = segmentsBelow(realRoot, real);
    if (!below) continue;
    if (existsSync(realRoot)) inRoot ??= join(root, ...below);
    else missingRoot = root;
  }
  // Making the missing parents would not stop at the root.
  if (inRoot === undefined && missingRoot !== undefined) {
    throw refusal("missing", missingRoot, "is a root that does not exist");
  }
  if (inRoot === undefined) {
    const leads = real === resolve(given) ? "is" : `leads to ${quote(real)}, which is`;
    throw refusal("outside", given, `${leads} outside the roots`);
  }
  const name = [...split(normalize(given)), ...split(canonical)].find(isVersionControlName);
  if (name !== undefined) {
    throw refusal("versionControl", given, `belongs to version control (${name})`);
  }
  return { given, real, canonical, inRoot, stats };
}

/** Throws if a change would make a name that the platform's programs cannot open. */
export function checkNewNames({ real }: Place): void {
  if (process.platform !== "win32") return;
  for (let path = real; dirname(path) !== path; path = dirname(path)) {
    const fault = windowsNameFault(basename(path));
    if (fault) throw refusal("badName", path, `is no name for a file on Windows: it ${fault}`);
    if (existsSync(dirname(path))) return;
  }
}

export function isVersionControlName(name: string): boolean {
  return VERSION_CONTROL_NAMES.includes(name.toLowerCase());
}

export async function lstatIfThere(path: string): Promise<BigIntStats | undefined> {
  try {
    return await lstat(path, { bigint: true });
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR")) return undefined;
    throw error;
  }
}

/** Walks the path as the system would: `link/..` is the parent of where the link leads. */
async function resolveParents(given: string): Promise<string> {
  const [top, ...segments] = split(isAbsolute(given) ? given : process.cwd() + sep + given);
  let path = resolve(top);
  for (const segment of segments) path = join(await enter(path), segment);
  return path;
}

/** A parent that does not exist yet stays as it is. */
async function enter(path: string): Promise<string> {
  const stats = await lstatIfThere(path);
  if (!stats) return path;
  const target = stats.isSymbolicLink() ? await stat(path).catch(() => undefined) : stats;
  if (!target) throw refusal("missing", path, "is a link that leads nowhere");
  if (!target.isDirectory()) throw refusal("wrongKind", path, "is not a directory");
  return realpath(path);
}
