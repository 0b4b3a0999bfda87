import assert from "node:assert/strict";
import { chmodSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { difference, run, snapshot } from "../../support/changes.js";
import { stopServers, uriOf } from "../../support/client.js";
import { startEditor } from "../../support/editing.js";
import { edited, pathOf, renames, textsAfter } from "../../support/moves.js";

const PROJECT = {
  "README.md": "[card](src/card.ts#L3) and `src/card.css`\n",
  "src/card.ts": 'import "./card.css";\n',
  "src/card.css": "",
  "src/main.ts": 'import { card } from "./card";\nvi.mock("./card");\n',
  "tsconfig.json": '{ "files": ["src/card.ts"] }',
};

describe("workspace/willRenameFiles", () => {
  afterEach(stopServers);

  async function textsFor(files, moves, options) {
    const { client, root } = await startEditor(files, options);
    return textsAfter(
      root,
      await client.request("workspace/willRenameFiles", renames(root, moves)),
    );
  }

  it("is offered for every file and folder", async () => {
    const { client } = await startEditor({});
    const { willRename, didRename } = client.initializeResult.capabilities.workspace.fileOperations;
    assert.deepEqual(willRename, { filters: [{ scheme: "file", pattern: { glob: "**/*" } }] });
    assert.deepEqual(didRename, willRename);
  });

  it("leaves to TypeScript's server what that mends, and no more", async () => {
    assert.deepEqual(await textsFor(PROJECT, { "src/card.ts": "src/ui/tile.ts" }), {
      "README.md": "[card](src/ui/tile.ts#L3) and `src/card.css`\n",
      "src/card.ts": 'import "../card.css";\n',
      "src/main.ts": 'import { card } from "./card";\nvi.mock("./ui/tile");\n',
    });
    assert.deepEqual(await textsFor(PROJECT, { "src/card.css": "src/tile.css" }), {
      "README.md": "[card](src/card.ts#L3) and `src/tile.css`\n",
      "src/card.ts": 'import "./tile.css";\n',
    });
  });

  it("mends the imports too with updateImports", async () => {
    const settings = { updateImports: true };
    const texts = await textsFor(PROJECT, { "src/card.ts": "src/tile.ts" }, { settings });
    assert.equal(texts["src/main.ts"], 'import { card } from "./tile";\nvi.mock("./tile");\n');
    assert.equal(texts["tsconfig.json"], '{ "files": ["src/tile.ts"] }');
  });

  it("takes several renames as one, even a swap", async () => {
    const files = {
      "a.md": "[b](b.md)",
      "b.md": "[a](a.md)",
      "c.md": "[a](a.md) [d](d.md)",
      "d.md": "[c](c.md)",
    };
    const moves = { "a.md": "b.md", "b.md": "a.md", "c.md": "x/c.md", "d.md": "x/d.md" };
    assert.deepEqual(await textsFor(files, moves), {
      "a.md": "[b](a.md)",
      "b.md": "[a](b.md)",
      "c.md": "[a](../b.md) [d](d.md)",
    });
  });

  it("answers null where no text changes, and for what is outside the roots", async () => {
    const { client, root } = await startEditor({ "a.md": "[b](b.md)", "b.md": "" });
    for (const moves of [{ "a.md": "c.md" }, { "b.md": "../b.md" }, { "../x.md": "x.md" }, {}]) {
      assert.equal(await client.request("workspace/willRenameFiles", renames(root, moves)), null);
    }
  });

  it("edits an open document as it now is, in the client's columns and its URI", async () => {
    const capabilities = { general: { positionEncodings: ["utf-8"] } };
    const { client, root } = await startEditor(
      { "é.md": "[b](b.md)", "b.md": "" },
      { capabilities },
    );
    const [uri, text] = [`${uriOf(root)}/%c3%a9.md`, "new\n😀 [b](b.md)"];
    client.open(uri, text, "markdown");
    const { changes } = await client.request(
      "workspace/willRenameFiles",
      renames(root, { "b.md": "c.md" }),
    );
    assert.deepEqual(Object.keys(changes), [uri]);
    assert.equal(edited(text, changes[uri], "utf-8"), "new\n😀 [b](c.md)");
  });

  it("tells the user what it left, unless a picker has shown that", async () => {
    const { client, root } = await startEditor({
      "docs/a.md": "",
      Makefile: "all:\n\tlint docs/*.md\n",
    });
    const asked = renames(root, { "docs/a.md": "a.md" });
    await run(client, root, "planMove docs/a.md a.md");
    await client.request("workspace/willRenameFiles", asked);
    assert.deepEqual(client.paramsOf("window/showMessage"), []);
    await client.request("workspace/willRenameFiles", asked);
    const [{ message }] = client.paramsOf("window/showMessage");
    assert.equal(message, 'namefirst: check by hand: "Makefile" line 2 (it is a glob)');
  });
});

describe("workspace/didRenameFiles", () => {
  afterEach(stopServers);

  it("carries the history over", async () => {
    const { client, root } = await startEditor(["a.txt", "m.txt", "old/z.txt"]);
    await client.command("visit", { uri: uriOf(root, "old/z.txt") });
    renameSync(join(root, "old"), join(root, "young"));
    client.notify("workspace/didRenameFiles", renames(root, { old: "young" }));
    assert.equal((await client.paths("", { fresh: true }))[0], "young/z.txt");
  });
});

describe("namefirst.planMove", () => {
  afterEach(stopServers);

  it("counts, lists, and changes nothing", async () => {
    const { client, root } = await startEditor({ ...PROJECT, ".prettierignore": "src/*.ts\n" });
    const before = snapshot(root);
    const { edit, ...outcome } = await run(client, root, "planMove src/card.ts card.ts", {
      otherEdits: [],
    });
    const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 8 } };
    const skipped = [
      { uri: uriOf(root, ".prettierignore"), range, text: "src/*.ts", reason: "it is a glob" },
    ];
    assert.deepEqual(outcome, { places: 5, files: 4, skipped });
    assert.equal(textsAfter(root, edit)["src/card.ts"], 'import "./src/card.css";\n');
    assert.deepEqual(snapshot(root), before);
  });

  it("gives the edit of willRenameFiles when it is told of no others", async () => {
    const { client, root } = await startEditor(PROJECT);
    const { edit } = await run(client, root, "planMove src lib");
    assert.deepEqual(
      edit,
      await client.request("workspace/willRenameFiles", renames(root, { src: "lib" })),
    );
  });

  it("touches no text that another server touches, in either form of edit", async () => {
    const { client, root } = await startEditor(PROJECT);
    const at = (start, end) => [
      {
        range: { start: { line: 0, character: start }, end: { line: 0, character: end } },
        newText: "",
      },
    ];
    const otherEdits = [
      null,
      { changes: [] },
      { changes: { [uriOf(root, "src/main.ts")]: at(24, 28) } },
      {
        documentChanges: [
          { kind: "create", uri: uriOf(root, "x") },
          { textDocument: { uri: uriOf(root, "tsconfig.json") }, edits: at(0, 28) },
        ],
      },
    ];
    const { edit } = await run(client, root, "planMove src/card.ts src/tile.ts", { otherEdits });
    const texts = textsAfter(root, edit);
    assert.deepEqual(Object.keys(texts), ["README.md", "src/main.ts"]);
    assert.equal(texts["src/main.ts"], 'import { card } from "./card";\nvi.mock("./tile");\n');
  });

  it("reads unsaved text in place of the disk", async () => {
    const { client, root } = await startEditor({ "a.md": "[c](c.md)", "b.md": "", "c.md": "" });
    const unsaved = [
      ["a.md", ""],
      ["b.md", "\n[c](c.md)"],
      ["../outside.md", `[c](${join(root, "c.md")})`],
    ].map(([path, text]) => ({ uri: uriOf(root, path), text }));
    const { edit } = await run(client, root, "planMove c.md d.md", { unsaved });
    assert.deepEqual(
      Object.keys(edit.changes).map((uri) => pathOf(root, uri)),
      ["b.md"],
    );
    assert.equal(edited("\n[c](c.md)", edit.changes[uriOf(root, "b.md")]), "\n[c](d.md)");
  });

  it("keeps an editor away from a file whose encoding it would have to guess", async () => {
    const { client, root } = await startEditor({
      "a.md": Buffer.from("é [b](b.md)", "latin1"),
      "b.md": "",
    });
    const { places, skipped } = await run(client, root, "planMove b.md c.md");
    assert.deepEqual(
      [places, skipped.map(({ reason }) => reason)],
      [0, ["the file's encoding is unknown"]],
    );
  });

  it("refuses as namefirst.move does", async () => {
    const { client, root } = await startEditor(["a.md", "b.md", "d/c.md"]);
    for (const paths of ["a.md b.md", "x.md y.md", "d d/e", "a.md ../a.md", "a.md d"]) {
      const [planning, moving] = await Promise.all(
        ["planMove", "move"].map((verb) =>
          run(client, root, `${verb} ${paths}`).then(assert.fail, (error) => error),
        ),
      );
      assert.deepEqual(
        [planning.code, planning.message, planning.data],
        [-32803, moving.message, moving.data],
      );
    }
  });
});

