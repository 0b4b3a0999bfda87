import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { mayLookUp } from "./hosts.js";

/** `path` with its links resolved, as far as it exists and can be read. */
export function realPathSoFar(path: string): string {
  if (!mayLookUp(path)) return path;
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(realPathSoFar(parent), basename(path));
  }
}
