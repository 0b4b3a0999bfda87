import { realpathSync } from "node:fs";
import { join, sep } from "node:path";
import { split } from "../paths/algebra.js";
import { mayLookUp } from "./hosts.js";

/** `path` with its links resolved, as far as it exists and can be read. */
export function realPathSoFar(path: string): string {
  if (!mayLookUp(path)) return path;
  return realPathOf(path) ?? resolvedFromTheTop(split(path));
}

/** From the other end, a long path that is not there would cost a failure for each segment. */
function resolvedFromTheTop(segments: readonly string[]): string {
  let real = "";
  for (const [depth, segment] of segments.entries()) {
    const next = realPathOf(join(real, segment));
    if (next === undefined) return join(real, segment, segments.slice(depth + 1).join(sep));
    real = next;
  }
  return real;
}

function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}
