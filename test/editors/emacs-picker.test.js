import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, beforeEach, describe, it } from "mocha";
import { eventually, makeRepository, writeTree } from "../support/trees.js";
import { startEmacs, stopEmacs } from "./emacs/driver.js";
import { controlNextServer, holdNextScan } from "./emacs/delays.js";
import { FILES, SET_UPS } from "./emacs/front-ends.js";

const ODD_NAMES = {
  "100%.md": "100%",
  "a b#c.txt": "b#c",
  "$(x).txt": "$(x)",
  "[id]/page.tsx": "[id]/page",
  "a|b": "a|b",
  "~x": "~x",
  "new\nline.txt": "newline",
  "😀 café.txt": "cafe",
};

const DISPOSABLE = ["old/draft.txt", "old/original.txt", "old/doomed.txt"];

for (const { frontEnd, version, init } of SET_UPS) {
  describe(`Emacs ${version}: the picker in ${frontEnd}`, () => {
    let emacs, root;
    const inTree = (path) => join(root, path);

    before(async () => {
      root = makeRepository(FILES);
      writeTree(root, [...Object.keys(ODD_NAMES), ...DISPOSABLE, "t..u", "u/t", "v/t"]);
      writeTree(root, ["y/lib/here.txt"]);
      emacs = await startEmacs({
        root,
        version,
        init: `(setq namefirst-settings '(:history :json-false :git :json-false)) ${init}`,
      });
    });
    after(stopEmacs);
    beforeEach(() => emacs.visit("README.md"));
    afterEach(() => emacs.reset());

    async function search(query, expected) {
      await emacs.press("C-c f");
      await emacs.type(query);
      await emacs.shows(expected);
    }

    it("shows the label, then the detail, and opens the file", async () => {
      await search("zonwav", /^zone-waves\.el {10,}custom-zone\.\.elisp/m);
      await emacs.press("RET");
      await emacs.opens("elisp/custom-zone/zone-waves.el");
    });

    it("draws the label bold, the separator and the detail dim, and the matched letters underlined", async () => {
      await emacs.eval(`(set-face-foreground 'shadow "color-244")`);
      await search("giti", /^\.gitignore\.\.promise/m);
      await eventually(async () => {
        const row = await emacs.styledLine(/^\.gitignore\.\.promise/);
        assert.equal(row.having("1").trim(), ".gitignorepromise");
        assert.equal(row.having("4"), "giti");
        assert.match(row.having("38;5;244"), /^\.\. *elisp *$/);
        const selected = await emacs.styledLine(/^\.gitignore *$/);
        assert.equal(selected.having("1").trim(), ".gitignore");
        assert.equal(selected.having("4"), "giti");
      });
    });

    it("opens what the whole query finds when RET is typed ahead of any answer", async () => {
      await emacs.eval("(namefirst-stop)");
      await emacs.type("\x03fgiti..prom\r");
      await emacs.opens("elisp/promise/.gitignore");
    });

    it("moves the selection when that key is typed ahead", async () => {
      await emacs.type("\x03fn.txt lib\x0e\r");
      await emacs.opens("y/lib/n.txt");
    });

    it("keeps the server's matches, which the front end would drop", async () => {
      await search("zone-wvaes", /^zone-waves\.el/m);
      await emacs.press("RET");
      await emacs.opens("elisp/custom-zone/zone-waves.el");
    });

    it("leads with the namesake nearest to the current file", async () => {
      await emacs.visit("y/lib/here.txt");
      await search("n.txt", /^n\.txt\.\.lib\.\.y.*\nn\.txt\.\.lib\.\.x/m);
      await emacs.press("RET");
      await emacs.opens("y/lib/n.txt");
    });

    it("tells apart two files whose labels read the same", async () => {
      const opened = [];
      for (const keys of ["RET", "C-n RET"]) {
        await emacs.visit("README.md");
        await search("t..u", /^t\.\.u *\nt\.\.u *$/m);
        await emacs.press(keys);
        await emacs.has(`(equal (buffer-name) "README.md")`, null);
        await emacs.has("(minibufferp)", null);
        opened.push(await emacs.eval("buffer-file-name"));
      }
      assert.deepEqual(opened.sort(), [inTree("t..u"), inTree("u/t")]);
    });

    it("goes to the line and column", async () => {
      await emacs.type("\x03fmain.c:3:7\r");
      await emacs.opens("src/main.c");
      await emacs.has("(vector (line-number-at-pos) (thing-at-point 'word))", [3, "four"]);
      await emacs.has("(current-column)", 6);
    });

    for (const [keys, side] of [
      ["C-x 2", "above"],
      ["C-x 3", "left"],
    ]) {
      it(`opens in a split with ${keys}`, async () => {
        await search("main.c:2", /^main\.c +src/m);
        await emacs.press(keys);
        await emacs.opens("src/main.c");
        await emacs.has("(line-number-at-pos)", 2);
        await emacs.has(
          `(buffer-name (window-buffer (window-in-direction '${side})))`,
          "README.md",
        );
      });
    }

    for (const [path, query] of Object.entries(ODD_NAMES)) {
      it(`opens ${JSON.stringify(path)}`, async () => {
        await emacs.type(`\x03f${query}\r`);
        await emacs.opens(path);
      });
    }

    it("keeps a name with a newline on one line", async () => {
      await search("newline", /^new\^Jline\.txt/m);
    });

    it("shows two lines for each file, and still moves one file at a time", async () => {
      await emacs.eval("(setq namefirst-layout 'two-lines)");
      await search("giti", /^\.gitignore *\n *\n\.gitignore\.\.promise *\n +elisp/m);
      await emacs.press("C-n RET");
      await emacs.opens("elisp/promise/.gitignore");
    });

    it("follows the layout, the separator and the reversal as they are changed", async () => {
      await emacs.eval(`(setq namefirst-layout 'compact namefirst-separator "<")`);
      await search("n.txt x", /^n\.txt<lib<x *$/m);
      await emacs.press("C-a C-k");
      await emacs.type("zonwav");
      await emacs.shows(/^zone-waves\.el {2}custom-zone<elisp/m);
      await emacs.press("C-g");
      await emacs.has("(minibuffer-depth)", 0);
      await emacs.eval("(setq namefirst-reverse nil)");
      await search("giti prom", /^promise\/\.gitignore {2}elisp/m);
    });

    it("takes keys while the server is silent, and catches up", async () => {
      const signal = await controlNextServer(emacs);
      await search("main.c", /^main\.c +src/m);
      signal("SIGSTOP");
      try {
        await emacs.press("C-a C-k");
        await emacs.type("zonwavv");
        await emacs.press("DEL");
        await emacs.shows(/: zonwav *$/m);
      } finally {
        signal("SIGCONT");
      }
      await emacs.shows(/^zone-waves\.el/m);
    });

    it("says that the server has crashed, and starts it again with the next key", async () => {
      const signal = await controlNextServer(emacs);
      await search("zonwav", /^zone-waves/m);
      signal("SIGSTOP");
      await emacs.type("e");
      await emacs.shows(/: zonwave/);
      signal("SIGKILL");
      await emacs.shows(/server stopped/);
      await emacs.type("s\r");
      await emacs.opens("elisp/custom-zone/zone-waves.el");
    });

    it("fills the list by itself when the first scan ends", async () => {
      const endScan = await holdNextScan(emacs);
      try {
        await search("belated", /belated +Indexing/);
        await emacs.has("(namefirst--picker-answered namefirst--picker)", "belated");
        assert.doesNotMatch(await emacs.screen(), /belated\.log/);
      } finally {
        endScan();
      }
      await emacs.shows(/^belated\.log/m);
      await emacs.shows(/: belated *$/m);
    });

    it("finds a directory", async () => {
      await emacs.command("namefirst-find-directory");
      await emacs.type("custom");
      await emacs.shows(/^custom-zone\/ +elisp/m);
      await emacs.press("RET");
      await emacs.opens("elisp/custom-zone");
    });

    it("inserts a path from the current file", async () => {
      await emacs.visit("y/lib/here.txt");
      await emacs.command("namefirst-insert-path");
      await emacs.type("main\r");
      await emacs.hasText("../../src/main.c");
    });

    it("inserts the selection's path from the picker that opens files", async () => {
      await emacs.type("\x03f100%\x03\t");
      await emacs.hasText("100%.md");
    });

    it("does nothing when it is left with C-g", async () => {
      await search("zonwav", /^zone-waves/m);
      await emacs.press("C-g");
      await emacs.opens("README.md");
      assert.equal(await emacs.eval(`(and (get-buffer "zone-waves.el") t)`), null);
    });

    it("creates the file that was typed, although others match", async () => {
      await search("src/mai", /^main\.c/m);
      await emacs.press("C-c C-n");
      await emacs.opens("src/mai");
      assert.ok(statSync(inTree("src/mai")).isFile());
    });

    it("offers to create what matches nothing", async () => {
      await emacs.type("\x03fqq/$qq 9%.txt\r");
      await emacs.shows(/Create qq\/\$qq 9%\.txt\?/);
      await emacs.type("y");
      await emacs.opens("qq/$qq 9%.txt");
      assert.ok(existsSync(inTree("qq/$qq 9%.txt")));
    });

    it("renames a file, whose buffer follows with its unsaved changes", async () => {
      await emacs.visit("old/draft.txt");
      await emacs.type("unsaved");
      await search("draft.txt", /^draft\.txt +old/m);
      await emacs.press("C-c C-r");
      await emacs.shows(/Rename old\/draft\.txt to: old\/draft\.txt/);
      await emacs.press("C-a C-k");
      await emacs.type("~new/$HOME.txt\r");
      await emacs.opens("~new/$HOME.txt");
      await emacs.hasText("unsaved");
      await emacs.has("(buffer-modified-p)", true);
      assert.ok(!existsSync(inTree("old/draft.txt")));
      await emacs.press("C-x C-s");
      await eventually(() =>
        assert.equal(readFileSync(inTree("~new/$HOME.txt"), "utf8"), "unsaved\n"),
      );
    });

    it("completes the new path, and takes a name that begins another", async () => {
      await search("original", /^original\.txt +old/m);
      await emacs.press("C-c C-r");
      await emacs.shows(/Rename old\/original\.txt to:/);
      await emacs.press("C-a C-k");
      await emacs.type("elisp/cus\t");
      await emacs.shows(/to: elisp\/custom-zone\//);
      await emacs.type("zone\r");
      await emacs.shows(/Renamed to elisp\/custom-zone\/zone *$/m);
      rmSync(inTree("elisp/custom-zone/zone"));
    });

    it("takes the name at point with M-n", async () => {
      await emacs.type("As in src/main.c:3.");
      await emacs.press("C-b C-b C-c f M-n");
      await emacs.shows(/: src\/main\.c:3 *$/m);
      await emacs.press("RET");
      await emacs.opens("src/main.c");
      await emacs.has("(line-number-at-pos)", 3);
    });

    it("previews the selection, and leaves nothing of that behind", async () => {
      const state = `(vector (buffer-name) (point) (format "%S" (window-prev-buffers))
        (seq-count (lambda (buffer) (string-match-p "n\\\\.txt" (buffer-name buffer))) (buffer-list)))`;
      await emacs.type("my own text");
      await emacs.hasText("my own text");
      const before = await emacs.eval(state);
      await search("n.txt lib", /^in x$/m);
      await emacs.press("C-n");
      await emacs.shows(/^in y$/m);
      await emacs.press("C-g");
      await emacs.has(state, before);
    });

    it("copies a file", async () => {
      await search("main.c", /^main\.c +src/m);
      await emacs.press("C-c C-c");
      await emacs.shows(/Copy src\/main\.c to:/);
      await emacs.type(".bak\r");
      await emacs.shows(/Copied to src\/main\.c\.bak/);
      assert.equal(readFileSync(inTree("src/main.c.bak"), "utf8"), FILES["src/main.c"]);
      assert.ok(existsSync(inTree("src/main.c")));
    });

    it("deletes a file only after a confirmation", async () => {
      for (const [answer, outcome, exists] of [
        ["no", /Nothing was changed/, true],
        ["yes", /Deleted old\/doomed\.txt/, false],
      ]) {
        await search("doomed", /^doomed\.txt/m);
        await emacs.press("C-c C-d");
        await emacs.shows(/Delete old\/doomed\.txt\? +This is final\./);
        await emacs.type(`${answer}\r`);
        await emacs.shows(outcome);
        assert.equal(existsSync(inTree("old/doomed.txt")), exists);
      }
    });

    const menu = { helm: ["TAB", "C-n RET"], ivy: ["M-o", "2"] }[frontEnd];
    if (menu) {
      it("has the actions in its own menu", async () => {
        await search("zonwav", /^zone-waves/m);
        await emacs.press(menu[0]);
        await emacs.shows(/open below/i);
        await emacs.press(menu[1]);
        await emacs.opens("elisp/custom-zone/zone-waves.el");
        await emacs.has("(buffer-name (window-buffer (window-in-direction 'above)))", "README.md");
      });
    }
  });
}

describe("Emacs: the picker in other set-ups", () => {
  afterEach(stopEmacs);

  for (const [name, init, keys] of [
    ["fido", "(fido-vertical-mode 1)", "RET"],
    ["helm without helm-mode", "(setq namefirst-front-end 'helm)", "RET"],
    [
      "a front end that it does not know",
      "(setq completing-read-function (lambda (&rest all) (apply #'completing-read-default all)))",
      "TAB RET",
    ],
  ]) {
    it(`works in ${name}`, async () => {
      const emacs = await startEmacs({ root: makeRepository(FILES), init });
      await emacs.type("\x03fgiti..prom");
      await emacs.has(
        "(and namefirst--picker (length (namefirst--picker-rows namefirst--picker)))",
        1,
      );
      await emacs.press(keys);
      await emacs.opens("elisp/promise/.gitignore");
    });
  }
});
