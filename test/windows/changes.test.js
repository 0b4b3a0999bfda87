import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { it } from "mocha";
import { recycle } from "../../server/disk/changes/trash/windows.js";
import { FORCE, run, snapshot } from "../support/changes.js";
import { startServer, uriOf } from "../support/client.js";
import { makeTree } from "../support/trees.js";
import { describeOnWindows, DRIVE, makeTreeOn } from "./windows.js";

describeOnWindows("changes", () => {
  it("create, move, copy and delete, and answer in the client's spelling", async () => {
    const root = makeTree({ "a.txt": "A", "d/b.txt": "B", "old/c.txt": "C" });
    const client = await startServer({ root });
    await client.indexed();
    assert.deepEqual(await run(client, root, "create x/y.txt"), { uri: uriOf(root, "x/y.txt") });
    await run(client, root, "move a.txt x/y.txt", FORCE);
    await run(client, root, "copy d old", FORCE);
    await run(client, root, "delete d", FORCE);
    assert.deepEqual(snapshot(root), { old: "/", "old/b.txt": "B", x: "/", "x/y.txt": "A" });
    assert.deepEqual((await client.paths()).sort(), ["old/b.txt", "x/y.txt"]);
    await assert.rejects(run(client, root, "create old/b.txt"), {
      data: { reason: "exists", uri: uriOf(root, "old/b.txt") },
    });
  });

  it("guard in any letter case, and against `\\`", async () => {
    const root = makeTree({ ".hg/store": "", "src/a.txt": "A" });
    const client = await startServer({ root });
    const before = snapshot(root);
    for (const [line, reason] of [
      ["create ..%5Cx", "outside"],
      ["create .HG%5Cx", "versionControl"],
      ["move src SRC/x", "intoItself"],
      ["copy src/a.txt SRC/A.TXT", "intoItself"],
      ["delete src%5C..", "root"],
    ]) {
      await assert.rejects(run(client, root, line, FORCE), ({ data }) => data.reason === reason);
    }
    assert.deepEqual(snapshot(root), before);
  });

  it("refuse a name that other programs could not open, and say why", async () => {
    const root = makeTree({ "main.c": "C" });
    const client = await startServer({ root });
    for (const [line, words] of [
      ["create nul", /nul" is no name .* the device NUL/],
      ["create aux.c", /the device AUX/],
      ["create new/LPT9/x", /LPT9" is no name/],
      ["create dot.", /ends in a dot/],
      ["create space%20", /ends in a space/],
      ["create main.c:12", /the mark :/],
      ["move main.c a%3F.c", /the mark \?/],
      ["copy main.c prn.c", /the device PRN/],
    ]) {
      await assert.rejects(run(client, root, line, FORCE), ({ data, message }) => {
        assert.match(message, words);
        return data.reason === "badName";
      });
    }
    for (const name of ["auxiliary.c", "com10", "x.nul"]) await run(client, root, `create ${name}`);
    assert.deepEqual(snapshot(root), { "auxiliary.c": "", com10: "", "main.c": "C", "x.nul": "" });
  });

  it("move to another drive", async () => {
    const [here, there] = [makeTree({ "d/a.txt": "A" }), makeTreeOn(DRIVE, {})];
    const client = await startServer({ roots: [here, there] });
    await client.command("move", { from: uriOf(here, "d"), to: uriOf(there, "d") });
    assert.deepEqual([snapshot(here), snapshot(there)], [{}, { d: "/", "d/a.txt": "A" }]);
  });

  it("delete nothing for the trash on a drive that has no Recycle Bin", async () => {
    const root = makeTreeOn(DRIVE, { "a.txt": "A" });
    const client = await startServer({ root });
    await assert.rejects(run(client, root, "delete a.txt", { trash: true }), {
      data: { reason: "noTrash", uri: uriOf(root, "a.txt") },
    });
    await assert.rejects(recycle(join(root, "a.txt"), "S-1-5-21-1"), /no Recycle Bin/);
    assert.deepEqual(snapshot(root), { "a.txt": "A" });
  });

  it("put a directory into a Recycle Bin, beside its record", async () => {
    const path = join(makeTreeOn(DRIVE, { "é.d/a.txt": "abc" }), "é.d");
    const bin = join(DRIVE, "$Recycle.Bin", "S-1-5-21-2");
    fs.mkdirSync(bin, { recursive: true });
    await recycle(path, "S-1-5-21-2");
    const [recordName, name] = fs.readdirSync(bin).sort();
    assert.match(`${recordName} ${name}`, /^\$I(\w{6}\.d) \$R\1$/);
    assert.deepEqual([fs.existsSync(path), snapshot(join(bin, name))], [false, { "a.txt": "abc" }]);
    const record = fs.readFileSync(join(bin, recordName));
    const [version, size, time] = [0, 8, 16].map((at) => Number(record.readBigUInt64LE(at)));
    assert.deepEqual(
      [version, size, record.readUInt32LE(24), record.toString("utf16le", 28)],
      [2, 3, path.length + 1, `${path}\0`],
    );
    assert.ok(Math.abs(Date.UTC(1601, 0) + time / 10_000 - Date.now()) < 600_000);
  });
});
