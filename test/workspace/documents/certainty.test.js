import assert from "node:assert/strict";
import { resolve } from "node:path";
import { after, before, describe, it } from "mocha";
import { stopServers, uriOf } from "../../support/client.js";
import { startEditor } from "../../support/editing.js";
import { ON_WINDOWS } from "../../support/trees.js";

const FILES = [
  ...["AUTHORS", "Gemfile", "package.json", "config/routes.rb", "include/uv/errno.h"],
  ...["docs/guide/testing.md", "docs/guide/examples/a.js", "docs/api/index.md"],
];

describe("what is underlined", () => {
  let editor;
  before(async () => (editor = await startEditor(FILES)));
  after(stopServers);

  const followed = async (file, marked) => {
    const places = await editor.ask(
      "definition",
      file,
      marked.replace("«", "").replace("»", () => "$0"),
    );
    return places?.[0].uri;
  };

  for (const [file, marked, target] of [
    ["docs/guide/a.md", "[t](«testing.html»)", "docs/guide/testing.md"],
    ["docs/guide/a.md", "[t](«./testing»)", "docs/guide/testing.md"],
    ["docs/guide/a.md", "[t](«/guide/testing#top»)", "docs/guide/testing.md"],
    ["docs/guide/a.md", "[t](«../api/»)", "docs/api/index.md"],
    ["docs/guide/a.md", "[e](«examples/»)", "docs/guide/examples"],
    ["README.md", "See «AUTHORS» for the names.", "AUTHORS"],
    ["README.md", "The routes are in `«config/routes.rb»`.", "config/routes.rb"],
    ["Dockerfile", "COPY «Gemfile» .", "Gemfile"],
    ["CMakeLists.txt", "add(«${CMAKE_SOURCE_DIR}/include/uv/errno.h»)", "include/uv/errno.h"],
  ]) {
    it(`is a sure reference: ${marked}`, async () => {
      const [lead, link, trail] = marked.split(/[«»]/);
      const uri = uriOf(editor.root, target);
      assert.deepEqual(await editor.links(file, lead + link + trail), [[link, uri]]);
      assert.equal(await followed(file, marked), uri);
    });
  }

  for (const [file, marked, target] of [
    ["LICENSE", "IN NO EVENT SHALL THE «AUTHORS» OR COPYRIGHT HOLDERS", "AUTHORS"],
    ["README.md", "Add it to your `«Gemfile»`.", "Gemfile"],
    ["README.md", "It reads `«package.json»` first.", "package.json"],
    ["README.md", "Edit app/a.rb, app/b.rb and then «config/routes.rb».", "config/routes.rb"],
    ["README.md", "Write `[x](«AUTHORS»)` for a link.", "AUTHORS"],
    ["README.md", "```\nls\n```\n```md\n[x](«AUTHORS»)\n```", "AUTHORS"],
    ["src/a.js", 'read(join(directory, "«package.json»"))', "package.json"],
    ["a.sh", "cp «$OUT/config/routes.rb» .", "config/routes.rb"],
    ["LICENSE", "The contents of the «AUTHORS» file are", "AUTHORS"],
    ["a.sh", "«AUTHORS»=us", "AUTHORS"],
    ...(ON_WINDOWS ? [] : [["run", "#!«/bin/sh»", "/bin/sh"]]),
    ["fixtures/site.yml", "exclude:\n- «Gemfile»", "Gemfile"],
    ["src/a.c", "#include <«errno.h»>", undefined],
  ]) {
    it(`is not a doubtful one: ${JSON.stringify(marked)}`, async () => {
      assert.deepEqual(await editor.links(file, marked.replace(/[«»]/g, "")), []);
      assert.equal(await followed(file, marked), target && uriOf(resolve(editor.root, target)));
    });
  }
});
