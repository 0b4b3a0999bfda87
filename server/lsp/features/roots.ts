import { dirname, resolve } from "node:path";
import {
  DidChangeWorkspaceFoldersNotification,
  type InitializeParams,
  type ServerCapabilities,
} from "vscode-languageserver";
import { isHome } from "../../disk/home.js";
import { admitHostOf } from "../../disk/hosts.js";
import { findProjectRoot } from "../../disk/project-root.js";
import { pathToUri, spellDrivesAs, uriToPath } from "../../paths/uris.js";
import { guessesFolders } from "../client-quirks.js";
import type { Session } from "../session.js";

/** Indexes the client's folders or, where it names none, the project of the first opened file. */
export function followRoots(session: Session): ServerCapabilities {
  const { connection, documents, workspace } = session;
  const isGuessed = guessesFolders(session.clientName);
  let folders = onDisk(initialFolders(session.params, isGuessed));
  let mayGuess = folders.length === 0;
  folders.forEach(spellDrivesAs);
  workspace.setRoots(folders);

  function onDisk(uris: string[]): string[] {
    return uris.filter((uri) => {
      const path = uriToPath(uri);
      if (path !== undefined) return !isGuessed || !isStrayHome(resolve(path));
      session.warn(`${uri} is not indexed: only file: folders can be`);
      return false;
    });
  }

  connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
    const removed = new Set(event.removed?.map(({ uri }) => directoryOf(uri)));
    const added = onDisk(event.added?.map(({ uri }) => uri) ?? []);
    // All that the event names may have been turned down, and a guessed root must then stay.
    if (added.length === 0 && folders.length === 0) return;
    folders = [...folders.filter((uri) => !removed.has(directoryOf(uri))), ...added];
    mayGuess = false;
    workspace.setRoots(folders);
  });

  documents.onDidOpen(({ document }) => {
    const path = uriToPath(document.uri);
    if (path === undefined) return;
    admitHostOf(path);
    if (mayGuess) spellDrivesAs(document.uri);
    const root = mayGuess ? guessRoot(path) : undefined;
    if (root === undefined) return;
    mayGuess = false;
    workspace.setRoots([pathToUri(root)]);
  });

  return { workspace: { workspaceFolders: { supported: true, changeNotifications: true } } };
}

function initialFolders(
  { workspaceFolders, rootUri, rootPath }: InitializeParams,
  isGuessed: boolean,
): string[] {
  if (workspaceFolders?.length) return workspaceFolders.map(({ uri }) => uri);
  if (rootUri) return [rootUri];
  return rootPath && !isGuessed ? [pathToUri(resolve(rootPath))] : [];
}

/** The same for every spelling of a folder's URI. */
function directoryOf(uri: string): string | undefined {
  const path = uriToPath(uri);
  return path && resolve(path);
}

function isStrayHome(path: string): boolean {
  return isHome(path) && findProjectRoot(path) !== path;
}

function guessRoot(path: string): string | undefined {
  const project = findProjectRoot(path);
  if (project !== undefined) return project;
  // Editing ~/.profile is no reason to index a whole home directory.
  const directory = dirname(path);
  return isHome(directory) || directory === dirname(directory) ? undefined : directory;
}
