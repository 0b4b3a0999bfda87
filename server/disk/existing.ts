import { readdirSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { EntryKind } from "../catalog/catalog.js";
import { mayLookUp } from "./hosts.js";

/** What is at the path, if its name is spelled as on disk: some file systems ignore letter case. */
export function kindOnDisk(path: string): EntryKind | undefined {
  if (!mayLookUp(path)) return undefined;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    const kind = stats?.isFile() ? "file" : stats?.isDirectory() ? "directory" : undefined;
    return kind && readdirSync(dirname(path)).includes(basename(path)) ? kind : undefined;
  } catch {
    // What cannot be reached cannot be opened either.
    return undefined;
  }
}
