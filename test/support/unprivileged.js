import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { atExit, writeTree } from "./trees.js";

const NOBODY = 65534;

/** The `uid` and `gid` of a user whom permissions bind. Root ignores them. */
export const unprivileged =
  process.getuid?.() === 0
    ? { uid: NOBODY, gid: NOBODY }
    : { uid: process.getuid?.(), gid: process.getgid?.() };

/** As `makeTree`, but owned by the unprivileged user, in a place that this user can reach. */
export function makeUnprivilegedTree(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "namefirst-")));
  writeTree(root, files);
  execFileSync("chown", ["-R", `${unprivileged.uid}:${unprivileged.gid}`, root]);
  atExit(() => {
    execFileSync("chmod", ["-R", "u+rwx", root]);
    rmSync(root, { recursive: true });
  });
  return root;
}

/** Runs synchronous code as the unprivileged user. */
export function runUnprivileged(run) {
  const own = process.geteuid();
  process.seteuid(unprivileged.uid);
  try {
    return run();
  } finally {
    process.seteuid(own);
  }
}
