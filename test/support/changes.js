import * as fs from "node:fs";
import { join } from "node:path";
import { uriOf } from "./client.js";
import { atExit, makeTree, writeTree } from "./trees.js";

export const FORCE = { overwrite: true, recursive: true };

/** As `makeTree`, but on another device than that. Undefined if none is at hand. */
export function makeTreeOnAnotherDevice(files = {}) {
  const memory = "/dev/shm";
  if (!fs.existsSync(memory) || fs.statSync(memory).dev === fs.statSync(makeTree()).dev) return;
  const root = fs.mkdtempSync(join(memory, "namefirst-"));
  atExit(() => fs.rmSync(root, { recursive: true }));
  writeTree(root, files);
  return root;
}

/** All that is below a directory: a file's text, `-> target` for a link, `/` for a directory. */
export function snapshot(directory, prefix = "", found = {}) {
  for (const entry of fs.readdirSync(directory, { withFileTypes: true })) {
    const [path, key] = [join(directory, entry.name), prefix + entry.name];
    if (entry.isSymbolicLink()) found[key] = `-> ${fs.readlinkSync(path)}`;
    else if (entry.isFile()) found[key] = fs.readFileSync(path, "utf8");
    else found[key] = entry.isDirectory() ? "/" : "special";
    if (entry.isDirectory()) snapshot(path, `${key}/`, found);
  }
  return found;
}

/** What differs between two snapshots. What is gone is `null`. */
export function difference(before, after) {
  const paths = Object.keys({ ...before, ...after }).filter((path) => before[path] !== after[path]);
  return Object.fromEntries(paths.map((path) => [path, after[path] ?? null]));
}

/** Runs `verb path [path]`. The paths go into the URIs as they are, `..` included. */
export function run(client, root, line, options) {
  const [verb, ...paths] = line.split(" ");
  const [first, to] = paths.map((path) => `${uriOf(root)}/${path}`);
  return client.command(verb, { ...(to ? { from: first, to } : { uri: first }), ...options });
}
