import { lstatSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/**
 * `name` as `directory` lists it. Where the file system ignores letter case or how an accent is
 * composed, `SRC` is `src`. Undefined if it is not there.
 */
export function nameOnDisk(directory: string, name: string): string | undefined {
  try {
    const isThere = (spelling: string): boolean =>
      lstatSync(join(directory, spelling), { throwIfNoEntry: false }) !== undefined;
    if (!isThere(name)) return undefined;
    // On most file systems no other spelling leads anywhere, and that saves reading the directory.
    const others = [
      name.toUpperCase(),
      name.toLowerCase(),
      name.normalize(),
      name.normalize("NFD"),
    ];
    if (!others.some((other) => other !== name && isThere(other))) return name;
    const names = readdirSync(directory);
    if (names.includes(name)) return name;
    return names.find((listed) => folded(listed) === folded(name)) ?? name;
  } catch {
    return undefined;
  }
}

/** Each name of an absolute path as the disk lists it, which on Linux `realpath` does not give. */
export function spellingOnDisk(path: string): string {
  if (dirname(path) === path) return path;
  const parent = spellingOnDisk(dirname(path));
  return join(parent, nameOnDisk(parent, basename(path)) ?? basename(path));
}

/** Whether two absolute paths differ at most in a spelling that their file system ignores. */
export function areSpellingsOfOne(a: string, b: string): boolean {
  return folded(a) === folded(b) && spellingOnDisk(a) === spellingOnDisk(b);
}

function folded(name: string): string {
  return name.normalize().toUpperCase();
}
