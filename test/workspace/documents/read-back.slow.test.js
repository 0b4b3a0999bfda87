import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { after, before, describe, it } from "mocha";
import YAML from "yaml";
import { stopServers, uriOf } from "../../support/client.js";
import { startEditor } from "../../support/editing.js";
import { ON_WINDOWS } from "../../support/trees.js";

const PIECES = [
  ..."ab1 '\"`()[]{}<>$#%&*?!;:,=|\\~@+^_-.é漢😀\t\n\u00a0",
  ...["${", "#{", "%20", "&amp;", "''", ": ", " #", "__", ":12", "::", "e\u0301"],
];
const part = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 3 });
/** Each name holds a key by which to ask for it. Half are in a directory with an odd name too. */
const FILES = fc
  .sample(fc.tuple(part, part, fc.option(part, { freq: 2 })), { seed: 6, numRuns: 50 })
  .map(([lead, trail, directory], index) => {
    const key = `key${index}x`;
    return { key, path: `${directory === null ? "" : `${directory}d/`}${lead}${key}${trail}` };
  })
  .filter(({ path }) => !ON_WINDOWS || !/[<>:"|?*\\\t\n]|[. ]$/.test(path));

const markdown = new MarkdownIt({ html: true });
const inline = (text) => markdown.parse(text, {}).find(({ type }) => type === "inline").children;
const rendered = (text) => inline(text).reduce((all, { content }) => all + content, "");
const evaluate = (text) => runInNewContext(text);
const shell = (text) => {
  const words = execFileSync("sh", ["-c", text.replace("cat", "printf '%s\\0'")]).toString();
  return words.slice(0, -1);
};

/**
 * A file, the text with `…` for the path, the names that the place has no way to spell, and where
 * there is one, a reader that is not ours. It gives a path from the root, or a URL from the file.
 */
const CONTROL = /[\t\n]/;
const CONTEXTS = [
  ["a.md", "[x](…)", null, { url: (text) => inline(text)[0].attrGet("href") }],
  ["a.md", '![x](<…> "t")', null, { url: (text) => inline(text)[0].attrGet("src") }],
  ["a.md", "[x]\n\n[x]: …", null, { url: (text) => inline(text)[0].attrGet("href") }],
  ["a.md", "see … now", /[`\t\n]/, { path: (text) => rendered(text).slice(4, -4) }],
  ["a.md", 'see "…"', CONTROL, { path: (text) => rendered(text).slice(5, -1) }],
  ["a.txt", "see … now", null],
  ["a.org", "[[file:…][x]]", /[\t\n]|::/],
  ["a.html", '<a href="…">', null, { url: (text) => /^<a href="([^"&]*)">$/.exec(text)[1] }],
  ["a.html", "<img src=…>", null, { url: (text) => /^<img src=([^\s"'&<>`]*)>$/.exec(text)[1] }],
  ["a.css", "url(…)", null, { url: (text) => /^url\(([^\s"'()\\]*)\)$/.exec(text)[1] }],
  ["a.md", "```sh\ncat …\n```", CONTROL, { path: (text) => shell(text.split("\n")[1]) }],
  ["a.rst", ".. image:: …", /[\s\\]/],
  ["a.tex", "\\input{…}", /[{}%#\\\t\n]/],
  ["a.xml", '<a b="…"/>', CONTROL],
  ["a.json", '{"$ref": "…"}', null, { url: (text) => JSON.parse(text).$ref }],
  ["a.yaml", "$ref: …", null, { url: (text) => YAML.parse(text).$ref }],
  ["a.mjs", 'import "./…"', null, { url: (text) => evaluate(text.slice(7)) }],
  ["a.c", '#include "…"', /["\t\n]/],
  ["a.c", 'f("…")', null],
  ["a.sh", "cat …", CONTROL, { path: shell }],
  ["a.sh", 'cat "…"', CONTROL, { path: shell }],
  ["a.sh", "cat '…'", CONTROL, { path: shell }],
  ["a.js", '"…"', null, { path: evaluate }],
  ["a.js", "'…'", null, { path: evaluate }],
  ["a.js", "`…`", null, { path: evaluate }],
  ["a.js", 'import "./…"', null],
  ["a.json", '"…"', null, { path: JSON.parse }],
  ["a.yaml", "a: …", null, { path: (text) => YAML.parse(text).a }],
  ["a.yaml", "a: [b, …]", null, { path: (text) => YAML.parse(text).a[1] }],
  ["a.yaml", "- '…'", CONTROL, { path: (text) => YAML.parse(text)[0] }],
  ["a.yaml", '- "…"', null, { path: (text) => YAML.parse(text)[0] }],
  ["a.toml", 'a = "…"', null, { path: (text) => JSON.parse(text.slice(4)) }],
  ["a.toml", "a = '…'", /['\t\n]/],
  ["a.py", 'f"…"', null],
  ["a.py", 'r"…"', /["\\\t\n]/],
  ["a.rb", '"…"', null],
  ["a.php", "'…'", CONTROL],
  ["a.go", "`…`", /[`\t\n]/],
  ["a.cs", '@"…"', CONTROL],
  ["a.tf", '"…"', null],
  ["a.ps1", '"…"', CONTROL],
];

describe("an inserted path reads back as the same file", () => {
  let editor;
  // The files are asked for by a bare word.
  const settings = { completion: { bareWords: "prose" } };
  before(
    async () =>
      (editor = await startEditor(
        FILES.map(({ path }) => path),
        { settings },
      )),
  );
  after(stopServers);

  for (const [name, template, unspellable, reader] of CONTEXTS) {
    it(`${name}: ${JSON.stringify(template)}`, async () => {
      const file = `docs/${name}`;
      const [lead, trail] = template.split("…");
      for (const { key, path } of FILES) {
        const target = join(editor.root, path);
        const items = await editor.items(file, `${lead}${key}$0${trail}`);
        const item = items.find(({ data }) => data.path === target);
        assert.equal(
          !item,
          unspellable?.test(path) ?? false,
          `is left out: ${JSON.stringify(path)}`,
        );
        if (!item) continue;

        const text = editor.accept(item);
        const links = await editor.links(file, text);
        assert.deepEqual(
          links.map(([, uri]) => fileURLToPath(uri)),
          [target],
          text,
        );
        if (reader?.path) assert.equal(resolve(editor.root, reader.path(text)), target, text);
        if (reader?.url) {
          const url = new URL(reader.url(text), uriOf(editor.root, file));
          assert.equal(fileURLToPath(url), target, text);
        }
      }
    });
  }
});
