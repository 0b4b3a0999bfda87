import assert from "node:assert/strict";
import { afterEach, describe, it } from "mocha";
import { stopServers, uriOf } from "../../support/client.js";
import { startEditor } from "../../support/editing.js";
import { pathOf } from "../../support/moves.js";

const PROJECT = {
  ".gitignore": "out/\n",
  "README.md": "Read\n[the plan](docs/my%20plan.md#goals), not [that](other/my%20plan.md).",
  "docs/my plan.md": "",
  "docs/index.md": "[p](<my plan.md>) [q](./my%20plan)",
  "other/my plan.md": "",
  "other/notes.md": "[p](my%20plan.md) [up](../docs/)",
  "out/built.md": "[p](../docs/my%20plan.md)",
  "picture.png": "\0[p](docs/my%20plan.md)",
  "run.sh": "cat docs/my\\ plan.md docs/built/x.html\n",
};

describe("references", () => {
  afterEach(stopServers);

  /** Each as `path: text`. */
  async function referencesTo({ client, root }, path, more) {
    const found = await client.command("references", { uri: uriOf(root, path), ...more });
    return found.map(
      ({ uri, range, text }) =>
        `${pathOf(root, uri)}: ${text.slice(range.start.character, range.end.character)}`,
    );
  }

  it("are the places that name the file, however they write it", async () => {
    assert.deepEqual(await referencesTo(await startEditor(PROJECT), "docs/my plan.md"), [
      "README.md: docs/my%20plan.md",
      "docs/index.md: my plan.md",
      "docs/index.md: ./my%20plan",
      "run.sh: docs/my\\ plan.md",
    ]);
  });

  it("of a directory are the paths to it and through it", async () => {
    assert.deepEqual(await referencesTo(await startEditor(PROJECT), "docs"), [
      "README.md: docs/my%20plan.md",
      "other/notes.md: ../docs/",
      "run.sh: docs/my\\ plan.md",
      "run.sh: docs/built/x.html",
    ]);
  });

  it("include imports that leave out the file's whole name", async () => {
    const editor = await startEditor({
      "tsconfig.json":
        '{ "compilerOptions": { "paths": { "@/*": ["./src/*"], "widgets": ["./src/ui/index.ts"] } } }',
      "src/ui/index.ts": "",
      "src/ui/deep/a.ts": 'import ".."; import ".";',
      "src/main.ts": 'import "./ui"; import "@/ui/index.js"; import "./index";',
      "src/other.ts": 'import "widgets";',
    });
    assert.deepEqual(await referencesTo(editor, "src/ui/index.ts"), [
      "src/main.ts: ./ui",
      "src/main.ts: @/ui/index.js",
      "src/other.ts: widgets",
      "src/ui/deep/a.ts: ..",
      "tsconfig.json: ./src/ui/index.ts",
    ]);
  });

  it("are found in UTF-16, far into a file, and in unsaved text", async () => {
    const editor = await startEditor({
      "a.md": "",
      "far.md": `${"word\n".repeat(26_213)}[a](a.md)`,
      "stale.md": "[a](a.md)",
      "wide.md": Buffer.from("\ufeff[a](a.md)", "utf16le"),
    });
    editor.open("stale.md", "gone");
    const unsaved = [{ uri: uriOf(editor.root, "new.md"), text: "[a](./a.md)" }];
    assert.deepEqual(await referencesTo(editor, "a.md", { unsaved }), [
      "far.md: a.md",
      "new.md: ./a.md",
      "wide.md: a.md",
    ]);
  });

  it("answer textDocument/references on a path, and null elsewhere", async () => {
    const editor = await startEditor({ "a.md": "", "b.md": "[a](a.md)", "c.md": "" });
    const range = (line) => ({ start: { line, character: 4 }, end: { line, character: 8 } });
    assert.deepEqual(await editor.ask("references", "c.md", "word\n[a](a.$0md)"), [
      { uri: uriOf(editor.root, "b.md"), range: range(0) },
      { uri: uriOf(editor.root, "c.md"), range: range(1) },
    ]);
    assert.equal(await editor.ask("references", "c.md", "wo$0rd\n[a](a.md)"), null);
  });

  it("show progress under the client's token, or else under one of their own", async () => {
    const editor = await startEditor(["a.md"], {
      capabilities: { window: { workDoneProgress: true } },
    });
    const { client, root } = editor;
    await client.request("textDocument/references", {
      ...editor.open("b.md", "[a](a$0.md)"),
      workDoneToken: "mine",
    });
    const kinds = client
      .paramsOf("$/progress")
      .filter(({ token }) => token === "mine")
      .map(({ value }) => value.kind);
    assert.deepEqual([kinds[0], kinds.at(-1)], ["begin", "end"]);

    await client.command("references", { uri: uriOf(root, "a.md") });
    const { params } = await client.waitFor(({ params }) => params?.value?.cancellable);
    assert.equal(params.value.title, "Finding references");
    await client.waitFor(
      (sent) => sent.params?.token === params.token && sent.params.value?.kind === "end",
    );
  });

  it("can be cancelled once they have begun", async () => {
    const many = Array.from({ length: 300 }, (_, index) => [
      `${index}.md`,
      "[a](a.md)\n".repeat(100),
    ]);
    const editor = await startEditor({ "a.md": "", ...Object.fromEntries(many) });
    const { client } = editor;
    const request = client.request("textDocument/references", {
      ...editor.open("b.md", "[a](a$0.md)"),
      workDoneToken: 1,
    });
    await client.waitFor(({ method }) => method === "$/progress");
    client.notify("$/cancelRequest", { id: request.id });
    await assert.rejects(request, { code: -32800 });
  });
});
