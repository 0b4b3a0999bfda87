// A rename with its paths. VS Code makes it, so tabs follow and other extensions have their say.
import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";
import { isAtOrBelow, tabsBelow } from "./editors.js";
import { plain, shortPath } from "./plain.js";
import type { MovePlan } from "./protocol.js";
import { pickPlace } from "./references.js";
import type { Server } from "./server.js";
import { setting } from "./settings.js";

interface Move {
  readonly from: vscode.Uri;
  readonly to: vscode.Uri;
}

/** A file that a rename edited, at its place after the rename. */
interface Edited {
  readonly uri: vscode.Uri;
  readonly before: string;
  readonly after: string;
}

let underWay: Move | undefined;
let last: (Move & { readonly edited: readonly Edited[] }) | undefined;

/** The server's edits are part of our own rename already, so it is not asked for them again. */
export const willRenameFiles: NonNullable<Middleware["workspace"]>["willRenameFiles"] = (
  event,
  next,
) => {
  const isOurs = event.files.some(({ oldUri }) => oldUri.toString() === underWay?.from.toString());
  return isOurs ? Promise.resolve(undefined) : next(event);
};

export async function renameWithPaths(server: Server, move: Move): Promise<void> {
  const plan = await planFor(server, move);
  const [update, only] = ["Rename and Update", "Rename Only"];
  const question = `Rename ${shortPath(move.from)} to ${shortPath(move.to)}?`;
  const detail = `${count(plan.places, "path")} in ${count(plan.files, "file")} will change.`;
  const choice =
    plan.places > 0
      ? await vscode.window.showInformationMessage(
          plain(question),
          { modal: true, detail },
          update,
          only,
        )
      : only;
  if (!choice) return;
  const edit = choice === update ? plan.textEdits() : new vscode.WorkspaceEdit();
  last = { ...move, edited: await carryOut(move, edit) };
  announce(move, plan);
}

/** A file that has not changed since gets its very text back. In others the paths are mended anew. */
export async function undoRename(server: Server): Promise<void> {
  if (!last) throw new Error("There is no rename to undo.");
  const { from: to, to: from, edited } = last;
  const plan = await planFor(server, { from, to });
  const planned = plan.textEdits();
  const edit = new vscode.WorkspaceEdit();
  for (const { uri, before, after } of edited) {
    const document = await vscode.workspace.openTextDocument(uri);
    if (document.getText() !== after) edit.set(uri, planned.get(uri));
    else edit.replace(uri, new vscode.Range(0, 0, document.lineCount, 0), before);
  }
  await carryOut({ from, to }, edit);
  last = undefined;
}

/** Refuses what is unsafe. `textEdits` refuses once the text has moved on from the plan. */
async function planFor(
  server: Server,
  { from, to }: Move,
): Promise<MovePlan & { textEdits(): vscode.WorkspaceEdit }> {
  if (tabsBelow(to).some((tab) => tab.isDirty)) {
    throw new Error(`${shortPath(to)} is open with unsaved changes.`);
  }
  const versions = new Map(vscode.workspace.textDocuments.map((open) => [open, open.version]));
  // Imports too: TypeScript mends them only if it is running, and finds nothing to do after us.
  const move = { from: from.toString(), to: to.toString(), otherEdits: [] };
  const plan = await server.execute("planMove", move);
  const edit = await (await server.start()).protocol2CodeConverter.asWorkspaceEdit(plan.edit);

  function textEdits(): vscode.WorkspaceEdit {
    for (const [{ uri, version }, planned] of versions) {
      if (version === planned || !edit.has(uri)) continue;
      throw new Error(`${shortPath(uri)} was edited meanwhile, so nothing was renamed.`);
    }
    return edit;
  }
  return { ...plan, textEdits };
}

/** Applies `edit` and the move as one step of VS Code's undo. */
async function carryOut({ from, to }: Move, edit: vscode.WorkspaceEdit): Promise<Edited[]> {
  const files = await Promise.all(
    edit.entries().map(async ([uri]) => {
      const document = await vscode.workspace.openTextDocument(uri);
      const before = document.getText();
      // Saving would store the user's unsaved text, or replace bytes that VS Code could not decode.
      const maySave = !document.isDirty && !before.includes("\ufffd");
      const isMoved = isAtOrBelow(uri, from);
      const path = isMoved ? to.path + uri.path.slice(from.path.length) : uri.path;
      return { uri: uri.with({ path }), before, maySave };
    }),
  );

  edit.renameFile(from, to);
  underWay = { from, to };
  const isDone = await vscode.workspace.applyEdit(edit);
  underWay = undefined;
  if (!isDone) {
    const leftOver = files.length > 0 ? " Any path that was changed for it is still unsaved." : "";
    throw new Error(`VS Code could not rename ${shortPath(from)}.${leftOver}`);
  }

  return Promise.all(
    files.map(async ({ uri, before, maySave }) => {
      const document = await vscode.workspace.openTextDocument(uri);
      if (maySave && setting("files.refactoring.autoSave")) await document.save();
      return { uri, before, after: document.getText() };
    }),
  );
}

function announce({ to }: Move, { skipped }: MovePlan): void {
  const rename = last;
  const doubts = skipped.length > 0 ? ` ${count(skipped.length, "place")} may need a look.` : "";
  const message = plain(`namefirst: renamed to ${shortPath(to)}.${doubts}`);
  const buttons = doubts ? ["Show", "Undo"] : ["Undo"];
  void vscode.window.showInformationMessage(message, ...buttons).then((choice) => {
    if (choice === "Show") return pickPlace(skipped, "Left as they were");
    if (choice !== "Undo") return undefined;
    if (last === rename) return vscode.commands.executeCommand("namefirst.undoRename");
    return vscode.window.showWarningMessage("namefirst: only the last rename can be undone.");
  });
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
