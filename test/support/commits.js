import { commitAll, writeTree } from "./trees.js";

let edits = 0;

/** Gives each file a text that no file has had. */
export function edit(root, ...paths) {
  writeTree(root, Object.fromEntries(paths.map((path) => [path, `${"+".repeat(++edits)}\n`])));
}

/** One commit for each list of paths, in which those files change. */
export function commitChanges(root, ...lists) {
  for (const paths of lists) {
    edit(root, ...paths);
    commitAll(root);
  }
}
