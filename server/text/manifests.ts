/** Files whose tools take each path in them from the file's own directory. */
const MANIFESTS = [
  /^(?:package|composer|deno|angular|project|manifest|[jt]sconfig(?:\..+)?)\.jsonc?$/,
  /^(?:Cargo|pyproject|book|netlify|wrangler)\.toml$/,
  /^(?:(?:docker-)?compose(?:\..+)?|pubspec|kustomization|mkdocs)\.ya?ml$/,
  /^(?:(?:GNU)?[Mm]akefile|Makefile\.am|Kbuild|CMakeLists\.txt|meson\.build|BUILD(?:\.bazel)?)$/,
  /^(?:(?:Docker|Container|Gem|Rake|[Jj]ust)file|setup\.(?:py|cfg)|MANIFEST\.in|pom\.xml)$/,
  /^build\.gradle(?:\.kts)?$|\.(?:[cf]sproj|cabal|gemspec)$/,
];

/** In an ignore file, `/` is its own directory too, and nothing outside that can be named. */
export function isIgnoreFile(name: string): boolean {
  return /^\.[a-z]*ignore$/.test(name);
}

export function isManifest(name: string): boolean {
  return isIgnoreFile(name) || MANIFESTS.some((pattern) => pattern.test(name));
}

/** Each marks the top of a package or a site, whose conventions may be its own. */
export const PACKAGE_MARKS = [
  ...["package.json", "deno.json", "Cargo.toml", "pyproject.toml", "setup.py", "go.mod", "Gemfile"],
  ...["composer.json", "pubspec.yaml", "pom.xml", "mix.exs", "book.toml", "mkdocs.yml"],
];

/** The directory, beside a site's manifest, in which the pages that it lists are by default. */
export function pagesDirectoryOf(name: string): string | undefined {
  return /^mkdocs\b.*\.ya?ml$/.test(name) ? "docs" : undefined;
}

/** A key whose value is a path, in the usual words of manifests: `main`, `outDir`, `env_file`. */
export function namesFiles(key: string): boolean {
  const words = key.replace(/(?<=[a-z])(?=[A-Z])/g, "-").toLowerCase();
  return (
    /^(?:main|module|browser|style|types|typings|bin|extends|readme|nav|src|members|workspaces)$/.test(
      words,
    ) ||
    /(?:^|[-_])(?:file(?:name)?|path|dir|directory|include|exclude|css|javascript)s?(?:-ignore)?$/.test(
      words,
    )
  );
}
