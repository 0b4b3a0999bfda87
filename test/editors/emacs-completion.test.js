import assert from "node:assert/strict";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "mocha";
import { makeRepository, until } from "../support/trees.js";
import { CHECKOUT, lisp, manual, startEmacs, stopEmacs } from "./emacs/driver.js";
import { FILES, MENUS } from "./emacs/front-ends.js";

const TREE = {
  ...FILES,
  "docs/guide.md": "",
  "notes/install.md": "",
  "notes/my note.md": "",
  "src/app.js": "",
  "src/top-bar.json": "",
  "src/ui/button.js": "",
  "a-long-directory/a.c": "",
};

/** What is typed at the start of docs/guide.md, the label that is taken, and the text then. */
const IN_PROSE = [
  ["[setup](inst", "install.md", "[setup](../notes/install.md"],
  ["[x](myno", "my note.md", "[x](../notes/my%20note.md"],
  ["see giti..prom", ".gitignore..promise", "see elisp/promise/.gitignore"],
  ["see prom/giti", ".gitignore..promise", "see elisp/promise/.gitignore"],
  ["[a](zone-wvaes", "zone-waves.el", "[a](../elisp/custom-zone/zone-waves.el"],
  ["[a](../notes/", "install.md", "[a](../notes/install.md"],
  ["[a](../a-long-directory/", "a.c", "[a](../a-long-directory/a.c"],
  ["[a](n.txt", "n.txt..lib..x", "[a](../x/lib/n.txt"],
  ["😀 [setup](inst", "install.md", "😀 [setup](../notes/install.md"],
];
const REST = ")\nThe rest of the text stays.\n";

const OTHER_SERVER = `"node" ${lisp(join(CHECKOUT, "test/editors/emacs/other-server.js"))}`;
// Else lsp-mode asks about each new root, and turns company on.
const QUIET_LSP_MODE =
  "(setq lsp-auto-guess-root t lsp-completion-provider :none lsp-enable-snippet nil)";
const LSP_MODE_IS_READY = "(bound-and-true-p lsp-completion-mode)";

const CLIENTS = {
  "the package": { install: manual("From a checkout"), isReady: "namefirst-completion-mode" },
  eglot: {
    install: manual("Eglot"),
    isReady: "(eglot-managed-p)",
    find: "my-namefirst-eglot-find",
  },
  "lsp-mode": {
    install: manual("Lsp-mode") + QUIET_LSP_MODE,
    isReady: LSP_MODE_IS_READY,
    find: "my-namefirst-lsp-find",
  },
};

/** Each takes the first candidate, which must be `label`, and waits for the buffer to hold `text`. */
const WAYS = {
  async "plain completion"(emacs, label, text) {
    await emacs.command("completion-at-point");
    const listed = `(when (get-buffer-window "*Completions*") (with-current-buffer "*Completions*" (buffer-string)))`;
    // A sole candidate may be inserted at once. If neither happens, `hasText` shows the screen.
    const list = await until(
      async () => (await emacs.eval(listed)) ?? (await emacs.text()) === text,
    ).catch(() => true);
    if (list !== true) {
      assert.ok(list.includes(`:\n${label} `), list);
      await emacs.command("switch-to-completions");
      await emacs.press("RET");
    }
    await emacs.hasText(text);
  },
  async company(emacs, label, text) {
    await emacs.has(
      `(and (equal company-point (point)) (string-trim (or (car company-candidates) "")))`,
      label,
    );
    await emacs.press("RET");
    await emacs.hasText(text);
  },
  async corfu(emacs, label, text) {
    await emacs.has(
      `(and completion-in-region-mode (= (nth 1 completion-in-region--data) (point))
            (string-trim (or (car corfu--candidates) "")))`,
      label,
    );
    await emacs.press("RET");
    await emacs.hasText(text);
  },
};

const SET_UPS = [
  { version: 28, way: "plain completion" },
  { version: 28, way: "company" },
  { version: 30, way: "plain completion" },
  { version: 30, way: "corfu" },
];

/** Debian 13's lsp-mode is not among the packages of the newer Emacs. */
const clientsOf = (version, clients) =>
  Object.entries(clients).filter(([name]) => version === 28 || !name.includes("lsp-mode"));

async function typeIn(emacs, path, typed, rest = "") {
  await emacs.visit(path);
  await emacs.eval(`(progn (erase-buffer) (save-excursion (insert ${lisp(rest)})))`);
  await emacs.type(typed);
  await emacs.hasText(typed + rest);
}

/** Opens a file, and waits for its client, which may start only after a command. */
async function attach(emacs, path, isReady) {
  await emacs.visit(path);
  await emacs.press("C-a");
  await emacs.has(`(and ${isReady} t)`, true);
}

