import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { addRecord, byFrecency, formatRecord } from "../../server/disk/history/format.ts";
import { HEADER, parseRecords } from "../../server/disk/history/format.ts";
import { HistoryStore } from "../../server/disk/history/store.ts";
import { assertLinear, runs, textOf } from "../support/fuzz.js";
import { makeTree, writeTree } from "../support/trees.js";

const SOUND = formatRecord({ path: "/sound", visits: [1_700_000_000_000] });
const PIECES = [
  ...'{}[]",:\\\n\r\0 -19',
  ...[HEADER, SOUND, '{"path":"/a","visits":[', "1700000000000,", "1]}\n", '],"reset":'],
  ...['"path":', '"__proto__":', "null", "1e999", String(Number.MAX_SAFE_INTEGER), "\\ud800"],
];

describe("a fuzzed history", () => {
  it("keeps each sound line, and goes on taking visits and moves", () => {
    const directory = makeTree();
    const property = fc.property(textOf(PIECES), textOf(PIECES), (log, archive) => {
      writeTree(directory, { "log.jsonl": log, "archive-0.jsonl": `${archive}\n${SOUND}` });
      const store = new HistoryStore({ directory, onWarning: assert.fail });
      store.visit("/old");
      store.move("/old", "/new");
      store.move("/a", "/b");
      const paths = new HistoryStore({ directory }).ranked().map(({ path }) => path);
      assert.deepEqual(paths.filter((path) => /^\/(sound|old|new)$/.test(path)).sort(), [
        "/new",
        "/sound",
      ]);
    });
    fc.assert(property, runs(0.4));
  });

  it("takes time in proportion", () => {
    assertLinear(
      PIECES,
      (text) => {
        const records = new Map();
        for (const record of parseRecords(text)) addRecord(records, record);
        byFrecency(records.values(), Date.now());
      },
      { length: 40_000 },
    );
  });
});
