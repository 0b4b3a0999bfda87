import { spawnSync } from "node:child_process";
import { join, sep } from "node:path";
import { EXECUTABLE, isolatedEnvironment } from "./client.js";
import { makeTree } from "./trees.js";

// Node cannot open a terminal, so the executable is told that its pipes are one.
const PRETEND = join(
  makeTree({ "tty.cjs": "process.stdout.isTTY = process.stderr.isTTY = true;" }),
  "tty.cjs",
);

/** Printed paths have the platform's separator. */
export const native = (text) => text.replaceAll("/", sep);

/** Runs the built executable, and returns `{ status, stdout, stderr }`. */
export function namefirst(args, { cwd, input, env, home = makeTree(), terminal = false } = {}) {
  const preload = terminal ? ["--require", PRETEND] : [];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...preload, EXECUTABLE, ...args],
    {
      cwd: cwd ?? home,
      input,
      env: { ...isolatedEnvironment(home), TERM: "xterm", ...env },
      encoding: "utf8",
      maxBuffer: Infinity,
    },
  );
  return { status, stdout, stderr };
}
