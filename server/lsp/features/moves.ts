import * as v from "valibot";
import type {
  FileRename,
  ServerCapabilities,
  TextEdit,
  WorkspaceEdit,
} from "vscode-languageserver";
import { quote } from "../../disk/file-error.js";
import { uriToPath } from "../../paths/uris.js";
import type { MovePlan, PlanOptions } from "../../workspace/moving/plan.js";
import { type Excerpt, excerptOf, rangeOfSite } from "../../workspace/references/sources.js";
import { flag, formatCount } from "../../workspace/schemas.js";
import { filePath } from "../arguments.js";
import type { Session } from "../session.js";
import { otherEdits, touchedBy } from "./other-edits.js";
import { answer, resultAt } from "./project-commands.js";
import { surveying, type SurveyRequest, unsaved } from "./surveys.js";

interface Paths {
  readonly from: string;
  readonly to: string;
}

/** What a move changes, and what it leaves to the user. */
interface Outcome {
  readonly places: number;
  readonly files: number;
  readonly skipped: (Excerpt & { reason: string })[];
}

const TITLE = "Finding paths to update";
/** In a message that pops up. The log has them all. */
const MOST_NAMED = 3;

/** Paths follow a move, whether the server or the editor makes it. */
export function followMoves(session: Session): ServerCapabilities {
  const { commands, connection, history, sandbox, workspace } = session;
  const [overwrite, recursive] = [v.optional(flag), v.optional(flag)];
  const transfer = { from: filePath, to: filePath, overwrite, recursive };
  /** The move whose doubts a picker has shown already. */
  let lastPlanned: string | undefined;

  function plan(
    moves: readonly Paths[],
    request: Omit<SurveyRequest, "title">,
    options: PlanOptions,
  ): Promise<MovePlan> {
    return surveying(session, { ...request, title: TITLE }, async (survey) => {
      const { planMoves } = await import("../../workspace/moving/plan.js");
      return planMoves(survey, moves, options);
    });
  }

  commands.add(
    "namefirst.move",
    { ...transfer, references: v.optional(flag) },
    ({ from, to, references, ...options }, token, progress) =>
      answer(token, async (signal) => {
        const onWarning = (message: string): void => session.warn(message);
        const move = async (): Promise<{ uri: string }> =>
          resultAt(workspace, await sandbox.move(from, to, { ...options, signal, onWarning }));
        if (!references) return move();
        await sandbox.checkMove(from, to, options);
        const planned = await plan([{ from, to }], { token, progress, savedOnly: true }, {});
        const { rewriteFiles } = await import("../../workspace/moving/carrying-out.js");
        const moved = await move();
        await rewriteFiles(workspace, planned);
        return { ...moved, ...outcomeOf(planned) };
      }),
  );

  commands.add(
    "namefirst.planMove",
    { ...transfer, unsaved, otherEdits },
    async ({ from, to, unsaved, otherEdits, ...options }, token, progress) => {
      await answer(token, () => sandbox.checkMove(from, to, options));
      const planned = await plan(
        [{ from, to }],
        { token, progress, unsaved },
        {
          isForEditor: true,
          leavesImports: !otherEdits && !workspace.settings.updateImports,
          isTaken: otherEdits && touchedBy(otherEdits, workspace),
        },
      );
      lastPlanned = JSON.stringify([{ from, to }]);
      return { edit: editOf(planned), ...outcomeOf(planned) };
    },
  );

  connection.workspace.onWillRenameFiles(async ({ files }, token) => {
    await session.whenConfigured(token);
    const moves = pathsOf(files);
    const leavesImports = !workspace.settings.updateImports;
    const planned = await plan(moves, { token }, { isForEditor: true, leavesImports });
    if (lastPlanned !== JSON.stringify(moves)) tellOfSkipped(session, outcomeOf(planned));
    lastPlanned = undefined;
    return planned.files.length > 0 ? editOf(planned) : null;
  });

  connection.workspace.onDidRenameFiles(async ({ files }) => {
    await session.whenConfigured();
    const moves = pathsOf(files);
    for (const { from, to } of moves) history.moved(from, to);
    await workspace.refreshPaths(moves.flatMap(({ from, to }) => [from, to]));
  });

  const everything = { filters: [{ scheme: "file", pattern: { glob: "**/*" } }] };
  return { workspace: { fileOperations: { willRename: everything, didRename: everything } } };
}

function pathsOf(renames: readonly FileRename[]): Paths[] {
  return renames.flatMap(({ oldUri, newUri }) => {
    const [from, to] = [oldUri, newUri].map(uriToPath);
    return from === undefined || to === undefined ? [] : { from, to };
  });
}

function editOf({ files }: MovePlan): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  for (const { source, rewrites } of files) {
    changes[source.uri] = rewrites.map(({ newText, ...stretch }) => ({
      range: rangeOfSite({ source, ...stretch }),
      newText,
    }));
  }
  return { changes };
}

function outcomeOf({ files, places, skipped }: MovePlan): Outcome {
  return {
    places,
    files: files.length,
    skipped: skipped.map((site) => ({ ...excerptOf(site), reason: site.reason })),
  };
}

/** The answer to `willRenameFiles` has no room for them. */
function tellOfSkipped(session: Session, { skipped }: Outcome): void {
  if (skipped.length === 0) return;
  const named = skipped.map(({ uri, range, reason }) => {
    const path = session.workspace.locate(uri)?.path ?? uri;
    return `${quote(path)} line ${range.start.line + 1} (${reason})`;
  });
  const more = named.length - MOST_NAMED;
  const rest = more > 0 ? `, and ${formatCount(more)} more in the log` : "";
  session.warn(`check by hand: ${named.slice(0, MOST_NAMED).join(", ")}${rest}`);
  if (more > 0) session.connection.console.warn(`Check by hand:\n${named.join("\n")}`);
}
