import assert from "node:assert/strict";
import { before, describe, it } from "mocha";
import { until } from "../support/trees.js";
import { FILES } from "./project.js";
import { equals, useWindow } from "./vscode/window.js";

const MORE_FILES = {
  "docs/outline.md": "# First\n\n# Second\n\n# Third\n",
  "icon@2x.txt": "",
};

describe("the current VS Code, with namefirst on the key of Quick Open", () => {
  const settings = {
    "namefirst.replaceQuickOpen": true,
    "security.workspace.trust.startupPrompt": "never",
  };
  const options = { version: "current", restricted: true, settings };
  const code = useWindow({ ...FILES, ...MORE_FILES }, options);
  const typed = () => code.page.inputValue(".quick-input-box input");
  const isOnLine = (line) => code.page.getByText(`Ln ${line}, Col 1`).waitFor();

  async function find(query) {
    await code.press("Control+P");
    await code.prompts("Find a file");
    await code.page.keyboard.insertText(query);
  }

  it("has Quick Open on both keys in Restricted Mode, and runs no server", async () => {
    await code.command("namefirst: Restart Server");
    await code.notifies(/off in Restricted Mode/);
    for (const key of ["Control+P", "Control+Alt+P"]) {
      await code.press(key);
      await code.prompts("Search files by name");
      await code.press("Escape");
    }
    assert.throws(() => code.serverPid());
  });

  describe("once the folder is trusted", () => {
    before(async () => {
      await code.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).click();
      await code.page.getByRole("button", { name: /^Trust\b/ }).click();
      await until(() => code.serverPid());
      await code.tidy();
      await code.indexed();
    });

    it("hands commands, lines and symbols over", async () => {
      await code.open("docs/outline.md");
      for (const [query, row, line] of [
        [":3", /line 3/i, 3],
        ["@Third", /Third/, 5],
        [">Go Back", /^Go Back/, 3],
      ]) {
        await find(query[0]);
        await code.page.locator('[placeholder^="Find a file"]').waitFor({ state: "hidden" });
        await code.type(query.slice(1));
        await until(async () => row.test((await code.rows())[0]));
        await code.press("Enter");
        await isOnLine(line);
      }
    });

    it("hands a file's symbols over, but finds a name with an @", async () => {
      await find("icon@");
      await code.lists("icon@2x.txt");
      await code.press("Control+A");
      await code.type("outl@");
      await equals(typed, "docs/outline.md@");
    });

    it("steps down when the key is pressed again, and opens when Ctrl is let go", async () => {
      await find("n.txt..lib");
      await code.selects("n.txt..lib..x");
      await code.press("Control+Alt+P");
      await code.selects("n.txt..lib..y");
      await code.press("ArrowUp");
      await code.page.keyboard.down("Control");
      await code.press("p");
      await code.selects("n.txt..lib..y");
      await code.page.keyboard.up("Control");
      await code.isAt("y/lib/n.txt");
    });

    it("opens in the background on the right arrow, at the end of the query only", async () => {
      await find("util.ts");
      await code.selects("util.ts");
      await code.press("ArrowLeft", "ArrowRight", "ArrowDown");
      await code.selects("util.test.ts");
      await code.press("ArrowRight");
      await code.hasTabs("util.test.ts");
      await code.prompts("Find a file");
      await code.press("ArrowUp");
      await code.selects("util.ts");
      await code.press("ArrowRight");
      await code.hasTabs("util.test.ts", "util.ts");
    });

    it("opens to the side on Ctrl+Enter", async () => {
      await code.open("docs/guide.md");
      await find("install.md");
      await code.press("Control+Enter");
      await code.isAt("notes/install.md");
      assert.equal((await code.texts(".editor-group-container")).length, 2);
    });

    it("gives each row the icon of its kind of file", async () => {
      await find("install.md");
      await code.listsFirst("install.md  notes");
      await code.page.locator(".quick-input-list .focused .markdown-lang-file-icon").waitFor();
    });
  });
});
