// Loaded by .ci/test-on-wine before the tests. A test that reaches for what Windows or Wine lacks
// is skipped at that point.
import childProcess from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join, parse } from "node:path";
import { Runnable } from "mocha";

/** The test or the hook that runs. */
let running;
const { run } = Runnable.prototype;
Runnable.prototype.run = function (done) {
  return run.call((running = this), done);
};

/** Ends a test, or the tests of a hook, by throwing. A `describe`'s own fixture just goes without. */
function skip() {
  running?.skip();
}

/** Replaces a function by `instead(...parameters)`, unless that gives false. */
function intercept(module, name, instead) {
  const original = module[name];
  module[name] = function (...parameters) {
    const result = instead(...parameters);
    return result === false ? original.apply(this, parameters) : result;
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
intercept(childProcess.ChildProcess.prototype, "kill", (signal) => signal === "SIGSTOP" && skip());
// On Windows, a directory that the server is just reading stays in its parent until it is closed.
const { rmSync } = fs;
fs.rmSync = (path, options) => rmSync(path, { maxRetries: 5, ...options });
// Wine reports success, and makes no link.
intercept(fs, "symlinkSync", skip);
for (const name of ["writeFileSync", "mkdirSync"]) {
  const isForbidden = (path) => /[\p{Cc}<>:"|?*]/u.test(path.slice(parse(path).root.length));
  intercept(fs, name, (path) => isForbidden(String(path)) && skip());
}
syncBuiltinESMExports();
