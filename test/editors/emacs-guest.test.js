import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "mocha";
import { eventually, makeRepository, makeTree, writeTree } from "../support/trees.js";
import { CHECKOUT, lisp, startEmacs, stopEmacs } from "./emacs/driver.js";
import { FRONT_ENDS, MENUS } from "./emacs/front-ends.js";

const TREE = [
  "README.md",
  "app.js",
  "docs/index.md",
  "docs/other.md",
  "docs/schedule.md",
  "playground/nested/test/the.js",
  "src/load.js",
  "src/result.js",
];

/** Most lines end in a word that names a file. */
const WRITINGS = {
  "docs/index.md": [
    "Before the release we should test",
    "the schedule, and then load the",
    "result, e.g. with Node.js or some other",
    "runtime. It is all in README.md",
    "and in docs/schedule.md",
    "",
  ],
  "app.js": [
    "// Load the result",
    `import { load } from "./src/load.js";`,
    "const test = load.result",
    "console.log('load');",
    "export default test",
    "",
  ],
};

for (const [version, menu] of [
  [28, "company"],
  [30, "corfu"],
]) {
  describe(`Emacs ${version}: as a guest, with ${menu}`, () => {
    let emacs;
    before(async () => {
      // Its home has dotfiles under git, and a manifest that a stray `npm install` left.
      const home = makeRepository({ ".gitignore": "*", "package.json": "{}" });
      emacs = await startEmacs({
        root: makeRepository(TREE),
        version,
        home,
        init: `${FRONT_ENDS.vertico} ${MENUS[menu]}
          (setq company-backends '(company-capf))
          (projectile-mode 1)
          (setq project-switch-commands '((namefirst-find-file "Name first" ?n)))`,
      });
    });
    after(stopEmacs);
    afterEach(async () => {
      await emacs.reset();
      await emacs.eval("(namefirst-stop)");
    });

    const isMenuOpen = "(or (bound-and-true-p company-candidates) completion-in-region-mode)";

    /** Types, and waits until a menu has had its chance to open. */
    async function write(text) {
      const expected = (await emacs.text()) + text;
      await emacs.type(text);
      await emacs.hasText(expected);
      await emacs.has(
        `(and (current-idle-time) (> (float-time (current-idle-time)) 0.05)
              (cl-notany #'namefirst--server-waiting namefirst--servers))`,
        true,
      );
    }

    for (const [path, lines] of Object.entries(WRITINGS)) {
      it(`leaves in ${path} just what was typed, with RET at the end of each line`, async () => {
        await emacs.visit(path);
        await emacs.eval("(electric-indent-local-mode -1)");
        await emacs.indexed();
        for (const [index, line] of lines.entries()) {
          await write(line);
          await emacs.press("RET");
          await emacs.hasText(`${lines.slice(0, index + 1).join("\n")}\n`);
        }
        await write("// [a](./sched");
        await emacs.has(`(and ${isMenuOpen} t)`, true);
        await emacs.press("C-g");
      });
    }

    it("offers no auto-save or lock file in a directory's list", async () => {
      await emacs.visit("docs/index.md");
      await write("[f](.");
      await emacs.eval("(do-auto-save t t)");
      await emacs.has(`(file-exists-p "#index.md#")`, true);
      await write("/");
      await emacs.shows(/other\.md/);
      assert.doesNotMatch(await emacs.screen(), /#index/);
      await emacs.press("C-g");
    });

    async function switchTo(name) {
      await emacs.press("C-x b");
      await emacs.type(`${name}\r`);
      await emacs.has("(buffer-name)", name);
    }

    async function goesBackTo(path) {
      await emacs.type("\x03f\r");
      await emacs.opens(path);
    }

    it("goes back to a file that was opened with find-file, or switched to", async () => {
      for (const path of ["src/load.js", "docs/other.md", "README.md"]) await emacs.findFile(path);
      await goesBackTo("docs/other.md");
      await switchTo("load.js");
      await switchTo("README.md");
      await goesBackTo("src/load.js");
    });

    it("puts such a file in the history that other editors read, with no picker", async () => {
      const root = makeRepository(TREE);
      await emacs.findFile(join(root, "playground/nested/test/the.js"));
      await eventually(() => {
        const find = [join(CHECKOUT, "dist/namefirst.cjs"), "find", "--json", ""];
        const env = { PATH: process.env.PATH, HOME: emacs.home };
        const { stdout } = spawnSync("node", find, { cwd: root, env, encoding: "utf8" });
        assert.equal(JSON.parse(stdout).entries[0].path, "playground/nested/test/the.js");
      });
    });

    it("searches the project that C-x p p has gone to", async () => {
      const other = makeRepository(["only-here.txt"]);
      await emacs.visit("README.md");
      await emacs.eval(`(progn (project-remember-project '(transient . ${lisp(`${other}/`)})) t)`);
      await emacs.press("C-x p p");
      await emacs.type(`${other.slice(-6)}\r`);
      await emacs.shows(/Name first/);
      await emacs.type("nonly\r");
      await emacs.has("buffer-file-name", join(other, "only-here.txt"));
    });

    it("starts no server outside a project until it is asked, and then leads back", async () => {
      const folder = makeTree(["a.md", "deep/b.md", "c.md"]);
      writeTree(emacs.home, ["notes/n.md", "top.md"]);
      const inHome = ["notes/n.md", "top.md"].map((path) => join(emacs.home, path));
      for (const path of [...inHome, join(folder, "deep/b.md"), join(folder, "c.md")]) {
        await emacs.findFile(path);
        await write("see [a](./a");
      }
      assert.deepEqual(await emacs.roots(), []);
      await emacs.type("\x03f\r");
      await emacs.has("buffer-file-name", join(folder, "deep/b.md"));
    });

    it("takes neither dotfiles nor a stray manifest in the home for a project", async () => {
      writeTree(emacs.home, ["papers/one.md", "papers/two.md", "tool/go.mod", "tool/cmd/main.go"]);
      await emacs.visit(join(emacs.home, "papers/one.md"));
      await emacs.type("\x03ftwo");
      await emacs.shows(/Find file in papers: two *\n *two\.md/);
      await emacs.reset();
      await emacs.visit(join(emacs.home, "tool/cmd/main.go"));
      await emacs.press("C-c f");
      await emacs.shows(/Find file in tool:/);
    });

    it("stops a server that is long unused, and starts it again", async () => {
      await emacs.visit("README.md");
      await emacs.type("\x03fschedule\r");
      await emacs.opens("docs/schedule.md");
      const server = await emacs.serverId();
      await emacs.eval(
        "(let ((namefirst-idle-timeout 0.2)) (namefirst--server (namefirst--root)) t)",
      );
      await eventually(() => assert.throws(() => process.kill(server, 0), /ESRCH/));
      assert.deepEqual(await emacs.messages(/server stopped|jsonrpc/i), []);
      await emacs.has(
        `(seq-count (lambda (buffer) (string-search "*namefirst" (buffer-name buffer))) (buffer-list))`,
        0,
      );
      await emacs.type("\x03fresult\r");
      await emacs.opens("src/result.js");
    });

    it("marks what git knows of a file", async () => {
      const root = makeRepository({ ".gitignore": ".env*", "mark-clean.c": "", "mark-old.c": "" });
      writeTree(root, { "mark-old.c": "edited", "mark-new.c": "", ".env.mark": "" });
      await emacs.visit(join(root, ".gitignore"));
      await emacs.indexed();
      await emacs.type("\x03fmark-");
      for (const row of [/^mark-clean\.c *$/m, /^mark-old\.c +M *$/m, /^mark-new\.c +\? *$/m]) {
        await emacs.shows(row);
      }
      await emacs.press("C-a C-k");
      await emacs.type(".env");
      await emacs.shows(/^\.env\.mark +! *$/m);
    });
  });
}
