import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { EXECUTABLE } from "../support/client.js";
import { namefirst } from "../support/command-line.js";
import { eventually, makeTree, writeTree } from "../support/trees.js";
import { closeTerminals, Picker } from "./driver.js";

const FILES = ["kernel/sched/core.c", "net/core.c", "net/socket.c"];
const chose = (stdout) => ({ status: 0, stdout, stderr: "" });

describe("namefirst pick", () => {
  afterEach(closeTerminals);

  async function start(flags = "", { files = FILES, ...options } = {}) {
    const cwd = options.cwd ?? makeTree(files);
    const picker = new Picker(`namefirst pick ${flags}`, { ...options, cwd });
    await picker.shows(/^ {2}\S+ of [\d,]+ files(?!, indexing)/m);
    return Object.assign(picker, { cwd });
  }

  describe("choosing", () => {
    it("narrows as the user types, and prints the path", async () => {
      const picker = await start();
      picker.type("core");
      await picker.shows(["> core", "  2 of 3 files", "> core.c..net", "  core.c..sched  kernel"]);
      picker.press("Down Enter");
      assert.deepEqual(await picker.result(), chose("kernel/sched/core.c\n"));
    });

    it("records the visit, unless told not to", async () => {
      const { cwd, home } = { cwd: makeTree(FILES), home: makeTree() };
      const first = () => namefirst(["find", "core", "--limit=1"], { cwd, home }).stdout;
      for (const [flags, expected] of [
        ["--no-history", "net/core.c\n"],
        ["", "kernel/sched/core.c\n"],
      ]) {
        const picker = await start(`core sched ${flags}`, { cwd, home });
        picker.press("Enter");
        await picker.result();
        assert.equal(first(), expected);
      }
    });

    it("prints paths from the working directory, and keeps to --under", async () => {
      const cwd = join(makeTree([".projectile", ...FILES]), "net");
      const picker = await start("core --under ../kernel", { cwd });
      picker.press("Enter");
      assert.deepEqual(await picker.result(), chose("../kernel/sched/core.c\n"));
    });

    it("exits with 1 when nothing matches", async () => {
      const picker = await start("zzzz");
      picker.press("Enter");
      assert.deepEqual(await picker.result(), { status: 1, stdout: "", stderr: "" });
    });

    for (const key of ["Escape", "C-c", "C-g", "C-q", "C-d"]) {
      it(`exits with 130 on ${key}`, async () => {
        const picker = await start();
        picker.press(key);
        assert.deepEqual(await picker.result(), { status: 130, stdout: "", stderr: "" });
      });
    }

    it("marks several across queries, and ends each with NUL", async () => {
      const picker = await start("--multi -0 core");
      picker.press("Tab Tab BTab BTab");
      await picker.shows(/^> core\n {2}2 of 3 files\n> core/);
      picker.press("Down Tab C-u");
      picker.type("sock");
      picker.press("Tab");
      await picker.shows(["> sock", "  1 of 3 files, 2 marked", ">*socket.c  net"]);
      picker.press("Enter");
      assert.deepEqual(await picker.result(), chose("kernel/sched/core.c\0net/socket.c\0"));
    });

    it("marks nothing without --multi", async () => {
      const picker = await start("core");
      picker.press("Tab Tab Enter");
      assert.deepEqual(await picker.result(), chose("net/core.c\n"));
    });

    it("scrolls through more rows than fit, and stops at the ends", async () => {
      const files = Array.from({ length: 100 }, (_, index) => `${100 + index}.txt`);
      const picker = await start("", { files });
      picker.press("Up C-n C-j Down C-k C-p NPage NPage NPage PPage");
      await picker.shows(/^> 121\.txt/m);
      picker.press(`${"NPage ".repeat(12)}Enter`);
      assert.deepEqual(await picker.result(), chose("199.txt\n"));
    });

    it("takes keys that were typed before it started", async () => {
      const cwd = makeTree(FILES);
      const line = 'until [ -e "$SCRATCH/go" ]; do sleep 0.01; done; namefirst pick';
      const picker = new Picker(line, { cwd });
      await picker.shows(["before"]);
      picker.type("sock\r");
      await picker.shows(["before", "sock"]);
      writeTree(picker.scratch, ["go"]);
      assert.deepEqual(await picker.result(), chose("net/socket.c\n"));
    });

    it("follows the disk, and keeps the row that the user moved to", async () => {
      const picker = await start("core");
      picker.press("Down");
      await picker.shows(/^> core\.c\.\.sched/m);
      writeTree(picker.cwd, ["core"]);
      await picker.shows(/3 of 4 files\n {2}core\n.*\n> core\.c\.\.sched/);
      rmSync(join(picker.cwd, "kernel"), { recursive: true });
      await picker.shows(["> core", "  2 of 3 files", "  core", "> core.c  net"]);
    });
  });

  describe("the prompt", () => {
    it("is edited with fzf's keys", async () => {
      const picker = await start("'one two/three four'");
      for (const [keys, text, column] of [
        ["C-w", "one two/three", 14],
        ["M-BSpace", "one two/", 8],
        ["C-a C-y", "three one two/", 6],
        ["M-f M-d", "three one/", 9],
        ["M-b C-d Right DC", "three n/", 7],
        ["C-e C-b C-h", "three /", 6],
        ["C-u End C-y", "/three", 7],
      ]) {
        picker.press(keys);
        await eventually(() =>
          assert.deepEqual(
            [picker.lines()[0], picker.ask("cursor_x")],
            [`> ${text}`, `${column + 2}`],
          ),
        );
      }
    });

    it("takes a paste as text, line ends and all", async () => {
      const picker = await start();
      picker.paste("\x1b[1mcore\x1b[0m\nsched\t\n");
      await picker.shows(["> core sched", "  1 of 3 files", "> core.c..sched  kernel"]);
    });

    it("counts columns and erases by whole letters", async () => {
      const picker = await start();
      picker.type("日本e\u0301");
      await eventually(() => assert.equal(picker.ask("cursor_x"), "7"));
      picker.press("BSpace BSpace");
      await picker.shows(/^> 日\n/);
    });

    it("scrolls a long query, and refuses one past the limit", async () => {
      const picker = await start();
      picker.paste("x".repeat(2000));
      picker.type(`${"a".repeat(100)}z`);
      await picker.shows(/^> a{75}z\n/);
      picker.press("C-a");
      await picker.shows(/^> a{77}…\n/);
    });
  });

  describe("the screen", () => {
    it("cuts wide rows at the edge, and again after a resize", async () => {
      const picker = await start("", { files: [`${"語".repeat(30)}.txt`], columns: 25 });
      await picker.shows([">", "  1 of 1 files", `> ${"語".repeat(11)}…`]);
      picker.tmux("resize-window", "-x", "70", "-y", "5");
      await picker.shows([">", "  1 of 1 files", `> ${"語".repeat(30)}.txt`]);
    });

    it("shows control characters as text, and prints the name as it is", async () => {
      const name = "a\x1b[2J\n\x9b\u202e.txt";
      const picker = await start("-0", { files: { [name]: "\x1b]0;title\x07ok" }, columns: 100 });
      await picker.shows(/1 \\u001b\]0;title\\u0007ok\n> a\\u001b\[2J\\n\\u009b\\u202e\.txt +│/);
      picker.press("Enter");
      assert.deepEqual(await picker.result(), chose(`${name}\0`));
    });

    it("dims a label's separators, and uses no style with NO_COLOR", async () => {
      const styled = await start("sched");
      const styles = styled.lines("-e")[2].replaceAll("\x1b", "");
      assert.match(styles, /core\.c\[0;2m(\[\d+m)*\.\./);
      const plain = await start("sched", { env: { NO_COLOR: "1" } });
      assert.deepEqual(plain.lines("-e"), ["> sched", "  1 of 3 files", "> core.c..sched  kernel"]);
    });

    it("previews the selection on a wide screen, at the query's line", async () => {
      const lines = Array.from({ length: 50 }, (_, index) => `line\t${index + 1}\r\n`).join("");
      const files = { "a.txt": lines, "b.png": "\x89PNG\0\0\0" };
      const picker = await start("", { files, columns: 100 });
      await picker.shows(/│ a\.txt\n.*│ +1 line {4}1\n/);
      picker.press("S-Down S-Down S-Up");
      await picker.shows(/│ a\.txt\n.*│ +2 line {4}2\n/);
      picker.press("Down");
      await picker.shows(/│ b\.png\n.*\(binary file\)/);
      picker.type("a.txt:30");
      await picker.shows(/│ a\.txt\n.*│ 27 line {4}27\n/);
      picker.tmux("resize-window", "-x", "99");
      await picker.shows(["> a.txt:30", "  1 of 2 files", "> a.txt"]);
    });

    it("shows no preview with --no-preview", async () => {
      const picker = await start("sock --no-preview", { columns: 120 });
      await picker.shows(["> sock", "  1 of 3 files", "> socket.c  net"]);
    });

    for (const [signal, status] of Object.entries({ SIGTERM: 143, SIGHUP: 129, SIGINT: 130 })) {
      it(`is restored after ${signal}`, async () => {
        const picker = await start();
        const shell = picker.ask("pane_pid");
        process.kill(Number(readFileSync(`/proc/${shell}/task/${shell}/children`)), signal);
        assert.equal((await picker.result()).status, status);
      });
    }
  });

  describe("with a list on standard input", () => {
    const piped = (producer, flags = "") =>
      new Picker(`${producer} | namefirst pick ${flags}`, { cwd: makeTree(FILES) });

    it("labels the lines, and prints one as it was given", async () => {
      const picker = piped("printf '%s\\n' ./z/index.ts ./a/index.ts");
      await picker.shows([">", "  2 of 2 lines", "> index.ts..z  .", "  index.ts..a  ."]);
      picker.type("a\r");
      assert.deepEqual(await picker.result(), chose("./a/index.ts\n"));
    });

    it("takes keys while the list is on its way", async () => {
      const picker = piped('(until [ -e "$SCRATCH/go" ]; do sleep 0.01; done; seq 30)');
      await picker.shows([">", "  reading…"]);
      picker.type("27\r");
      await picker.shows(["> 27", "  reading…"]);
      writeTree(picker.scratch, ["go"]);
      assert.deepEqual(await picker.result(), chose("27\n"));
    });

    it("lets the user give up on a list that never ends", async () => {
      const picker = piped("(while echo a; do sleep 0.01; done)");
      await picker.shows([">", "  reading…"]);
      picker.press("Escape");
      assert.deepEqual(await picker.result(), { status: 130, stdout: "", stderr: "" });
    });

    it("does not offer the project in place of an empty list", async () => {
      await piped("true").shows([">", "  0 of 0 lines"]);
    });

    it("restores the terminal before it names bad input", async () => {
      const { status, stderr } = await piped("printf 'caf\\351'").result();
      assert.equal(status, 2);
      assert.match(stderr, /^namefirst: the input is not UTF-8/);
    });
  });

  it("names a wrong flag value, and ends", async () => {
    const picker = new Picker("namefirst pick --under missing", { cwd: makeTree(FILES) });
    const stderr = 'namefirst: --under "missing" does not exist\n';
    assert.deepEqual(await picker.result(), { status: 2, stdout: "", stderr });
  });

  it("says so when there is no terminal", () => {
    const env = { ...process.env, TERM: "xterm" };
    const { status, stderr } = spawnSync("setsid", ["--wait", EXECUTABLE, "pick"], { env });
    assert.equal(status, 2);
    assert.match(String(stderr), /^namefirst: pick needs a terminal/);
  });
});
