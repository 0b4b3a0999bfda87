import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const EXECUTABLE = fileURLToPath(new URL("../../dist/namefirst.cjs", import.meta.url));

/** The URI of a path, given whole or in parts. The environment chooses how a drive is spelled. */
export function uriOf(...parts) {
  const uri = pathToFileURL(join(...parts)).href;
  if (process.env.NAMEFIRST_TEST_SPELLING !== "encoded") return uri;
  return uri.replace(/(?<=^file:\/\/\/)([a-z]):/i, (_, drive) => `${drive.toLowerCase()}%3A`);
}

/** An environment in which history, the cache, the trash and git's configuration are under `home`. */
export function isolatedEnvironment(home) {
  // Extra certificates can double the time that Node takes to start.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(GIT_|NO_COLOR$|FORCE_COLOR$|NODE_OPTIONS$|NODE_EXTRA_CA_CERTS$)/.test(name),
  );
  return {
    ...Object.fromEntries(inherited),
    HOME: home,
    USERPROFILE: home,
    LOCALAPPDATA: join(home, "state"),
    XDG_STATE_HOME: join(home, "state"),
    XDG_CONFIG_HOME: join(home, "config"),
    XDG_CACHE_HOME: join(home, "cache"),
    XDG_DATA_HOME: join(home, "data"),
    GIT_CONFIG_NOSYSTEM: "1",
  };
}

const running = new Set();

/**
 * Starts the built server and initializes it.
 *
 * - `root` or `roots`: directories, sent as workspace folders.
 * - `capabilities`, and `settings`, which are sent as `initializationOptions`.
 * - `params`: any other field of `initialize`.
 * - `handlers`: answers to the server's requests, by method. The default answer is `null`.
 * - `home`: a directory to share between servers. `env`: more variables.
 */
export async function startServer(options = {}) {
  const client = new Client(options);
  await client.initialize(options);
  return client;
}

/** Ends every server that is still running: `afterEach(stopServers)`. */
export async function stopServers() {
  await Promise.all([...running].map((client) => client.stop()));
}

/** An LSP client for one server process. It shares no code with the server. */
export class Client {
  /** The server's requests and notifications, and answers to nothing that `request` sent. */
  received = [];
  stderr = "";
  #arrivals = new EventEmitter().setMaxListeners(0);
  #waiting = new Map();
  #lastId = 0;
  #unread = Buffer.alloc(0);
  #chunks = [];
  #missing = 0;
  #versions = new Map();

