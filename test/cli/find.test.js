import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../support/client.js";
import { namefirst, native } from "../support/command-line.js";
import { makeRepository, makeTree } from "../support/trees.js";

describe("namefirst find", () => {
  afterEach(stopServers);
  const root = makeRepository({
    ".gitignore": "*.log\n",
    "build.log": "",
    "kernel/sched/core.c": "",
    "net/core.c": "",
    "net/socket.c": "",
  });

  function find(args, options) {
    const { status, stdout, stderr } = namefirst(["find", ...args], { cwd: root, ...options });
    assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
    return stdout;
  }

  describe("in a pipe", () => {
    it("prints a path a line, and takes several words as one query", () => {
      assert.equal(find(["core.c"]), native("net/core.c\nkernel/sched/core.c\n"));
      assert.equal(find(["core", "sched"]), native("kernel/sched/core.c\n"));
    });

    it("prints nothing when nothing matches", () => assert.equal(find(["zzz"]), ""));

    it("searches the whole project from a directory in it, with paths that open there", () => {
      const cwd = join(root, "kernel/sched");
      assert.equal(find(["core.c"], { cwd }), native("core.c\n../../net/core.c\n"));
      assert.equal(find(["./c"], { cwd }), "core.c\n");
    });

    it("starts each path with its root as typed", () => {
      const cwd = dirname(root);
      assert.equal(find(["socket", "--root", root], { cwd }), native(`${root}/net/socket.c\n`));
      assert.equal(
        find(["socket", `--root=${basename(root)}/`], { cwd }),
        native(`${basename(root)}/net/socket.c\n`),
      );
      assert.equal(
        find(["core.c", "--root", "net", "--root", "kernel"]),
        native("net/core.c\nkernel/sched/core.c\n"),
      );
    });

    it("prints a path that opens for a pasted file outside the roots", () => {
      const outside = makeTree(["notes.txt"]);
      assert.equal(
        find([join(outside, "notes.txt")]),
        native(`../${basename(outside)}/notes.txt\n`),
      );
    });

    it("says on standard error that the index is incomplete", () => {
      const { status, stdout, stderr } = namefirst(["find", "--max-files=1"], { cwd: root });
      assert.deepEqual([status, stdout.split("\n").length], [0, 2]);
      assert.match(stderr, /^namefirst: .*maxFiles.*\n$/);
    });

    it("keeps odd names whole with -0, and lets none pass for a flag", () => {
      const cwd = makeTree(["two\nlines.txt", "-rf.txt"]);
      assert.equal(find(["-0"], { cwd }), "./-rf.txt\0two\nlines.txt\0");
      assert.equal(find(["--", "-rf"], { cwd }), "./-rf.txt\n");
    });
  });

  describe("on a terminal", () => {
    const terminal = true;

    it("shows a bold label, a dim detail and the matched letters", () => {
      const [matched, bold, dim] = ["1;4;32", "1", "2"].map(
        (codes) => (text) => `\x1b[${codes}m${text}\x1b[0m`,
      );
      assert.equal(
        find(["sock"], { terminal }),
        `${matched("sock")}${bold("et.c")}  ${dim("net")}\n`,
      );
    });

    it("shows plain rows with NO_COLOR", () => {
      const env = { NO_COLOR: "1" };
      assert.equal(find(["core.c"], { terminal, env }), "core.c..net\ncore.c..sched  kernel\n");
    });

    it("escapes control characters in every form of output", () => {
      const cwd = makeTree(["a\x1b[2J\n\x9b\u202e.txt"]);
      const escaped = String.raw`a\u001b[2J\n\u009b\u202e.txt`;
      assert.equal(find([], { cwd, terminal, env: { NO_COLOR: "1" } }), `${escaped}\n`);
      for (const args of [[], ["-0"], ["--json"]]) {
        assert.ok(find(args, { cwd, terminal }).includes(escaped), args.join());
      }
    });

    it("says when it lists only the first page, unless a limit was asked for", () => {
      const cwd = makeTree(Array.from({ length: 51 }, (_, index) => `${index}.txt`));
      const { stderr } = namefirst(["find", "-0"], { cwd, terminal });
      assert.equal(stderr, "namefirst: these are the best 50; --all or --limit lists more\n");
      assert.equal(find(["--limit", "1", "-0"], { cwd, terminal }), "0.txt\0");
    });

    it("says when nothing matches", () => {
      const { status, stderr } = namefirst(["find", "zzz"], { cwd: root, terminal });
      assert.deepEqual({ status, stderr }, { status: 0, stderr: "namefirst: nothing matches\n" });
    });
  });

  it("prints the server's answer with --json", async () => {
    const client = await startServer({ root });
    const answer = await client.command("find", { query: "core.c:3", limit: 1, fresh: true });
    assert.deepEqual(JSON.parse(find(["core.c:3", "--limit", "1", "--json"])), answer);
  });

  it("takes a kind and a style of label", () => {
    assert.equal(find(["sched", "--kind", "directory"]), native("kernel/sched\n"));
    const label = (...flags) => JSON.parse(find(["core.c", "--json", ...flags])).entries[0].label;
    assert.equal(label("--separator", "|"), "core.c|net");
    assert.equal(label("--no-reverse"), "net/core.c");
  });

  it("takes the settings of the index as flags", () => {
    assert.equal(
      find(["--exclude", "*.c", "--exclude", ".*", "--include", "*.log"]),
      "build.log\n",
    );
    const cwd = makeTree();
    symlinkSync(join(root, "kernel"), join(cwd, "link"));
    assert.equal(find(["core"], { cwd }), "");
    assert.equal(find(["core", "--follow-symlinks"], { cwd }), "link/sched/core.c\n");
  });

  it("ranks by the files visited in an editor, unless told not to", async () => {
    const home = makeTree();
    const client = await startServer({ root, home });
    await client.command("visit", { uri: uriOf(root, "kernel/sched/core.c") });
    assert.equal(find(["core", "--limit=1"], { home }), native("kernel/sched/core.c\n"));
    assert.equal(find(["core", "--limit=1", "--no-history"], { home }), native("net/core.c\n"));
  });
});
