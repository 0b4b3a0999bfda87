import assert from "node:assert/strict";
import { chmodSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "mocha";
import { sandboxOver } from "../../server/disk/changes/sandbox.ts";
import { rewriteFiles } from "../../server/workspace/moving/carrying-out.ts";
import { planMoves } from "../../server/workspace/moving/plan.ts";
import { snapshot } from "../support/changes.js";
import { namefirst } from "../support/command-line.js";
import { surveyOf } from "../support/surveys.js";
import { git, makeTree } from "../support/trees.js";
import { closeWorkspaces } from "../support/workspaces.js";

const PROJECT = {
  "package.json": '{ "main": "lib/a.js", "files": ["lib/*.js"] }',
  "README.md": `\ufeff[a](lib/a.js)\r\n${"text\r\n".repeat(9)}[a](lib/a.js)\r\n[b](lib/b%20c.js)`,
  "lib/a.js": 'import "../x.js";\n',
  "lib/b c.js": "",
  "x.js": "",
};

describe("namefirst move", () => {
  afterEach(closeWorkspaces);

  it("does what the diff of --dry-run says, and lists what it leaves", () => {
    const [root, patched] = [makeTree(PROJECT), makeTree(PROJECT)];
    const dry = namefirst(["move", "lib", "src/core", "--dry-run"], { cwd: root });
    assert.deepEqual(snapshot(root), snapshot(patched));
    const patch = join(makeTree({ patch: dry.stdout }), "patch");
    git(patched, "apply", patch);

    assert.deepEqual(namefirst(["move", "lib", "src/core"], { cwd: root }), {
      status: 0,
      stdout: "",
      stderr:
        "package.json:1:34: lib/*.js is left as it is: it is a glob\n" +
        "namefirst: moved lib to src/core and rewrote 5 paths in 3 files; 1 to check by hand\n",
    });
    assert.equal(snapshot(root)["src/core/a.js"], 'import "../../x.js";\n');
    assert.deepEqual(snapshot(root), snapshot(patched));
  });

  it("keeps every other byte, and the mode", () => {
    const savedAs = (name) => {
      const text = `é\r\n. ./${name}\r`;
      const wide = () => Buffer.from(`\ufeff${text}`, "utf16le");
      return {
        "8.sh": Buffer.from(`\ufeff${text}`),
        "1.sh": Buffer.from(text, "latin1"),
        "le.sh": wide(),
        "be.sh": wide().swap16(),
      };
    };
    const root = makeTree({ ...savedAs("a.sh"), "a.sh": "" });
    chmodSync(join(root, "8.sh"), 0o751);
    const { mode } = statSync(join(root, "8.sh"));
    assert.equal(namefirst(["move", "a.sh", "d/"], { cwd: root }).status, 0);
    for (const [name, bytes] of Object.entries(savedAs("d/a.sh")))
      assert.deepEqual(readFileSync(join(root, name)), bytes);
    assert.equal(statSync(join(root, "8.sh")).mode, mode);
  });

  it("starts at the working directory, and answers in JSON", () => {
    const root = makeTree({ "package.json": "{}", "a.md": "\n[b](d/b.md)", "d/b.md": "" });
    const { stdout } = namefirst(["move", "b.md", "c.md", "--json"], { cwd: join(root, "d") });
    const rewritten = [{ path: "a.md", line: 1, character: 4, text: "d/b.md", newText: "d/c.md" }];
    assert.deepEqual(JSON.parse(stdout), { rewritten, skipped: [] });
  });

  it("changes nothing when it refuses", () => {
    const root = makeTree(PROJECT);
    const before = snapshot(root);
    for (const [words, code, message] of [
      [["lib/a.js", "x.js"], 1, /x\.js" already exists/],
      [["lib/a.js", "../a.js", "--dry-run"], 1, /outside the roots/],
      [["gone.js", "y.js"], 1, /gone\.js" does not exist/],
      [["lib"], 2, /takes two paths/],
    ]) {
      const { status, stderr } = namefirst(["move", ...words], { cwd: root });
      assert.equal(status, code);
      assert.match(stderr, message);
    }
    assert.deepEqual(snapshot(root), before);
  });

  it("keeps a file that was written meanwhile, does the rest, and says so", async () => {
    const root = makeTree({ "a.md": "[c](c.md)", "b.md": "[c](c.md)", "c.md": "" });
    const survey = await surveyOf(root);
    const move = { from: join(root, "c.md"), to: join(root, "d.md") };
    const plan = await planMoves(survey, [move], {});
    await sandboxOver(() => [root]).move(move.from, move.to);
    writeFileSync(join(root, "a.md"), "newer");
    const message =
      /^The move is made, and 1 of 2 files are rewritten\..*a\.md" has changed since it was read$/;
    await assert.rejects(rewriteFiles(survey.workspace, plan), { message });
    assert.deepEqual(snapshot(root), { "a.md": "newer", "b.md": "[c](d.md)", "d.md": "" });
  });
});

describe("namefirst check", () => {
  const root = makeTree({
    "a.md": "[a](a.md)\n😀 [g](guide.md#top)",
    "docs/guide.md": "[a](../a.md)",
  });

  it("prints a line for each problem, and exits with 1", () => {
    const stdout = "a.md:2:8: guide.md does not exist; did you mean docs/guide.md?\n";
    assert.deepEqual(namefirst(["check"], { cwd: root }), { status: 1, stdout, stderr: "" });
  });

  it("answers in JSON", () => {
    const problems = [
      { path: "a.md", line: 1, character: 7, text: "guide.md", suggestions: ["docs/guide.md"] },
    ];
    assert.deepEqual(JSON.parse(namefirst(["check", "--json", "--root", root]).stdout), {
      problems,
    });
  });

  it("keeps to the paths that it is given", () => {
    assert.deepEqual(namefirst(["check", "docs"], { cwd: root }), {
      status: 0,
      stdout: "",
      stderr: "",
    });
    const stderr = 'namefirst: "gone" does not exist\n';
    assert.deepEqual(namefirst(["check", "gone"], { cwd: root }), {
      status: 2,
      stdout: "",
      stderr,
    });
  });
});
