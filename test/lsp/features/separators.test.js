import assert from "node:assert/strict";
import { after, before, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { makeTree } from "../../support/trees.js";

const PATHS = ["top/x/pre./a..b.js", "top/x/other/a..b.js", "top/x/pre./a..b.test.js"];

const bracketed = (text, spans) =>
  spans.reduceRight(
    (rest, [start, end]) => `${rest.slice(0, start)}[${rest.slice(start, end)}]${rest.slice(end)}`,
    text,
  );
const firstRow = ({ entries: [{ label, detail, labelSeparators, detailSeparators }] }) =>
  `${bracketed(label, labelSeparators)} ${bracketed(detail, detailSeparators)}`;

describe("the places of separators", () => {
  let client, root;
  const asked = { query: PATHS[0], separators: true };
  before(async () => {
    root = makeTree(PATHS);
    client = await startServer({ root });
    await client.indexed();
  });
  after(stopServers);

  it("are told from dots in a name by find, filter and related", async () => {
    const row = "a..b.js[..]pre. x[..]top";
    assert.equal(firstRow(await client.command("find", asked)), row);
    assert.equal(firstRow(await client.command("filter", { ...asked, paths: PATHS })), row);
    const related = await client.command("related", { ...asked, uri: uriOf(root, PATHS[2]) });
    assert.equal(firstRow(related), row);
  });

  it("are sent only when asked for", async () => {
    const { entries } = await client.command("find", { query: PATHS[0] });
    assert.equal(entries[0].labelSeparators, undefined);
  });

  it("are the slashes where labels are not reversed", async () => {
    client.configure({ reverse: false });
    assert.equal(firstRow(await client.command("find", asked)), "pre.[/]a..b.js top[/]x");
  });
});
