import * as vscode from "vscode";
import { currentFile, openFile } from "./editors.js";
import { plain, shortPath } from "./plain.js";
import type { Place } from "./protocol.js";
import { iconOf } from "./rows.js";
import type { Server } from "./server.js";

/** Lists the places that name a file: the one clicked in the Explorer, or the current one. */
export async function findReferences(server: Server, clicked?: unknown): Promise<void> {
  const file = clicked instanceof vscode.Uri ? clicked : currentFile();
  if (!file) throw new Error("Open a file first.");
  const name = shortPath(file);
  const places = await server.execute("references", { uri: file.toString() });
  if (places.length > 0) return pickPlace(places, `Paths to ${name}`);
  void vscode.window.showInformationMessage(plain(`namefirst: nothing refers to ${name}.`));
}

export async function pickPlace(places: readonly Place[], placeHolder: string): Promise<void> {
  const rows = places.map((place) => ({
    place,
    label: plain(lineOf(place)),
    description: plain(place.text.trim()),
    detail: place.reason,
    ...iconOf({ uri: place.uri, kind: "file" }),
  }));
  const row = await vscode.window.showQuickPick(rows, { placeHolder, matchOnDescription: true });
  if (row) await openFile(vscode.Uri.parse(row.place.uri), { position: row.place.range.start });
}

/** As in `docs/guide.md:12`. */
function lineOf({ uri, range }: Place): string {
  return `${shortPath(vscode.Uri.parse(uri))}:${range.start.line + 1}`;
}
