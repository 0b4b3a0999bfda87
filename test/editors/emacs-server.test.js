import assert from "node:assert/strict";
import { join } from "node:path";
import { after, afterEach, before, beforeEach, describe, it } from "mocha";
import { eventually, makeRepository, makeTree, writeTree } from "../support/trees.js";
import { CHECKOUT, lisp, startEmacs, stopEmacs } from "./emacs/driver.js";
import { FILES } from "./emacs/front-ends.js";
import { holdNextScan } from "./emacs/delays.js";

const WAVES = "elisp/custom-zone/zone-waves.el";

describe("Emacs: the server", () => {
  let emacs;
  before(async () => (emacs = await startEmacs({ root: makeRepository(FILES) })));
  after(stopEmacs);
  beforeEach(async () => {
    await emacs.visit("README.md");
    await emacs.eval(
      `(with-current-buffer "*Messages*" (let ((inhibit-read-only t)) (erase-buffer)))`,
    );
  });
  afterEach(async () => {
    await emacs.reset();
    await emacs.eval(
      `(progn (namefirst-stop) (namefirst-history-mode)
              (setq namefirst-server-command nil namefirst-settings nil))`,
    );
  });

  const useServer = (...command) =>
    emacs.eval(`(setq namefirst-server-command '(${command.map(lisp).join(" ")}))`);

  async function worksAgain() {
    await useServer();
    await emacs.type("\x03fzonwav\r");
    await emacs.opens(WAVES);
  }

  it("says what to do when the program is missing", async () => {
    await useServer("no-such-namefirst");
    await emacs.press("C-c f");
    await emacs.shows(/Cannot find the program no-such-namefirst: .*npm install/);
    await emacs.has("(minibuffer-depth)", 0);
    assert.equal((await emacs.messages(/namefirst/)).length, 1);
    await worksAgain();
  });

  it("says what to check when the program ends at once, and keeps its output", async () => {
    await useServer("sh", "-c", "echo Out of order >&2; exit 3");
    await emacs.press("C-c f");
    await emacs.shows(/server stopped \(exited abnormally with code 3\); check/);
    await emacs.press("RET");
    await emacs.has("(minibuffer-depth)", 0);
    const message = (await emacs.messages(/server stopped/)).at(-1);
    const buffer = /the buffer (.*\*)/.exec(message)[1];
    await eventually(async () =>
      assert.match(
        await emacs.eval(`(with-current-buffer ${lisp(buffer)} (buffer-string))`),
        /Out of order/,
      ),
    );
    await worksAgain();
  });

  it("says so too when the program has ended before anything listens for that", async () => {
    await useServer("sh", "-c", "exit 3");
    await emacs.eval(`(progn
      (defun outlive (process) (while (process-live-p process) (accept-process-output nil 0.01))
        (while (memq process (process-list)) (accept-process-output nil 0.01))
        process)
      (advice-add 'make-process :filter-return #'outlive) t)`);
    try {
      await emacs.press("C-c f");
      await emacs.shows(/server stopped \(exited abnormally with code 3\); check/);
    } finally {
      await emacs.eval("(advice-remove 'make-process #'outlive)");
    }
    await emacs.reset();
    await emacs.visit("README.md");
    await worksAgain();
  });

  it("reports a crash once, and starts again at the next use", async () => {
    await worksAgain();
    await emacs.has("(namefirst--server-waiting (car namefirst--servers))", null);
    process.kill(await emacs.serverId(), "SIGKILL");
    await emacs.shows(/server stopped \(killed\); the next use starts it again/);
    await emacs.visit("README.md");
    await worksAgain();
    assert.equal((await emacs.messages(/server|jsonrpc/i)).length, 1);
  });

  it("drops an answer that comes after that of a later query", async () => {
    await useServer("node", join(CHECKOUT, "test/editors/emacs/late-server.js"));
    await emacs.type("\x03fslow");
    await emacs.shows(/: slow/);
    await emacs.type("!");
    await eventually(async () => assert.equal((await emacs.messages(/Sent late/)).length, 1));
    await emacs.press("C-n");
    await emacs.has("(string-trim (namefirst-list--selection))", "answer to slow!");
  });

  it("promises no trash with a server that is too old to know one", async () => {
    await useServer("node", join(CHECKOUT, "test/editors/emacs/late-server.js"));
    await emacs.eval("(setq delete-by-moving-to-trash t)");
    await emacs.type("\x03fREADME.md\x03\x04");
    await emacs.answer(/No trash can take it\. +Delete README\.md\? +This is final/, "no");
    await emacs.shows(/Nothing was changed/);
  });

  it("holds a RET that is typed ahead until the first scan ends", async () => {
    const endScan = await holdNextScan(emacs);
    try {
      await emacs.type("\x03fbelated");
      await emacs.has(
        "(and namefirst--picker (namefirst--picker-answered namefirst--picker))",
        "belated",
      );
      await emacs.shows(/belated +Indexing\.\.\. *\n *\n/);
      await emacs.press("RET");
      await emacs.has(
        "(and namefirst--picker (not (namefirst--picker-answered namefirst--picker)))",
        true,
      );
    } finally {
      endScan();
    }
    await emacs.opens("belated.log");
  });

  it("leads back to the last file, however that was opened", async () => {
    await emacs.eval("(namefirst-history-mode -1)");
    const root = makeRepository(["a.txt", "b.txt", "deep/down/last.txt"]);
    await emacs.eval(`(progn (find-file ${lisp(join(root, "deep/down/last.txt"))}) t)`);
    await emacs.type("\x03fb.txt\r");
    await emacs.has("(buffer-name)", "b.txt");
    await emacs.type("\x03f\r");
    await emacs.has("(buffer-name)", "last.txt");
  });

  it("gives each project its own server, with or without git", async () => {
    await worksAgain();
    const other = makeTree(["package.json", "lib/here.js", "lib/zone-other.js"]);
    await emacs.eval(`(progn (find-file ${lisp(join(other, "lib/here.js"))}) t)`);
    await emacs.type("\x03fpack\r");
    await emacs.has("buffer-file-name", join(other, "package.json"));
    await emacs.has("(length namefirst--servers)", 2);
  });

  it("passes the user's settings on, and leaves out Emacs's lock and auto-save files", async () => {
    writeTree(emacs.root, ["kept.org", "vendor/kept.org", ".#kept.org", "#kept.org#"]);
    await emacs.eval(`(progn (setq namefirst-settings '(:exclude ["vendor/"])) t)`);
    await emacs.type("\x03fkept.org");
    await emacs.shows(/: kept\.org *\nkept\.org *\n *\n/);
  });
});
