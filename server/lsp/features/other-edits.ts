// What other servers will change in a rename. Two servers must never edit the same text.
import * as v from "valibot";
import type { Position, Range } from "vscode-languageserver";
import { pathInRoot, rangeOfSite, type Site } from "../../workspace/references/sources.js";
import { fields, presentFields, text } from "../../workspace/schemas.js";
import type { Workspace } from "../../workspace/workspace.js";
import { position } from "../arguments.js";

const NO_LIST = "must be a list";
const edits = v.nullish(
  v.array(fields({ range: fields({ start: position, end: position }) }), NO_LIST),
);

/** Lua writes an empty object as a list, and a server with nothing to change answers `null`. */
const laxly = <Schema extends v.GenericSchema>(
  schema: Schema,
): v.GenericSchema<unknown, v.InferOutput<Schema>> =>
  v.pipe(
    v.unknown(),
    v.transform((value) => presentFields(value) ?? value),
    schema,
  );

const workspaceEdit = fields({
  changes: v.optional(laxly(v.record(text, edits, "must be an object"))),
  documentChanges: v.optional(
    v.array(fields({ textDocument: v.nullish(fields({ uri: text })), edits }), NO_LIST),
  ),
});

export const otherEdits = v.optional(v.array(laxly(workspaceEdit), NO_LIST));

/** Whether one of the edits overlaps or adjoins a site. */
export function touchedBy(
  others: NonNullable<v.InferOutput<typeof otherEdits>>,
  workspace: Workspace,
): (site: Site) => boolean {
  const ranges = new Map<string | undefined, Range[]>();
  for (const { changes = {}, documentChanges = [] } of others) {
    const listed = documentChanges.map(
      ({ textDocument, edits }) => [textDocument?.uri, edits] as const,
    );
    for (const [uri, edits] of [...Object.entries(changes), ...listed]) {
      if (!uri || !edits) continue;
      const path = pathInRoot(workspace, uri);
      ranges.set(path, (ranges.get(path) ?? []).concat(edits.map(({ range }) => range)));
    }
  }
  return (site) => {
    const { start, end } = rangeOfSite(site);
    const theirs = ranges.get(site.source.path) ?? [];
    return theirs.some((range) => !isBefore(range.end, start) && !isBefore(end, range.start));
  };
}

function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}
