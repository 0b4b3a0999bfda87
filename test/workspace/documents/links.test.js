import assert from "node:assert/strict";
import { join } from "node:path";
import { after, before, describe, it } from "mocha";
import { stopServers, uriOf } from "../../support/client.js";
import { startEditor } from "../../support/editing.js";
import { ON_WINDOWS } from "../../support/trees.js";

const FILES = [
  "Makefile",
  "app/(shop)/[id]/page.tsx",
  "docs/guide.md",
  "docs/near.md",
  "include/config.h",
  "notes/my note.md",
  ...(ON_WINDOWS ? [] : ["notes/odd:12"]),
  "src/main.c",
  "src/ui/button.tsx",
  "src/ui/index.ts",
  "test",
  "user.name",
];

describe("following a path", () => {
  let editor;
  before(async () => (editor = await startEditor(FILES)));
  after(stopServers);

  const pathOf = (uri) => decodeURIComponent(uri.slice(uriOf(editor.root).length + 1));

  // The link is between « and », and each row is checked as a link, a definition and a hover.
  for (const [file, marked, target, line, column = 1] of [
    ["docs/guide.md", "[x](«near.md»)", "docs/near.md"],
    ["docs/guide.md", '[x](«../notes/my%20note.md#top» "Title")', "notes/my note.md"],
    ["docs/guide.md", "[x](<«../notes/my note.md»>)", "notes/my note.md"],
    ["docs/guide.md", "[x](«/src/main.c#L12»)", "src/main.c", 12],
    ["docs/guide.md", "[x]: «../src/main.c?plain=1»", "src/main.c"],
    ["docs/guide.md", "See «src/main.c».", "src/main.c"],
    ["docs/guide.md", "See «near.md», then", "docs/near.md"],
    ["docs/guide.md", "(the «Makefile»)", "Makefile"],
    ["docs/guide.md", "in `«notes/my note.md»`", "notes/my note.md"],
    ["docs/guide.md", "in «app/(shop)/[id]/page.tsx»", "app/(shop)/[id]/page.tsx"],
    ["a.log", "«src/main.c:12:4»: error", "src/main.c", 12, 4],
    ["a.log", "at f («src/main.c:12»)", "src/main.c", 12],
    ["a.log", "«src/main.c(12,4)»: error", "src/main.c", 12, 4],
    ["a.log", "«src/main.c#L12-L20».", "src/main.c", 12],
    ["a.log", "«src/main.c:12-20»", "src/main.c", 12],
    ["a.log", "«docs/near.md»#top", "docs/near.md"],
    ["a.org", "See ~«src/main.c»~.", "src/main.c"],
    ["a.md", "_«src/main.c»_", "src/main.c"],
    ["a.txt", "请见«src/main.c»文件", "src/main.c"],
    ["a.sh", "run -v «./src/main.c»:/mnt/a", "src/main.c"],
    ["docs/a.yaml", "$ref: «near.md#/a»", "docs/near.md"],
    ["a.md", "```sh\ncat «notes/my\\ note.md»\n```", "notes/my note.md"],
    ...(ON_WINDOWS ? [] : [["a.log", "«notes/odd:12»", "notes/odd:12"]]),
    ["docs/a.org", "[[file:«../src/main.c::12»][x]]", "src/main.c", 12],
    ["docs/a.html", '<a href="«near.md»">', "docs/near.md"],
    ["docs/a.css", "url(«near.md»)", "docs/near.md"],
    ["src/a.c", '#include "«../include/config.h»"', "include/config.h"],
    ["src/a.c", "x; // as in «include/config.h»", "include/config.h"],
    ["src/a.ts", 'import b from "«./ui/button»"', "src/ui/button.tsx"],
    ["src/a.ts", 'import b from "«./ui/button.js»"', "src/ui/button.tsx"],
    ["src/a.ts", 'await import(\n  "«./ui»")', "src/ui/index.ts"],
    ["src/a.py", 'open("«./docs/near.md»")', "docs/near.md"],
    ["a.json", '"build": "cc «src/main.c» -O2"', "src/main.c"],
    ["a.sh", "cat «notes/my\\ note.md» | wc", "notes/my note.md"],
    ["a.yaml", "file: «notes/my note.md» # why", "notes/my note.md"],
  ]) {
    it(`${file}: ${JSON.stringify(marked)}`, async () => {
      const [lead, link, trail] = marked.split(/[«»]/);
      const links = await editor.links(file, lead + link + trail);
      assert.deepEqual(
        links.map(([text, uri]) => [text, pathOf(uri)]),
        [[link, target + (line ? `#L${line},${column}` : "")]],
      );
      const withCursor = `${lead}${link[0]}$0${link.slice(1)}${trail}`;
      const [{ uri, range }] = await editor.ask("definition", file, withCursor);
      assert.equal(pathOf(uri), target);
      assert.deepEqual(range.start, { line: (line ?? 1) - 1, character: column - 1 });
      const hover = await editor.ask("hover", file, withCursor);
      assert.equal(hover.contents.value.split("\n")[0], join(editor.root, target));
      assert.equal(editor.text.slice(...editor.offsetsOf(hover.range)), link);
    });
  }

  for (const [file, marked] of [
    ["a.md", "[x](gone$0.md)"],
    ["a.md", "see src/u$0i"],
    ["a.md", "a te$0st of it"],
    ["a.md", "see but$0ton.tsx"],
    ["a.md", "https://host/src/ma$0in.c"],
    ["a.md", "[x](https://host/src/ma$0in.c)"],
    ["a.md", "[x](a%00$0b)"],
    ["a.ts", "print(user.na$0me)"],
    ["a.ts", 'import "te$0st"'],
    ["docs/a.md", "[broken](src/ma$0in.c)"],
    ["a.json", '"te$0st": 1'],
    ["a.py", 'top + "/Make$0file"'],
    ["a.sh", "cat $top/../Make$0file"],
    ["a.sh", "function te$0st() {"],
  ]) {
    it(`finds nothing in ${file}: ${marked}`, async () => {
      assert.deepEqual(await editor.links(file, marked.replace("$0", "")), []);
      assert.equal(await editor.ask("definition", file, marked), null);
      assert.equal(await editor.ask("hover", file, marked), null);
    });
  }

  it("follows an absolute path and a file: URI", async () => {
    const uri = uriOf(editor.root, "src/main.c");
    const links = await editor.links("a.txt", `${editor.root}/src/main.c:3 and ${uri}`);
    assert.deepEqual(
      links.map(([, target]) => target),
      [`${uri}#L3,1`, uri],
    );
  });

  it("marks the whole path as the origin for a client that takes location links", async () => {
    const capabilities = { textDocument: { definition: { linkSupport: true } } };
    const other = await startEditor(FILES, { capabilities });
    const [link] = await other.ask("definition", "a.md", "see src/ma$0in.c");
    assert.equal(link.targetUri, uriOf(other.root, "src/main.c"));
    assert.deepEqual(other.offsetsOf(link.originSelectionRange), [4, 14]);
  });

  it("finds every path on a minified line", async () => {
    const line = `f("a b",'src/main.c');`.repeat(900);
    assert.equal((await editor.links("a.js", line)).length, 900);
  });

  it("lists at most 1,000 links, from the first 200,000 characters", async () => {
    assert.equal((await editor.links("a.md", "src/main.c ".repeat(1500))).length, 1000);
    const long = `src/main.c\n${"filler\n".repeat(30_000)}docs/near.md`;
    assert.equal((await editor.links("a.md", long)).length, 1);
    const [{ uri }] = await editor.ask("definition", "a.md", `${long}$0`);
    assert.equal(pathOf(uri), "docs/near.md");
  });
});
