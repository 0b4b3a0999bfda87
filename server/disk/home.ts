import { homedir } from "node:os";
import { join, resolve, sep } from "node:path";
import { split } from "../paths/algebra.js";
import { pathBelow } from "../paths/native.js";
import { realPathSoFar } from "./real-path.js";

/** Whether an absolute path is the user's home directory, by whatever spelling or link. */
export function isHome(directory: string): boolean {
  return pathBelow(realPathSoFar(resolve(homedir())), realPathSoFar(directory)) === "";
}

/**
 * The path with `~` in place of the user's home directory. Any other path is left as it is.
 *
 * @example abbreviate(homedir() + "/notes") // "~/notes"
 */
export function abbreviate(path: string): string {
  const home = resolve(homedir());
  // A home at the root, as system accounts have, would only make every path longer.
  const isInHome = split(home).length > 1 && (path + sep).startsWith(home + sep);
  return isInHome ? `~${path.slice(home.length)}` : path;
}

/**
 * The path with the user's home directory in place of a first segment `~`. Any other path,
 * `~name` too, is left as it is.
 *
 * @example expand("~/notes") // homedir() + "/notes"
 */
export function expand(path: string): string {
  if (split(path)[0] !== "~") return path;
  return path === "~" ? resolve(homedir()) : join(homedir(), sep) + path.slice("~/".length);
}
