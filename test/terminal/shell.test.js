import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { makeTree } from "../support/trees.js";
import { closeTerminals, Terminal } from "./driver.js";

const page = readFileSync(new URL("../../docs/command-line.md", import.meta.url), "utf8");
/** The line that the docs give for a shell's start-up file. */
const documented = (shell) => new RegExp(`^(.*namefirst shell ${shell}.*?) +#`, "m").exec(page)[1];

const SHELLS = {
  bash: [".bashrc", "PS1='$ '"],
  zsh: [".zshrc", "PS1='$ '; bindkey -e; autoload -U compinit; compinit -u"],
  fish: [
    "config/fish/config.fish",
    "set fish_greeting; set fish_autosuggestion_enabled 0; function fish_prompt; echo '$ '; end",
  ],
};

const NAMES = ["plain.txt", 'a b\'s "c".txt', "$(touch x)`y`!z;*.txt", "~", "=ls", "é\n\t語\n"];

for (const [shell, [startUpFile, setUp]] of Object.entries(SHELLS)) {
  describe(`namefirst shell ${shell}`, () => {
    afterEach(closeTerminals);

    async function start(files) {
      const home = makeTree({
        [startUpFile]: `${setUp}\n${documented(shell)}\n`,
        // Else fish starts to read every manual page on the machine.
        "data/fish/generated_completions/": "",
      });
      const terminal = new Terminal([shell, "-i"], { cwd: makeTree(files), home, rows: 20 });
      await terminal.shows(["$"]);
      return terminal;
    }

    it("inserts picked paths at the cursor, quoted so that each is one word", async () => {
      const terminal = await start(NAMES);
      const out = join(terminal.scratch, "out");
      terminal.type(`printf '%s\\0' >${out}~; mv ${out}~ ${out}`);
      terminal.press(`C-a ${"Right ".repeat(14)}C-t`);
      await terminal.shows(/6 of 6 files/);
      terminal.press(`${"Tab ".repeat(NAMES.length)}Enter`);
      await terminal.shows(/printf[^]*plain/);
      terminal.press("Enter");
      const words = (await terminal.written("out")).split("\0").slice(0, -1);
      assert.deepEqual(words.sort(), [...NAMES].sort());
    });

    it("leaves the line as it was when the user gives up", async () => {
      const terminal = await start(["a.txt"]);
      terminal.type("echo q");
      terminal.press("C-t");
      await terminal.shows(/1 of 1 files/);
      terminal.press("C-c");
      await terminal.shows(["$ echo q"]);
      terminal.type("z\r");
      await terminal.shows(["$ echo qz", "qz", "$"]);
    });

    it("completes commands, their own flags, and values", async () => {
      const terminal = await start(["docs/a.md", "dot.txt"]);
      for (const [typed, completed] of [
        ["pi", "pick"],
        ["pick --mu", "pick --multi"],
        ["find --kind di", "find --kind directory"],
        ["find --under do", "find --under docs/"],
        ["status --explain dot", "status --explain dot.txt"],
        ["shell z", "shell zsh"],
      ]) {
        terminal.type(`namefirst ${typed}\t`);
        await terminal.shows([`$ namefirst ${completed}`]);
        terminal.press("C-u");
      }
    });
  });
}
