import { lstatSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { startServer, uriOf } from "../support/client.js";
import { sample } from "./queries.js";

const DOCUMENTS_PER_TYPE = 25;
const LINKS_PER_DOCUMENT = 5;
const SHOWN = 40;
const LARGEST_DOCUMENT = 200_000;

/** Prints a sample of the document links, each between « and », for a reader to find the false ones. */
export async function run(root, { paths, seed, verbose }) {
  const client = await startServer({ root });
  await client.indexed();
  const byType = new Map(paths.map((path) => [extname(path), []]));
  for (const path of paths) byType.get(extname(path)).push(path);
  const shown = [];
  for (const path of [...byType.values()].flatMap((all) => sample(all, DOCUMENTS_PER_TYPE, seed))) {
    const stats = lstatSync(join(root, path));
    if (!stats.isFile() || stats.size > LARGEST_DOCUMENT) continue;
    const text = readFileSync(join(root, path), "utf8");
    if (text.includes("\0")) continue;
    const textDocument = { uri: uriOf(root, path) };
    client.open(textDocument.uri, text, "");
    const links = await client.request("textDocument/documentLink", { textDocument });
    client.notify("textDocument/didClose", { textDocument });
    const lines = text.split(/\r\n?|\n/);
    for (const { range, target } of sample(links, LINKS_PER_DOCUMENT, seed)) {
      const [line, from, to] = [
        lines[range.start.line],
        range.start.character,
        range.end.character,
      ];
      const [lead, trail] = [line.slice(Math.max(0, from - 45), from), line.slice(to, to + 25)];
      const marked = `${lead}«${line.slice(from, to)}»${trail}`.trim();
      shown.push(`${path}: ${marked} → ${fileURLToPath(target).replace(`${root}/`, "")}`);
    }
  }
  console.log(sample(shown, verbose ? Infinity : SHOWN, seed).join("\n"));
  await client.stop();
}
