import { setImmediate } from "node:timers/promises";
import { isFile } from "../../disk/named-files.js";
import { uriToPath } from "../../paths/uris.js";
import { expandAlias } from "../../text/aliases.js";
import { filesImportedBy } from "../../text/imports.js";
import { percentDecoded } from "../../text/quoting.js";
import { type Reference, referencesAt, referencesIn } from "../../text/references.js";
import { linesOf } from "../../text/lines.js";
import type { Document, DocumentPlace } from "./document.js";

/** A path in a document that names a file which exists. */
export interface Link extends Reference {
  /** Absolute. */
  readonly target: string;
}

/** Links are listed for this much of a document. Hover and definition work everywhere. */
const LINKED_LENGTH = 200_000;
const MOST_LINKS = 1000;
/** Editors ask for links after each edit, and the next keystroke must not wait for them. */
const TURN_MS = 1;

export async function linkAt(
  { text, language }: Document,
  place: DocumentPlace,
  offset: number,
): Promise<Link | undefined> {
  for (const reference of referencesAt(text, offset, language)) {
    const target = await targetOf(reference, place);
    if (target !== undefined) return { ...reference, target };
  }
  return undefined;
}

/** In the order of the text. No two overlap. Once `isAbandoned`, it gives what it has so far. */
export async function linksIn(
  { text, language }: Document,
  place: DocumentPlace,
  isAbandoned: () => boolean,
): Promise<Link[]> {
  const source = text.slice(0, LINKED_LENGTH);
  const isLinked = new Uint8Array(source.length);
  const targets = new Map<string, string | undefined>();
  const links: Link[] = [];
  let turnEnd = performance.now() + TURN_MS;
  for (const line of linesOf(source, language)) {
    if (performance.now() > turnEnd) {
      await setImmediate();
      turnEnd = performance.now() + TURN_MS;
    }
    for (const reference of referencesIn(line)) {
      const { start, end, context, path } = reference;
      // What touches the limit may be the stump of a longer path.
      if (isLinked[start] || end === LINKED_LENGTH) continue;
      const key = `${context} ${path}`;
      if (!targets.has(key)) targets.set(key, await targetOf(reference, place));
      const target = targets.get(key);
      if (target === undefined) continue;
      isLinked.fill(1, start, end);
      links.push({ ...reference, target });
    }
    if (links.length >= MOST_LINKS || isAbandoned()) break;
  }
  return links.sort((a, b) => a.start - b.start).slice(0, MOST_LINKS);
}

async function targetOf(
  { path, context }: Reference,
  place: DocumentPlace,
): Promise<string | undefined> {
  if (/^[a-z][\w+.-]+:\/\//i.test(path)) return [uriToPath(path) ?? []].flat().find(isFile);
  const aliased = /^\.{0,2}\//.test(path) ? [] : expandAlias(path, await place.aliasesIn(context));
  const written = place.meanings(path, context);
  // A browser tries one place only, so a link that would work from the root is still broken.
  const isStrict = context === "url" && !path.startsWith("/");
  const meanings = [...aliased, ...(isStrict ? written.slice(0, 1) : written)];
  if (context !== "import") return meanings.find(isFile);
  const isUrl = path.includes("%") && (await place.imports()).isNativeModule;
  const urls = isUrl ? place.meanings(percentDecoded(path), context) : [];
  return [...urls, ...meanings].flatMap(filesImportedBy).find(isFile);
}
