import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { makeTree } from "./trees.js";

/** Puts the real git behind a gate, so that a scan lasts as long as a test needs. */
export function gatedGit() {
  const real = execFileSync("sh", ["-c", "command -v git"], { encoding: "utf8" }).trim();
  const bin = makeTree({
    closed: "",
    git: `#!/bin/sh\nwhile [ -e "\${0%/*}/closed" ]; do sleep 0.05; done\nexec "${real}" "$@"\n`,
  });
  chmodSync(join(bin, "git"), 0o755);
  return {
    env: { PATH: bin + delimiter + process.env.PATH },
    open: () => rmSync(join(bin, "closed"), { force: true }),
  };
}
