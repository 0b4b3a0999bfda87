import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, it } from "mocha";
import { historyDirectory } from "../../../server/disk/history/files.ts";
import { formatRecord, HEADER } from "../../../server/disk/history/format.ts";
import { HistoryStore } from "../../../server/disk/history/store.ts";
import { makeTree, until } from "../../support/trees.js";
import { makeUnprivilegedTree, runUnprivileged } from "../../support/unprivileged.js";

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const besideThis = (path) => fileURLToPath(new URL(path, import.meta.url));

function open(directory = makeTree()) {
  const warnings = [];
  const store = new HistoryStore({ directory, onWarning: (message) => warnings.push(message) });
  return { store, directory, warnings, log: join(directory, "log.jsonl") };
}

/** What a server that starts now would see. */
const saved = (directory) =>
  open(directory)
    .store.ranked()
    .map(({ path }) => path);

/** A history with visits that were made so many milliseconds ago. */
function openWith(agesByPath) {
  const now = Date.now();
  const lines = Object.entries(agesByPath).map(([path, ages]) =>
    formatRecord({ path, visits: ages.map((age) => now - age) }),
  );
  return open(makeTree({ "log.jsonl": HEADER + lines.join("") }));
}

function forceCompaction({ store, log }) {
  fs.appendFileSync(log, "\n".repeat(64 * 1024));
  store.visit("/compacted");
  assert.ok(fs.statSync(log).size < 1024);
}

async function startWriter(directory, name, count) {
  const parameters = ["--import", "tsx", besideThis("history-writer.js"), directory, name, count];
  const child = spawn(process.execPath, parameters, { stdio: ["pipe", "pipe", "inherit"] });
  let output = "";
  child.stdout.on("data", (text) => (output += text));
  const closed = once(child, "close");
  await until(() => output.startsWith("ready"));
  const visited = () =>
    output
      .split("\n")
      .slice(1, -1)
      .map((number) => `/${name}/${number}`);
  return { child, closed, visited };
}

function assertHolds(ranked, paths) {
  const held = new Set(ranked);
  assert.deepEqual(
    paths.filter((path) => !held.has(path)),
    [],
  );
}

