// Loaded by .ci/test-on-wine before the tests. A test that reaches for what Windows or Wine lacks
// is skipped at that point.
import childProcess from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join, parse } from "node:path";

let running;

export const mochaHooks = {
  beforeEach() {
    running = this.currentTest;
  },
};

/** Ends a test, as Mocha's `skip` throws. A fixture that tests share just goes without. */
function skip() {
  if (running?.ctx.test === running && !running?.state) running?.skip();
}

/** Replaces a function by `instead(...parameters)`, unless that gives false. */
function intercept(module, name, instead) {
  const original = module[name];
  module[name] = (...parameters) => {
    const result = instead(...parameters);
    return result === false ? original(...parameters) : result;
  };
}

/** There is no git.exe. An empty `.git` still marks a project, in which ignore files apply. */
function git(parameters, { cwd }) {
  if (parameters.includes("init")) return fs.mkdirSync(join(cwd, ".git"), { recursive: true });
  return parameters.some((word) => word === "--all" || word === "commit") ? "" : skip();
}

for (const name of ["execFileSync", "spawnSync", "spawn"]) {
  intercept(childProcess, name, (program, ...rest) =>
    program === "git" ? git(...rest) : !program.endsWith(".exe") && skip(),
  );
}
// Wine reports success, and makes no link.
intercept(fs, "symlinkSync", skip);
for (const name of ["writeFileSync", "mkdirSync"]) {
  const isForbidden = (path) => /[\p{Cc}<>:"|?*]/u.test(path.slice(parse(path).root.length));
  intercept(fs, name, (path) => isForbidden(String(path)) && skip());
}
syncBuiltinESMExports();
