import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterEach, describe, it } from "mocha";
import { makeRepository, makeTree } from "../support/trees.js";
import { CHECKOUT, lisp, PACKAGE, startEmacs, stopEmacs } from "./emacs/driver.js";
import { FILES } from "./emacs/front-ends.js";

const SOURCES = readdirSync(PACKAGE).filter((name) => name.endsWith(".el"));

/** The lines that a check of lint.el prints. It rejects if Emacs fails. */
async function lint(check, files, cwd = PACKAGE) {
  const script = join(CHECKOUT, "test/editors/emacs/lint.el");
  const parameters = ["--batch", "-L", ".", "-l", script, "-f", check, ...files];
  const env = { PATH: process.env.PATH, HOME: makeTree() };
  const { stdout } = await promisify(execFile)("emacs", parameters, { cwd, env });
  return stdout.split("\n").filter(Boolean);
}

describe("Emacs: the package", () => {
  afterEach(stopEmacs);

  it("byte-compiles without a warning, each file by itself", async () => {
    for (const source of SOURCES) await lint("lint-compile", [source]);
  }).timeout(600_000);

  it("passes checkdoc", async () => {
    assert.deepEqual(await lint("lint-checkdoc", SOURCES), []);
  });

  it("passes package-lint", async () => {
    // The project has no home page, and package-lint 0.16 is older than Emacs 28.
    const excused = /^namefirst\.el:\d+: .*(Homepage or URL header|in all released Emacs versions)/;
    const complaints = await lint("lint-package", SOURCES);
    assert.deepEqual(
      complaints.filter((line) => !excused.test(line)),
      [],
    );
  });

  it("has checks that fail on a faulty file", async () => {
    const faulty = makeTree({
      "namefirst.el": `;;; namefirst.el --- Faulty\n;; Version: 1\n(defun stray (x) "no stop" free)\n(provide 'namefirst)\n;;; namefirst.el ends here`,
    });
    const check = (name) => lint(name, ["namefirst.el"], faulty);
    await assert.rejects(check("lint-compile"), /free variable/);
    assert.match((await check("lint-checkdoc")).join(), /should end with punctuation/);
    assert.match((await check("lint-package")).join(), /"stray" doesn't start with/);
  });

  it("installs with package.el, and then runs the server from the PATH", async () => {
    const copy = makeTree();
    cpSync(PACKAGE, copy, { recursive: true });
    const emacs = await startEmacs({ root: makeRepository(FILES), install: "" });
    await emacs.eval(`(progn (package-install-file ${lisp(copy)}) t)`);
    await emacs.visit("README.md");
    await emacs.press("M-x");
    await emacs.type("namefirst-find-file\rzonwav\r");
    await emacs.opens("elisp/custom-zone/zone-waves.el");
    await emacs.has("(vconcat (namefirst--command-line))", ["namefirst", "--stdio"]);
  });
});
