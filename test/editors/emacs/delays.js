import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { git, makeTree, writeTree } from "../../support/trees.js";

const GIT = execFileSync("sh", ["-c", "command -v git"], { encoding: "utf8" }).trim();

/**
 * Stops the server. The next one's scan waits for git until the returned function is called, and
 * only then finds `belated.log`, which is ignored but tracked.
 */
export async function holdNextScan(emacs) {
  writeTree(emacs.root, { "belated.log": "", ".git/info/exclude": "*.log" });
  git(emacs.root, "add", "--force", "belated.log");
  const gate = join(makeTree(), "open");
  emacs.addProgram(
    "git",
    `case "$*" in *" -C "*) until [ -e '${gate}' ]; do sleep 0.05; done;; esac
     exec '${GIT}' "$@"`,
  );
  await emacs.eval("(namefirst-stop)");
  // The last server may have kept an index that has the file already.
  rmSync(join(emacs.home, ".cache/namefirst"), { recursive: true, force: true });
  return () => writeFileSync(gate, "");
}

/**
 * Stops the server, and returns a function that sends the next one a signal. That one runs under a
 * shell, since Emacs would notice a child of its own being paused.
 */
export async function controlNextServer(emacs) {
  const file = join(makeTree(), "process");
  emacs.addProgram("wrapped", `sh -c 'echo $$ >"${file}"; exec namefirst --stdio'; exit $?`);
  await emacs.eval(`(progn (namefirst-stop) (setq namefirst-server-command '("wrapped")) t)`);
  return (signal) => process.kill(Number(readFileSync(file, "utf8")), signal);
}
