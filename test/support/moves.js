import { readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { uriOf } from "./client.js";
import { offsetOf } from "./editing.js";

export const pathOf = (root, uri) => relative(root, fileURLToPath(uri)).replaceAll("\\", "/");

export function edited(text, edits, encoding) {
  const placed = edits.map(({ range, newText }) => ({
    start: offsetOf(text, range.start, encoding),
    end: offsetOf(text, range.end, encoding),
    newText,
  }));
  return placed
    .sort((a, b) => b.start - a.start)
    .reduce(
      (result, { start, end, newText }) => result.slice(0, start) + newText + result.slice(end),
      text,
    );
}

/** The new text of each saved file that a workspace edit changes, by its path. */
export function textsAfter(root, edit) {
  return Object.fromEntries(
    Object.entries(edit?.changes ?? {}).map(([uri, edits]) => [
      pathOf(root, uri),
      edited(readFileSync(fileURLToPath(uri), "utf8"), edits),
    ]),
  );
}

export function applyToDisk(root, edit) {
  for (const [path, text] of Object.entries(textsAfter(root, edit)))
    writeFileSync(join(root, path), text);
}

/** `{ "a.md": "b.md" }` as the parameters of `willRenameFiles` and `didRenameFiles`. */
export function renames(root, moves) {
  const files = Object.entries(moves).map(([from, to]) => ({
    oldUri: uriOf(root, from),
    newUri: uriOf(root, to),
  }));
  return { files };
}
