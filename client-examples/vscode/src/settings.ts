import * as vscode from "vscode";
import { asIgnorePatterns, exceptionsFor } from "./globs.js";

/** The later one overrides the earlier, glob by glob. */
const EXCLUDES = ["files.exclude", "search.exclude"];

export function setting<Value>(name: string, scope?: vscode.Uri): Value | undefined {
  return vscode.workspace.getConfiguration(undefined, scope).get<Value>(name);
}

export function affectsServer(change: vscode.ConfigurationChangeEvent): boolean {
  return ["namefirst", ...EXCLUDES].some((section) => change.affectsConfiguration(section));
}

/** The section `namefirst`, with what Quick Open leaves out added to `exclude`. */
export function serverSettings(): object {
  const own = setting<Record<string, unknown>>("namefirst") ?? {};
  const { exclude, include } = own;
  // The server is the one to name a bad value.
  if (!own.useExcludeSettings || !isTexts(exclude) || !isTexts(include)) return own;
  const hidden = hiddenGlobs().flatMap(asIgnorePatterns);
  return { ...own, exclude: [...hidden, ...include.flatMap(exceptionsFor), ...exclude] };
}

/** The server has one list for all its roots, so only what every folder hides is hidden. */
function hiddenGlobs(): string[] {
  const folders = vscode.workspace.workspaceFolders ?? [];
  const [first = hiddenIn(), ...others] = folders.map(({ uri }) => hiddenIn(uri));
  return first.filter((glob) => others.every((globs) => globs.includes(glob)));
}

/** A glob with a `when` clause depends on a file's neighbours, which no pattern can say. */
function hiddenIn(folder?: vscode.Uri): string[] {
  const globs = new Map(
    EXCLUDES.flatMap((name) => Object.entries(setting<object>(name, folder) ?? {})),
  );
  return [...globs.keys()].filter((glob) => globs.get(glob) === true);
}

function isTexts(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}
