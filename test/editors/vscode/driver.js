import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { isolatedEnvironment } from "../../support/client.js";
import { eventually, makeTree, TOOLS, until, writeTree } from "../../support/trees.js";

export const EXTENSION = fileURLToPath(new URL("../../../client-examples/vscode", import.meta.url));

/** The versions of code-server that .ci/install/vscode installs. */
export const VERSIONS = { older: "4.100.3", current: "4.139.1" };

const CHROMIUM_FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
];

const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.reduceMotion": "on",
  "editor.cursorBlinking": "solid",
  "editor.minimap.enabled": false,
  "chat.disableAIFeatures": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
  "typescript.disableAutomaticTypeAcquisition": true,
};

const PATIENCE_MS = 90_000;

/** A real VS Code, served on loopback to a headless browser, with the built .vsix installed. */
export class VSCode {
  /** With `restricted` the folder is not trusted. `prepare` is given the directory of extensions. */
  async start(folder, { version = "older", env, settings, restricted, prepare, ...screen } = {}) {
    const { viewport = { width: 1200, height: 700 }, scale = 1 } = screen;
    const installed = join(TOOLS, `code-server-${VERSIONS[version]}`);
    const node = join(installed, "node");
    assert.ok(existsSync(node), "code-server is missing: run .ci/install/vscode");
    this.home = makeTree();
    writeTree(this.home, {
      "data/User/settings.json": JSON.stringify({ ...QUIET_SETTINGS, ...settings }),
      "extensions/": "",
    });
    await prepare?.(join(this.home, "extensions"));
    const options = {
      // Without VSCODE_CLI, extensions get the PATH of a login shell.
      env: { ...isolatedEnvironment(this.home), EXTENSIONS_GALLERY: "{}", VSCODE_CLI: "1", ...env },
    };
    const command = [
      join(installed, "node_modules/code-server/out/node/entry.js"),
      `--user-data-dir=${join(this.home, "data")}`,
      `--extensions-dir=${join(this.home, "extensions")}`,
    ];
    const install = ["--install-extension", join(EXTENSION, "namefirst.vsix")];
    execFileSync(node, [...command, ...install], { ...options, stdio: "pipe" });

    const serve = ["--bind-addr=127.0.0.1:0", "--auth=none"];
    if (!restricted) serve.push("--disable-workspace-trust");
    const offline = ["--disable-telemetry", "--disable-update-check", "--disable-proxy"];
    // In a process group of its own, so that `stop` ends the extension host too.
    this.process = spawn(node, [...command, ...serve, ...offline], {
      ...options,
      detached: true,
    });
    let output = "";
    for (const stream of [this.process.stdout, this.process.stderr]) {
      stream.on("data", (chunk) => (output += chunk));
    }
    const [address] = await until(() => /http:\/\/127\.0\.0\.1:\d+/.exec(output), PATIENCE_MS);

    const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
    this.browser = await chromium.launch({ executablePath, args: CHROMIUM_FLAGS });
    this.page = await this.browser.newPage({ viewport, deviceScaleFactor: scale });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.route(
      (url) => url.hostname !== "127.0.0.1",
      (route) => route.abort(),
    );
    await this.page.goto(`${address}/?folder=${encodeURIComponent(folder)}`);
    // The extensions have been read once a file's language is known.
    const known =
      ".explorer-item.file-icon:not(.unknown-lang-file-icon, .plaintext-lang-file-icon)";
    await this.page.locator(known).first().waitFor();
    if (!restricted) await until(() => this.serverPid(), PATIENCE_MS);
  }

  async stop() {
    await this.browser?.close();
    if (!this.process || this.process.exitCode !== null) return;
    const exited = once(this.process, "exit");
    process.kill(-this.process.pid, "SIGKILL");
    await exited;
  }

  /** The process of the bundled server. Throws while there is none. */
  serverPid() {
    const search = ["-g", String(this.process.pid), "-f", "extensions/.*namefirst.cjs --stdio"];
    return Number(execFileSync("pgrep", search, { encoding: "utf8" }));
  }

  /** Writes the settings of the machine that the extension runs on. */
  configure(settings) {
    writeTree(this.home, { "data/Machine/settings.json": JSON.stringify(settings) });
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  /** Waits until the input box with this placeholder or prompt has the focus. */
  async prompts(text) {
    const input = this.page.locator(".quick-input-box input:focus");
    await this.page
      .locator(".quick-input-widget")
      .filter({ has: input })
      .filter({
        has: this.page
          .locator(`[placeholder^="${text}"]`)
          .or(this.page.locator(".quick-input-message:visible", { hasText: text })),
      })
      .waitFor();
  }

  /** Runs a command by its title in the Command Palette. */
  async command(title) {
    await this.press("F1");
    await this.prompts("Type the name of a command");
    await this.page.keyboard.insertText(title);
    await eventually(async () => assert.equal((await this.rows())[0], title));
    await this.press("Enter");
  }

  /** The text of what matches a selector and is on screen, from top to bottom. */
  async texts(selector) {
    const texts = await this.page.locator(`${selector}:visible`).evaluateAll((elements) =>
      elements
        .map((element) => [element.getBoundingClientRect().top, element.innerText])
        .sort(([a], [b]) => a - b)
        .map(([, text]) => text),
    );
    return texts.map((text) => text.replaceAll("\u00a0", " ").replaceAll("\u2060", ""));
  }

  /** The rows of the Quick Pick, each as its label and its description. */
  async rows() {
    const row = ".quick-input-list-row:first-child .monaco-icon-label-container";
    const labels = await this.texts(`${row} .label-name`);
    const wholes = await this.texts(row);
    return wholes.map((whole, index) =>
      `${labels[index]}  ${whole.slice(labels[index]?.length).trim()}`.trim(),
    );
  }

  tabs() {
    return this.page
      .locator(".tab")
      .evaluateAll((tabs) => tabs.map((tab) => tab.dataset.resourceName));
  }

  /** The lines of the active editor. */
  lines() {
    return this.texts(".editor-group-container.active .view-line");
  }

  /** The path of the file in the editor that has the focus. */
  async focusedFile() {
    const editor = this.page.locator(".editor-instance .monaco-editor.focused");
    return decodeURIComponent(new URL(await editor.getAttribute("data-uri")).pathname);
  }

  /** Those about this extension. A slow machine may bring others. */
  async notifications() {
    const all = await this.texts(".notification-list-item-message");
    return all.filter((text) => text.includes("namefirst"));
  }
}
