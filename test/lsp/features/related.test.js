import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "mocha";
import { startServer, stopServers, uriOf } from "../../support/client.js";
import { makeTree } from "../../support/trees.js";

/** Each leads to the other, and to nothing else. */
const PAIRS = [
  ["src/cart.ts", "src/cart.test.ts"],
  ["src/till.jsx", "spec/till.spec.js"],
  ["src/user.service.ts", "src/user.service.spec.ts"],
  ["src/orders.ts", "test/orders.e2e-spec.ts"],
  ["src/login.js", "src/__tests__/login.js"],
  ["shop/price.py", "tests/test_price.py"],
  ["shop/__main__.py", "tests/test_main.py"],
  ["net/dial.go", "net/dial_test.go"],
  ["src/main/java/shop/X.java", "src/test/java/shop/XTest.java"],
  ["src/main/java/shop/Audit.java", "src/test/kotlin/shop/AuditIT.kt"],
  ["src/main/java/shop/TestRunner.java", "src/test/java/shop/TestRunnerTest.java"],
  ["Store/Basket.cs", "Store.Tests/BasketTests.cs"],
  ["app/models/user_card.rb", "spec/models/user_card_spec.rb"],
  ["lib/mailer.ex", "test/mailer_test.exs"],
  ["zone.el", "test/zone-test.el"],
  ["src/lexer.rs", "tests/lexer.rs"],
  ["kernel/sched.c", "include/linux/sched.h"],
  ["gfx/Canvas.cpp", "gfx/Canvas.hpp"],
  ["ui/Button.tsx", "ui/Button.module.css"],
  ["ui/NavBar.vue", "styles/_nav-bar.scss"],
  ["ui/Card.tsx", "ui/Card.styles.ts"],
  ["lib/shim.js", "types/shim.d.ts"],
  ["app/[id]/caf\u00e9.ts", "app/[id]/cafe\u0301.test.ts"],
  ["web/checkout.ts", "cypress/checkout.cy.ts"],
  ["web/queue.ts", "web/queue.integration.test.ts"],
  ["R/plot.R", "tests/testthat/test-plot.R"],
  ["base/timer.cc", "base/timer_unittest.cc"],
  ["lib/bitfield.c", "lib/bitfield_kunit.c"],
  ["src/relay.erl", "test/relay_SUITE.erl"],
  ["src/Ledger.scala", "src/LedgerSpec.scala"],
  ["src/Vat.java", "src/TestVat.java"],
  ["src/parser.ml", "api/parser.mli"],
  ["shop/stock.py", "stubs/stock.pyi"],
  ["ui/Badge.tsx", "stories/Badge.stories.tsx"],
  ["ui/menu.component.ts", "views/menu.component.html"],
  ["api/schema.proto", "api/schema.md"],
  ["tools/deploy.sh", "docs/deploy.md"],
];

/** A file, and all that it leads to, in order. */
const LISTS = {
  "src/net/util.ts": ["src/net/util.spec.ts", "test/net/util.test.ts", "src/ui/util.test.ts"],
  "io/file.c": ["io/file.h", "io/test/file_test.cc", "include/vfs/file.h", "io/file.txt"],
  "packages/b/src/index.ts": ["packages/b/test/index.test.ts", "packages/a/test/index.test.ts"],
};

const UNRELATED = [
  ...["src/cartoon.test.ts", "other/cart_test.go", "docs/cart.md", "packages/a/src/index.ts"],
  ...["src/con.ts", "src/contest.ts", "src/AUD.java", "src/La.java", "src/Latest.java"],
  ...["a/README.md", "b/README.md", ".gitignore", "a/.gitignore", "Makefile"],
  ...["test/Makefile", "test/README.md", "package.json", "test/fixtures/package.json"],
];

describe("namefirst.related", () => {
  const root = makeTree([...PAIRS.flat(), ...Object.entries(LISTS).flat(2), ...UNRELATED]);
  let client;
  before(async () => {
    client = await startServer({ root });
    await client.indexed();
  });
  after(stopServers);

  async function related(path) {
    const { entries } = await client.command("related", { uri: uriOf(root, path) });
    return entries.map((entry) => entry.path);
  }

  for (const [a, b] of PAIRS) {
    it(`leads from ${a} to ${b}, and back`, async () => {
      assert.deepEqual([await related(a), await related(b)], [[b], [a]]);
    });
  }

  for (const [path, expected] of Object.entries(LISTS)) {
    it(`lists the nearest first for ${path}`, async () => {
      assert.deepEqual(await related(path), expected);
    });
  }

  it("finds nothing for namesakes, another language's test or a word that ends in test", async () => {
    for (const path of ["other/cart_test.go", ...UNRELATED.slice(4), "", "../cart.ts"]) {
      assert.deepEqual(await related(path), [], path);
    }
    assert.deepEqual((await client.command("related", { uri: "untitled:cart.ts" })).entries, []);
  });

  it("answers for a file that is not saved yet, with entries as find gives them", async () => {
    const { entries } = await client.command("related", { uri: uriOf(root, "io/file.cxx") });
    const [found] = (await client.command("find", { query: "io/file.h" })).entries;
    assert.deepEqual(entries[0], { ...found, labelMatches: [], detailMatches: [] });
    assert.equal(entries[0].label, "file.h..io");
  });

  it("looks in the file's own root first", async () => {
    const tree = makeTree(["a/x.ts", "a/far/away/x.test.ts", "b/x.test.ts"]);
    const both = await startServer({ roots: [join(tree, "b"), join(tree, "a")] });
    await both.indexed();
    const { entries } = await both.command("related", { uri: uriOf(tree, "a/x.ts") });
    const expected = ["a/far/away/x.test.ts", "b/x.test.ts"].map((path) => uriOf(tree, path));
    assert.deepEqual(
      entries.map(({ uri }) => uri),
      expected,
    );
  });

  it("holds to the table in the docs", async () => {
    const page = readFileSync(
      new URL("../../../docs/project-commands.md", import.meta.url),
      "utf8",
    );
    const pairs = [...page.matchAll(/^\| `(\S+\/\S+)` +\| `(\S+)`/gm)].map((row) => row.slice(1));
    assert.ok(pairs.length >= 8);
    const tree = makeTree(pairs.flat());
    const server = await startServer({ root: tree });
    await server.indexed();
    for (const [from, to] of pairs) {
      const { entries } = await server.command("related", { uri: uriOf(tree, from) });
      assert.deepEqual(
        entries.map(({ path }) => path),
        [to],
      );
    }
  });
});
