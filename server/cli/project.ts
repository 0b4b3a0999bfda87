import { opendirSync } from "node:fs";
import { resolve } from "node:path";
import { findProjectRoot } from "../disk/project-root.js";
import { pathToUri } from "../paths/uris.js";
import { wholeNumber } from "../workspace/schemas.js";
import { DEFAULT_SETTINGS, separator, type Settings } from "../workspace/settings.js";
import { Workspace } from "../workspace/workspace.js";
import { type Options, UsageError } from "./options.js";

const DIRECTORY_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "does not exist",
  ENOTDIR: "is not a directory",
};

export function settingsFrom(options: Options): Settings {
  return {
    ...DEFAULT_SETTINGS,
    separator: options.value("separator", separator) ?? DEFAULT_SETTINGS.separator,
    reverse: !options.has("no-reverse"),
    exclude: options.all("exclude"),
    include: options.all("include"),
    followSymlinks: options.has("follow-symlinks"),
    history: !options.has("no-history"),
    git: !options.has("no-git"),
    cache: !options.has("no-cache"),
    maxFiles: options.count("max-files", wholeNumber(1)) ?? DEFAULT_SETTINGS.maxFiles,
  };
}

/** Indexes each `--root`, or else the project around the working directory, or else that itself. */
export async function indexProject(options: Options): Promise<Workspace> {
  const workspace = openProject(options, false);
  await workspace.whenIndexed();
  return workspace;
}

/** As `indexProject`, but it does not wait for the scan. */
export function openProject(options: Options, watch: boolean): Workspace {
  const roots = options.has("root") ? options.all("root") : [findProjectRoot(".") ?? "."];
  for (const root of roots) checkDirectory(root, "the root");
  const workspace = new Workspace(settingsFrom(options), { watch });
  workspace.setRoots(roots.map((root) => pathToUri(resolve(root))));
  return workspace;
}

/** `role` is what the user gave it as: "the root". */
export function checkDirectory(path: string, role: string): void {
  try {
    opendirSync(path).closeSync();
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    throw new UsageError(
      `${role} "${path}" ${DIRECTORY_FAULTS[code] ?? `cannot be read (${code})`}`,
    );
  }
}
