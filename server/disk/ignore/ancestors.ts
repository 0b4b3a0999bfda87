// The rules that reach a root from above: `.ignore` files, and those of a repository around it.
import { basename, dirname, join } from "node:path";
import { gitDirectoryOf } from "../git/git-directory.js";
import { Repository } from "../git/repository.js";
import { isHome } from "../home.js";
import type { Sources } from "../stamps.js";
import { readGitRules, readOtherRules } from "./rules.js";
import { type LocalRules, NO_RULE, Scope } from "./scope.js";

export interface Ancestors {
  /** That of the root's parent. */
  readonly scope: Scope | undefined;
  /** The one around the root, even if it ignores the root and so has no part in `scope`. */
  readonly repository?: Repository | undefined;
}

/** What is the same as in `known` stays the same object, so that the root can tell what is not. */
export function readAncestors(
  root: string,
  isRootRepository: boolean,
  known: Ancestors,
  sources: Sources,
): Ancestors {
  const paths = pathsAbove(root);
  const plain = paths.map((path) => ({ ignore: readOtherRules(join(path, ".ignore"), sources) }));
  const repository = isRootRepository ? undefined : findRepository(root, known.repository, sources);
  if (repository) {
    const { rules } = repository;
    const top = paths.indexOf(repository.top);
    const gitignoreIn = (path: string): string | undefined =>
      readGitRules(join(path, ".gitignore"), sources) ?? rules.skippedIgnoreFiles[path];
    const locals = plain.map((local, index) => ({
      ...local,
      ...(index === top && { repository, repositoryRules: rules }),
      ...(index >= top && { gitignore: gitignoreIn(paths[index]) }),
    }));
    const scopes = scopesAbove(root, locals, known.scope);
    const names = [...paths.slice(1), root].map((path) => basename(path));
    // Whoever opens an ignored directory wants its files, and git would list none.
    const isIgnored = scopes.some((scope, index) => scope.gitIgnores(names[index]));
    if (!isIgnored) return { scope: scopes.at(-1), repository };
  }
  return { scope: scopesAbove(root, plain, known.scope).at(-1), repository };
}

/** A scope for each directory above `root`, outermost first, as `locals` are. */
export function scopesAbove(root: string, locals: readonly LocalRules[], known?: Scope): Scope[] {
  const old = known?.chain ?? [];
  let parent: Scope | undefined;
  return pathsAbove(root).map((path, index) => {
    const isSame = old.at(index)?.isMadeOf(parent, NO_RULE, locals[index]);
    parent = isSame ? old[index] : new Scope(parent, path, basename(path), NO_RULE, locals[index]);
    return parent;
  });
}

function pathsAbove(root: string): string[] {
  const paths: string[] = [];
  for (let path = root; path !== dirname(path);) paths.unshift((path = dirname(path)));
  return paths;
}

/** One in the home directory holds dotfiles and ignores all else, so it rules no project below. */
function findRepository(
  root: string,
  known: Repository | undefined,
  sources: Sources,
): Repository | undefined {
  for (const path of pathsAbove(root).reverse()) {
    const found = gitDirectoryOf(path, sources);
    if (!found) continue;
    if (isHome(path)) return undefined;
    return known?.top === path && known.isAt(found) ? known : new Repository(path, found, root);
  }
  return undefined;
}
