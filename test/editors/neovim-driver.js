import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { decodeMultiStream, encode } from "@msgpack/msgpack";
import { isolatedEnvironment } from "../support/client.js";
import { eventually, makeTree, TOOLS, writeTree } from "../support/trees.js";

export const PLUGIN = fileURLToPath(new URL("../../client-examples/neovim", import.meta.url));

/** What .ci/install/neovim installs. */
export const DEBIAN_12 = "nvim";
export const CURRENT = join(TOOLS, "neovim/nvim");
export const TELESCOPE = ["telescope", "plenary"].map((name) =>
  join(TOOLS, `neovim/usr/share/neovim-${name}`),
);
export const TYPESCRIPT_SERVER = join(
  TOOLS,
  "typescript-language-server/node_modules/.bin/typescript-language-server",
);

const COLUMNS = 120;
const ROWS = 30;
const MARKS_WIDTH = 3;
const [REQUEST, RESPONSE] = [0, 1];

/** A real Neovim with a user interface attached: keys go in, and a screen comes out. */
export class Neovim {
  #waiting = new Map();
  #lastId = 0;
  #styles = new Map();
  #grid = Array.from({ length: ROWS }, () => []);
  /** The grid at the last flush: rows of `{ text, style }`. */
  #cells = [];

  /** `init` is the text of init.lua, after the lines that put `plugins` on the runtime path. */
  static async start(program, directory, options = {}) {
    const { init = 'require("namefirst").setup()', plugins = [PLUGIN], env } = options;
    const { home = makeTree() } = options;
    const lines = plugins.map((path) => `vim.opt.runtimepath:append(${JSON.stringify(path)})`);
    writeTree(home, { "config/nvim/init.lua": [...lines, init].join("\n") });
    const neovim = new Neovim();
    neovim.home = home;
    neovim.process = spawn(program, ["--embed", "-n", "-i", "NONE"], {
      cwd: directory,
      env: { ...isolatedEnvironment(home), ...env },
      stdio: ["pipe", "pipe", "inherit"],
    });
    await once(neovim.process, "spawn");
    void neovim.#listen();
    await neovim.#call("nvim_ui_attach", COLUMNS, ROWS, { ext_linegrid: true });
    return neovim;
  }

  /** Types keys in Vim's notation. Like a fast typist, it does not wait for their effect. */
  async keys(keys) {
    await this.#call("nvim_input", keys);
  }

  /** Presses and releases a mouse button, or turns the wheel, where the screen shows `text`. */
  async mouse(text, button = "left", actions = ["press", "release"]) {
    const [row, column] = this.#placeOf(text);
    for (const action of actions) {
      await this.#call("nvim_input_mouse", button, action, "", 0, row, column);
    }
  }

  /** The value of a Vim expression. */
  async evaluate(expression) {
    const { blocking } = await this.#call("nvim_get_mode");
    assert.ok(!blocking, "Neovim waits for a key");
    return this.#call("nvim_eval", expression);
  }

  get screen() {
    return this.#cells.map((row) => row.map(({ text }) => text).join("")).join("\n");
  }

  /** The lines of the picker's list, which lie under the first `├`. */
  get lines() {
    const lines = this.screen.split("\n");
    const below = lines.slice(lines.findIndex((line) => line.includes("├")) + 1);
    return below.map((line) => line.split("│")[1]?.trimEnd()).filter(Boolean);
  }

  /** Those lines without their marks. */
  get rows() {
    return this.lines.map((line) => line.slice(MARKS_WIDTH));
  }

  /** The style of each character of the first place where the screen shows `text`. */
  stylesOf(text) {
    const [row, column] = this.#placeOf(text);
    return this.#cells[row].slice(column, column + text.length).map(({ style }) => style);
  }

  shows(pattern) {
    return eventually(() => assert.match(this.screen, pattern));
  }

  /** Waits until a Vim expression has this value. */
  has(expression, value) {
    return eventually(async () => assert.deepEqual(await this.evaluate(expression), value));
  }

  /** The processes of namefirst that this Neovim runs. */
  serverPids() {
    const filter = ["-P", String(this.process.pid), "-f", "namefirst.* --stdio"];
    return execFileSync("pgrep", filter, { encoding: "utf8" }).trim().split("\n").map(Number);
  }

  async stop() {
    const closed = once(this.process, "exit");
    this.process.stdin.end();
    // At a prompt that a failed test has left, Neovim does not notice the end of its input.
    const lastResort = setTimeout(() => this.process.kill("SIGKILL"), 10_000);
    await closed;
    clearTimeout(lastResort);
  }

  #placeOf(text) {
    const lines = this.screen.split("\n");
    const row = lines.findIndex((line) => line.includes(text));
    return [row, lines[row].indexOf(text)];
  }

  #call(method, ...parameters) {
    const id = ++this.#lastId;
    this.process.stdin.write(encode([REQUEST, id, method, parameters]));
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  async #listen() {
    for await (const [type, ...message] of decodeMultiStream(this.process.stdout)) {
      if (type === RESPONSE) {
        const [id, error, result] = message;
        if (error) this.#waiting.get(id).reject(new Error(error[1]));
        else this.#waiting.get(id).resolve(result);
      } else if (message[0] === "redraw") {
        for (const [event, ...calls] of message[1]) {
          for (const call of calls) this.#draw(event, call);
        }
      }
    }
  }

  /** See :help ui-linegrid. */
  #draw(event, call) {
    if (event === "hl_attr_define") {
      this.#styles.set(call[0], call[1]);
    } else if (event === "grid_clear") {
      this.#grid = this.#grid.map(() => Array(COLUMNS).fill({ text: " " }));
    } else if (event === "grid_line") {
      let [, row, column] = call;
      let style;
      for (const [text, styleId, repeat = 1] of call[3]) {
        if (styleId !== undefined) style = this.#styles.get(styleId);
        for (let count = 0; count < repeat; count++) this.#grid[row][column++] = { text, style };
      }
    } else if (event === "grid_scroll") {
      const [, top, bottom, left, right, rows] = call;
      const before = this.#grid.map((row) => row.slice(left, right));
      for (let row = Math.max(top, top - rows); row < Math.min(bottom, bottom - rows); row++) {
        this.#grid[row].splice(left, right - left, ...before[row + rows]);
      }
    } else if (event === "flush") {
      this.#cells = this.#grid.map((row) => [...row]);
    }
  }
}
