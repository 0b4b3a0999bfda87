import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, extname, join, parse } from "node:path";
import { startServer, uriOf } from "../support/client.js";
import { printTable } from "./figures.js";
import { sample } from "./queries.js";

const DOCUMENTS_PER_KIND = 60;
const WORDS_PER_KIND = 1500;
const LARGEST_DOCUMENT = 100_000;

/** The editor's `languageId` by the file's ending, for each kind of text. */
const KINDS = {
  prose: { ".md": "markdown", ".rst": "restructuredtext", ".txt": "plaintext" },
  strings: {
    ".js": "javascript",
    ".ts": "typescript",
    ".py": "python",
    ".rb": "ruby",
    ".rs": "rust",
    ".c": "c",
    ".go": "go",
  },
  YAML: { ".yml": "yaml", ".yaml": "yaml" },
  shell: { ".sh": "shellscript" },
};

const IMPORT = /\b(import|from|require|require_relative|include)\b[\s(]*["']/;

/** Types the project's own words again, a letter at a time, and counts those that open a menu. */
export async function run(root, { paths, seed, verbose }) {
  const client = await startServer({ root });
  await client.indexed();
  const namesFile = fileNameTest(paths);
  const rows = [];
  for (const [kind, languages] of Object.entries(KINDS)) {
    const files = paths.filter(
      (path) => extname(path) in languages && statSync(join(root, path)).size < LARGEST_DOCUMENT,
    );
    const words = sample(files, DOCUMENTS_PER_KIND, seed).flatMap((path) => {
      const text = readFileSync(join(root, path), "utf8");
      const document = { uri: uriOf(root, path), text, language: languages[extname(path)] };
      return wordsOf(text, kind).map((word) => ({ ...word, path, document }));
    });
    const ordinary = words.filter(({ text }) => !namesFile(text));
    const typed = sample(ordinary, WORDS_PER_KIND, seed);
    let menus = 0;
    for (const word of typed) {
      const menu = await firstMenu(client, word);
      if (menu) menus++;
      if (menu && verbose) console.log(`${word.path}:${word.line + 1}: ${word.text}: ${menu}`);
    }
    if (typed.length > 0)
      rows.push([kind, `${typed.length}`, `${menus}`, (100 * menus) / typed.length]);
  }
  printTable("Words that name no file, and open a menu at some letter", [
    ["Text", "Words", "Menus", "%"],
    ...rows,
  ]);
  await client.stop();
}

/** All that stands between spaces. In code, only within the strings that are no imports. */
function wordsOf(text, kind) {
  return text.split(/\r?\n/).flatMap((whole, line) => {
    if (kind === "strings" && IMPORT.test(whole)) return [];
    const stretches = whole.matchAll(
      kind === "strings" ? /(["'])((?:(?!\1)[^\\])*)\1/dg : /()(.+)/dg,
    );
    return [...stretches].flatMap(({ 1: quote, 2: stretch, indices }) =>
      [...stretch.matchAll(/\S*\p{L}\S*/gu)].map(({ 0: text, index }) => {
        return { text, line, character: indices[2][0] + index, quote, lineEnd: whole.length };
      }),
    );
  });
}

/** A word is meant as a path if it starts like one, holds a link, or ends in a name of the project's. */
function fileNameTest(paths) {
  const names = new Set(paths.flatMap((path) => [...path.split("/"), parse(path).name]));
  return (word) =>
    /(?<![\w.])\.\.?\/|\]\(/.test(word) ||
    existsSync(/(?<![\w/])\/\w+\//.exec(word)?.[0] ?? "") ||
    (word.match(/[\w@+-]*(?:[./]+[\w@+-]+)+|[\w-]+\//g) ?? []).some((piece) =>
      names.has(basename(piece)),
    );
}

/** The rest of the line is not yet there, but for a quote that the editor has closed. */
async function firstMenu(client, { document, text, line, character, quote, lineEnd }) {
  const textDocument = { uri: document.uri };
  const at = (character) => ({ line, character });
  client.open(document.uri, document.text, document.language);
  client.change(document.uri, { range: { start: at(character), end: at(lineEnd) }, text: quote });
  const answers = [];
  let typed = "";
  for (const letter of text) {
    const cursor = at(character + typed.length);
    client.change(document.uri, { range: { start: cursor, end: cursor }, text: letter });
    typed += letter;
    const position = at(character + typed.length);
    const answer = await client.request("textDocument/completion", { textDocument, position });
    const first = (answer?.items ?? answer)?.[0];
    if (first) answers.push(`${typed} offers ${first.textEdit.newText}`);
  }
  client.notify("textDocument/didClose", { textDocument });
  return answers[0];
}
