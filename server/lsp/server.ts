import {
  ExecuteCommandRequest,
  type InitializeResult,
  RegistrationRequest,
  type ServerCapabilities,
} from "vscode-languageserver";
import { isObject } from "../workspace/schemas.js";
import { takesCommandsLate } from "./client-quirks.js";
import { completion } from "./features/completion.js";
import { followConfiguration } from "./features/configuration.js";
import { connectOverStdio } from "./wire/connection.js";
import { syncDocuments } from "./features/sync.js";
import { filterCommand } from "./features/filter.js";
import { findCommands } from "./features/find.js";
import { followLinks } from "./features/links.js";
import { warnOfBrokenPaths } from "./features/diagnostics.js";
import { followMoves } from "./features/moves.js";
import { findReferences } from "./features/references.js";
import { projectCommands } from "./features/project-commands.js";
import { followRoots } from "./features/roots.js";
import { type Feature, Session } from "./session.js";
import { statusCommands } from "./features/status.js";
import { workspaceSymbols } from "./features/symbols.js";
import { recordVisits } from "./features/visits.js";

/** In the order they start: the scan needs the settings, and a visit needs its root. */
const FEATURES: readonly Feature[] = [
  followConfiguration,
  followRoots,
  syncDocuments,
  recordVisits,
  findCommands,
  filterCommand,
  statusCommands,
  projectCommands,
  workspaceSymbols,
  completion,
  followLinks,
  findReferences,
  followMoves,
  warnOfBrokenPaths,
];

/** Serves one client over standard input and output, until it is gone. */
export function serve(version: string): void {
  let session: Session | undefined;
  const connection = connectOverStdio(() => session?.close());

  connection.onInitialize((params): InitializeResult => {
    session = new Session(connection, params);
    const { commands } = session;
    const capabilities: ServerCapabilities = {};
    for (const feature of FEATURES) merge(capabilities, feature(session) ?? {});
    connection.onExecuteCommand((request, token, progress) =>
      commands.execute(request, token, progress),
    );
    if (takesCommandsLate(session)) void registerCommands(session);
    else capabilities.executeCommandProvider = { commands: commands.names };
    return { capabilities, serverInfo: { name: "namefirst", version } };
  });

  connection.listen();
}

async function registerCommands({ commands, connection, initialized }: Session): Promise<void> {
  await initialized;
  const { method } = ExecuteCommandRequest;
  const registrations = [{ id: method, method, registerOptions: { commands: commands.names } }];
  await connection
    .sendRequest(RegistrationRequest.type, { registrations })
    .catch(() => connection.console.info("Another copy of namefirst has the editor's commands"));
}

/** Several features may each add a part of one capability, such as `workspace`. */
function merge(into: object, from: object): void {
  for (const [key, value] of Object.entries(from)) {
    const present: unknown = Reflect.get(into, key);
    if (isObject(present) && isObject(value)) merge(present, value);
    else Reflect.set(into, key, value);
  }
}
