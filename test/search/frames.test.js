import assert from "node:assert/strict";
import { after, before, describe, it } from "mocha";
import { startServer, stopServers } from "../support/client.js";
import { makeTree } from "../support/trees.js";

describe("what people paste", () => {
  let client, root;

  before(async () => {
    root = makeTree([
      ..."src/parse.rs src/main.rs lib/main.rs app/views.py app/views.js lib/views.js".split(" "),
      ..."app/models/billing/line_item.rb app/models/cart/line_item.rb Makefile".split(" "),
      ..."java/shop/cart/Item.java java/shop/stock/Item.java app/Models/User.php".split(" "),
      ..."net/conn/mod.rs app/(auth)/page.tsx app/page.tsx pkg/serve.go".split(" "),
      ...["docs/my notes.md", "notes at 10.md:30 (old).txt"],
    ]);
    client = await startServer({ root });
    await client.indexed();
  });
  after(stopServers);

  for (const [query, path, line, column = 1] of [
    ["parse.rs:10-20", "src/parse.rs", 10],
    ["parse.rs:10:5-12:9", "src/parse.rs", 10, 5],
    ["src/parse.rs:10.5-9: error: no", "src/parse.rs", 10, 5],
    ["  --> src/parse.rs:10:5", "src/parse.rs", 10, 5],
    ["thread 'main' panicked at src/parse.rs:10:5:", "src/parse.rs", 10, 5],
    ["   at ./src/parse.rs:10:5", "src/parse.rs", 10, 5],
    ["#3  0x5555 in parse (n=1) at src/parse.rs:10", "src/parse.rs", 10],
    ['File "app/views.py", line 31', "app/views.py", 31],
    ['  File "/srv/site/app/views.py", line 31, in index', "app/views.py", 31],
    ['  File "ROOT/docs/my notes.md", line 2', "docs/my notes.md", 2],
    ["> /srv/site/app/views.py(31)index()", "app/views.py", 31],
    ["FAILED app/views.py::test_index", "app/views.py"],
    ["at f (app/views.js:31:2)", "app/views.js", 31, 2],
    ["    at async Object.f (file://ROOT/app/views.js:31:2)", "app/views.js", 31, 2],
    ["    at app/views.js:31:2", "app/views.js", 31, 2],
    ["at Page (app/(auth)/page.tsx:3:1)", "app/(auth)/page.tsx", 3],
    ["f@http://localhost:5173/app/views.js?t=17:31:2", "app/views.js", 31, 2],
    ["at f (webpack:///./app/views.js:31:2)", "app/views.js", 31, 2],
    ["from app/models/cart/line_item.rb:4:in `total'", "app/models/cart/line_item.rb", 4],
    ["\tat com.shop.stock.Item.total(Item.java:7)", "java/shop/stock/Item.java", 7],
    ["[ERROR] /ci/java/shop/cart/Item.java:[7,3] no symbol", "java/shop/cart/Item.java", 7, 3],
    ["   at Net.Run() in C:\\ci\\pkg\\serve.go:line 9", "pkg/serve.go", 9],
    ["\t/go/src/x/pkg/serve.go:9 +0x1d", "pkg/serve.go", 9],
    ["#0 /var/www/app/Models/User.php(12): save()", "app/Models/User.php", 12],
    ["PHP Warning: no in /var/www/app/Models/User.php on line 12", "app/Models/User.php", 12],
    ["In file included from src/main.rs:3,", "src/main.rs", 3],
    ["make: *** [Makefile:12: all] Error 1", "Makefile", 12],
    ["+++ b/src/main.rs", "src/main.rs"],
    ["--- a/lib/main.rs\t2026-01-01 10:00:00", "lib/main.rs"],
    ["diff --git a/lib/main.rs b/src/main.rs", "src/main.rs"],
    ["\tmodified:   src/main.rs", "src/main.rs"],
    ["https://forge.example/me/p/blob/main/src/main.rs#L4-L9", "src/main.rs", 4],
    ["https://forge.example/me/p/-/blob/v1/docs/my%20notes.md?plain=1#L4", "docs/my notes.md", 4],
    ["Billing::LineItem", "app/models/billing/line_item.rb"],
    ["Billing::LineItem#total", "app/models/billing/line_item.rb"],
    ["billing.line_item", "app/models/billing/line_item.rb"],
    ["cart.line_item.LineItem", "app/models/cart/line_item.rb"],
    ["com.shop.stock.Item", "java/shop/stock/Item.java"],
    ["App\\Models\\User", "app/Models/User.php"],
    ["App\\Models\\User::find", "app/Models/User.php"],
    ["crate::net::conn", "net/conn/mod.rs"],
    ["src\\x\\..\\parse.rs", "src/parse.rs"],
    ["at 10.md:30 (old", "notes at 10.md:30 (old).txt"],
  ]) {
    it(`${JSON.stringify(query)} is ${path}`, async () => {
      const result = await client.command("find", { query: query.replace("ROOT", root) });
      assert.deepEqual(
        [result.entries[0]?.path, result.position],
        [path, line && { line: line - 1, character: column - 1 }],
      );
    });
  }

  it("lists no namesake from another module", async () => {
    for (const query of ["Billing::LineItem", "billing.line_item"]) {
      assert.deepEqual(await client.paths(query), ["app/models/billing/line_item.rb"]);
    }
  });

  it("keeps all the words of a query that was typed", async () => {
    assert.deepEqual(await client.paths("lib views.js:3"), ["lib/views.js"]);
  });
});
