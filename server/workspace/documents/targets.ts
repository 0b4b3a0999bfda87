import { setImmediate } from "node:timers/promises";
import { now } from "../../disk/clock.js";
import { type Line, lineAround, linesOf } from "../../text/lines.js";
import { type Reference, referencesIn } from "../../text/references.js";
import { isExplicit } from "../../text/spans.js";
import type { DocumentPlace, Resolution } from "./document.js";

/** A path in a document that names something which exists. */
export type Link = Reference & Resolution;

/** Links are listed for this much of a document. Hover and definition work everywhere. */
const LINKED_LENGTH = 200_000;
const MOST_LINKS = 1000;
/** Editors ask for links after each edit, and the next keystroke must not wait for them. */
const TURN_MS = 1;
const ITEMS_REACH = 400;

/** The user has asked, so a doubtful one will do. */
export function linkAt(place: DocumentPlace, offset: number): Link | undefined {
  const { text, language } = place.document;
  for (const reference of referencesIn(lineAround(text, offset, language))) {
    if (offset < reference.start || offset > reference.linkEnd) continue;
    const resolution = place.resolve(reference);
    if (resolution && isFollowed(reference, resolution)) return { ...reference, ...resolution };
  }
  return undefined;
}

/** The sure ones, in the order of the text. Once `isAbandoned`, it gives what it has so far. */
export async function linksIn(place: DocumentPlace, isAbandoned: () => boolean): Promise<Link[]> {
  const { text, language } = place.document;
  const links: Link[] = [];
  let turnEnd = now() + TURN_MS;
  for (const line of linesOf(text.slice(0, LINKED_LENGTH), language)) {
    if (now() > turnEnd) {
      await setImmediate();
      turnEnd = now() + TURN_MS;
    }
    for (const { resolution, ...reference } of place.read(line)) {
      // What touches the limit may be the stump of a longer path.
      if (!resolution?.isSure || reference.linkEnd === LINKED_LENGTH) continue;
      if (isFollowed(reference, resolution)) links.push({ ...reference, ...resolution });
    }
    if (links.length >= MOST_LINKS || isAbandoned()) break;
  }
  return links.slice(0, MOST_LINKS);
}

/** Few editors do much with a directory, so it takes a link or a final slash to lead to one. */
function isFollowed(reference: Reference, { kind }: Resolution): boolean {
  return kind === "file" || isExplicit(reference) || /\w\/$/.test(reference.path);
}

/** Whether the items next to this one in its list, of which there is at least one, all name files. */
export function isAmongPaths(place: DocumentPlace, item: Line): boolean {
  const { text, language } = place.document;
  const from = Math.max(0, item.start - ITEMS_REACH);
  const lines = [...linesOf(text.slice(from, item.start + ITEMS_REACH), language, from)];
  const at = lines.findIndex(({ start }) => start === item.start);
  const leadOf = (line: Line): string | undefined => /^\s*(?:- )?/.exec(line.text)?.[0];
  const others = [lines[at - 1], lines[at + 1]].filter(
    (line) => at !== -1 && line && leadOf(line) === leadOf(item) && !/:\s*$/.test(line.text),
  );
  const namesFile = (line: Line): boolean =>
    place.read(line).some(({ resolution }) => resolution?.isSure && resolution.kind === "file");
  return others.length > 0 && others.every(namesFile);
}