describe("the history store", () => {
  describe("ranking", () => {
    it("puts the later of two visits first, even within a millisecond", () => {
      const { store } = open();
      for (const path of ["/b", "/c", "/a"]) store.visit(path);
      assert.deepEqual(
        store.ranked().map(({ path }) => path),
        ["/a", "/c", "/b"],
      );
    });

    it("weighs how often against how long ago", () => {
      const thrice = (age) => [age, age + MINUTE, age + 2 * MINUTE];
      const { store } = openWith({
        "/stale": thrice(30 * DAY),
        "/often": thrice(DAY),
        "/now": [0],
      });
      assert.deepEqual(
        store.ranked().map(({ path }) => path),
        ["/often", "/now", "/stale"],
      );
    });

    it("counts an opening once, however many servers report it", () => {
      const { store, directory } = openWith({ "/twice": [60 * MINUTE, 61 * MINUTE] });
      for (const each of [store, store, open(directory).store]) each.visit("/reported-thrice");
      assert.deepEqual(
        store.ranked().map(({ path }) => path),
        ["/twice", "/reported-thrice"],
      );
    });

    it("gives a visit from a wrong clock no more weight than one made now", () => {
      const { store } = openWith({ "/future": [-900 * DAY], "/twice": [MINUTE, 2 * MINUTE] });
      assert.deepEqual(
        store.ranked().map(({ path }) => path),
        ["/twice", "/future"],
      );
    });

    it("returns the same array until someone visits", () => {
      const { store, directory } = openWith({ "/a": [MINUTE] });
      assert.equal(store.ranked(), store.ranked());
      open(directory).store.visit("/b");
      assert.deepEqual(
        store.ranked().map(({ path }) => path),
        ["/b", "/a"],
      );
    });
  });

  describe("moves", () => {
    it("hands over the visits below a directory, there and back and through a compaction", () => {
      const history = openWith({
        "/d/a": [MINUTE, 2 * MINUTE],
        "/d2/b": [MINUTE],
        "/d/e/c": [DAY],
      });
      const { store, directory } = history;
      store.move("/d", "/x");
      assert.deepEqual(saved(directory), ["/x/a", "/d2/b", "/x/e/c"]);
      store.move("/x", "/d");
      forceCompaction(history);
      assert.deepEqual(saved(directory), ["/d/a", "/compacted", "/d2/b", "/d/e/c"]);
    });

    it("starts afresh at the old path, and keeps the visits of a file that was replaced", () => {
      const { store } = openWith({ "/a": [DAY], "/b": [2 * DAY], "/c": [MINUTE] });
      store.move("/a", "/b");
      store.visit("/a");
      assert.deepEqual(
        store.ranked().map(({ path }) => path),
        ["/b", "/a", "/c"],
      );
    });
  });

  describe("with several processes", () => {
    it("loses nothing while they write and compact at once, and a reader misses nothing", async () => {
      const { store, directory } = open();
      const names = ["a", "b", "c", "d"];
      const writers = await Promise.all(names.map((name) => startWriter(directory, name, 200)));
      for (const { child } of writers) child.stdin.end();
      const visited = () => writers.flatMap((writer) => writer.visited());
      const misses = [];
      await until(() => {
        const ranked = new Set(store.ranked().map(({ path }) => path));
        misses.push(...visited().filter((path) => !ranked.has(path)));
        return writers.every(({ child }) => child.exitCode !== null);
      });
      for (const { closed } of writers) assert.deepEqual(await closed, [0, null]);
      assert.equal(visited().length, 800);
      assertHolds(saved(directory), visited());
      assertHolds(
        store.ranked().map(({ path }) => path),
        visited(),
      );
      assert.deepEqual(misses, []);
    });

    it("keeps every finished visit when they are killed at work", async () => {
      const history = open();
      const { directory } = history;
      const names = ["a", "b", "c"];
      const writers = await Promise.all(names.map((name) => startWriter(directory, name, 5000)));
      await Promise.all(
        writers.map(async ({ child, closed, visited }, index) => {
          child.stdin.end();
          await until(() => visited().length > 20 * (index + 1)).finally(() =>
            child.kill("SIGKILL"),
          );
          assert.deepEqual(await closed, [null, "SIGKILL"]);
        }),
      );
      forceCompaction(history);
      assertHolds(
        saved(directory),
        writers.flatMap((writer) => writer.visited()),
      );
      assert.equal(fs.readdirSync(directory).length, 2);
    });
  });

  describe("after damage", () => {
    it("loses only the last visit, wherever the log is cut off", () => {
      const { store, directory, log } = open();
      store.visit("/first");
      const sound = fs.statSync(log).size;
      store.visit("/é-last");
      const whole = fs.readFileSync(log);
      for (let length = 0; length < whole.length - 1; length++) {
        fs.writeFileSync(log, whole.subarray(0, length));
        open(directory).store.visit("/next");
        assert.deepEqual(
          saved(directory).toSorted(),
          length < sound - 1 ? ["/next"] : ["/first", "/next"],
        );
      }
    });

    it("picks up a compaction that was cut off, and clears away its draft", () => {
      const archive = HEADER + formatRecord({ path: "/a", visits: [1] });
      const files = {
        "archive-1.jsonl": archive,
        "archive-2.jsonl.tmp": '{"form',
        "notes.txt": "",
      };
      const history = open(makeTree(files));
      assert.deepEqual(
        history.store.ranked().map(({ path }) => path),
        ["/a"],
      );
      forceCompaction(history);
      assert.deepEqual(saved(history.directory), ["/compacted", "/a"]);
      assert.match(
        fs.readdirSync(history.directory).join(),
        /^archive-[\w-]{36}\.jsonl,log\.jsonl,notes\.txt$/,
      );
    });

    it("skips the lines that are no records", () => {
      const { store, log, warnings } = open();
      const lines = [
        "\0\xff\xfe garbage",
        "null",
        '{"path":7,"visits":[1]}',
        '{"path":"/bad","visits":["1"]}',
        '{"path":"/bad","visits":[1e999]}',
        '{"path":"/bad","visits":[1],"reset":{}}',
        '{"path":"/good","visits":[1]}\r',
        "{".repeat(100_000),
      ];
      fs.writeFileSync(log, lines.join("\n"), "latin1");
      store.visit("/new");
      assert.deepEqual([store.ranked().map(({ path }) => path), warnings], [["/new", "/good"], []]);
    });

    it("starts again when the user deletes the directory", () => {
      const history = open();
      history.store.visit("/secret");
      assert.deepEqual(
        history.store.ranked().map(({ path }) => path),
        ["/secret"],
      );
      fs.rmSync(history.directory, { recursive: true });
      history.store.visit("/next");
      assert.deepEqual(
        history.store.ranked().map(({ path }) => path),
        ["/next"],
      );
    });
  });

  describe("where it cannot write", () => {
    it("reads a read-only directory, keeps visits in memory, warns once and saves them later", () => {
      const old = HEADER + formatRecord({ path: "/old", visits: [1] });
      const { store, directory, log, warnings } = open(makeUnprivilegedTree({ "log.jsonl": old }));
      runUnprivileged(() => {
        fs.chmodSync(log, 0o400);
        fs.chmodSync(directory, 0o500);
        store.visit("/a");
        store.visit("/b");
        assert.deepEqual(
          store.ranked().map(({ path }) => path),
          ["/b", "/a", "/old"],
        );
        assert.deepEqual(saved(directory), ["/old"]);
        assert.equal(warnings.length, 1);
        assert.match(warnings[0], /not being saved: EACCES.*log\.jsonl/);
        fs.chmodSync(log, 0o600);
        store.visit("/c");
        assert.deepEqual(saved(directory), ["/c", "/b", "/a", "/old"]);
      });
    });

    it("lets no log grow that it cannot compact", () => {
      const full = "\n".repeat(64 * 1024);
      const { store, directory, log } = open(makeUnprivilegedTree({ "log.jsonl": full }));
      fs.chmodSync(directory, 0o500);
      runUnprivileged(() => store.visit("/a"));
      assert.deepEqual(
        [fs.statSync(log).size, store.ranked().map(({ path }) => path)],
        [full.length, ["/a"]],
      );
    });

    for (const obstacle of ["history", "history/log.jsonl/"]) {
      it(`goes on when ${obstacle} is of the wrong kind`, () => {
        const { store, warnings } = open(join(makeTree([obstacle]), "history"));
        store.visit("/a");
        assert.deepEqual([store.ranked().map(({ path }) => path), warnings.length], [["/a"], 1]);
      });
    }
  });

  describe("its files", () => {
    const newer = `{"format":"namefirst-history","version":2}\n{"path":"/x","visits":[1]}\n`;

    it("opens version 1", () => {
      const directory = makeTree();
      for (const name of fs.readdirSync(besideThis("fixtures/history-v1"))) {
        fs.copyFileSync(besideThis(`fixtures/history-v1/${name}`), join(directory, name));
      }
      const names = ["often.md", "new name.ts", "日本語.txt", 'café "1"\n.txt', "long ago.txt"];
      assert.deepEqual(
        saved(directory),
        names.map((name) => `/p/${name}`),
      );
    });

    it("opens the example in the docs", () => {
      const page = fs.readFileSync(besideThis("../../../docs/history.md"), "utf8");
      const [, log] = /```jsonl\n(.*?)```/s.exec(page);
      assert.ok(log.startsWith(HEADER));
      assert.deepEqual(saved(makeTree({ "log.jsonl": log })), ["/p/main.c", "/p/new.c"]);
    });

    it("leaves a log of a newer version untouched, however long", () => {
      const text = newer + "\n".repeat(100_000);
      const { store, directory, log, warnings } = open(makeTree({ "log.jsonl": text }));
      store.visit("/a");
      store.move("/a", "/b");
      assert.deepEqual(
        store.ranked().map(({ path }) => path),
        ["/b"],
      );
      assert.deepEqual(
        [fs.readdirSync(directory), fs.readFileSync(log, "utf8")],
        [["log.jsonl"], text],
      );
      assert.match(warnings.join(), /newer version/);
    });

    it("leaves an archive of a newer version out of a compaction", () => {
      const history = open(makeTree({ "archive-2.jsonl": newer }));
      forceCompaction(history);
      assert.deepEqual(saved(history.directory), ["/compacted"]);
      assert.equal(fs.readFileSync(join(history.directory, "archive-2.jsonl"), "utf8"), newer);
    });

    it("stays within its size by dropping the lowest ranked", () => {
      const { store, directory } = openWith({ "/often": [MINUTE, 2 * MINUTE] });
      const path = (number) => `/${"é".repeat(2000)}/${number}`;
      for (let number = 0; number < 600; number++) store.visit(path(number));
      const sizes = fs
        .readdirSync(directory)
        .map((name) => fs.statSync(join(directory, name)).size);
      assert.ok(sizes.reduce((sum, size) => sum + size) < 1.1 * 2 ** 20);
      const ranked = store.ranked().map(({ path }) => path);
      assert.ok(ranked.length > 250);
      assert.deepEqual(ranked, ["/often", ...ranked.slice(1).map((_, rank) => path(599 - rank))]);
    });

    it("can be read by their owner only, and are not made before the first visit", () => {
      const state = makeTree();
      const history = open(historyDirectory({ XDG_STATE_HOME: state }));
      assert.deepEqual(
        [history.store.ranked().map(({ path }) => path), fs.readdirSync(state)],
        [[], []],
      );
      history.store.visit("/a");
      forceCompaction(history);
      const modes = fs
        .readdirSync(state, { recursive: true })
        .map((path) => fs.statSync(join(state, path)).mode & 0o777);
      assert.deepEqual(modes, [0o700, 0o700, 0o600, 0o600]);
    });

    it("lie in the platform's place for state", () => {
      for (const [env, platform, parent] of [
        [{ XDG_STATE_HOME: "/state" }, "darwin", "/state"],
        [{ XDG_STATE_HOME: "relative" }, "linux", join(homedir(), ".local/state")],
        [{}, "darwin", join(homedir(), "Library/Application Support")],
        [{ LOCALAPPDATA: "/local" }, "win32", "/local"],
      ]) {
        assert.equal(historyDirectory(env, platform), join(parent, "namefirst/history"));
      }
    });
  });
});
