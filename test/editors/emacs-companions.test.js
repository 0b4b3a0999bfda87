import assert from "node:assert/strict";
import { join } from "node:path";
import { after, afterEach, before, beforeEach, describe, it } from "mocha";
import { makeRepository } from "../support/trees.js";
import { manual, startEmacs, stopEmacs } from "./emacs/driver.js";
import { FILES, FRONT_ENDS } from "./emacs/front-ends.js";

const TREE = {
  ...FILES,
  "$HOME.txt": "12345",
  "picture.png": "\x89PNG\0",
  "sly.el": `;; -*- eval: (setq sly-ran t) -*-\n(defun sly ())\n`,
};

function inProject(version, init) {
  const context = {};
  before(async () => {
    context.emacs = await startEmacs({ root: makeRepository(TREE), version, init });
  });
  after(stopEmacs);
  beforeEach(() => context.emacs.visit("README.md"));
  afterEach(() => context.emacs.reset());
  return context;
}

async function search(emacs, query, expected) {
  await emacs.press("C-c f");
  await emacs.type(query);
  await emacs.shows(expected);
}

const BOTH = /^n\.txt\.\.lib\.\.x.*\nn\.txt\.\.lib\.\.y/m;
const NO_HISTORY = "(setq namefirst-settings '(:history :json-false :git :json-false))";

for (const frontEnd of ["vertico", "the default minibuffer"]) {
  describe(`Emacs 30: embark and marginalia in ${frontEnd}`, () => {
    // Embark is loaded by its first use, inside the picker.
    const context = inProject(
      30,
      `${FRONT_ENDS[frontEnd]} ${NO_HISTORY} ${manual("Projectile")} (marginalia-mode 1)
       (global-set-key [f7] #'embark-act) (global-set-key [f8] #'embark-export)`,
    );

    it("copies the path of the selection", async () => {
      const { emacs } = context;
      await search(emacs, "n.txt lib", BOTH);
      await emacs.press("C-n F7 w");
      await emacs.has("(car kill-ring)", join(emacs.root, "y/lib/n.txt"));
    });

    it("has the actions of a file", async () => {
      const { emacs } = context;
      await search(emacs, "main.c", /^main\.c +src/m);
      await emacs.press("F7 j");
      await emacs.opens("src");
      await emacs.has("(dired-get-filename 'no-dir t)", "main.c");
    });

    it("opens the selection with embark's RET, at its position", async () => {
      const { emacs } = context;
      await search(emacs, "main.c:3", /^main\.c +src/m);
      await emacs.press("F7 RET");
      await emacs.opens("src/main.c");
      await emacs.has("(line-number-at-pos)", 3);
    });

    it("exports the rows to Dired", async () => {
      const { emacs } = context;
      await search(emacs, "n.txt lib", BOTH);
      await emacs.press("F8");
      await emacs.has("major-mode", "dired-mode");
      await emacs.shows(/ x\/lib\/n\.txt *\n.* y\/lib\/n\.txt/);
      await emacs.press("q");
    });

    it("acts on a file of projectile's list", async () => {
      const { emacs } = context;
      await emacs.type("\x03pfzonwav");
      await emacs.shows(/^zone-waves\.el/m);
      await emacs.press("F7 RET");
      await emacs.opens("elisp/custom-zone/zone-waves.el");
    });

    it("annotates each file, after its detail", async () => {
      const { emacs } = context;
      await search(emacs, "main.c", /^main\.c +src +-rw-\S+ +19 +\d+ \w+ ago/m);
      await emacs.press("C-a C-k");
      await emacs.type("$HOME");
      await emacs.shows(/^\$HOME\.txt +-rw-\S+ +5 /m);
    });
  });
}