describe("namefirst.move", () => {
  afterEach(stopServers);

  it("changes no text unless it is asked to", async () => {
    const { client, root } = await startEditor({ "a.md": "[b](b.md)", "b.md": "b" });
    const before = snapshot(root);
    assert.deepEqual(await run(client, root, "move b.md c.md"), { uri: uriOf(root, "c.md") });
    assert.deepEqual(difference(before, snapshot(root)), { "b.md": null, "c.md": "b" });
  });

  it("rewrites what is saved with references, imports too", async () => {
    const { client, root } = await startEditor({ ...PROJECT, "locked.md": "[c](src/card.ts)" });
    chmodSync(join(root, "locked.md"), 0o444);
    client.open(uriOf(root, "README.md"), "unsaved", "markdown");
    const { skipped, ...result } = await run(client, root, "move src/card.ts src/tile.ts", {
      references: true,
    });
    assert.deepEqual(result, { uri: uriOf(root, "src/tile.ts"), places: 4, files: 3 });
    assert.deepEqual(
      skipped.map(({ reason }) => reason),
      ["the file cannot be written"],
    );
    assert.equal(
      readFileSync(join(root, "README.md"), "utf8"),
      "[card](src/tile.ts#L3) and `src/card.css`\n",
    );
    assert.match(readFileSync(join(root, "src/main.ts"), "utf8"), /from "\.\/tile"/);
  });
});
