// The build fetches its packages from npm's registry, as a user's does.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { it } from "mocha";
import { uriOf } from "../support/client.js";
import { CHECKOUT } from "../support/package.js";
import { commitAll, git, makeRepository, makeTree, until } from "../support/trees.js";
import { inCurrentNeovim, isAt, lists, nvim, start } from "./neovim-suite.js";

const BUILD_TIMEOUT_MS = 100_000;

/** A repository of the checkout as it is now, committed or not. */
function published() {
  const copy = makeRepository();
  const listed = git(CHECKOUT, "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const path of listed.split("\0")) {
    if (path && existsSync(join(CHECKOUT, path))) cpSync(join(CHECKOUT, path), join(copy, path));
  }
  commitAll(copy);
  return copy;
}

/** The test's home directory is empty, and npm must still find its registry. */
function npmSettings() {
  const get = (name) => execFileSync("npm", ["config", "get", name], { encoding: "utf8" }).trim();
  const { NODE_EXTRA_CA_CERTS } = process.env;
  return {
    npm_config_userconfig: get("userconfig"),
    npm_config_cache: get("cache"),
    NODE_EXTRA_CA_CERTS,
  };
}

const showsAfterBuild = (pattern) => until(() => pattern.test(nvim.screen), BUILD_TIMEOUT_MS);

inCurrentNeovim("installing", () => {
  it("works from the manual's snippet, and notices an outdated or missing build", async () => {
    const manual = readFileSync(join(CHECKOUT, "docs/neovim.md"), "utf8");
    const snippet = /```lua\n(vim\.pack\.add[^`]*)```/.exec(manual)[1];
    const init = snippet.replace(/"https:.*?"/, `{ name = "nf", src = "${uriOf(published())}" }`);
    const shared = { home: makeTree(), env: npmSettings() };
    const clone = join(shared.home, "data/nvim/site/pack/core/opt/nf");
    await start({ ...shared, init, plugins: [] });
    await nvim.shows(/Proceed\?/);
    await nvim.keys("y");
    await nvim.shows(/\[No Name\]|Press ENTER/);
    await nvim.keys("<CR>\\fzonwav");
    await showsAfterBuild(/zone-waves\.el {2}custom-zone/);
    await nvim.keys("<CR>");
    await isAt("elisp/custom-zone/zone-waves.el");
    await nvim.keys(":help :NamefirstBuild<CR>");
    await nvim.has("expand('%:t')", "namefirst.txt");
    assert.equal(git(clone, "status", "--porcelain"), "");

    const faults = {
      outdated: () => appendFileSync(join(clone, "server/main.ts"), "\n"),
      "not built": () => rmSync(join(clone, "dist"), { recursive: true }),
    };
    for (const [fault, cause] of Object.entries(faults)) {
      await nvim.stop();
      cause();
      await start({ ...shared, plugins: [clone] });
      await nvim.keys(":edit docs/guide.md<CR>");
      await nvim.shows(new RegExp(`the server is ${fault}\\. Run :NamefirstBuild`));
      await nvim.keys(":NamefirstBuild<CR>");
      await showsAfterBuild(/the server is built/);
      await nvim.keys(":NamefirstFind zonwav<CR>");
      await lists("zone-waves.el  custom-zone..elisp");
    }
  });
});
