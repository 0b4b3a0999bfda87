import assert from "node:assert/strict";
import { join } from "node:path";
import { it } from "mocha";
import { startServer, uriOf } from "../support/client.js";
import { namefirst } from "../support/command-line.js";
import { Editor, startEditor } from "../support/editing.js";
import { eventually, makeTree, writeTree } from "../support/trees.js";
import { describeOnWindows, DRIVE, makeTreeOn, pathOf } from "./windows.js";

describeOnWindows("a backslash", () => {
  const paths = ["x\\a\\n.txt", "x\\b/n.txt"];

  it("parts segments for uniquify", () => {
    assert.equal(
      namefirst(["uniquify"], { input: paths.join("\r\n") }).stdout,
      "n.txt..a\nn.txt..b\n",
    );
  });

  it("parts segments for filter", async () => {
    const { entries } = await (await startServer()).command("filter", { query: "n", paths });
    assert.deepEqual(
      entries.map(({ label }) => label),
      ["n.txt..a", "n.txt..b"],
    );
    assert.deepEqual(
      entries.map(({ path }) => path),
      paths,
    );
  });

  it("parts segments in a query", async () => {
    const root = makeTree(["src/app.ts", "src/x/y.ts", "lib/app.ts"]);
    const client = await startServer({ root });
    await client.indexed();
    for (const query of [
      "src\\app",
      "src\\x\\..\\app.ts",
      ".\\src\\app.ts",
      join(root, "src/app.ts"),
    ]) {
      assert.equal((await client.paths(query))[0], "src/app.ts", query);
    }
  });

  it("is completed after, and kept", async () => {
    const editor = await startEditor(["src/app.ts"]);
    assert.equal(await editor.complete("a.ps1", "node .\\src\\"), "node .\\src\\app.ts");
    assert.equal(await editor.complete("a.txt", "see .\\src\\ap"), "see .\\src\\app.ts");
    assert.equal(
      await editor.complete("a.py", 'open(".\\\\src\\\\$0")'),
      'open(".\\\\src\\\\app.ts")',
    );
  });
});

describeOnWindows("another drive", () => {
  it("is linked to from prose, with a position", async () => {
    writeTree(DRIVE, { "top.c": "\n\n\n" });
    const editor = await startEditor([]);
    const [[text, target]] = await editor.links("a.txt", `${DRIVE}top.c:3:1: error`);
    assert.deepEqual([text, target.split("#")[0]], [`${DRIVE}top.c:3:1`, uriOf(DRIVE, "top.c")]);
  });

  it("is not guessed for a path that has none", async () => {
    const editor = await startEditor(["a.c"]);
    const rooted = join(editor.root, "a.c").slice("C:".length);
    const text = `see ${rooted} and ${rooted.replaceAll("\\", "/")}`;
    assert.deepEqual(await editor.links("a.txt", text), []);
  });

  it("gets no completion that names nothing", async () => {
    const [here, there] = [makeTree(), makeTreeOn(DRIVE, ["faraway.md"])];
    const client = await startServer({ roots: [here, there] });
    await client.indexed();
    const editor = new Editor(client, here);
    for (const [file, marked] of [
      ["a.md", "[x](faraway$0)"],
      ["a.txt", "see faraway.m"],
      ["a.ts", 'import "./faraway$0";'],
    ]) {
      const text = await editor.complete(file, marked);
      if (text === undefined) continue;
      const targets = (await editor.links(file, text)).map(([, uri]) => pathOf(uri));
      assert.deepEqual(targets, [join(there, "faraway.md").toLowerCase()], text);
    }
  });

  it("is followed as a root from its top", async () => {
    const client = await startServer({ root: DRIVE });
    assert.notEqual((await client.indexed())[0].watcher, "polling");
    for (const path of ["fresh-top.txt", "fresh/below.txt"]) {
      writeTree(DRIVE, [path]);
      await eventually(async () => assert.ok((await client.paths("frsh")).includes(path)));
    }
    assert.equal(
      (await client.command("find", { query: "fresh-top" })).entries[0].uri,
      uriOf(DRIVE, "fresh-top.txt"),
    );
  });
});

describeOnWindows("a path in another letter case", () => {
  const root = makeTree({ ".gitignore": "Out/\n", "Out/x.c": "", "Src/Lib/a.c": "", "a.c": "" });
  const swapped = (path) =>
    path.replace(/[a-z]/gi, (c) => (c < "a" ? c.toLowerCase() : c.toUpperCase()));

  it("limits a search, and counts as a visit", async () => {
    const client = await startServer({ root });
    await client.indexed();
    const under = uriOf(swapped(join(root, "Src/Lib")));
    assert.deepEqual(await client.paths("", { under }), ["Src/Lib/a.c"]);
    assert.equal((await client.paths("a.c"))[0], "a.c");
    await client.command("visit", { uri: uriOf(swapped(join(root, "Src/Lib/a.c"))) });
    assert.equal((await client.paths(""))[0], "Src/Lib/a.c");
  });

  it("is found when it is pasted, and spelled as on disk", async () => {
    const client = await startServer({ root });
    await client.indexed();
    for (const path of ["Src/Lib/a.c", "Out/x.c"]) {
      const { entries } = await client.command("find", { query: swapped(join(root, path)) });
      assert.equal(entries[0]?.uri, uriOf(root, path));
    }
  });

  it("is explained", () => {
    const explain = (path) => namefirst(["status", "--explain", path], { cwd: root }).stdout;
    assert.match(explain("src\\LIB\\A.c"), /is in the index/);
    assert.match(explain("OUT\\X.C"), /is not in the index: its parent Out .*\.gitignore/);
  });

  it("gives the same output as a root", () => {
    for (const drive of [root[0], swapped(root[0])]) {
      const run = (...words) => namefirst([...words, "--root", drive + root.slice(1)]).stdout;
      assert.equal(run("find", "Lib/a.c"), `${join(root, "Src/Lib/a.c")}\n`);
      assert.ok(run("status").startsWith(`${root}: `));
    }
  });
});
