// What the requests that search the project's text share: its buffers, progress and cancellation.
import * as v from "valibot";
import {
  type CancellationToken,
  WorkDoneProgressReporter,
  type WorkDoneProgressServerReporter,
} from "vscode-languageserver";
import { Sources } from "../../workspace/references/sources.js";
import type { Survey } from "../../workspace/references/survey.js";
import { fields, text } from "../../workspace/schemas.js";
import { fileUri } from "../arguments.js";
import { documentOf } from "../documents.js";
import type { Session } from "../session.js";
import { cancelled, unlessCancelled } from "../waiting.js";

const REPORT_INTERVAL_MS = 100;

/** Buffers that the server has not been sent. */
export const unsaved = v.optional(v.array(fields({ uri: fileUri, text }), "must be a list"));

export interface SurveyRequest {
  readonly title: string;
  readonly token: CancellationToken;
  /** The one that the client sent with its request, if any. */
  readonly progress?: WorkDoneProgressReporter;
  readonly unsaved?: v.InferOutput<typeof unsaved>;
  /** Reads the disk alone, whatever is open. */
  readonly savedOnly?: boolean;
}

/** Runs `work` on an index that is up to date, and shows its progress. */
export async function surveying<Result>(
  session: Session,
  request: SurveyRequest,
  work: (survey: Survey) => Promise<Result>,
): Promise<Result> {
  const { documents, workspace } = session;
  const controller = new AbortController();
  const cancel = (): void => controller.abort(cancelled());
  const listener = request.token.onCancellationRequested(cancel);
  const shown = beginProgress(session, request, cancel);
  let reportedAt = Date.now();
  function onProgress(share: number): void {
    if (Date.now() - reportedAt < REPORT_INTERVAL_MS) return;
    reportedAt = Date.now();
    void shown.then((progress) => progress?.report(share * 100));
  }

  try {
    await session.whenFresh(request.token);
    const open = request.savedOnly ? [] : documents.keys().map((uri) => documents.snapshot(uri));
    const others = (request.unsaved ?? []).map(({ uri, text }) =>
      documentOf(uri, "", text, documents.encoding),
    );
    const sources = new Sources(workspace, [...open, ...others], documents.encoding);
    const survey = { workspace, sources, signal: controller.signal, onProgress };
    return await unlessCancelled(work(survey), request.token);
  } finally {
    listener.dispose();
    void shown.then((progress) => progress?.done());
  }
}

async function beginProgress(
  { connection }: Session,
  { title, progress }: SurveyRequest,
  cancel: () => void,
): Promise<WorkDoneProgressReporter | undefined> {
  if (progress && !WorkDoneProgressReporter.isNullInstance(progress)) {
    progress.begin(title, 0);
    return progress;
  }
  const own: WorkDoneProgressServerReporter | undefined = await connection.window
    .createWorkDoneProgress()
    .catch(() => undefined);
  own?.token.onCancellationRequested(cancel);
  own?.begin(title, 0, undefined, true);
  return own;
}
