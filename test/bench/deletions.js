// Deletes files that others refer to, and counts how many of those references `namefirst check` reports.
// Usage: node test/bench/deletions.js ROWS.jsonl.gz CLONES [PROJECT...]
// A row is {project, commit, file, line, kind, target}: at that line, `file` refers to `target`.
import { readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { namefirst } from "../support/command-line.js";
import { commitAll, git, makeTree } from "../support/trees.js";
import { printTable } from "./figures.js";

/** So few go at once that a document's other paths still resolve, as after a real deletion. */
const MOST_DELETED = 25;
const LINK_OR_IMPORT = /^(?:md|rst|html|css|sass|import|require|new URL)|include/;

const [rowsFile, clones, ...only] = process.argv.slice(2);
const all = gunzipSync(readFileSync(rowsFile)).toString().trim().split("\n").map(JSON.parse);
const projects = [...new Set(all.map(({ project }) => project))].filter(
  (project) => only.length === 0 || only.includes(basename(project)),
);

const table = projects.map((project) => {
  const rows = all.filter((row) => row.project === project && LINK_OR_IMPORT.test(row.kind));
  const root = makeTree();
  git(root, "clone", "--shared", "--no-checkout", join(clones, basename(project)), ".");
  git(root, "checkout", "--detach", rows[0].commit);
  const targets = [...new Set(rows.map(({ target }) => target))].sort();
  const step = Math.ceil(targets.length / MOST_DELETED);
  const deleted = new Set(targets.filter((_, index) => index % step === 0));
  const broken = rows.filter(({ file, target }) => deleted.has(target) && !deleted.has(file));
  for (const target of deleted) rmSync(join(root, target), { recursive: true, force: true });

  function reported(state, ...flags) {
    const files = [...new Set(broken.map(({ file }) => file))];
    const { problems } = JSON.parse(
      namefirst(["check", "--json", ...flags, ...files], { cwd: root }).stdout,
    );
    const missed = broken.filter(
      ({ file, line }) => !problems.some((found) => found.path === file && found.line === line),
    );
    for (const { file, line, path } of missed)
      console.log(`${state}: ${basename(project)}/${file}:${line + 1}: ${path}`);
    return String(broken.length - missed.length);
  }
  const [uncommitted, withoutGit] = [reported("uncommitted"), reported("without git", "--no-git")];
  commitAll(root);
  return [project, String(broken.length), uncommitted, reported("committed"), withoutGit];
});
printTable("References to deleted files, and how many are reported", [
  ["Project", "References", "Uncommitted", "Committed", "Without git"],
  ...table,
]);
