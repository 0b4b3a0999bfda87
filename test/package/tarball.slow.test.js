import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, before, describe, it } from "mocha";
import { stopServers } from "../support/client.js";
import { CHECKOUT, installedPackage } from "../support/package.js";
import { makeTree } from "../support/trees.js";
import { assertWorks } from "./installed.js";

describe("the package from npm pack", function () {
  this.timeout(180_000);
  let modules;
  before(() => (modules = join(installedPackage(), "node_modules")));
  afterEach(stopServers);

  it("runs outside the checkout", () => assertWorks(join(modules, ".bin", "namefirst")));

  it("installs no other package", () => {
    const installed = readdirSync(modules).filter((name) => !name.startsWith("."));
    assert.deepEqual(installed, ["namefirst"]);
  });

  it("carries the licences of the packages that it bundles", () => {
    const notices = readFileSync(join(modules, "namefirst/dist/THIRD-PARTY-NOTICES.txt"), "utf8");
    for (const name of ["chokidar", "valibot", "vscode-jsonrpc", "vscode-uri"]) {
      assert.match(notices, new RegExp(`^${name} \\d[^]*?Permission is hereby granted`, "m"));
    }
  });

  it("runs from a bare copy of dist, as editor extensions ship it", () => {
    const copy = makeTree();
    cpSync(join(CHECKOUT, "dist"), copy, { recursive: true });
    return assertWorks(join(copy, "namefirst.cjs"));
  });
});
