/**
 * A glob of VS Code's as patterns in `.gitignore` syntax, which has no braces, and which finds a
 * bare name at any depth where VS Code finds it only at the top.
 *
 * @example asIgnorePatterns("{out,dist}/*.map") // ["/out/*.map", "/dist/*.map"]
 */
export function asIgnorePatterns(glob: string): string[] {
  return withoutBraces(glob.trim().replaceAll("\\", "/"))
    .map((pattern) => pattern.replace(/^\.?\/+|\/+$/g, ""))
    .filter(Boolean)
    .map((pattern) => (pattern.startsWith("**/") ? pattern : `/${pattern}`));
}

function withoutBraces(glob: string): string[] {
  const [, before, choices, after] = /^(.*?)\{([^{}]*)\}(.*)$/s.exec(glob) ?? [];
  if (choices === undefined) return [glob];
  const expanded = choices.split(",").flatMap((choice) => withoutBraces(before + choice + after));
  return [...new Set(expanded)];
}

/**
 * Patterns that take back an exclusion of what `pattern` names, and of the way there.
 *
 * @example exceptionsFor("node_modules/ours/") // ["!/node_modules", "!node_modules/ours/"]
 */
export function exceptionsFor(pattern: string): string[] {
  if (pattern.startsWith("!")) return [];
  const parents = pattern.split("/").filter(Boolean).slice(0, -1);
  const ways = parents.flatMap((name, index) =>
    name === "**" ? [] : [`!/${parents.slice(0, index + 1).join("/")}`],
  );
  return [...ways, `!${pattern}`];
}
