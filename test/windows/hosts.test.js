// The share is a local folder. Each call of the server to the file system is logged.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "mocha";
import { EXECUTABLE, startServer, uriOf } from "../support/client.js";
import { Editor } from "../support/editing.js";
import { makeTree } from "../support/trees.js";
import { describeOnWindows, makeTreeOn, pathOf, SHARE } from "./windows.js";

const SPY = `
  const fs = require("node:fs");
  const log = fs.openSync(__dirname + "/log", "w");
  for (const holder of [fs.realpathSync, fs.realpath, fs.promises, fs]) {
    for (const name of Object.keys(holder)) {
      const original = holder[name];
      if (typeof original !== "function" || !/^[a-z]/.test(name) || name === "writeSync") continue;
      holder[name] = Object.assign(function (path, ...rest) {
        fs.writeSync(log, name + " " + path + "\\n");
        return original.call(this, path, ...rest);
      }, original);
    }
  }`;

describeOnWindows("another host", () => {
  const host = SHARE.split("\\")[2];
  const far = makeTreeOn(SHARE, { "x.txt": "", "x.ts": "", "tsconfig.json": "{}", HEAD: "" });
  const slashed = far.replaceAll("\\", "/");
  const LINE = `${far}\\x.txt`;

  async function startSpied(files, ...moreRoots) {
    const [root, spy] = [makeTree(files), makeTree({ "spy.cjs": SPY })];
    const command = [process.execPath, "--require", join(spy, "spy.cjs"), EXECUTABLE, "--stdio"];
    const client = await startServer({ roots: [root, ...moreRoots], command });
    await client.indexed();
    const calls = () => readFileSync(join(spy, "log"), "utf8").split("\n");
    assert.ok(calls().some((call) => call.includes(root)));
    const lookUps = () =>
      calls().filter((call) => /^\w+ [/\\]{2}/.test(call) && call.includes(host));
    return { editor: new Editor(client, root), client, root, lookUps };
  }

  it("is not looked up for a path in a document", async () => {
    const { editor, client, root, lookUps } = await startSpied({ "a.md": `[x](${slashed}/x.txt)` });
    const paths = [LINE, `${slashed}/x.txt`, `file:${slashed}/x.txt`, `file://${slashed}/x.txt`];
    paths.push(...["\\\\?\\UNC", "\\\\.\\UNC"].map((prefix) => prefix + LINE.slice(1)));
    for (const path of paths) {
      for (const [file, text] of [
        ["a.txt", `see ${path}$0`],
        ["b.md", `[x](${path}$0)`],
        ["a.ts", `import ${JSON.stringify(`${path}$0`)};`],
        ["a.c", `#include "${path}$0"`],
        ["a.html", `<img src="${path}$0">`],
      ]) {
        assert.deepEqual(await editor.links(file, text.replace("$0", "")), []);
        assert.equal(await editor.ask("hover", file, text), null);
        await editor.items(file, text);
      }
    }
    await client.command("find", { query: LINE, from: uriOf(root, "a.md") });
    assert.deepEqual(lookUps(), []);
  });

  it("is not looked up for a manifest, an ignore file or a pointer of git's", async () => {
    const configs = {
      a: { extends: `${slashed}/tsconfig.json` },
      b: { extends: [`${far}\\tsconfig.json`] },
      c: { compilerOptions: { baseUrl: slashed, paths: { "@/*": [`${slashed}/*`] } } },
      d: { files: [], references: [{ path: slashed }] },
      e: { extends: "far" },
    };
    const { editor, lookUps } = await startSpied({
      ...Object.fromEntries(
        Object.entries(configs).map(([at, json]) => [`${at}/tsconfig.json`, JSON.stringify(json)]),
      ),
      "node_modules/far/package.json": JSON.stringify({ tsconfig: `${slashed}/tsconfig.json` }),
      "package.json": JSON.stringify({ imports: { "#x": `${slashed}/x.ts` }, workspaces: [far] }),
      ".projectile": `+${slashed}\n+${far}\n+/a\n+/b\n+/c\n+/d\n+/e\n+/f\n+/g\n`,
      ".gitignore": `!${slashed}/x.txt\n`,
      "f/.git": `gitdir: ${slashed}\n`,
      "g/.git/HEAD": "ref: refs/heads/main\n",
      "g/.git/commondir": `${far}\n`,
    });
    for (const at of Object.keys(configs)) {
      const text = 'import "@/x"; import "x"; import "#x"; import "@/$0";';
      assert.deepEqual(await editor.links(`${at}/main.ts`, text.replace("$0", "")), []);
      await editor.items(`${at}/main.ts`, text);
    }
    assert.deepEqual(lookUps(), []);
  });

  for (const what of ["a root", "an open document"]) {
    it(`is looked up once ${what} lies on it`, async () => {
      const near = makeTreeOn(SHARE, ["y.txt"]);
      const { editor, client, lookUps } = await startSpied(
        {},
        ...(what === "a root" ? [near] : []),
      );
      if (what === "a root") assert.deepEqual(await client.paths(), ["y.txt"]);
      else client.open(uriOf(near, "y.txt"));
      const links = await editor.links("a.txt", `see ${LINE}`);
      assert.deepEqual(
        links.map(([, uri]) => pathOf(uri)),
        [LINE.toLowerCase()],
      );
      assert.notDeepEqual(lookUps(), []);
    });
  }
});