  constructor({
    home,
    env,
    handlers = {},
    command = [process.execPath, EXECUTABLE, "--stdio"],
  } = {}) {
    this.home = home ?? realpathSync(mkdtempSync(join(tmpdir(), "namefirst-home-")));
    this.handlers = handlers;
    this.process = spawn(command[0], command.slice(1), {
      cwd: this.home,
      env: { ...isolatedEnvironment(this.home), ...env },
    });
    this.process.stdout.on("data", (chunk) => this.#read(chunk));
    this.process.stderr.on("data", (chunk) => (this.stderr += chunk));
    // A write to a server that has ended shows up as `exited`.
    this.process.stdin.on("error", () => {});
    running.add(this);
    /** Resolves to the exit code. */
    this.exited = once(this.process, "close").then(([code]) => {
      running.delete(this);
      if (!home) rmSync(this.home, { recursive: true, force: true });
      const error = new Error(`The server ended with code ${code}\n${this.stderr}`);
      for (const { reject } of this.#waiting.values()) reject(error);
      return code;
    });
  }

  async initialize({ root, roots = root ? [root] : [], capabilities = {}, settings, params } = {}) {
    this.initializeResult = await this.request("initialize", {
      processId: process.pid,
      rootUri: null,
      workspaceFolders: roots.map((path) => ({ uri: uriOf(path), name: basename(path) })),
      capabilities,
      initializationOptions: settings,
      ...params,
    });
    this.notify("initialized", {});
  }

  /** Resolves to the result, or rejects with an error that has the `code`. Has the request's `id`. */
  request(method, params) {
    const id = ++this.#lastId;
    const answer = new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
    this.send({ id, method, params });
    return Object.assign(answer, { id });
  }

  notify(method, params) {
    this.send({ method, params });
  }

  send(message) {
    this.sendBody(JSON.stringify({ jsonrpc: "2.0", ...message }));
  }

  sendBody(body) {
    this.process.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  /** `command("find", { query })` runs `namefirst.find`. */
  command(name, argument) {
    return this.request("workspace/executeCommand", {
      command: `namefirst.${name}`,
      arguments: argument === undefined ? [] : [argument],
    });
  }

  /** The paths that a query finds, in order. */
  async paths(query = "", options = {}) {
    const { entries } = await this.command("find", { query, ...options });
    return entries.map(({ path }) => path);
  }

  /** Waits for the scan, however slow the machine is, and returns the roots' status. */
  async indexed() {
    return (await this.command("status", { fresh: true })).roots;
  }

  open(uri, text = "", languageId = "plaintext") {
    this.#versions.set(uri, 1);
    this.notify("textDocument/didOpen", { textDocument: { uri, languageId, version: 1, text } });
  }

  change(uri, ...contentChanges) {
    const version = this.#versions.get(uri) + 1;
    this.#versions.set(uri, version);
    this.notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
  }

  /** Sends new settings, as an editor does when the user changes them. */
  configure(settings) {
    this.notify("workspace/didChangeConfiguration", { settings: { namefirst: settings } });
  }

  /** The parameters of each request or notification of this method so far. */
  paramsOf(method) {
    return this.received.filter((sent) => sent.method === method).map(({ params }) => params);
  }

  /** The first received message, past or future, that passes the test. */
  async waitFor(test) {
    for (let index = 0; ; index++) {
      while (index >= this.received.length) await once(this.#arrivals, "message");
      if (test(this.received[index])) return this.received[index];
    }
  }

  /** Ends the server as an editor does, and resolves to its exit code. */
  stop() {
    if (process.platform !== "win32") this.process.kill("SIGCONT");
    this.send({ id: "shutdown", method: "shutdown" });
    this.notify("exit");
    this.process.stdin.end();
    return this.exited;
  }

  #read(chunk) {
    this.#chunks.push(chunk);
    this.#missing -= chunk.length;
    if (this.#missing > 0) return;
    this.#unread = Buffer.concat([this.#unread, ...this.#chunks.splice(0)]);
    for (let end; (end = this.#unread.indexOf("\r\n\r\n")) >= 0;) {
      const header = this.#unread.toString("latin1", 0, end);
      assert.match(header, /^Content-Length: \d+$/, "Only protocol may be written to stdout");
      const bodyEnd = end + 4 + Number(header.split(" ")[1]);
      this.#missing = bodyEnd - this.#unread.length;
      if (this.#missing > 0) return;
      const message = JSON.parse(this.#unread.toString("utf8", end + 4, bodyEnd));
      this.#unread = this.#unread.subarray(bodyEnd);
      this.#dispatch(message);
    }
  }

  #dispatch(message) {
    const waiting = message.method === undefined && this.#waiting.get(message.id);
    if (waiting) {
      this.#waiting.delete(message.id);
      if (message.error) waiting.reject(Object.assign(new Error(), message.error));
      else waiting.resolve(message.result);
      return;
    }
    this.received.push(message);
    this.#arrivals.emit("message");
    if (message.method !== undefined && message.id !== undefined) void this.#answer(message);
  }

  async #answer({ id, method, params }) {
    try {
      this.send({ id, result: (await this.handlers[method]?.(params)) ?? null });
    } catch (error) {
      this.send({ id, error: { code: -32603, message: error.message } });
    }
  }
}
