import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, before } from "mocha";
import { eventually, makeRepository } from "../../support/trees.js";
import { VSCode } from "./driver.js";

export function equals(actual, expected) {
  return eventually(async () => assert.deepEqual(await actual(), expected));
}

/**
 * One window for a suite, on a repository of these files, since it is slow to start. Each test
 * changes only files of its own. `NAMEFIRST_VSCODE=current` runs every suite on the current version.
 */
export function useWindow(files, options = {}) {
  const code = new Window();

  before(async function () {
    this.timeout(300_000);
    code.root = makeRepository(files);
    await code.start(code.root, { version: process.env.NAMEFIRST_VSCODE, ...options });
    if (!options.restricted) await code.indexed();
  });

  afterEach(async function () {
    if (this.currentTest.state === "failed") {
      const path = join(tmpdir(), `namefirst-${this.currentTest.title.replace(/\W+/g, "-")}.png`);
      await code.page.screenshot({ path });
      console.log(`The window is pictured in ${path}`);
    }
    await code.tidy();
  });

  after(() => code.stop());
  return code;
}

/** What a user of namefirst does and sees in a window. Each check waits until it holds. */
class Window extends VSCode {
  #changes = 0;
  #isConfigured = false;

  isAt = (path) => equals(() => this.focusedFile(), join(this.root, path));
  holds = (...lines) => equals(() => this.lines(), lines);
  lists = (...rows) => equals(() => this.rows(), rows);
  listsFirst = (row) => equals(async () => (await this.rows())[0], row);
  selects = (label) => equals(() => this.texts(".quick-input-list .focused .label-name"), [label]);
  hasTabs = (...names) => equals(() => this.tabs(), names);
  titles = () => this.texts(".quick-input-title");
  suggestion = () => this.texts(".suggest-widget .focused .label-name");
  read = (path) => readFileSync(join(this.root, path), "utf8");
  exists = (path) => existsSync(join(this.root, path));

  async notifies(pattern) {
    await eventually(async () => assert.match((await this.notifications()).join("\n"), pattern));
    assert.equal((await this.notifications()).length, 1);
  }

  async asks(question, detail) {
    await this.page.locator(".dialog-message-container", { hasText: question }).waitFor();
    if (detail) assert.match((await this.texts(".dialog-message-detail")).join(), detail);
  }

  async find(query) {
    await this.press("Control+Alt+P");
    await this.prompts("Find a file");
    await this.type(query);
  }

  /** In one piece, so that no answer to a part of it comes late and resets the selection. */
  async findPasted(query) {
    await this.find("");
    await this.page.keyboard.insertText(query);
  }

  async open(path) {
    await this.findPasted(path);
    await this.press("Enter");
    await this.isAt(path);
  }

  /** Waits until the server runs and has its index, so that a test can type ahead of the answers. */
  async indexed() {
    await this.findPasted("zonwav");
    await this.lists("zone-waves.el  custom-zone..elisp");
    await equals(this.titles, []);
    await this.press("Escape");
  }

  async crash() {
    process.kill(this.serverPid(), "SIGKILL");
    await this.notifies(/the server crashed/);
  }

  async answer(prompt, text) {
    await this.prompts(prompt);
    await this.press("Control+A");
    await this.type(text);
    await this.press("Enter");
  }

  async suggests(label) {
    await this.press("Control+Space");
    await equals(this.suggestion, [label]);
  }

  /** Changes settings until the end of the test. The window's title shows when they apply. */
  async configured(settings) {
    const title = `settings ${++this.#changes}`;
    this.#isConfigured = Object.keys(settings).length > 0;
    this.configure({ ...settings, "window.title": title });
    await eventually(async () => assert.ok((await this.page.title()).includes(title)));
  }

  async tidy() {
    const shows = async (selector) => (await this.texts(selector)).length > 0;
    await this.press("Escape");
    if (await shows(".tab.dirty")) await this.command("File: Save All Files");
    await equals(() => this.texts(".tab.dirty"), []);
    if (await shows(".tab")) await this.command("View: Close All Editor Groups");
    await this.hasTabs();
    if (await shows(".notification-toast")) {
      await this.command("Notifications: Clear All Notifications");
    }
    if (this.#isConfigured) await this.configured({});
  }
}
