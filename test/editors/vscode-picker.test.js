import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { eventually, until, writeTree } from "../support/trees.js";
import { FILES, gatedGit, ODD_NAMES } from "./project.js";
import { equals, useWindow } from "./vscode/window.js";

const ROWS = Array.from({ length: 150 }, (_, row) => `many/row${100 + row}.txt`);
const HIDDEN = [
  "gen/hidden-made.txt",
  "node_modules/ours/hidden-ours.js",
  "src/hidden-not.c",
  "src/hidden-object.o",
  "src/top/hidden-deep.txt",
  "top/hidden-top.txt",
];

describe("VS Code", () => {
  const gate = gatedGit();
  afterEach(() => gate.open());
  const files = Object.fromEntries(
    [...ROWS, ...HIDDEN, "docs/paths.txt"].map((path) => [path, ""]),
  );
  const code = useWindow({ ...FILES, ...files }, { env: { PATH: gate.PATH } });

  describe("picker", () => {
    it("shows label and detail, marks letters, and opens at a line and a column", async () => {
      await code.find("zonwav");
      await code.lists("zone-waves.el  custom-zone..elisp");
      await equals(() => code.texts(".quick-input-list .highlight"), ["zon", "wav"]);
      await code.type(":3:17");
      await code.press("Enter");
      await code.isAt("elisp/custom-zone/zone-waves.el");
      await code.type("^");
      await equals(async () => (await code.lines())[2], '  (message "é😀 ^here"))');
      // Saved, it would be marked as modified in the rows that other tests read.
      await code.press("Control+Z");
      await equals(() => code.texts(".tab.dirty"), []);
    });

    it("keeps the server's order and matches, and opens to the side", async () => {
      await code.open("y/lib/near.txt");
      await code.findPasted("lib/n.txt");
      await equals(async () => (await code.rows()).slice(0, 2), ["n.txt..lib..y", "n.txt..lib..x"]);
      await code.press("ArrowDown", "Control+Backslash");
      await code.isAt("x/lib/n.txt");
      assert.equal((await code.texts(".editor-group-container")).length, 2);
    });

    it("goes on past the first page, and keeps the selection", async () => {
      const selected = () => code.texts(".quick-input-list .focused .label-name");
      await code.findPasted("^row");
      await code.listsFirst("row100.txt  many");
      await code.press("ArrowUp");
      await code.page.locator('.quick-input-list [aria-setsize="150"]').first().waitFor();
      await equals(selected, ["row199.txt"]);
      await code.press("ArrowDown");
      await equals(selected, ["row200.txt"]);
      await code.press("Enter");
      await code.isAt("many/row200.txt");
    });

    it("says that nothing matches, and opens nothing then", async () => {
      await code.find("qqqq");
      await code.lists("No match");
      await code.press("Enter", "Control+A");
      await code.type("zonwav");
      await code.lists("zone-waves.el  custom-zone..elisp");
      await code.hasTabs();
    });

    it("takes keys while the server is silent, and opens the answer to the last", async () => {
      await code.find("guide");
      await code.listsFirst("guide.md  docs");
      const server = code.serverPid();
      process.kill(server, "SIGSTOP");
      try {
        await code.press("Control+A");
        await code.type("install");
        assert.equal(await code.page.inputValue(".quick-input-box input"), "install");
        await code.press("Enter");
      } finally {
        process.kill(server, "SIGCONT");
      }
      await code.isAt("notes/install.md");
    });

    it("refreshes when the first scan ends", async () => {
      // The picker starts the next server, so git is held up for a moment only and does not time out.
      await code.crash();
      rmSync(join(code.home, "cache/namefirst/index"), { recursive: true, force: true });
      gate.shut();
      await code.find("zonwav");
      await equals(() => code.titles(), ["Indexing…"]);
      gate.open();
      await equals(() => code.titles(), []);
      await code.lists("zone-waves.el  custom-zone..elisp");
    });

    it("treats every name as data", async () => {
      for (const [name, query] of Object.entries(ODD_NAMES)) {
        await code.find(query);
        await code.listsFirst(
          name === "[id]/page.tsx" ? "page.tsx  [id]" : name.replace("\n", "␊"),
        );
        await code.press("Enter");
        await code.isAt(name);
        await code.holds("odd", "");
      }
    });

    it("finds a directory", async () => {
      await code.command("namefirst: Find Directory");
      await code.prompts("Find a directory");
      await code.type("custz");
      await code.press("Enter");
      const selected = ".explorer-folders-view .selected .label-name:last-of-type";
      await equals(() => code.texts(selected), ["custom-zone"]);
    });

    it("inserts a path, from the root or from the file", async () => {
      await code.open("docs/paths.txt");
      await code.command("namefirst: Insert Path from the Root");
      await code.answer("Insert the path", "$HOME");
      await code.holds("$HOME.txt");
      await code.command("namefirst: Insert Path from This File");
      await code.answer("Insert the path", "b#c");
      await code.holds("$HOME.txt../a b#c.txt");
    });

    it("goes back to the previous file, however that came to the front", async () => {
      await code.open("src/util.ts");
      await code.open("docs/guide.md");
      await code.open("notes/install.md");
      await code.press("Alt+1");
      await code.isAt("src/util.ts");
      await code.press("Alt+2");
      await code.isAt("docs/guide.md");
      await code.find("");
      await code.press("Enter");
      await code.isAt("src/util.ts");
    });

    it("marks what git has as changed or ignored", async () => {
      const marks = {
        "docs/links.txt": "modified",
        "docs/new.txt": "untracked",
        "docs/.new.log": "ignored",
      };
      writeTree(code.root, Object.keys(marks));
      for (const [path, mark] of Object.entries(marks)) {
        const name = path.slice("docs/".length);
        await code.findPasted(name);
        // Git is asked in the background, and the next key shows what it said.
        await eventually(async () => {
          await code.press("Backspace", name.at(-1));
          assert.match((await code.rows())[0], new RegExp(`^${name}  docs +• ${mark}$`));
        });
        await code.press("Escape");
      }
    });

    it("follows a change of settings", async () => {
      await code.configured({ "namefirst.separator": " < " });
      await code.find("prom/giti");
      await code.lists(".gitignore < promise  elisp");
    });

    it("leaves out what files.exclude and search.exclude hide", async () => {
      const found = async () => (await code.rows()).map((row) => row.split(" ")[0]).sort();
      await code.configured({
        "files.exclude": { "**/*.{o,a}": true, top: true, "**/*.c": true },
        "search.exclude": { "**/*.c": false, "gen/**": true },
        "namefirst.include": ["node_modules/ours/"],
      });
      await code.find("hidden-*");
      await equals(found, ["hidden-deep.txt", "hidden-not.c", "hidden-ours.js"]);
    });
  });

  describe("server", () => {
    it("says once that it crashed, and starts it again", async () => {
      await code.open("docs/links.txt");
      await code.crash();
      await code.indexed();
      await code.notifies(/the server crashed/);
    });

    it("restarts on command", async () => {
      const old = code.serverPid();
      await code.command("namefirst: Restart Server");
      await until(() => ![old, NaN].includes(code.serverPid()));
      await code.indexed();
      assert.deepEqual(await code.notifications(), []);
    });

    it("says once that it is missing, and starts it once the setting is mended", async () => {
      code.configure({ "namefirst.serverCommand": ["no-such-namefirst"] });
      try {
        await code.notifies(/cannot run "no-such-namefirst"\. Correct or clear the setting/);
        await code.press("Control+Alt+P");
        await code.prompts("Search files by name");
        await code.press("Escape");
      } finally {
        code.configure({});
      }
      await eventually(() => code.serverPid());
      await code.indexed();
    });
  });
});