describe("Emacs 30: the preview", () => {
  const context = inProject(
    30,
    `${FRONT_ENDS.vertico}
     (defvar hooks-run 0)
     (dolist (hook '(find-file-hook prog-mode-hook))
       (add-hook hook (lambda () (setq hooks-run (1+ hooks-run)))))`,
  );

  it("colours a file, and runs neither a hook nor anything in it", async () => {
    const { emacs } = context;
    const before = await emacs.eval("hooks-run");
    await search(emacs, "sly", /^\(defun sly/m);
    await emacs.has(
      `(with-current-buffer "Preview: sly.el"
         (save-excursion (search-forward "(d") (get-text-property (point) 'face)))`,
      "font-lock-keyword-face",
    );
    await emacs.has("(vector hooks-run (boundp 'sly-ran))", [before, null]);
  });

  it("shows the position, unsaved text, and that a file is binary", async () => {
    const { emacs } = context;
    await emacs.visit("src/main.c");
    await emacs.type("unsaved ");
    await emacs.hasText(`unsaved ${FILES["src/main.c"]}`);
    await emacs.visit("README.md");
    await search(emacs, "main.c:3", /^unsaved one/m);
    await emacs.shows(/Preview: main\.c +All +L3/);
    await emacs.press("C-a C-k");
    await emacs.type("picture");
    await emacs.shows(/^Binary file/m);
  });

  it("is no visit", async () => {
    const { emacs } = context;
    await emacs.findFile("x/lib/n.txt");
    await emacs.findFile("src/main.c");
    await search(emacs, "n.txt..lib..y", /^in y$/m);
    await emacs.press("C-g");
    await emacs.opens("src/main.c");
    await emacs.type("\x03f\r");
    await emacs.opens("x/lib/n.txt");
  });
});

for (const version of [28, 30]) {
  describe(`Emacs ${version}: the habits of helm`, () => {
    const context = inProject(
      version,
      `${FRONT_ENDS.helm} ${NO_HISTORY} (setq namefirst-preview-delay nil)`,
    );
    const openFiles = `(vconcat (sort (delq nil (mapcar #'buffer-file-name (buffer-list))) #'string<))`;

    it("opens all that is marked, under any query", async () => {
      const { emacs } = context;
      await search(emacs, "n.txt lib", BOTH);
      await emacs.press("C-@ C-@ C-a C-k");
      await emacs.type("main.c");
      await emacs.shows(/main\.c +src/);
      await emacs.press("C-@ RET");
      const paths = ["README.md", "src/main.c", "x/lib/n.txt", "y/lib/n.txt"];
      await emacs.has(
        openFiles,
        paths.map((path) => join(emacs.root, path)),
      );
    });

    it("inserts the marked paths apart", async () => {
      const { emacs } = context;
      await search(emacs, "n.txt lib", BOTH);
      await emacs.press("C-@ C-@ C-c TAB");
      await emacs.hasText("x/lib/n.txt y/lib/n.txt");
    });

    it("shows a file with C-j, and stays", async () => {
      const { emacs } = context;
      await search(emacs, "n.txt lib", BOTH);
      assert.doesNotMatch(await emacs.screen(), /in x/);
      await emacs.press("C-n C-j");
      await emacs.shows(/^in y$/m);
      await emacs.press("C-g");
      await emacs.opens("README.md");
      await emacs.has(openFiles, [join(emacs.root, "README.md")]);
    });

    it("resumes with the query and the selection, and goes on searching", async () => {
      const { emacs } = context;
      await search(emacs, "n.txt lib", BOTH);
      await emacs.press("C-n RET");
      await emacs.opens("y/lib/n.txt");
      await emacs.visit("README.md");
      await emacs.command("helm-resume");
      await emacs.shows(/: n\.txt lib/);
      await emacs.press("RET");
      await emacs.opens("y/lib/n.txt");
      await emacs.command("helm-resume");
      await emacs.press("C-a C-k");
      await emacs.type("main.c:2");
      await emacs.press("C-x 3");
      await emacs.opens("src/main.c");
      await emacs.has("(vector (line-number-at-pos) (count-windows))", [2, 2]);
    });
  });
}
