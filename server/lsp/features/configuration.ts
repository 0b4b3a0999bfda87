import { isDeepStrictEqual } from "node:util";
import { DidChangeConfigurationNotification, RegistrationRequest } from "vscode-languageserver";
import { isObject } from "../../workspace/schemas.js";
import { parseSettings } from "../../workspace/settings.js";
import type { Session } from "../session.js";

const SECTION = "namefirst";

/** Keeps the settings at `initializationOptions`, overridden by the workspace configuration. */
export function followConfiguration(session: Session): void {
  const { connection, capabilities, workspace } = session;
  const options: unknown = session.params.initializationOptions;
  const initial = sectionOf(options) ?? options;
  let reported: string[] = [];
  let latestChange = 0;

  function apply(configured: unknown): void {
    const { settings, problems } = parseSettings(initial, configured);
    for (const problem of problems) if (!reported.includes(problem)) session.warn(problem);
    reported = problems;
    if (!isDeepStrictEqual(settings, workspace.settings)) workspace.configure(settings);
  }

  function pull(): void {
    const change = ++latestChange;
    const applied = connection.workspace.getConfiguration(SECTION).then((configured) => {
      if (change === latestChange) apply(configured);
    });
    session.expectSettings(applied);
  }

  apply(undefined);

  connection.onDidChangeConfiguration((params?: { settings?: unknown }) => {
    const pushed = sectionOf(params?.settings);
    if (pushed === undefined && capabilities.workspace?.configuration) {
      pull();
    } else if (isObject(params?.settings)) {
      latestChange++;
      apply(pushed);
    }
  });

  void session.initialized.then(() => {
    if (capabilities.workspace?.configuration) pull();
    if (capabilities.workspace?.didChangeConfiguration?.dynamicRegistration) {
      const { method } = DidChangeConfigurationNotification;
      const registrations = [{ id: method, method, registerOptions: { section: SECTION } }];
      connection
        .sendRequest(RegistrationRequest.type, { registrations })
        .catch(() => connection.console.warn("The client will not report changes of settings"));
    }
  });
}

function sectionOf(settings: unknown): unknown {
  return isObject(settings) ? settings[SECTION] : undefined;
}
