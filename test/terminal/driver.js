import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { EXECUTABLE, isolatedEnvironment } from "../support/client.js";
import { eventually, makeTree } from "../support/trees.js";

const bin = makeTree();
symlinkSync(EXECUTABLE, join(bin, "namefirst"));

const open = new Set();

/** `afterEach(closeTerminals)`. */
export function closeTerminals() {
  for (const terminal of open) terminal.close();
}

/** A real terminal, in which `command` runs with the built `namefirst` on its PATH. */
export class Terminal {
  constructor(command, { cwd, home = makeTree(), env, columns = 80, rows = 12 }) {
    this.home = home;
    this.scratch = makeTree();
    this.env = {
      ...isolatedEnvironment(home),
      PATH: `${bin}:${process.env.PATH}`,
      LANG: "C.UTF-8",
      SCRATCH: this.scratch,
      ...env,
    };
    open.add(this);
    const size = ["-x", columns, "-y", rows];
    this.tmux("-f", "/dev/null", "new-session", "-d", "-c", cwd, ...size, ...command);
  }

  tmux(...words) {
    return execFileSync("tmux", [...this.#socket, ...words], { env: this.env, encoding: "utf8" });
  }

  get #socket() {
    return ["-u", "-S", join(this.scratch, "tmux")];
  }

  /** Keys by tmux's names: `C-n Enter`. */
  press(keys) {
    this.tmux("send-keys", ...keys.split(" "));
  }

  type(text) {
    this.tmux("send-keys", "-H", ...[...Buffer.from(text)].map((byte) => byte.toString(16)));
  }

  paste(text) {
    writeFileSync(join(this.scratch, "paste"), text);
    this.tmux("load-buffer", join(this.scratch, "paste"), ";", "paste-buffer", "-p");
  }

  /** One of tmux's variables, such as `cursor_x`. */
  ask(variable) {
    return this.tmux("display-message", "-p", `#{${variable}}`).trim();
  }

  lines(...flags) {
    return this.tmux("capture-pane", "-p", ...flags)
      .trimEnd()
      .split("\n");
  }

  /** Waits until the screen holds just these lines, or matches a pattern. */
  shows(expected) {
    return eventually(() =>
      Array.isArray(expected)
        ? assert.deepEqual(this.lines(), expected)
        : assert.match(this.lines().join("\n"), expected),
    );
  }

  /** Waits for a file in `$SCRATCH`, and reads it. */
  async written(name) {
    await eventually(() =>
      assert.ok(existsSync(join(this.scratch, name)), this.lines().join("\n")),
    );
    return readFileSync(join(this.scratch, name), "utf8");
  }

  close() {
    open.delete(this);
    spawnSync("tmux", [...this.#socket, "kill-server"]);
  }
}

/** A terminal in which a line of `sh` runs `namefirst pick`. */
export class Picker extends Terminal {
  constructor(line, options) {
    const script = `echo before; stty -g >"$SCRATCH/modes"
      ${line} >"$SCRATCH/stdout" 2>"$SCRATCH/stderr"; echo $? >"$SCRATCH/draft"
      stty -g >"$SCRATCH/modes-after"; mv "$SCRATCH/draft" "$SCRATCH/status"; exec cat`;
    super(["sh", "-c", script], options);
  }

  /** Waits for the end, and checks that the terminal is as it was. */
  async result() {
    const status = Number(await this.written("status"));
    assert.equal(await this.written("modes-after"), await this.written("modes"));
    await this.shows(/^before/);
    const modes = ["alternate_on", "cursor_flag", "wrap_flag"].map((name) => this.ask(name));
    assert.deepEqual(modes, ["0", "1", "1"]);
    return { status, stdout: await this.written("stdout"), stderr: await this.written("stderr") };
  }
}
