import assert from "node:assert/strict";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { git, makeRepository, makeTree, writeTree } from "../../support/trees.js";
import { closeWorkspaces, scanned } from "../../support/workspaces.js";

const FILES = [
  "README",
  "log/a.txt",
  "src/app.rb",
  "src/conf.yml",
  "src/foo/x.rb",
  "src/foo/x.yml",
  "src/log/b.txt",
];

/** Which of FILES are left out of a repository where none is tracked. */
async function leftOut(ruleFiles, settings) {
  const root = makeRepository();
  writeTree(root, FILES);
  writeTree(root, ruleFiles);
  const found = await scanned(root, settings);
  return FILES.filter((path) => !found.includes(path));
}

describe("rules on top of git's", () => {
  afterEach(closeWorkspaces);

  describe(".projectile", () => {
    for (const [projectile, gitignore, expected] of [
      ["-/log", "", ["log/a.txt"]],
      ["-log", "", ["log/a.txt", "src/log/b.txt"]],
      ["/src/foo/", "", ["src/foo/x.rb", "src/foo/x.yml"]],
      ["-*.yml\n# README", "", ["src/conf.yml", "src/foo/x.yml"]],
      ["\ufeff-/log \r\n\r\n- README\r\n", "", ["README", "log/a.txt"]],
      ["+/src/foo\n+log/", "", ["README", "src/app.rb", "src/conf.yml", "src/log/b.txt"]],
      ["+/src\n-*.rb", "", ["README", "log/a.txt", "src/app.rb", "src/foo/x.rb"]],
      ["!*.yml", "*.yml\n*.rb", ["src/app.rb", "src/foo/x.rb"]],
      ["!/src/foo", "src/", ["src/app.rb", "src/conf.yml", "src/log/b.txt"]],
      ["!/src/foo\n-*.rb", "foo/", ["src/app.rb", "src/foo/x.rb"]],
      ["!/src/foo/x.rb\n-*.rb", "", ["src/app.rb"]],
    ]) {
      it(`${JSON.stringify(projectile)} over ${JSON.stringify(gitignore)}`, async () => {
        const rules = { ".projectile": projectile, ".gitignore": gitignore };
        assert.deepEqual(await leftOut(rules), expected);
      });
    }
  });

  describe(".ignore", () => {
    for (const [title, rules, expected] of [
      ["has git's syntax", { ".ignore": "*.yml\n!conf.*\n/log" }, ["log/a.txt", "src/foo/x.yml"]],
      ["holds below its directory", { "src/.ignore": "log" }, ["src/log/b.txt"]],
      ["outranks any .gitignore", { ".ignore": "!x.rb", "src/.gitignore": "*.rb" }, ["src/app.rb"]],
      ["brings a directory back", { ".ignore": "!/log/", ".gitignore": "log" }, ["src/log/b.txt"]],
      ["yields to a deeper one", { ".ignore": "*.rb", "src/foo/.ignore": "!*.rb" }, ["src/app.rb"]],
    ]) {
      it(title, async () => assert.deepEqual(await leftOut(rules), expected));
    }

    it("leaves out tracked files too", async () => {
      const root = makeRepository({ ".ignore": "*.min.js", "a.js": "", "a.min.js": "" });
      assert.match(git(root, "ls-files"), /a\.min\.js/);
      assert.deepEqual(await scanned(root), [".ignore", "a.js"]);
    });

    it("holds from above the root", async () => {
      const outer = makeTree({ ".ignore": "*.bak", "p/a": "", "p/a.bak": "" });
      assert.deepEqual(await scanned(join(outer, "p")), ["a"]);
    });
  });

  for (const kind of [".ignore", ".projectile"]) {
    for (const encoding of ["UTF-16LE", "UTF-16BE"]) {
      it(`reads ${kind} in ${encoding}, as PowerShell writes it`, async () => {
        const content = Buffer.from("\ufeffREADME\r\n/log\r\n", "utf16le");
        if (encoding === "UTF-16BE") content.swap16();
        assert.deepEqual(await leftOut({ [kind]: content }), ["README", "log/a.txt"]);
      });
    }
  }

  describe("the settings", () => {
    for (const [settings, gitignore, expected] of [
      [{ exclude: ["log/", "/README"] }, "", ["README", "log/a.txt", "src/log/b.txt"]],
      [{ exclude: ["**/foo/**", "!*.rb"] }, "", ["src/foo/x.yml"]],
      [{ include: ["*.yml"] }, "*.yml\nREADME", ["README"]],
      [{ include: ["src/foo"] }, "src\n*.rb", ["src/app.rb", "src/conf.yml", "src/log/b.txt"]],
      [{ include: ["src/**/*.rb"] }, "foo", ["src/foo/x.yml"]],
      [{ include: ["log"], exclude: ["a.txt"] }, "log", ["log/a.txt"]],
    ]) {
      it(`${JSON.stringify(settings)} over ${JSON.stringify(gitignore)}`, async () => {
        assert.deepEqual(await leftOut({ ".gitignore": gitignore }, settings), expected);
      });
    }
  });
});
