import { rewrite } from "../../disk/changes/rewriting.js";
import { encode } from "../../disk/contents/text-file.js";
import { explained, FileError, quote } from "../../disk/file-error.js";
import { formatCount } from "../schemas.js";
import type { Workspace } from "../workspace.js";
import type { FileRewrite, MovePlan } from "./plan.js";

/** The text of a file with its paths rewritten. */
export function rewritten({ source, rewrites }: FileRewrite): string {
  let text = "";
  let at = 0;
  for (const { start, end, newText } of rewrites) {
    text += source.content.slice(at, start) + newText;
    at = end;
  }
  return text + source.content.slice(at);
}

/**
 * Writes the plan's files, once the move itself is made. One that fails keeps its old text and does
 * not stop the others. The error then names each.
 */
export async function rewriteFiles({ roots }: Workspace, { files }: MovePlan): Promise<void> {
  const rootPaths = roots.map(({ path }) => path);
  const failures: { path: string; message: string }[] = [];
  for (const file of files) {
    const { source, newPath: path } = file;
    if (!source.saved) continue;
    const after = encode({ ...source.saved, text: rewritten(file) });
    await rewrite(rootPaths, path, encode(source.saved), after).catch((error: unknown) => {
      const { message } = explained(error, `rewrite ${quote(path)}`, path) as Error;
      failures.push({ path, message });
    });
  }
  if (failures.length === 0) return;
  const done = `${formatCount(files.length - failures.length)} of ${formatCount(files.length)}`;
  const causes = failures.map(({ message }) => message).join(". ");
  const message = `The move is made, and ${done} files are rewritten. The others are as they were. ${causes}`;
  throw new FileError("system", failures[0].path, message);
}
