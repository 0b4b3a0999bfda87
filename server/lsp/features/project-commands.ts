import * as v from "valibot";
import { type CancellationToken, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import { FileError } from "../../disk/file-error.js";
import { stat } from "../../disk/stat.js";
import { childUri, pathToUri } from "../../paths/uris.js";
import { relatedEntries } from "../../workspace/finding/related.js";
import { flag, oneOf } from "../../workspace/schemas.js";
import type { Workspace } from "../../workspace/workspace.js";
import { filePath, uri } from "../arguments.js";
import type { Session } from "../session.js";
import { cancelled } from "../waiting.js";

const overwrite = v.optional(flag);
const recursive = v.optional(flag);

/** The related file, facts about a file, and changes to files. */
export function projectCommands(session: Session): void {
  const { commands, finder, sandbox, workspace } = session;
  const resultOf = (made: string): { uri: string } => resultAt(workspace, made);

  commands.add(
    "namefirst.related",
    { uri, separators: v.optional(flag) },
    async ({ uri, separators }, token) => {
      await session.whenReady(token);
      return {
        entries: relatedEntries(workspace, finder, uri, separators),
        indexing: workspace.indexing,
      };
    },
  );

  commands.add("namefirst.stat", { uri: filePath }, async ({ uri }, token) => {
    const { realPath, ...facts } = await answer(token, (signal) => stat(uri, { signal }));
    return { ...facts, realUri: realPath === null ? null : pathToUri(realPath) };
  });

  commands.add(
    "namefirst.create",
    { uri: filePath, kind: v.optional(oneOf("file", "directory")), overwrite },
    ({ uri, ...options }, token) =>
      answer(token, (signal) => sandbox.create(uri, { ...options, signal })).then(resultOf),
  );

  commands.add(
    "namefirst.copy",
    { from: filePath, to: filePath, overwrite, recursive },
    ({ from, to, ...options }, token) =>
      answer(token, (signal) => sandbox.copy(from, to, { ...options, signal })).then(resultOf),
  );

  commands.add(
    "namefirst.delete",
    { uri: filePath, recursive, trash: v.optional(flag) },
    async ({ uri, ...options }, token) => {
      await answer(token, (signal) => sandbox.delete(uri, { ...options, signal }));
      return null;
    },
  );
}

/** In the spelling that `find` uses for the same file. */
export function resultAt(workspace: Workspace, absolutePath: string): { uri: string } {
  const location = workspace.locate(absolutePath);
  return {
    uri: location ? childUri(location.root.uri, location.path) : pathToUri(absolutePath),
  };
}

/** Work that ends although it was cancelled is answered as done: the client must know of a change. */
export async function answer<Result>(
  token: CancellationToken,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  if (token.isCancellationRequested) throw cancelled();
  const controller = new AbortController();
  const listener = token.onCancellationRequested(() => controller.abort(cancelled()));
  try {
    return await work(controller.signal);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const data = { reason: error.reason, uri: pathToUri(error.path) };
    throw new ResponseError(LSPErrorCodes.RequestFailed, error.message, data);
  } finally {
    listener.dispose();
  }
}
