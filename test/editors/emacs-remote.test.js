import assert from "node:assert/strict";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "mocha";
import { makeRepository, makeTree } from "../support/trees.js";
import { CHECKOUT, lisp, startEmacs, stopEmacs } from "./emacs/driver.js";
import { FILES, FRONT_ENDS } from "./emacs/front-ends.js";

// TRAMP's sudo method goes through a shell and a terminal as ssh does. It must need no password.
for (const version of [28, 30]) {
  describe(`Emacs ${version}: a remote project`, () => {
    let emacs, root, far;

    before(async () => {
      root = makeRepository({
        ...FILES,
        "long.md": `${"é long line ".repeat(2000)}\n`,
        "links.md": "[m](src/main.c) [n](x/lib/n.txt)\n",
      });
      far = makeTree({
        namefirst: `#!/bin/sh
          echo "$SUDO_USER" >"\${0%/*}/started-by"
          HOME=\${0%/*} exec '${process.execPath}' '${CHECKOUT}/dist/namefirst.cjs' "$@"`,
      });
      chmodSync(join(far, "namefirst"), 0o755);
      emacs = await startEmacs({
        root: makeTree(),
        version,
        init: `${FRONT_ENDS.vertico}
          (setq tramp-mode t)
          (require 'tramp)
          (setq tramp-histfile-override t tramp-allow-unsafe-temporary-files t)
          (defvar could-be-cut-short nil)
          (advice-add 'tramp-send-command :before
                      (lambda (&rest _) (when throw-on-input (setq could-be-cut-short t))))
          (push ${lisp(far)} tramp-remote-path)`,
      });
    });
    after(stopEmacs);
    afterEach(() => emacs.reset());

    const visit = (path) => emacs.eval(`(progn (find-file ${lisp(`/sudo::${root}/${path}`)}) t)`);
    const opens = (path) =>
      emacs.has(
        `(and buffer-file-name (file-remote-p buffer-file-name 'localname))`,
        join(root, path),
      );

    it("says how to install a missing server, and searches project.el's list", async () => {
      await emacs.eval(`(setq namefirst-remote-server-command '("no-namefirst"))`);
      await visit("README.md");
      await emacs.type("\x03fgiti..prom");
      await emacs.shows(/No no-namefirst on \S+: run "npm install/);
      await emacs.shows(/^\.gitignore\.\.promise +elisp/m);
      await emacs.press("RET");
      await opens("elisp/promise/.gitignore");
      await emacs.eval("(progn (custom-reevaluate-setting 'namefirst-remote-server-command) t)");
    });

    it("runs the server on the far side, once it is asked", async () => {
      await visit("README.md");
      await emacs.press("C-a");
      assert.ok(!existsSync(join(far, "started-by")));
      await emacs.type("\x03fmain.c:3\r");
      await opens("src/main.c");
      await emacs.has("(line-number-at-pos)", 3);
      assert.match(readFileSync(join(far, "started-by"), "utf8"), /\w/);
      await emacs.type("\x03f\r");
      await opens("README.md");
    });

    it("completes in a document that is longer than a terminal's line", async () => {
      await visit("long.md");
      await emacs.press("M->");
      await emacs.type("zonwav\x03i");
      await emacs.has("(thing-at-point 'line t)", "elisp/custom-zone/zone-waves.el");
    });

    it("lets no key cut short the listing of a directory, which would upset TRAMP", async () => {
      await visit("README.md");
      await emacs.type("\x03fmain.c\x03\x12");
      await emacs.shows(/Rename src\/main\.c to:.*\nmain\.c/);
      await emacs.has("could-be-cut-short", null);
    });

    it("renames there, and mends a link", async () => {
      await visit("src/main.c");
      await emacs.type("\x03fmain.c\x03\x12");
      await emacs.answer(/Rename src\/main\.c to:/, "src/start.c");
      await emacs.shows(/update 1 place in 1 file/);
      await emacs.type("y");
      await emacs.shows(/Renamed to src\/start\.c; updated/);
      await opens("src/start.c");
      assert.match(readFileSync(join(root, "links.md"), "utf8"), /^\[m\]\(src\/start\.c\)/);
    });
  });
}
