import { existsSync } from "node:fs";
import { join } from "node:path";
import { traverseUpwards } from "../paths/algebra.js";
import { isHome } from "./home.js";

export const VERSION_CONTROL_NAMES = [".git", ".hg", ".svn", ".bzr", ".jj", "_darcs", ".pijul"];

const PROJECTILE = ".projectile";

const MANIFESTS = [
  "package.json",
  "deno.json",
  "Cargo.toml",
  "go.mod",
  "pyproject.toml",
  "setup.py",
  "Gemfile",
  "composer.json",
  "pom.xml",
  "build.gradle",
  "build.gradle.kts",
  "build.sbt",
  "mix.exs",
  "deps.edn",
  "project.clj",
  "stack.yaml",
  "dune-project",
  "pubspec.yaml",
  "Package.swift",
  "build.zig",
  "Cask",
  "Eldev",
];

/**
 * The project that a file or directory belongs to: the nearest directory at or above it with a
 * `.projectile` file or under version control, else the nearest with a manifest. So a package
 * inside a repository belongs to the repository. Dotfiles under git, or a stray manifest, do not
 * make a project of the home directory: only `.projectile` does.
 */
export function findProjectRoot(absolutePath: string): string | undefined {
  return (
    nearestHolding(absolutePath, [PROJECTILE, ...VERSION_CONTROL_NAMES]) ??
    nearestHolding(absolutePath, MANIFESTS)
  );
}

/** The nearest directory at or above `absolutePath` that holds one of `names`. */
function nearestHolding(absolutePath: string, names: readonly string[]): string | undefined {
  return traverseUpwards(absolutePath, (directory) =>
    names.some(
      (name) => existsSync(join(directory, name)) && (name === PROJECTILE || !isHome(directory)),
    ),
  );
}
