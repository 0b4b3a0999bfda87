import assert from "node:assert/strict";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, it } from "mocha";
import { writeTree } from "../support/trees.js";
import { FILES } from "./project.js";
import { installRenameWitness } from "./vscode/other-extension.js";
import { equals, useWindow } from "./vscode/window.js";

const MORE_FILES = {
  "before.txt": "saved",
  "doomed.txt": "",
  "draft.txt": "",
  "final.txt": "",
  "original.txt": "text",
  "shelf/changed.txt": "",
  "shelf/clean.txt": "",
  "untrashable.txt": "",
  "plan/goals.md": "[g](./goals.png) and [i](../notes/install.md)\n",
  "plan/goals.png": "",
  "plan/index.md": "See [goals](goals.md#first).\n",
  "plan/unsaved.md": "[goals](goals.md)\n",
  "ui/README.md": "[card](card.ts) [menu](menu.ts)\n",
  "ui/app.ts": 'import "./card";\nimport "./menu";\nconst wrong: string = 1;\n',
  "ui/card.ts": 'import "./menu";\n',
  "ui/menu.ts": "export {};\n",
  "wiki/broken.md": "[a](../notes/install.md) [b](../docs/guide.md)\n[c](../notes/zone-waves.el)\n",
};

describe("VS Code's commands on files", () => {
  const code = useWindow(
    { ...FILES, ...MORE_FILES },
    {
      prepare: installRenameWitness,
      settings: { "typescript.updateImportsOnFileMove.enabled": "always" },
    },
  );
  const trash = () => join(code.home, "data/Trash");

  it("goes to the related file", async () => {
    await code.open("src/util.ts");
    await code.command("namefirst: Go to Related File");
    await code.isAt("src/util.test.ts");
  });

  it("creates the file just typed", async () => {
    await code.find("new dir/50%#.md");
    await code.press("Alt+N");
    await code.isAt("new dir/50%#.md");
    assert.equal(code.read("new dir/50%#.md"), "");
  });

  it("renames a file, whose editor follows with its unsaved changes", async () => {
    await code.open("before.txt");
    await code.press("End");
    await code.type(" 1");
    await code.find("before.txt");
    await code.press("F2");
    await code.answer("Rename", "moved/after %.txt");
    await code.prompts("Find a file");
    await code.press("Escape");
    await code.isAt("moved/after %.txt");
    await code.hasTabs("after %.txt");
    assert.equal(code.read("moved/after %.txt"), "saved");
    await code.type("2");
    await code.press("Control+S");
    await equals(() => code.read("moved/after %.txt"), "saved 12");
    assert.ok(!code.exists("before.txt"));
  });

  it("renames a directory, and the editors below it follow", async () => {
    await code.open("shelf/changed.txt");
    await code.type("1");
    await code.open("shelf/clean.txt");
    await code.open("docs/links.txt");
    await code.command("namefirst: Find Directory");
    await code.prompts("Find a directory");
    await code.type("shelf");
    await code.listsFirst("shelf");
    await code.press("F2");
    await code.answer("Rename", "rack");
    await code.prompts("Find a directory");
    await code.press("Escape");
    await code.isAt("docs/links.txt");
    await code.hasTabs("changed.txt", "clean.txt", "links.txt");
    await code.command("File: Save All Files");
    await equals(() => code.read("rack/changed.txt"), "1");
    assert.ok(!code.exists("shelf"));
  });

  it("lists the paths to a file, and goes to one", async () => {
    await code.open("plan/goals.md");
    await code.command("namefirst: Find Paths to This File");
    await code.lists(
      "plan/index.md:1  See [goals](goals.md#first).",
      "plan/unsaved.md:1  [goals](goals.md)",
    );
    await code.press("Enter");
    await code.isAt("plan/index.md");
    await code.page.getByText("Ln 1, Col 13").waitFor();
  });

  it("counts and mends the paths of a rename, unsaved ones too, and undoes it", async () => {
    await code.open("plan/unsaved.md");
    await code.page.keyboard.insertText("[new](goals.md) ");
    await code.find("plan/goals.md");
    await code.press("F2");
    await code.answer("Rename", "aims.md");
    await code.asks("Rename plan/goals.md to aims.md?", /^5 paths in 3 files will change/);
    await code.press("Enter");
    await code.prompts("Find a file");
    await code.press("Escape");
    await code.holds("[new](../aims.md) [goals](../aims.md)", "");
    assert.equal(code.read("plan/unsaved.md"), MORE_FILES["plan/unsaved.md"]);
    assert.equal(code.read("plan/index.md"), "See [goals](../aims.md#first).\n");
    assert.equal(code.read("aims.md"), "[g](./plan/goals.png) and [i](notes/install.md)\n");

    await code.page.getByRole("button", { name: "Undo", exact: true }).click();
    await code.holds("[new](goals.md) [goals](goals.md)", "");
    for (const path of ["plan/goals.md", "plan/index.md"]) {
      await equals(() => code.read(path), MORE_FILES[path]);
    }
    assert.ok(!code.exists("aims.md"));
  });

  describe("beside TypeScript's server", () => {
    const importsAre = (first, second) =>
      code.holds(`import "${first}";`, `import "${second}";`, "const wrong: string = 1;", "");

    beforeEach(async () => {
      await code.open("ui/app.ts");
      await code.page.locator(".squiggly-error").waitFor();
    });

    it("mends imports once from the picker, and asks other extensions", async () => {
      await code.find("card.ts");
      await code.press("F2");
      await code.answer("Rename", "ui/parts/tile.ts");
      await code.asks("Rename ui/card.ts to ui/parts/tile.ts?", /^3 paths in 3 files/);
      await code.press("Enter");
      await code.prompts("Find a file");
      await code.press("Escape");
      await importsAre("./parts/tile", "./menu");
      assert.equal(code.read("ui/parts/tile.ts"), 'import "../menu";\n');
      assert.match(code.read("renames.log"), /will card\.ts tile\.ts\ndid card\.ts tile\.ts\n$/);
    });

    it("mends paths from the Explorer, and leaves the imports to TypeScript", async () => {
      await code.page.locator(".explorer-item", { hasText: "menu.ts" }).click();
      await code.press("F2");
      await code.page.locator(".explorer-item input:focus").waitFor();
      await code.type("list");
      await code.press("Enter");
      await code.asks(/'namefirst' wants to make refactoring changes/);
      await code.press("Enter");
      await code.page.locator('.tab[data-resource-name="README.md"]').waitFor();
      await code.open("ui/app.ts");
      await equals(async () => (await code.lines())[1], 'import "./list";');
      await code.open("ui/README.md");
      await equals(async () => (await code.lines())[0].split(" ")[1], "[menu](list.ts)");
    });
  });

  it("warns of a broken link, and mends it by a quick fix", async () => {
    await code.open("wiki/broken.md");
    await code.page.locator(".squiggly-warning").waitFor();
    await code.press("ArrowDown", "End", "ArrowLeft", "ArrowLeft");
    await code.page
      .locator(".codicon-lightbulb-autofix, .codicon-gutter-lightbulb-auto-fix")
      .waitFor();
    await code.press("Control+.");
    await code.page.locator(".action-widget .focused", { hasText: "Change to" }).waitFor();
    await code.press("Enter");
    await equals(async () => (await code.lines())[1], "[c](../elisp/custom-zone/zone-waves.el)");
    await equals(() => code.page.locator(".squiggly-warning").count(), 0);
  });

  it("loses no unsaved change to a delete, or to a rename onto its tab", async () => {
    await code.open("draft.txt");
    await code.type("unsaved");
    await code.find("draft.txt");
    await code.press("Alt+D");
    await code.asks("Move draft.txt to the trash?");
    await code.press("Enter");
    await code.prompts("Find a file");
    await code.press("Control+A");
    await code.type("my note.md");
    await code.press("F2");
    await code.answer("Rename", "draft.txt");
    await code.notifies(/namefirst: draft\.txt is open with unsaved changes/);
    await code.holds("unsaved");
    assert.ok(!code.exists("draft.txt"));
  });

  it("copies a file, but not over another", async () => {
    await code.find("original.txt");
    await code.press("Alt+C");
    await code.answer("Copy", "src/");
    await equals(
      async () => (await code.rows()).map((row) => row.split(" ")[0]).sort(),
      ["original.txt", "original.txt..src"],
    );
    assert.equal(code.read("src/original.txt"), "text");
    await code.press("Alt+C");
    await code.answer("Copy", "$(x).txt");
    await code.notifies(/namefirst: \$\(x\)\.txt already exists/);
    assert.equal(code.read("$(x).txt"), "odd\n");
  });

  it("moves a file to the trash, only after a yes", async () => {
    await code.open("doomed.txt");
    await code.find("doomed.txt");
    for (const [key, exists] of [
      ["Escape", true],
      ["Enter", false],
    ]) {
      await code.press("Alt+D");
      await code.asks("Move doomed.txt to the trash?");
      await code.press(key);
      await code.prompts("Find a file");
      assert.equal(code.exists("doomed.txt"), exists);
    }
    await code.hasTabs();
    assert.ok(readdirSync(join(trash(), "files")).includes("doomed.txt"));
  });

  it("says that a delete is final where there is no trash, and asks again", async () => {
    rmSync(trash(), { recursive: true, force: true });
    writeTree(code.home, { "data/Trash": "not a directory" });
    try {
      await code.find("untrashable.txt");
      await code.press("Alt+D");
      await code.asks("Move untrashable.txt to the trash?");
      await code.press("Enter");
      await code.asks("Delete untrashable.txt for good?", /final: there is no trash/);
      assert.ok(code.exists("untrashable.txt"));
      await code.press("Enter");
      await code.prompts("Find a file");
      assert.ok(!code.exists("untrashable.txt"));
    } finally {
      rmSync(trash());
    }
  });

  it("says that a delete is final where files.enableTrash is off", async () => {
    await code.configured({ "files.enableTrash": false });
    await code.find("final.txt");
    await code.press("Alt+D");
    await code.asks("Delete final.txt for good?", /final: it does not go to the trash/);
    await code.press("Enter");
    await code.prompts("Find a file");
    assert.ok(!code.exists("final.txt"));
    assert.ok(!existsSync(join(trash(), "files/final.txt")));
  });
});
