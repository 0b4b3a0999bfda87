import * as v from "valibot";
import { type CancellationToken, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import { FileError } from "../../disk/file-error.js";
import { stat } from "../../disk/stat.js";
import { childUri, pathToUri, uriToPath } from "../../paths/uris.js";
import { relatedEntries } from "../../workspace/finding/related.js";
import { workspaceSandbox } from "../../workspace/sandbox.js";
import { flag, oneOf } from "../../workspace/schemas.js";
import { fileUri, uri } from "../arguments.js";
import type { Session } from "../session.js";
import { cancelled } from "../waiting.js";

/** A file's URI, read as its path. */
const path = v.pipe(
  fileUri,
  // Dropping the rest, as a URI's reader does, would make a change to `a#1` hit `a`.
  v.regex(/^[^?#]*$/, "must write ? as %3F and # as %23"),
  v.transform((value) => uriToPath(value) ?? ""),
);
const overwrite = v.optional(flag);
const recursive = v.optional(flag);

/** The related file, facts about a file, and changes to files. */
export function projectCommands(session: Session): void {
  const { commands, finder, history, workspace } = session;
  const sandbox = workspaceSandbox(workspace, history);
  const onWarning = (message: string): void => session.warn(message);

  /** In the spelling that `find` uses for the same file. */
  function resultAt(absolutePath: string): { uri: string } {
    const location = workspace.locate(absolutePath);
    return { uri: location ? childUri(location.root.uri, location.path) : pathToUri(absolutePath) };
  }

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

  commands.add("namefirst.stat", { uri: path }, async ({ uri }, token) => {
    const { realPath, ...facts } = await answer(token, (signal) => stat(uri, { signal }));
    return { ...facts, realUri: realPath === null ? null : pathToUri(realPath) };
  });

  commands.add(
    "namefirst.create",
    { uri: path, kind: v.optional(oneOf("file", "directory")), overwrite },
    ({ uri, ...options }, token) =>
      answer(token, (signal) => sandbox.create(uri, { ...options, signal })).then(resultAt),
  );

  for (const verb of ["move", "copy"] as const) {
    commands.add(
      `namefirst.${verb}`,
      { from: path, to: path, overwrite, recursive },
      ({ from, to, ...options }, token) =>
        answer(token, (signal) => sandbox[verb](from, to, { ...options, signal, onWarning })).then(
          resultAt,
        ),
    );
  }

  commands.add(
    "namefirst.delete",
    { uri: path, recursive, trash: v.optional(flag) },
    async ({ uri, ...options }, token) => {
      await answer(token, (signal) => sandbox.delete(uri, { ...options, signal }));
      return null;
    },
  );
}

/** Work that ends although it was cancelled is answered as done: the client must know of a change. */
async function answer<Result>(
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
