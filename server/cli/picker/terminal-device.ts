import { openSync } from "node:fs";
import { createInterface, emitKeypressEvents, type Key } from "node:readline";
import { PassThrough } from "node:stream";
import { ReadStream, WriteStream } from "node:tty";
import { UsageError } from "../options.js";

/** How long an ESC may wait for the rest of a sequence. Node's own half second is felt. */
const ESCAPE_WAIT_MS = 50;

/** The alternate screen, bracketed paste, and no wrapping. */
const ENTER = "\x1b[?1049h\x1b[?2004h\x1b[?7l";
const LEAVE = "\x1b[?7h\x1b[?2004l\x1b[?25h\x1b[?1049l";

const FATAL_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;
const [KEYBOARD, DISPLAY] =
  process.platform === "win32" ? ["\\\\.\\CONIN$", "\\\\.\\CONOUT$"] : ["/dev/tty", "/dev/tty"];

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

export interface TerminalEvents {
  onKey(key: Key): void;
  onResize(): void;
  onHangUp(): void;
}

/** The user's terminal, apart from standard input and output. It is restored however we end. */
export class TerminalDevice {
  private readonly input = new ReadStream(openDevice(KEYBOARD));
  private output = new WriteStream(openDevice(DISPLAY));
  private readonly undoings: (() => void)[] = [];

  /** A terminal that does not know its size says 0. */
  get size(): Size {
    return { columns: this.output.columns || 80, rows: this.output.rows || 24 };
  }

  take(events: TerminalEvents): void {
    this.listen("exit", () => this.restore());
    for (const signal of FATAL_SIGNALS) {
      this.listen(signal, () => {
        this.restore();
        process.kill(process.pid, signal);
      });
    }
    this.listen("SIGWINCH", () => {
      // A stream reads the size only when it is opened.
      this.output.destroy();
      this.output = new WriteStream(openDevice(DISPLAY)).on("error", () => {});
      events.onResize();
    });

    const timing = createInterface({ input: new PassThrough(), escapeCodeTimeout: ESCAPE_WAIT_MS });
    emitKeypressEvents(this.input, timing);
    // Before raw mode the terminal turns Enter into Ctrl-J. What was typed then is read first.
    let isTypedAhead = true;
    setImmediate(() => setImmediate(() => (isTypedAhead = false)));
    this.input.on("keypress", (_: unknown, key: Key) =>
      events.onKey(isTypedAhead && key.name === "enter" ? { ...key, name: "return" } : key),
    );
    this.input.on("end", () => events.onHangUp()).on("error", () => events.onHangUp());
    this.output.on("error", () => {});

    this.input.setRawMode(true);
    this.write(ENTER);
    this.undoings.push(() => {
      this.write(LEAVE);
      this.input.setRawMode(false).destroy();
    });
  }

  write(text: string): void {
    this.output.write(text);
  }

  restore(): void {
    for (const undo of this.undoings.splice(0)) undo();
  }

  private listen(event: string, listener: () => void): void {
    process.on(event, listener);
    this.undoings.push(() => process.off(event, listener));
  }
}

function openDevice(path: string): number {
  const instead = "a script can use namefirst find or namefirst filter";
  if (process.env.TERM === "dumb") {
    throw new UsageError(`pick cannot draw where TERM is dumb; ${instead}`);
  }
  try {
    return openSync(path, "r+");
  } catch {
    throw new UsageError(`pick needs a terminal, and there is none; ${instead}`);
  }
}
