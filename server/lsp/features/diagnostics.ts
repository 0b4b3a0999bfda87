import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  type ServerCapabilities,
} from "vscode-languageserver";
import { oneAtATime } from "../../disk/slices.js";
import type { Checker, Problem } from "../../workspace/checking/checker.js";
import { rangeOfSite, Sources } from "../../workspace/references/sources.js";
import type { Settings } from "../../workspace/settings.js";
import type { Session } from "../session.js";
import { unlessCancelled } from "../waiting.js";

/** A path that is being typed is not broken. */
const PAUSE_MS = 300;

/** Warns of the broken paths in open documents, and offers to mend them. */
export function warnOfBrokenPaths(session: Session): ServerCapabilities {
  const { connection, documents, workspace } = session;
  const due = new Set<string>();
  /** Those whose newest text has had no answer yet. */
  const edited = new Set<string>();
  /** What the client shows, as JSON. It is absent where that is nothing. */
  const shown = new Map<string, string>();
  let checker: Checker | undefined;
  let running: { uri: string; controller: AbortController } | undefined;
  let seen: { version: number; settings: Settings } | undefined;
  let timer: NodeJS.Timeout | undefined;

  async function problemsIn(uri: string, signal: AbortSignal): Promise<Problem[]> {
    await session.whenConfigured();
    await workspace.whenIndexed();
    if (!workspace.settings.diagnostics || !documents.get(uri)) return [];
    const sources = new Sources(workspace, [documents.snapshot(uri)], documents.encoding);
    const { Checker } = await import("../../workspace/checking/checker.js");
    checker ??= new Checker(workspace, { leavesImports: true });
    return checker.check({ workspace, sources, signal }, sources.buffered);
  }

  function publish(uri: string, diagnostics: Diagnostic[], isEdited: boolean): void {
    const json = diagnostics.length > 0 ? JSON.stringify(diagnostics) : undefined;
    if (json === shown.get(uri) && !isEdited) return;
    if (json === undefined) shown.delete(uri);
    else shown.set(uri, json);
    void connection.sendDiagnostics({ uri, diagnostics });
  }

  const checkDue = oneAtATime(async () => {
    for (const uri of [...due]) {
      due.delete(uri);
      const controller = new AbortController();
      running = { uri, controller };
      try {
        const problems = await problemsIn(uri, controller.signal);
        controller.signal.throwIfAborted();
        const isEdited = edited.delete(uri) && workspace.settings.diagnostics;
        publish(uri, problems.map(diagnosticOf), isEdited);
      } catch (error) {
        if (!controller.signal.aborted)
          connection.console.error(`Checking ${uri}: ${String(error)}`);
      }
    }
    running = undefined;
  });

  function checkSoon(uris: readonly string[]): void {
    for (const uri of uris) due.add(uri);
    if (due.size === 0) return;
    timer ??= setTimeout(() => {
      timer = undefined;
      void checkDue();
    }, PAUSE_MS);
  }

  documents.onDidChangeContent(({ document: { uri } }) => {
    if (running?.uri === uri) running.controller.abort();
    edited.add(uri);
    timer?.refresh();
    checkSoon([uri]);
  });

  documents.onDidClose(({ document: { uri } }) => {
    if (running?.uri === uri) running.controller.abort();
    due.delete(uri);
    edited.delete(uri);
    publish(uri, [], false);
  });

  session.changeListeners.push(() => {
    // Saving a file changes neither of these. A warning may also wait for what no index holds.
    const isNew =
      seen?.version !== workspace.catalog.version || seen.settings !== workspace.settings;
    seen = { version: workspace.catalog.version, settings: workspace.settings };
    checkSoon(isNew ? documents.keys() : [...shown.keys()]);
  });

  connection.onCodeAction(async ({ textDocument: { uri }, range, context }, token) => {
    const isWanted =
      context.only?.some((kind) => kind === "" || kind === CodeActionKind.QuickFix) ?? true;
    // Editors ask at every move of the cursor.
    if (!isWanted || !(shown.has(uri) || edited.has(uri))) return [];
    const problems = await unlessCancelled(problemsIn(uri, new AbortController().signal), token);
    return problems.flatMap((problem): CodeAction[] => {
      const diagnostic = diagnosticOf(problem);
      const { line } = diagnostic.range.start;
      if (line < range.start.line || line > range.end.line) return [];
      return problem.suggestions.map((newText, _, all) => ({
        title: `Change to ${newText}`,
        kind: CodeActionKind.QuickFix,
        diagnostics: [diagnostic],
        isPreferred: all.length === 1,
        edit: { changes: { [uri]: [{ range: diagnostic.range, newText }] } },
      }));
    });
  });

  return { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] } };
}

function diagnosticOf(problem: Problem): Diagnostic {
  const { message } = problem;
  return {
    range: rangeOfSite(problem),
    severity: DiagnosticSeverity.Warning,
    source: "namefirst",
    message,
  };
}
