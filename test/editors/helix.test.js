import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { eventually, git, makeRepository, makeTree, TOOLS, writeTree } from "../support/trees.js";
import { closeTerminals, Terminal } from "../terminal/driver.js";
import { FILES } from "./project.js";
import { CODE, PARAGRAPH, Tap, WORDS_AS_FILES } from "./typing.js";

const HELIX = join(TOOLS, "helix/usr/lib/hx");

/** The blocks of the manual in this language, as a user would paste them. */
function manual(language) {
  const page = readFileSync(new URL("../../docs/other-editors.md", import.meta.url), "utf8");
  const blocks = page.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"));
  return [...blocks].map(([, block]) => block);
}

/** Helix with the manual's set-up, on `file`, once the server has been told of that. */
async function startHelix(cwd, file, home = makeTree()) {
  assert.ok(existsSync(HELIX), "Helix is missing: run .ci/install/helix");
  const tap = new Tap();
  const [languages, config] = manual("toml");
  const [program, ...words] = tap.command;
  writeTree(home, {
    "config/helix/config.toml": config,
    "config/helix/languages.toml": languages
      .replace('command = "namefirst"', `command = "${program}"`)
      .replace('["--stdio"]', () => JSON.stringify(words)),
  });
  const env = { HELIX_RUNTIME: join(HELIX, "runtime") };
  const helix = new Terminal([join(HELIX, "hx"), file], { cwd, home, env, columns: 100, rows: 24 });
  await eventually(() => assert.ok(tap.wasSent("textDocument/didOpen")));
  return Object.assign(helix, { tap });
}

const isAt = (helix, path) => helix.shows(new RegExp(`NOR +${path} `));

async function saves(helix, path, text) {
  helix.press("Escape");
  await helix.shows(/ NOR /);
  helix.type(":w\r");
  await eventually(() => assert.equal(readFileSync(path, "utf8"), text));
}

describe("Helix", () => {
  afterEach(closeTerminals);

  for (const [file, lines] of Object.entries({ "essay.md": PARAGRAPH, "run.py": CODE })) {
    it(`leaves ${file} as it was typed, with Enter at line ends`, async () => {
      const root = makeRepository({ ...FILES, ...WORDS_AS_FILES });
      const helix = await startHelix(root, file);
      helix.type("i");
      for (const [row, line] of lines.entries()) {
        helix.type(line);
        await helix.tap.answered(file, row, line);
        helix.press("Enter");
      }
      await saves(helix, join(root, file), `${lines.join("\n")}\n`);
      assert.deepEqual(helix.tap.offers(), []);
    });
  }

  it("completes a link by the file's name", async () => {
    const root = makeRepository(FILES);
    const helix = await startHelix(root, "docs/guide.md");
    helix.type("ié😀 [setup](inst");
    await helix.shows(/install\.md/);
    helix.press("Tab Enter");
    await saves(helix, join(root, "docs/guide.md"), "é😀 [setup](../notes/install.md)\n");
  });

  it("previews a path, follows it, and lists files as symbols", async () => {
    const root = makeRepository({ ...FILES, "docs/guide.md": "../notes/install.md\n" });
    const helix = await startHelix(root, "docs/guide.md");
    helix.type("llll k");
    await helix.shows(/Installing/);
    helix.type("gd");
    await isAt(helix, "notes/install.md");
    helix.type(" Szonwav");
    await helix.shows(/zone-waves\.el/);
    helix.press("Enter");
    await isAt(helix, "elisp/custom-zone/zone-waves.el");
  });

  for (const [layout, prepare] of Object.entries({
    "that is no project": () => {},
    "with dotfiles under git": (home) => git(home, "init", "--template="),
  })) {
    it(`indexes only the file's directory in a home ${layout}`, async () => {
      const home = makeTree(["notes/todo.md", "notes/plan-near.md", "private/plan-far.md"]);
      prepare(home);
      const helix = await startHelix(home, "notes/todo.md", home);
      helix.type(" Splan");
      await helix.shows(/plan-near\.md/);
      assert.doesNotMatch(helix.lines().join("\n"), /plan-far/);
    });
  }

  it("opens what the terminal's picker gives, and nothing on Escape", async () => {
    const helix = await startHelix(makeRepository(FILES), "docs/guide.md");
    await picks(helix, "b#c", "Enter");
    await isAt(helix, "a b#c.txt");
    assert.equal(helix.ask("alternate_on"), "1");
    await picks(helix, "zonwav", "Escape");
    await isAt(helix, "a b#c.txt");
    helix.type("ityped ");
    await helix.shows(/typed odd/);
  });
});

describe("Vim", () => {
  afterEach(closeTerminals);

  it("opens what the terminal's picker gives, and nothing on Escape", async () => {
    const home = makeTree({ ".vimrc": `set laststatus=2\n${manual("vim")}` });
    const vim = new Terminal(["vim", "docs/guide.md"], { cwd: makeRepository(FILES), home });
    await vim.shows(/^docs\/guide\.md/m);
    await picks(vim, "a|b", "Enter");
    await vim.shows(/^odd\n[^]*^a\|b/m);
    assert.equal(vim.ask("alternate_on"), "1");
    await picks(vim, "zonwav", "Escape");
    await vim.shows(/^odd\n/);
    vim.type("ityped ");
    await vim.shows(/^typed odd/);
  });
});

async function picks(editor, query, key) {
  editor.press("C-p");
  await editor.shows(/n\.txt\.\.lib|\.gitignore/);
  editor.type(query);
  await eventually(() =>
    assert.ok(editor.lines()[0].startsWith(`> ${query}`), editor.lines().join("\n")),
  );
  editor.press(key);
}
