import assert from "node:assert/strict";
import fc from "fast-check";
import { after, before, describe, it } from "mocha";
import { TextBuffer } from "../../server/text/buffer.js";
import { languageOf } from "../../server/text/languages.js";
import { linesOf } from "../../server/text/lines.js";
import { referencesIn } from "../../server/text/references.js";
import { tokensAt } from "../../server/text/tokens.js";
import { stopServers } from "../support/client.js";
import { startEditor } from "../support/editing.js";
import { assertLinear, runs, textOf } from "../support/fuzz.js";

const PIECES = [
  ..."\"'`()[]{}<>$#%&*?!;:,=|\\~@-_.//  \t\r\n\0aaé漢😀",
  ...[
    "./",
    "../",
    "~/",
    "@/",
    "a/",
    "a.md",
    "b",
    "](",
    "![",
    "[[",
    "```",
    "//",
    "/*",
    "${a}/",
    "%2",
  ],
  ...["import ", "from ", " src=", "url(", "#include ", "@use ", ":doc:", ".. toctree::\n", "- "],
  ...["a: ", "{{#include ", "\\input{", "require ", "$ref: ", ":12", "#L1", "C:\\", "file://"],
];
const FILES = "md mdx rst org tex txt ts vue html xml scss json yaml toml sh mk ps1 c rb py rs go"
  .split(" ")
  .map((extension) => `a.${extension}`);

const OPTIONS = {
  ...{ invoked: true, bareWords: "names", separator: ".." },
  ...{ isAliased: () => false, isAmongPaths: () => true },
};

describe("fuzzed references in text", () => {
  let editor;
  before(async () => {
    editor = await startEditor({
      ...{ "a/a.md": "[x](../b)", "a/b.ts": "", "b.md": "", "public/a/b": "", "include/b": "" },
      "tsconfig.json": '{ "compilerOptions": { "baseUrl": ".", "paths": { "@/*": ["a/*"] } } }',
    });
  });
  after(stopServers);

  it("are answered for, with ranges inside the text and links that do not overlap", async () => {
    const sides = [textOf(PIECES, 12), textOf(PIECES, 6)];
    const property = fc.asyncProperty(
      fc.constantFrom(...FILES),
      ...sides,
      async (file, lead, trail) => {
        // The cursor cannot stand inside a line's end, nor be mistaken for the text.
        const marked = `${lead}$0${trail.replace(/^\n/, "").replaceAll("$0", "")}`;
        for (const { textEdit } of await editor.items(file, marked)) {
          const [start, end] = editor.offsetsOf(textEdit.range);
          assert.ok(start <= lead.length && lead.length <= end);
        }
        await editor.ask("hover", file, marked);
        const { textDocument } = editor.open(file, marked);
        const links = await editor.client.request("textDocument/documentLink", { textDocument });
        const offsets = links.flatMap(({ range }) => editor.offsetsOf(range));
        assert.deepEqual(
          offsets,
          offsets.toSorted((a, b) => a - b),
        );
      },
    );
    await fc.assert(property, runs());
  });

  for (const file of FILES) {
    it(`are read in time proportional to the text: ${file}`, () => {
      const language = languageOf("", file);
      const read = (text) => {
        for (const line of linesOf(text, language)) referencesIn(line);
        tokensAt(new TextBuffer(text, "utf-16"), text.length >> 1, language, OPTIONS);
      };
      assertLinear(PIECES, read, { length: 40_000, share: 0.01 });
    });
  }
});
