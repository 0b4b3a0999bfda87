import { Console } from "node:console";
import {
  type Connection,
  type ConnectionOptions,
  createConnection,
  createProtocolConnection,
  type WatchDog,
} from "vscode-languageserver";
// It gives the library its timers.
import "vscode-languageserver/node";
import { Reader, Writer } from "./transport.js";
import { cancelled, waitAtMost } from "../waiting.js";

const CLIENT_CHECK_MS = 1000;
/** How long an exit waits for answers that are under way. */
const EXIT_GRACE_MS = 2000;

/** A connection over standard input and output that ends the process when its client is gone. */
export function connectOverStdio(beforeExit: () => Promise<void> | undefined): Connection {
  const { stdin, stdout } = process;
  const handling = new Set<Promise<void>>();
  let exiting = false;

  function exit(code: number): void {
    if (exiting) return;
    exiting = true;
    const finished = Promise.allSettled(handling)
      .then(beforeExit)
      .then(() => new Promise((flushed) => stdout.write("", flushed)));
    void waitAtMost(EXIT_GRACE_MS, finished).then(() => process.exit(code));
  }

  const clientGone = (): void => exit(watchDog.shutdownReceived ? 0 : 1);
  const watchDog: WatchDog = {
    shutdownReceived: false,
    exit,
    initialize({ processId }) {
      if (!processId) return;
      setInterval(() => isRunning(processId) || clientGone(), CLIENT_CHECK_MS);
    },
  };

  const options: ConnectionOptions = {
    connectionStrategy: {
      cancelUndispatched: () => ({ jsonrpc: "2.0", id: null, error: cancelled().toJson() }),
    },
    messageStrategy: {
      handleMessage(message, handle) {
        const handled = Promise.resolve(handle(message)).finally(() => handling.delete(handled));
        handling.add(handled);
        return handled;
      },
    },
  };

  keepConsoleOffStdout();
  stdout.on("error", clientGone);
  const writer = new Writer(stdout);
  const reader = new Reader(stdin, writer);
  return createConnection(
    (logger) => createProtocolConnection(reader, writer, logger, options),
    watchDog,
  );
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

/** One stray `console.log` in a dependency would break the client's reading of the stream. */
function keepConsoleOffStdout(): void {
  let onStderr: Console | undefined;
  Object.defineProperty(globalThis, "console", {
    get: () => (onStderr ??= new Console(process.stderr)),
  });
}
