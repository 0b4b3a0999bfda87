import assert from "node:assert/strict";
import { lstatSync, readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { DEFAULT_SETTINGS } from "../../server/workspace/settings.js";
import { Workspace } from "../../server/workspace/workspace.js";
import { uriOf } from "./client.js";
import { git } from "./trees.js";

const open = [];

/** A workspace in this process, scanned. */
export async function openWorkspace(roots, { watch = false, ...settings } = {}) {
  const workspace = new Workspace({ ...DEFAULT_SETTINGS, cache: false, ...settings }, { watch });
  open.push(workspace);
  workspace.setRoots([roots].flat().map((root) => uriOf(root)));
  await workspace.whenIndexed();
  return workspace;
}

/** `afterEach(closeWorkspaces)` */
export async function closeWorkspaces() {
  await Promise.all(open.splice(0).map((workspace) => workspace.close()));
}

/** The sorted paths that the catalog holds below a root. It checks the root's count on the way. */
export function indexed(workspace, kind = "file", rootNumber = 0) {
  const { catalog } = workspace;
  const directories = [workspace.roots[rootNumber].directory];
  for (const parent of directories) directories.push(...catalog.children("directory", parent));
  const ids = directories.flatMap((parent) => catalog.children(kind, parent));
  const status = workspace.status()[rootNumber];
  assert.equal(kind === "file" ? status.files : status.directories, ids.length);
  return ids.map((id) => catalog.pathOf(kind, id)).sort();
}

/** The files that a first scan finds. */
export async function scanned(root, settings) {
  return indexed(await openWorkspace(root, settings));
}

/** The sorted paths of all the files that a server offers. */
export async function served(client, options) {
  return (await client.paths("", { limit: 100_000, ...options })).sort();
}

/** What git lists, less what is no longer a file or a link. */
export function listedByGit(directory) {
  const output = git(directory, "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  const isFile = (path) => {
    try {
      return !lstatSync(join(directory, path)).isDirectory();
    } catch {
      return false;
    }
  };
  return [...new Set(output.split("\0"))].filter(isFile).sort();
}

/** Every plain file below `root`, sorted. */
export function onDisk(root) {
  return readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)))
    .sort();
}
