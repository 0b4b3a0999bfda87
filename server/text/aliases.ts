/** A short way to write a path, as in the `paths` of a tsconfig: `@/*` for `/project/src/*`. */
export interface Alias {
  /** A `*` stands for any text. Without one, the alias names a single file. */
  readonly pattern: string;
  /** Absolute, with forward slashes. A pattern with several targets is as many aliases. */
  readonly target: string;
  /** No ending is implied after it, as with the `imports` of a package. */
  readonly needsExtension?: boolean;
}

/** `{ "@/": "src/" }`, `{ "@": "src" }` and `{ "@/*": "src/*" }` all mean the same. */
export function aliasesOfSetting(
  setting: Readonly<Record<string, string>>,
  resolve: (directory: string) => string,
): Alias[] {
  const starred = (text: string): string => `${text.replace(/\/?\*?$/, "")}/*`;
  return Object.entries(setting).map(([prefix, directory]) => ({
    pattern: starred(prefix),
    target: starred(resolve(directory.replace(/\*$/, ""))),
  }));
}

export function prefixOf({ pattern }: Alias): string {
  return aroundStar(pattern)[0];
}

/** Those that a path, whole or half typed, begins with. The longest comes first, as in TypeScript. */
export function aliasesBeginning(path: string, aliases: readonly Alias[]): Alias[] {
  return aliases
    .filter((alias) =>
      alias.pattern.includes("*") ? path.startsWith(prefixOf(alias)) : path === alias.pattern,
    )
    .sort((a, b) => prefixOf(b).length - prefixOf(a).length);
}

/** `@/ui/button` → `/project/src/ui/button` */
export function expandAlias(path: string, { pattern, target }: Alias): string | undefined {
  if (!pattern.includes("*")) return path === pattern ? target : undefined;
  const star = starOf(path, pattern);
  return star === undefined ? undefined : fill(target, star);
}

/** `/project/src/ui/button` → `@/ui/button`. Undefined when the alias does not lead there. */
export function abbreviate(path: string, { pattern, target }: Alias): string | undefined {
  if (!pattern.includes("*")) return path === target ? pattern : undefined;
  const star = starOf(path, target);
  return star ? fill(pattern, star) : undefined;
}

export function aroundStar(pattern: string): [before: string, after: string] {
  const star = pattern.lastIndexOf("*");
  return star === -1 ? [pattern, ""] : [pattern.slice(0, star), pattern.slice(star + 1)];
}

function starOf(text: string, pattern: string): string | undefined {
  const [before, after] = aroundStar(pattern);
  if (!pattern.includes("*") || text.length < before.length + after.length) return undefined;
  if (!text.startsWith(before) || !text.endsWith(after)) return undefined;
  return text.slice(before.length, text.length - after.length);
}

function fill(pattern: string, star: string): string {
  return pattern.includes("*") ? aroundStar(pattern).join(star) : pattern;
}
