import { Console } from "node:console";
import { RAL } from "vscode-languageserver";

/**
 * Gives the protocol library the parts of Node that it needs when the reader and the writer are
 * ours. Its own `vscode-languageserver/node` loads OpenSSL, sockets and child processes to do the
 * same, which takes a tenth of the time to `initialize`.
 */
export function installRuntime(): void {
  const runtime: Pick<RAL, "console" | "crypto" | "timer"> = {
    get console() {
      return console;
    },
    get crypto() {
      return crypto;
    },
    timer: {
      setImmediate(callback, ...values: unknown[]) {
        const timer = setImmediate(callback, ...values);
        return { dispose: () => clearImmediate(timer) };
      },
      setTimeout(callback, milliseconds, ...values: unknown[]) {
        const timer = setTimeout(callback, milliseconds, ...values);
        return { dispose: () => clearTimeout(timer) };
      },
      setInterval(callback, milliseconds, ...values: unknown[]) {
        const timer = setInterval(callback, milliseconds, ...values);
        return { dispose: () => clearInterval(timer) };
      },
    },
  };
  RAL.install(runtime as RAL);
}

/** One stray `console.log` in a dependency would break the client's reading of the stream. */
export function keepConsoleOffStdout(): void {
  let onStderr: Console | undefined;
  Object.defineProperty(globalThis, "console", {
    get: () => (onStderr ??= new Console(process.stderr)),
  });
}
