// npm builds a git dependency with tools from the registry, so this is `npm run test:git-install`
// and no part of `npm test`. It installs what is committed.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { stopServers, uriOf } from "../support/client.js";
import { CHECKOUT, makeConsumer, npm } from "../support/package.js";
import { git, makeTree } from "../support/trees.js";
import { assertWorks } from "./installed.js";

describe("the package from a git+file: URL", function () {
  this.timeout(600_000);
  afterEach(stopServers);

  it("builds, installs and runs outside the checkout", () => {
    const consumer = makeConsumer();
    npm(consumer, "install", `git+${uriOf(CHECKOUT)}`);
    return assertWorks(join(consumer, "node_modules", ".bin", "namefirst"));
  });

  it("does so in a global install too", () => {
    const prefix = makeTree();
    npm(prefix, "install", "--global", "--prefix", prefix, `git+${uriOf(CHECKOUT)}`);
    return assertWorks(join(prefix, "bin", "namefirst"));
  });

  it("builds in a plugin manager's clone without the tools of the tests", async () => {
    const clone = makeTree();
    git(clone, "clone", "--quiet", CHECKOUT, ".");
    const script = join(clone, "scripts/build-server.js");
    const run = (flags, env) => spawnSync(process.execPath, [script, ...flags], { env });
    assert.equal(run(["--check"]).status, 1);
    const withoutNpm = run([], { PATH: makeTree() });
    assert.equal(withoutNpm.status, 1);
    assert.match(String(withoutNpm.stderr), /the server was not built: npm could not/);

    assert.equal(run([]).status, 0);
    assert.equal(run(["--check"]).status, 0);
    assert.equal(git(clone, "status", "--porcelain"), "");
    const tools = ["eslint", "mocha", "playwright-core", "typescript"];
    assert.deepEqual(
      tools.filter((name) => existsSync(join(clone, "node_modules", name))),
      [],
    );
    await assertWorks(join(clone, "dist/namefirst.cjs"));

    appendFileSync(join(clone, "server/cli/help.ts"), "\n");
    assert.equal(run(["--check"]).status, 1);
  });
});
