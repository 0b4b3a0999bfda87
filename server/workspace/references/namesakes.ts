import { join } from "node:path";
import { NONE } from "../../catalog/arrays.js";
import type { EntryKind } from "../../catalog/catalog.js";
import type { Workspace } from "../workspace.js";

/** The absolute paths of the indexed files, or directories, that have this name: `most` at most. */
export function pathsNamed(
  { catalog, roots }: Workspace,
  kind: EntryKind,
  name: string,
  most: number,
): string[] {
  const { byName, parents } = catalog.table(kind);
  const nameId = catalog.names.find(name);
  const paths: string[] = [];
  if (nameId === NONE) return paths;
  for (let id = byName.first(nameId); id !== NONE && paths.length < most; id = byName.next(id)) {
    const top = catalog.rootOf(parents[id]);
    const root = roots.find(({ directory }) => directory === top);
    if (root) paths.push(join(root.path, catalog.pathOf(kind, id)));
  }
  // The catalog's order depends on when each was indexed.
  return paths.sort();
}
