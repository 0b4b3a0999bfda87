import { sep } from "node:path";

/** Stands for a device path that may lead anywhere, such as `\\?\GLOBALROOT\Device\Mup\host`. */
export const ANY_HOST = "?";

/**
 * The machine that the system would contact to look an absolute path up, in lower case. Undefined
 * for a local path. `\\nas\share\a`, `//nas/share` and `\\?\UNC\nas\share` give `nas` on Windows,
 * and elsewhere the automounter's `/net/nas/a` does.
 */
export function hostOf(path: string, separator: string = sep): string | undefined {
  if (separator === "/") return /^\/+net\/+([^/]+)/.exec(path)?.[1].toLowerCase();
  if (!/^[/\\](?:[/\\]|\?\?)/.test(path)) return undefined;
  const [first = "", ...rest] = path.toLowerCase().split(/[/\\]/).filter(Boolean);
  if (!/^(?:\?\??|\.|)$/.test(first)) return first;
  if (rest.includes("..")) return ANY_HOST;
  if (rest[0] === "unc") return rest.at(1) ?? ANY_HOST;
  return /^[a-z]:$/.test(rest[0]) ? undefined : ANY_HOST;
}
