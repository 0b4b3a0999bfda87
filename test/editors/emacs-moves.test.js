import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "mocha";
import { eventually, git, makeRepository, writeTree } from "../support/trees.js";
import { CHECKOUT, lisp, manual, startEmacs, stopEmacs } from "./emacs/driver.js";

const OTHER_SERVER = `"node" ${lisp(join(CHECKOUT, "test/editors/emacs/other-server.js"))}`;

const TREE = {
  "README.md": "😀 [plan](docs/plan.md#goals)\n",
  "docs/plan.md": "[up](../README.md)\n",
  "docs/windows.md": "\ufeff[a](plan.md)\r\n[b](plan.md)",
  "docs/wide.md": Buffer.from("\ufeffé [a](plan.md)\n", "utf16le"),
  "ci/test.sh": "",
  "ci.yml": "run: ./ci/test.sh\nlint: ./ci/*.sh\n",
  "src/app.js": `/* 😀 */ import "./old.js";\n`,
  "src/old.js": "",
  "src/notes.md": "[old](old.js)\n",
};

function inProject(version, init = "") {
  const context = {};
  before(async () => {
    context.emacs = await startEmacs({ root: makeRepository(TREE), version, init });
  });
  after(stopEmacs);
  afterEach(async () => {
    const { emacs } = context;
    await emacs.reset();
    git(emacs.root, "checkout", ".");
    git(emacs.root, "clean", "-fd");
    await emacs.indexed();
  });
  return context;
}

const textOf = ({ root }, path, encoding = "utf8") => readFileSync(join(root, path), encoding);

async function rename(emacs, from, to, question, reply = "y") {
  await emacs.type(`\x03f${from}\x03\x12`);
  await emacs.answer(/Rename \S+ to:/, to);
  await emacs.shows(question);
  await emacs.press(reply);
}

