import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { eventually } from "../support/trees.js";
import { FILES } from "./project.js";
import { CODE, PARAGRAPH, Tap, WORDS_AS_FILES } from "./typing.js";
import { installGenericClient } from "./vscode/other-extension.js";
import { equals, useWindow } from "./vscode/window.js";

const MORE_FILES = {
  ...WORDS_AS_FILES,
  "asked.txt": "",
  "src/main.ts": 'import "./util";\n// See ../notes/install.md\nconst wrong: string = 1;\n',
  "src/main.c": '#include "main.h"\n// See ../notes/install.md\n',
  "src/main.h": "",
  "src/style.css": "a { background: url(zonwav) }\nb { \n}",
  "todo.txt": "notes/install.md:1:3 needs work",
};

describe("VS Code's documents", () => {
  const code = useWindow({ ...FILES, ...MORE_FILES }, { prepare: installGenericClient });

  it("completes a link by the file's name", async () => {
    await code.open("docs/guide.md");
    await code.page.keyboard.insertText("😀 [setup](inst)");
    await code.press("ArrowLeft");
    await code.suggests("install.md");
    await code.press("Enter");
    await code.holds("😀 [setup](../notes/install.md)");
  });

  it("follows a path in plain text, where only namefirst knows of one", async () => {
    await code.open("todo.txt");
    await code.page.locator(".detected-link").waitFor();
    await code.command("Open Link");
    await code.isAt("notes/install.md");
    await code.page.getByText("Ln 1, Col 3").waitFor();
  });

  it("completes beside the language's own server", async () => {
    await code.open("src/style.css");
    // The warning about an empty rule shows that the server for CSS has started.
    await code.page.locator(".squiggly-warning").waitFor();
    await code.press("End", "ArrowLeft", "ArrowLeft", "ArrowLeft");
    await code.suggests("zone-waves.el");
    await code.press("Enter");
    const completed = "a { background: url(../elisp/custom-zone/zone-waves.el) }";
    await code.holds(completed, "b { ", "}");
    await code.press("ArrowDown");
    await code.type("background-ima");
    await code.suggests("background-image");
    await code.press("Enter");
    await code.holds(completed, "b { background-image: ;", "}");
  });

  it("completes any word on a key of its own, and goes on as the word grows", async () => {
    await code.open("asked.txt");
    await code.type("see zo");
    await code.press("Alt+/");
    await equals(() => code.suggestion(), ["zone-waves.el"]);
    await code.type("nw");
    await equals(() => code.suggestion(), ["zone-waves.el"]);
    await code.press("Enter");
    await code.holds("see elisp/custom-zone/zone-waves.el");
  });

  it("underlines no import, and jumps from one with or without a second server", async () => {
    for (const [source, target] of [
      ["src/main.c", "src/main.h"],
      ["src/main.ts", "src/util.ts"],
    ]) {
      await code.open(source);
      // The error shows that TypeScript's server has started.
      if (source.endsWith(".ts")) await code.page.locator(".squiggly-error").waitFor();
      await equals(() => code.texts(".detected-link"), ["../notes/install.md"]);
      await code.press("End", "ArrowLeft", "ArrowLeft", "ArrowLeft", "F12");
      await code.isAt(target);
    }
  });

  it("starts before or after a generic client that runs namefirst too", async () => {
    await code.command("Generic: Try the Server");
    await code.notifies(/namefirst answered the generic client/);
    await code.command("Notifications: Clear All Notifications");
    await code.crash();
    await code.command("Notifications: Clear All Notifications");
    await code.command("Generic: Start the Server");
    try {
      await code.notifies(/namefirst answered the generic client/);
      await code.indexed();
      await code.notifies(/namefirst answered the generic client/);
    } finally {
      await code.command("Generic: Stop the Server");
    }
  });

  it("leaves a paragraph and code as they were typed, with suggestions everywhere", async () => {
    /** VS Code does not ask while an answer is due. Typing over the last letter makes it ask. */
    async function write(line) {
      await code.type(line);
      await code.press("Shift+ArrowLeft");
      await code.type(line.at(-1));
    }

    const tap = new Tap();
    await code.configured({
      "namefirst.serverCommand": tap.command,
      "editor.quickSuggestions": { other: "on", strings: "on", comments: "on" },
      "[markdown]": { "editor.quickSuggestions": { other: "on", strings: "on" } },
      // VS Code's own words and snippets would be taken by Enter too.
      "editor.wordBasedSuggestions": "off",
      "editor.snippetSuggestions": "none",
    });
    await eventually(() => assert.ok(tap.wasSent("initialized")));
    await code.indexed();
    for (const [path, lines] of Object.entries({ "essay.md": PARAGRAPH, "run.py": CODE })) {
      await code.open(path);
      for (const [row, line] of lines.entries()) {
        await write(line);
        await tap.answered(path, row, line);
        await code.press("Enter");
      }
      await code.holds(...lines, "");
    }
    assert.deepEqual(tap.offers(), []);
    await write("# guide.m");
    await equals(() => code.suggestion(), ["guide.md"]);
  });
});
