import assert from "node:assert/strict";
import { execFile, spawnSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { eventually, makeTree, TOOLS, until, writeTree } from "../../support/trees.js";

export const CHECKOUT = fileURLToPath(new URL("../../..", import.meta.url));
export const PACKAGE = join(CHECKOUT, "client-examples/emacs");

/** The program of each version that is tested. .ci/install/emacs installs both. */
export const EMACS = { 28: "emacs", 30: join(TOOLS, "emacs-30/emacs") };

/**
 * Two ways in which Emacs itself loses a terminal's keys, if they come while it is busy. Of several
 * that interrupt `while-no-input` it keeps two, unless it has no events to ignore. And `C-g` is a
 * signal, which a timer or emacsclient may use up, so F12 stands for it and waits its turn.
 */
const LOSE_NO_KEYS = `(setq while-no-input-ignore-events nil)
  (define-key key-translation-map [f12] (kbd "C-g"))`;

const run = promisify(execFile);
const running = new Set();

// Tmux outlives a run that is cut short. This must come before its socket is removed.
process.prependListener("exit", stopEmacs);

/** A string in Lisp's syntax. */
export function lisp(text) {
  return `"${text.replaceAll(/["\\]/g, "\\$&")}"`;
}

/** The Lisp blocks of the manual's section with this heading, as a user would paste them. */
export function manual(heading) {
  const page = readFileSync(join(CHECKOUT, "docs/emacs.md"), "utf8");
  const section = page.split(/^#+ /m).find((text) => text.startsWith(`${heading}\n`));
  assert.ok(section, `docs/emacs.md has no section "${heading}"`);
  return [...section.matchAll(/^```elisp\n(.*?)^```/gms)].map((block) => block[1]).join("");
}

/**
 * Starts Emacs in a terminal, in `root`, with the manual's set-up and then `init` as its init file.
 * Its home is empty but for the checkout and `home`, and `namefirst` is on its PATH unless `bare`.
 */
export async function startEmacs({
  root,
  init = "",
  install = manual("From a checkout"),
  version = 28,
  home = makeTree(),
  env = {},
  bare = false,
}) {
  const emacs = new Emacs(root, home, env);
  running.add(emacs);
  await emacs.start(EMACS[version], install + init, bare);
  return emacs;
}

export function stopEmacs() {
  for (const emacs of running) emacs.stop();
  running.clear();
}

/** Keys go in through the terminal; what happened is read from the screen or through emacsclient. */
class Emacs {
  #home;
  #env;

  constructor(root, home, env) {
    this.root = root;
    this.#home = home;
    this.#env = {
      ...env,
      PATH: `${join(this.#home, "bin")}:${process.env.PATH}`,
      HOME: this.#home,
      LANG: "C.UTF-8",
      GIT_CONFIG_NOSYSTEM: "1",
    };
  }

  get home() {
    return this.#home;
  }

  async start(program, init, bare) {
    await run(program, ["--version"]);
    writeTree(this.#home, ["bin/", ".emacs.d/"]);
    if (!bare) {
      symlinkSync(CHECKOUT, join(this.#home, "namefirst"));
      symlinkSync(join(CHECKOUT, "dist/namefirst.cjs"), join(this.#home, "bin/namefirst"));
    }
    // Compiling in the background would slow the tests, and open a window for its warnings.
    writeFileSync(
      join(this.#home, ".emacs.d/early-init.el"),
      `(setq native-comp-deferred-compilation nil comp-enable-subr-trampolines nil
             native-comp-jit-compilation nil native-comp-enable-subr-trampolines nil)`,
    );
    writeFileSync(
      join(this.#home, ".emacs.d/init.el"),
      `;; -*- lexical-binding: t -*-
       (setq inhibit-startup-screen t make-backup-files nil package-archives nil tramp-mode nil
             server-name ${lisp(join(this.#home, "server"))})
       (require 'json)
       ${LOSE_NO_KEYS}
       (add-hook 'emacs-startup-hook #'server-start)
       ${init}`,
    );
    const terminal = ["env", "TERM=screen-256color"];
    const size = ["-x", "120", "-y", "40"];
    await this.#tmux(
      "-f",
      "/dev/null",
      "new",
      "-d",
      ...size,
      "-c",
      this.root,
      ...terminal,
      program,
      "-nw",
    );
    await until(() => this.eval("t"), 60_000);
    assert.equal(await this.eval("init-file-had-error"), null, await this.screen());
  }

  /** Puts a shell script on the PATH, for the programs that Emacs starts from now on. */
  addProgram(name, script) {
    writeFileSync(join(this.#home, "bin", name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }

  /** The process of the package's one running server. */
  serverId() {
    return until(() =>
      this.eval(`(when-let ((server (car namefirst--servers)))
      (process-id (jsonrpc--process (namefirst--server-connection server))))`),
    );
  }

  stop() {
    spawnSync("tmux", ["-S", join(this.#home, "tmux"), "kill-server"]);
  }

  async #tmux(...parameters) {
    const socket = ["-u", "-S", join(this.#home, "tmux")];
    return (await run("tmux", [...socket, ...parameters], { env: this.#env })).stdout;
  }

  /** The value of a Lisp form in the selected window's buffer, through JSON. */
  async eval(form) {
    const inWindow = `(with-current-buffer (window-buffer) ${form})`;
    const encoded = `(base64-encode-string (encode-coding-string (json-encode ${inWindow}) 'utf-8) t)`;
    const parameters = ["-s", join(this.#home, "server"), "--eval", encoded];
    const { stdout } = await run("emacsclient", parameters, { env: this.#env, timeout: 30_000 });
    return JSON.parse(Buffer.from(stdout, "base64").toString());
  }

  /** Presses keys, named as in Emacs: `press("C-x C-f")`. */
  async press(keys) {
    const names = { RET: "Enter", TAB: "Tab", SPC: "Space", DEL: "BSpace", "C-g": "F12" };
    await this.#tmux("send-keys", ...keys.split(" ").map((key) => names[key] ?? key));
  }

  /** Types text all at once, as the fastest typist would. `\r` is RET. */
  async type(text) {
    const bytes = [...Buffer.from(text)].map((byte) => byte.toString(16));
    await this.#tmux("send-keys", "-H", ...bytes);
  }

  /** Runs a command from a key, as `M-x` differs between the front ends. */
  async command(name) {
    await this.eval(`(progn (global-set-key [f5] #'${name}) t)`);
    await this.press("F5");
  }

  async visit(path) {
    await this.eval(`(progn (find-file ${lisp(resolve(this.root, path))}) t)`);
  }

  /** Opens a file as a user does. */
  async findFile(path) {
    await this.press("C-x C-f C-a C-k");
    await this.type(`${resolve(this.root, path)}\r`);
    await this.has("buffer-file-name", resolve(this.root, path));
  }

  /** Waits for a prompt, and replaces its input. */
  async answer(prompt, text) {
    await this.shows(prompt);
    // With nothing to kill it is an error, at which Emacs drops the keys that have come since.
    if (await this.eval("(minibuffer-contents)")) await this.press("C-a C-k");
    await this.type(`${text}\r`);
  }

  /** Waits until the server of the current project has seen all of it. */
  indexed() {
    return this.eval(`(namefirst--execute (namefirst--root) "status" '(:fresh t))`);
  }

  /** The roots of the package's running servers. */
  roots() {
    return this.eval("(vconcat (mapcar #'namefirst--server-root namefirst--servers))");
  }

  /** Leaves any prompt, drops the files' buffers, and puts back the options of the display. */
  async reset() {
    if (await this.eval("(minibufferp)")) await this.press("C-g");
    await this.has("(minibuffer-depth)", 0);
    await this.eval(`(progn
      (dolist (buffer (seq-filter #'buffer-file-name (buffer-list)))
        (with-current-buffer buffer (set-buffer-modified-p nil) (kill-buffer)))
      (delete-other-windows)
      (mapc #'custom-reevaluate-setting '(namefirst-layout namefirst-separator namefirst-reverse))
      t)`);
  }

  screen() {
    return this.#tmux("capture-pane", "-p");
  }

  /** The first line of the screen that matches. `having("1")` is its text in that terminal style. */
  async styledLine(pattern) {
    const lines = (await this.screen()).split("\n");
    const number = String(lines.findIndex((line) => pattern.test(line)));
    const styled = await this.#tmux("capture-pane", "-p", "-e", "-S", number, "-E", number);
    const runs = [];
    let styles = [];
    for (const part of styled.split("\x1b[").slice(1)) {
      const [, codes, text] = /^([\d;]*)m(.*)/.exec(part);
      for (const [code] of codes.matchAll(/[34]8;5;\d+|\d+/g)) {
        if (code === "0") styles = [];
        else styles = [...styles.filter((old) => !(old[0] === "3" && code[0] === "3")), code];
      }
      runs.push({ styles, text });
    }
    return {
      having: (style) => runs.map((run) => (run.styles.includes(style) ? run.text : "")).join(""),
    };
  }

  /** Waits until the screen matches. */
  async shows(pattern, timeout) {
    await eventually(async () => assert.match(await this.screen(), pattern), timeout);
  }

  /** Waits until a Lisp form has this value. A failure shows the screen. */
  async has(form, expected) {
    await this.#comesTo(() => this.eval(form), expected);
  }

  /** Waits until the selected window shows this file or directory. */
  async opens(path) {
    await this.#comesTo(async () => {
      const file = await this.eval("(or buffer-file-name (bound-and-true-p dired-directory))");
      return file && relative(this.root, file);
    }, path);
  }

  text() {
    return this.eval("(buffer-substring-no-properties (point-min) (point-max))");
  }

  async hasText(text) {
    await this.#comesTo(() => this.text(), text);
  }

  /** The lines of the buffer *Messages* that match. */
  async messages(pattern) {
    // Through a file, as emacsclient garbles a long answer.
    const file = join(this.#home, "messages");
    await this.eval(
      `(with-current-buffer "*Messages*" (write-region nil nil ${lisp(file)} nil 'silent))`,
    );
    return readFileSync(file, "utf8")
      .split("\n")
      .filter((line) => pattern.test(line));
  }

  async #comesTo(read, expected) {
    try {
      await eventually(async () => assert.deepEqual(await read(), expected));
    } catch (error) {
      throw new Error(`${error.message}\n${await this.screen()}`, { cause: error });
    }
  }
}