for (const version of [28, 30]) {
  describe(`Emacs ${version}: paths follow a rename`, () => {
    const context = inProject(version, manual("Broken paths"));

    it("lists who names the current file, unsaved text included", async () => {
      const { emacs } = context;
      await emacs.visit("src/notes.md");
      await emacs.type("[new](../docs/plan.md) ");
      await emacs.shows(/plan\.md\) \[old/);
      await emacs.visit("docs/plan.md");
      await emacs.command("namefirst-find-references");
      await emacs.shows(/notes\.md *\n *1: ?\[new\]/);
      await emacs.shows(/README\.md *\n *1:.*\[plan\]/);
      await emacs.eval(`(progn (goto-char (point-min)) (search-forward "[plan]"))`);
      await emacs.press("RET");
      await emacs.opens("README.md");
      await emacs.has(`(looking-at "docs/plan")`, true);
    });

    it("says how many places change, keeps every other byte, and undoes it all", async () => {
      const { emacs } = context;
      await emacs.visit("README.md");
      await rename(emacs, "plan.md", "docs/old/a.md", /update 5 places in 4 files/);
      await emacs.shows(/Renamed to docs\/old\/a\.md; updated 5 places/);
      await emacs.has("(buffer-modified-p)", null);
      assert.equal(textOf(emacs, "README.md"), "😀 [plan](docs/old/a.md#goals)\n");
      assert.equal(textOf(emacs, "docs/windows.md"), "\ufeff[a](old/a.md)\r\n[b](old/a.md)");
      assert.equal(textOf(emacs, "docs/wide.md", "utf16le"), "\ufeffé [a](old/a.md)\n");
      assert.equal(textOf(emacs, "docs/old/a.md"), "[up](../../README.md)\n");
      await emacs.has("(seq-count #'buffer-file-name (buffer-list))", 1);

      await emacs.command("namefirst-undo-rename");
      await emacs.shows(/Renamed back to docs\/plan\.md/);
      await emacs.hasText(TREE["README.md"]);
      assert.equal(git(emacs.root, "status", "--porcelain"), "");
    });

    it("edits unsaved text where it stands, and does not save it", async () => {
      const { emacs } = context;
      await emacs.visit("src/notes.md");
      await emacs.type("[new](./old.js)\r");
      await rename(emacs, "old.js", "src/new.js", /update 3 places in 2 files/);
      await emacs.hasText("[new](./new.js)\n[old](new.js)\n");
      assert.equal(textOf(emacs, "src/notes.md"), TREE["src/notes.md"]);
      assert.equal(textOf(emacs, "src/app.js"), `/* 😀 */ import "./new.js";\n`);

      await emacs.type("more ");
      await emacs.command("namefirst-undo-rename");
      await emacs.shows(/update 3 places in 2 files/);
      await emacs.press("y");
      await emacs.hasText("[new](./old.js)\nmore [old](old.js)\n");
    });

    it("only renames on n, and does nothing on C-g", async () => {
      const { emacs } = context;
      await emacs.visit("README.md");
      await rename(emacs, "old.js", "src/new.js", /update 2 places/, "C-g");
      await emacs.has("(minibuffer-depth)", 0);
      assert.equal(git(emacs.root, "status", "--porcelain"), "");
      await rename(emacs, "old.js", "src/new.js", /update 2 places/, "n");
      await emacs.shows(/Renamed to src\/new\.js *$/m);
      assert.equal(git(emacs.root, "status", "--porcelain"), " D src/old.js\n?? src/new.js\n");
    });

    it("lists what it leaves to the user", async () => {
      const { emacs } = context;
      await emacs.visit("README.md");
      await emacs.command("namefirst-find-directory");
      await emacs.type("ci\x03\x12");
      await emacs.answer(/Rename ci to:/, "scripts");
      await emacs.shows(/update 1 place in 1 file/);
      await emacs.press("y");
      await emacs.shows(/2: ?lint: \.\/ci\/\*\.sh +\(/);
      assert.equal(textOf(emacs, "ci.yml"), "run: ./scripts/test.sh\nlint: ./ci/*.sh\n");
    });

    it("warns of a broken link until its file is there, and fixes one", async () => {
      const { emacs } = context;
      const warned = `(vconcat (sort (mapcar (lambda (warning)
        (buffer-substring-no-properties (flymake-diagnostic-beg warning) (flymake-diagnostic-end warning)))
        (flymake-diagnostics)) #'string<))`;
      await emacs.visit("src/notes.md");
      await emacs.type("[a](app.js) [b](old.js) [later](later.md)\r😀 [p](plan.md) ");
      await emacs.has(warned, ["later.md", "plan.md"]);
      writeTree(emacs.root, ["src/later.md"]);
      await emacs.has(warned, ["plan.md"]);
      await emacs.command("namefirst-fix-path");
      await emacs.has("(thing-at-point 'line t)", "😀 [p](../docs/plan.md) [old](old.js)\n");
      await emacs.has(warned, []);
    });

    it("names a file that it could not change, and changes the others", async () => {
      const { emacs } = context;
      await emacs.visit("src/notes.md");
      await emacs.press("C-x C-q");
      writeTree(emacs.root, { "src/misread.md": "-*- coding: latin-1 -*-\n\né [a](old.js)\n" });
      await emacs.indexed();
      await rename(emacs, "old.js", "src/new.js", /update 3 places/);
      await emacs.shows(/paths in src\/misread\.md were not changed: It is not in Unicode/);
      await emacs.shows(/paths in src\/notes\.md were not changed: Buffer is read-only/);
      await emacs.shows(/updated 1 place in 1 file/);
      assert.match(textOf(emacs, "src/app.js"), /new\.js/);
    });
  });
}

const EGLOT = `(require 'eglot)
  (add-to-list 'eglot-server-programs '(js-mode ${OTHER_SERVER}))
  (add-hook 'js-mode-hook #'eglot-ensure)`;
const LSP_MODE = `(setq lsp-auto-guess-root t lsp-completion-provider :none lsp-enable-snippet nil
        lsp-client-packages nil lsp-keep-workspace-alive t)
  (require 'lsp-mode)
  (lsp-register-client (make-lsp-client :server-id 'other :major-modes '(js-mode)
                                        :new-connection (lsp-stdio-connection '(${OTHER_SERVER}))))
  (add-hook 'js-mode-hook #'lsp-deferred)`;

for (const [version, client, init, isReady] of [
  [28, "eglot", EGLOT, "(eglot-managed-p)"],
  [28, "lsp-mode", LSP_MODE, "(bound-and-true-p lsp-completion-mode)"],
  [30, "eglot", EGLOT, "(eglot-managed-p)"],
]) {
  describe(`Emacs ${version}: a rename beside a server of ${client}`, () => {
    const context = inProject(version, init);

    it("takes that server's edit for the import, and mends the rest itself", async () => {
      const { emacs } = context;
      await emacs.visit("src/old.js");
      await emacs.press("C-a");
      await emacs.has(`(and ${isReady} t)`, true);
      await rename(emacs, "old.js", "src/new.js", /update 2 places in 2 files/);
      await emacs.shows(/updated 2 places/);
      assert.equal(textOf(emacs, "src/app.js"), `/* 😀 */ import "./theirs/new.js";\n`);
      assert.equal(textOf(emacs, "src/notes.md"), "[old](new.js)\n");
      const heard = join(emacs.root, "heard.txt");
      await eventually(() =>
        assert.deepEqual(readFileSync(heard, "utf8").split("\n").sort(), [
          "",
          "closed old.js",
          "opened new.js",
          "opened old.js",
          "renamed new.js",
        ]),
      );
    });
  });
}
