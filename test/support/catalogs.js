import { Catalog } from "../../server/catalog/catalog.ts";

/** Adds a file and its missing parents, unless it is there already. */
export function addPath(catalog, root, path) {
  const segments = path.split("/");
  const name = segments.pop();
  let parent = root;
  for (const segment of segments) {
    parent = catalog.child("directory", parent, segment) ?? catalog.addDirectory(parent, segment);
  }
  return catalog.child("file", parent, name) ?? catalog.addFile(parent, name);
}

export function catalogOf(paths) {
  const catalog = new Catalog();
  const root = catalog.addRoot("/project");
  for (const path of paths) addPath(catalog, root, path);
  return catalog;
}

/** Every entry of a kind, as `{ kind, id, root, segments }`. A named root is the first segment. */
export function entriesOf(catalog, kind) {
  const below = (root, directory, above) => {
    const segmentsOf = (childKind, id) => [...above, catalog.nameOf(childKind, id)];
    return [
      ...catalog
        .children(kind, directory)
        .map((id) => ({ kind, id, root, segments: segmentsOf(kind, id) })),
      ...catalog
        .children("directory", directory)
        .flatMap((id) => below(root, id, segmentsOf("directory", id))),
    ];
  };
  const { roots } = catalog;
  return roots.flatMap((root) =>
    below(root, root, roots.length > 1 ? [catalog.nameOf("directory", root)] : []),
  );
}

/** The first page of files for a query, with no history and no current file. */
export function filesFor(search, text, separator = "..") {
  const query = search.parse(text, "full", separator);
  const request = {
    query,
    kinds: ["file"],
    separator,
    offset: 0,
    limit: 50,
    origins: query.origin === "anywhere" ? [] : search.catalog.roots,
  };
  return search.run(request).matches;
}