for (const { version, way } of SET_UPS) {
  const accept = WAYS[way];
  const init = MENUS[way] ?? "";

  for (const [client, { install, isReady, find }] of clientsOf(version, CLIENTS)) {
    describe(`Emacs ${version}: ${way} through ${client}`, () => {
      let emacs;
      before(async () => {
        emacs = await startEmacs({ root: makeRepository(TREE), version, install, init });
        await attach(emacs, "docs/guide.md", isReady);
        // On a loaded machine the first scan may outlast the server's patience.
        const search = find
          ? `(${find} "zonwav")`
          : `(namefirst--execute (namefirst--root) "status" '(:fresh t))`;
        await emacs.has(`(> (length ${search}) 0)`, true);
      });
      after(stopEmacs);
      afterEach(() => emacs.press("C-g"));

      for (const [typed, label, text] of IN_PROSE) {
        it(`completes ${typed}`, async () => {
          await typeIn(emacs, "docs/guide.md", typed, REST);
          await accept(emacs, label, text + REST);
        });
      }

      if (!find) {
        it("completes any word by its own key", async () => {
          await typeIn(emacs, "docs/guide.md", "see waves", REST);
          await emacs.press("C-c i");
          await emacs.hasText(`see elisp/custom-zone/zone-waves.el${REST}`);
        });
      }

      if (find) {
        it("gets an answer to namefirst.find", async () => {
          const [{ label, path }] = await emacs.eval(`(${find} "giti..prom")`);
          assert.deepEqual([label, path], [".gitignore..promise", "elisp/promise/.gitignore"]);
        });

        it("opens a file as a workspace symbol", async () => {
          await emacs.eval("(progn (erase-buffer) t)");
          await emacs.command("xref-find-apropos");
          await emacs.shows(/Search for pattern/);
          await emacs.type("src/main.c\r");
          await emacs.shows(/^\S*src\/main\.c *\n *\d+:/m);
          await emacs.press("n");
          await emacs.has(`(and (get-buffer-window "main.c") t)`, true);
        });
      }
    });
  }

  const besides = {
    "the package beside eglot": {
      install: `${manual("From a checkout")}
        (require 'eglot)
        (add-to-list 'eglot-server-programs '(js-mode ${OTHER_SERVER}))
        (add-hook 'js-mode-hook #'eglot-ensure)`,
      isReady: "(eglot-managed-p)",
      usesPackage: true,
    },
    "the package beside lsp-mode": {
      install: `${manual("From a checkout")} (require 'lsp-mode) ${otherLspClient()}`,
      isReady: LSP_MODE_IS_READY,
      usesPackage: true,
    },
    "lsp-mode's add-on": {
      install: manual("Lsp-mode") + otherLspClient(),
      isReady: `(and ${LSP_MODE_IS_READY} (= 2 (length (lsp-workspaces)))
                  (> (length (my-namefirst-lsp-find "zonwav")) 0))`,
    },
  };

  for (const [name, { install, isReady, usesPackage }] of clientsOf(version, besides)) {
    describe(`Emacs ${version}: ${way} in code, with ${name}`, () => {
      let emacs;
      before(async () => {
        emacs = await startEmacs({ root: makeRepository(TREE), version, install, init });
        await attach(emacs, "src/app.js", isReady);
        if (usesPackage) await emacs.indexed();
      });
      after(stopEmacs);
      afterEach(() => emacs.press("C-g"));

      it("completes a path in a string, with nothing doubled", async () => {
        await typeIn(emacs, "src/app.js", `readFile("./top-bar`, `")`);
        await accept(emacs, "top-bar.json", `readFile("./top-bar.json")`);
      });

      it("completes an import", async () => {
        await typeIn(emacs, "src/app.js", `import b from "./butt`, `"\nimport c from "./c.js"`);
        await accept(emacs, "button.js", `import b from "./ui/button.js"\nimport c from "./c.js"`);
      });

      it("leaves a word to the language's server, also after the picker", async () => {
        if (usesPackage) {
          await emacs.type("\x03fapp.js\r");
          await emacs.has("(car namefirst-history)", "app.js");
        }
        await typeIn(emacs, "src/app.js", "let a = zone");
        await accept(emacs, "zoneCount", "let a = zoneCount");
      });
    });
  }
}

function otherLspClient() {
  return `${QUIET_LSP_MODE}
    (setq lsp-client-packages nil)
    (lsp-register-client (make-lsp-client :server-id 'other :major-modes '(js-mode)
                                          :new-connection (lsp-stdio-connection '(${OTHER_SERVER}))))
    (add-hook 'js-mode-hook #'lsp-deferred)`;
}

describe("Emacs: completion in other set-ups", () => {
  afterEach(stopEmacs);

  it("lists a directory with company through an eglot that has only the server's name", async () => {
    const emacs = await startEmacs({
      root: makeRepository(TREE),
      install: `(require 'eglot)
        (add-to-list 'eglot-server-programs '(text-mode "namefirst" "--stdio"))
        (add-hook 'text-mode-hook #'eglot-ensure)
        (global-company-mode 1)`,
    });
    await attach(emacs, "docs/guide.md", "(eglot-managed-p)");
    await typeIn(emacs, "docs/guide.md", "[a](../notes/");
    await WAYS.company(emacs, "install.md", "[a](../notes/install.md");
  });

  it("completes in a narrowed buffer that holds a null and a raw byte", async () => {
    const emacs = await startEmacs({ root: makeRepository(TREE) });
    await emacs.visit("docs/guide.md");
    await emacs.eval(`(progn (insert 0 #x3fffff "\n\n") (narrow-to-region (point) (point)))`);
    await emacs.type("[a](../notes/inst");
    await WAYS["plain completion"](emacs, "install.md", "[a](../notes/install.md");
  });

  it("reports a missing server once while one types, and leaves words to others", async () => {
    const emacs = await startEmacs({
      root: makeRepository(TREE),
      init: `(global-company-mode 1) (setq namefirst-server-command '("no-such-namefirst"))`,
    });
    for (const word of ["zebra", "giraffe"]) {
      await typeIn(emacs, "docs/guide.md", `${word} ${word.slice(0, 3)}`);
      await WAYS.company(emacs, word, `${word} ${word}`);
    }
    const messages = await emacs.messages(/no-such-namefirst/);
    assert.equal(messages.length, 1);
    assert.doesNotMatch(messages[0], /times\]/);
  });
});
