import { dirname, join } from "node:path";
import { withSlashes } from "../../paths/native.js";
import { linesOf } from "../../text/lines.js";
import { referencesIn } from "../../text/references.js";
import type { Resolver } from "../documents/resolver.js";
import type { Sources } from "../references/sources.js";

const MOST_DIRECTORIES = 24;
const FILES_OF_EACH = 3;
const TOP = 4096;

/** Whether the sources beside `include` name its files from there, as only a search path lets them. */
export function isSearchedFromOutside(
  include: string,
  resolver: Resolver,
  sources: Sources,
): boolean {
  const { view } = resolver;
  const parent = withSlashes(dirname(include));
  const beside = view.namesIn("directory", parent).map((name) => `${parent}/${name}`);
  const startsThere = (path: string): boolean => {
    const source = sources.read(path);
    if (!source) return false;
    const place = resolver.placeOf(source);
    return [...linesOf(source.content.slice(0, TOP), source.language)]
      .flatMap((line) => referencesIn(line, "explicit"))
      .map((reference) => place.resolve(reference)?.manner.start)
      .some((start) => start?.origin !== "document" && start?.base === withSlashes(include));
  };
  return beside.slice(0, MOST_DIRECTORIES).some((directory) =>
    view
      .namesIn("file", directory)
      .filter((name) => /\.(?:c|cc|cpp|rb)$/.test(name))
      .slice(0, FILES_OF_EACH)
      .some((name) => startsThere(join(directory, name))),
  );
}
