// The build fetches the server's packages from npm's registry.
import assert from "node:assert/strict";
import { appendFileSync, cpSync, existsSync, renameSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "mocha";
import { commitAll, git, makeRepository, makeTree } from "../support/trees.js";
import { CHECKOUT, manual, startEmacs, stopEmacs } from "./emacs/driver.js";
import { FILES } from "./emacs/front-ends.js";

const BUILD_TIME = 240_000;

/** A repository of the checkout as it is now, committed or not. */
function publish() {
  const repository = makeRepository();
  const listed = git(CHECKOUT, "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const path of listed.split("\0").filter(Boolean)) {
    if (existsSync(join(CHECKOUT, path))) cpSync(join(CHECKOUT, path), join(repository, path));
  }
  commitAll(repository);
  return repository;
}

/** What npm needs to reach its registry from another home. */
function npmSettings() {
  const inherited = Object.entries(process.env).filter(([name]) =>
    /^(npm_config_(registry|cache|userconfig|cafile)|\w+_proxy|node_extra_ca_certs)$/i.test(name),
  );
  return { npm_config_userconfig: join(homedir(), ".npmrc"), ...Object.fromEntries(inherited) };
}

describe("Emacs 30: an install from a git URL", function () {
  this.timeout(2 * BUILD_TIME);
  let start, clone;

  before(() => {
    const install = manual("Install").replace(/https:[^"]+/, publish());
    const [root, home] = [makeRepository(FILES), makeTree()];
    clone = join(home, ".emacs.d/elpa/namefirst");
    // A server that is installed on this machine must not stand in for the one that is built.
    const init = `(advice-add 'executable-find :before-while
                    (lambda (name &rest _) (not (equal name "namefirst"))))`;
    start = () => {
      stopEmacs();
      return startEmacs({ root, home, install, init, version: 30, bare: true, env: npmSettings() });
    };
  });
  after(stopEmacs);

  it("gives a working picker from the manual's snippet, the server included", async () => {
    const emacs = await start();
    await emacs.findFile("README.md");
    assert.deepEqual(await emacs.messages(/Warning|Error/), []);
    await emacs.type("\x03fzonwav");
    await emacs.shows(/^zone-waves\.el/m, BUILD_TIME);
    await emacs.press("RET");
    await emacs.opens("elisp/custom-zone/zone-waves.el");
    assert.ok(!existsSync(join(clone, "node_modules/eslint")));
  });

  it("notices an outdated build, says why a build fails, and builds by one command", async () => {
    appendFileSync(join(clone, "server/main.ts"), "\n");
    const emacs = await start();
    await emacs.findFile("README.md");
    await emacs.shows(/older than its source/);
    await emacs.press("C-c f");
    await emacs.shows(
      /Find file in \S+ +The server is older than its source: run M-x namefirst-build/,
    );
    await emacs.reset();

    renameSync(join(clone, "server/main.ts"), join(clone, "main.ts"));
    await emacs.press("M-x");
    await emacs.type("namefirst-build\r");
    await emacs.shows(/server was not built; the buffer \*namefirst build\* says why/, BUILD_TIME);
    renameSync(join(clone, "main.ts"), join(clone, "server/main.ts"));
    await emacs.press("M-x");
    await emacs.type("namefirst-build\r");
    await emacs.shows(/server is built/, BUILD_TIME);
    await emacs.visit("README.md");
    await emacs.type("\x03fzonwav");
    await emacs.shows(/: zonwav *\nzone-waves\.el/);
  });
});
