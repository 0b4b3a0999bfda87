import { after, afterEach, before, beforeEach, describe, it } from "mocha";
import { makeRepository } from "../support/trees.js";
import { lisp, manual, startEmacs, stopEmacs } from "./emacs/driver.js";
import { FILES, SET_UPS } from "./emacs/front-ends.js";

const MORE = { "src/main.h": "", "test/main_test.c": "", "[id]/100% a|b.txt": "" };

for (const { frontEnd, version, init } of SET_UPS) {
  describe(`Emacs ${version}: other packages' lists in ${frontEnd}`, () => {
    let emacs;
    before(async () => {
      const root = makeRepository({ ...FILES, ...MORE });
      emacs = await startEmacs({
        root,
        version,
        init: init + manual("Projectile") + manual("Project.el"),
      });
    });
    after(stopEmacs);
    beforeEach(() => emacs.visit("README.md"));
    afterEach(() => emacs.reset());

    async function choose(keys, query, row) {
      await emacs.press(keys);
      await emacs.has("(minibuffer-depth)", 1);
      await emacs.type(query);
      await emacs.shows(row);
      await emacs.press("RET");
    }

    for (const [name, keys] of [
      ["projectile", "C-c p"],
      ["project.el", "C-x p"],
    ]) {
      for (const query of ["giti..prom", "promise/.gitignore"]) {
        it(`finds ${query} among the files of ${name}`, async () => {
          await choose(`${keys} f`, query, /^\.gitignore\.\.promise +elisp/m);
          await emacs.opens("elisp/promise/.gitignore");
        });
      }

      it(`opens an odd name from ${name}`, async () => {
        await choose(`${keys} f`, "100%", /^100% a\|b\.txt +\[id\]/m);
        await emacs.opens("[id]/100% a|b.txt");
      });

      it(`gives ${name} the input when nothing matches`, async () => {
        await choose(`${keys} f`, "qqq.txt", /: qqq\.txt/);
        await emacs.opens("qqq.txt");
      });
    }

    it("shows projectile's directories", async () => {
      await choose("C-c p d", "lib..y", /^lib\.\.y\//m);
      await emacs.opens("y/lib");
    });

    it("shows the directories of project.el", async () => {
      await emacs.eval("(progn (global-set-key [f6] #'project-find-dir) t)");
      await choose("F6", "custom", /^custom-zone\/ +elisp/m);
      await emacs.opens("elisp/custom-zone");
    });

    it("switches to one of projectile's known projects", async () => {
      const other = makeRepository(["only.txt", "flat.txt"]);
      await emacs.eval(`(progn (projectile-add-known-project ${lisp(other)}) t)`);
      await choose("C-c p p", other.slice(-6), /^tree-\w+\/ +namefirst-/m);
      await emacs.shows(/^flat\.txt *\nonly\.txt/m);
      await emacs.type("only\r");
      await emacs.has("buffer-file-name", `${other}/only.txt`);
    });

    it("leaves projectile's list of buffers as it is", async () => {
      await emacs.visit("x/lib/n.txt");
      await emacs.eval(`(rename-buffer "x/notes")`);
      await emacs.visit("README.md");
      await emacs.press("C-c p b");
      await emacs.shows(/Switch to buffer/);
      await emacs.has("(and namefirst--picker t)", null);
      await emacs.type("x/notes");
      if (frontEnd === "helm") await emacs.has("(helm-get-selection)", "x/notes");
      await emacs.press("RET");
      await emacs.opens("x/lib/n.txt");
    });

    it("offers the related files when there are several", async () => {
      await emacs.visit("src/main.c");
      await emacs.command("namefirst-find-related");
      await emacs.shows(/^main\.h +src *\nmain_test\.c +test/m);
      await emacs.press("C-n RET");
      await emacs.opens("test/main_test.c");
    });
  });
}
