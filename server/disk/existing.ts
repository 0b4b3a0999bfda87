import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { EntryKind } from "../catalog/catalog.js";
import { mayLookUp } from "./hosts.js";

/** What is at the path, if its name is spelled as on disk: some file systems ignore letter case. */
export function kindOnDisk(path: string): EntryKind | undefined {
  if (!mayLookUp(path)) return undefined;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    const kind = stats?.isFile() ? "file" : stats?.isDirectory() ? "directory" : undefined;
    return kind && isSpelledSo(path) ? kind : undefined;
  } catch {
    // What cannot be reached cannot be opened either.
    return undefined;
  }
}

/** A crowded directory takes long to list, so that is done only where another spelling works too. */
function isSpelledSo(path: string): boolean {
  const [directory, name] = [dirname(path), basename(path)];
  const other = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
  const isExact = /^[ -~]*$/.test(name) && !existsSync(join(directory, other));
  return isExact || readdirSync(directory).includes(name);
}
