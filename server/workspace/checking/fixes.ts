// Where the file that a broken path meant now is.
import { basename, dirname, join, sep } from "node:path";
import { setImmediate } from "node:timers/promises";
import { withSlashes } from "../../paths/native.js";
import type { Manner } from "../../text/manners.js";
import type { Reference } from "../../text/references.js";
import type { DocumentPlace } from "../documents/document.js";
import { respell } from "../documents/writing.js";
import { pathsNamed } from "../references/namesakes.js";
import type { Workspace } from "../workspace.js";
import type { Memory } from "./recollection.js";

/** A file that a reference would name if it were there. */
export interface Tried {
  readonly target: string;
  readonly manner: Manner;
}

interface Circumstances {
  readonly workspace: Workspace;
  readonly place: DocumentPlace;
  readonly memory: Memory;
  readonly signal: AbortSignal;
}

const MOST_SUGGESTIONS = 3;
const MOST_NAMESAKES = 200;
const MOST_RENAMES = 8;

/** The texts to write instead, likeliest first. */
export async function suggestionsFor(
  reference: Reference,
  tried: readonly Tried[],
  { workspace, place, memory, signal }: Circumstances,
): Promise<string[]> {
  const after = { document: place.file, moved: (path: string) => path, kindAt: place.view.kindAt };
  const written = (found: readonly Tried[]): string[] => [
    ...new Set(
      found.flatMap(({ target, manner }) => respell(reference, manner, target, after) ?? []),
    ),
  ];
  for (const { target, manner } of tried) {
    let path: string | undefined = target;
    for (let renames = 0; path !== undefined && renames < MOST_RENAMES; renames++) {
      path = await memory.successorOf(path);
      if (path !== undefined && place.view.kindAt(path)) return written([{ target: path, manner }]);
    }
  }
  await setImmediate(undefined, { signal });
  const respelled = written(tried.flatMap((one) => inOtherCase(one, place)));
  return (respelled.length > 0 ? respelled : written(namesakesOf(tried, workspace))).slice(
    0,
    MOST_SUGGESTIONS,
  );
}

/** A link that works on a Mac, and nowhere else. */
function inOtherCase({ target, manner }: Tried, { view }: DocumentPlace): Tried[] {
  const name = basename(target).toLowerCase();
  return view
    .namesIn("file", withSlashes(dirname(target)))
    .filter((other) => other.toLowerCase() === name)
    .map((other) => ({ target: join(dirname(target), other), manner }));
}

/** Those that end most like a tried path, nearest first. None, where many are alike. */
export function namesakesOf(tried: readonly Tried[], workspace: Workspace): Tried[] {
  const found = tried.flatMap(({ target: old, manner }) => {
    const segments = old.split(sep);
    // What a directory's name implied is no likeness.
    const implied =
      /^_?(?:index|README)\./.test(basename(old)) && manner.ending !== "whole" ? 1 : 0;
    const kinds =
      manner.ending === "whole" ? (["file", "directory"] as const) : (["file"] as const);
    return kinds
      .flatMap((kind) => pathsNamed(workspace, kind, basename(old), MOST_NAMESAKES))
      .map((target) => {
        const others = target.split(sep);
        const likeness = sharedLength(segments.toReversed(), others.toReversed()) - implied;
        return { target, manner, likeness, nearness: sharedLength(segments, others) };
      });
  });
  const best = Math.max(1, ...found.map(({ likeness }) => likeness));
  const alike = found
    .filter(({ likeness }) => likeness === best)
    .sort((a, b) => b.nearness - a.nearness);
  const nearest = alike.filter(({ nearness }) => nearness === alike[0].nearness);
  const isFew = (some: Tried[]): boolean =>
    new Set(some.map(({ target }) => target)).size <= MOST_SUGGESTIONS;
  return [alike, nearest].find(isFew) ?? [];
}

function sharedLength(a: readonly string[], b: readonly string[]): number {
  const differs = a.findIndex((segment, index) => segment !== b[index]);
  return differs === -1 ? a.length : differs;
}
