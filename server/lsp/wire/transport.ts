import type { Readable, Writable } from "node:stream";
import {
  AbstractMessageReader,
  AbstractMessageWriter,
  type DataCallback,
  Disposable,
  ErrorCodes,
  type Message,
  MessageType,
  ResponseError,
} from "vscode-languageserver";
import { formatCount, isObject } from "../../workspace/schemas.js";
import { MessageGate } from "./message-gate.js";
import { frame, FrameReader, MAX_MESSAGE_BYTES } from "./frames.js";

// The library's own reader and writer take timers, semaphores and two writes for each message,
// hold a message of any size, and leave a malformed one unanswered.

type Id = number | string;

const WRITTEN = Promise.resolve();
/** It queues behind the messages that were read before it, so those are still answered. */
const EXIT = { jsonrpc: "2.0", method: "exit" };

export class Writer extends AbstractMessageWriter {
  constructor(private readonly output: Writable) {
    super();
  }

  write(message: Message): Promise<void> {
    this.output.write(frame(JSON.stringify(message)));
    return WRITTEN;
  }

  end(): void {
    this.output.end();
  }
}

/** Hands on the messages that can be handled, and answers the others with the reason. */
export class Reader extends AbstractMessageReader {
  private readonly gate = new MessageGate();

  constructor(
    private readonly input: Readable,
    private readonly writer: Writer,
  ) {
    super();
  }

  listen(deliver: DataCallback): Disposable {
    const frames = new FrameReader({
      onBody: (body) => this.receive(body, deliver),
      onOversized: (length, head, tail) => this.refuseOversized(length, head, tail),
      onBrokenStream: (reason) => {
        this.refuse(null, new ResponseError(ErrorCodes.ParseError, reason));
        console.error(`namefirst: ${reason}`);
        deliver(EXIT);
      },
    });
    this.input.on("data", (chunk: Buffer) => frames.push(chunk));
    this.input.on("end", () => {
      frames.end();
      deliver(EXIT);
    });
    this.input.on("error", () => deliver(EXIT));
    return Disposable.create(() => this.input.destroy());
  }

  private receive(body: string, deliver: DataCallback): void {
    let id: Id | null | undefined = null;
    try {
      const message = parse(body);
      id = isId(message.id) ? message.id : null;
      if (typeof message.method === "string") {
        if (message.id === undefined || message.id === null) id = undefined;
        if (id === null) throw invalidRequest("id must be a number or a string");
        // JSON-RPC has no null parameters, but editors send them for "none".
        if (message.params === null) message.params = undefined;
        if (id === undefined) message.id = undefined;
        this.gate.admit(message.method, message.params);
      } else if (!("result" in message || "error" in message)) {
        throw invalidRequest("method must be a string");
      }
      deliver(message as unknown as Message);
    } catch (error) {
      if (!(error instanceof ResponseError)) throw error;
      if (id !== undefined) this.refuse(id, error);
      else if (error.code === ErrorCodes.InvalidParams) this.tell("logMessage", error.message);
    }
  }

  private refuseOversized(length: number, head: string, tail: string): void {
    const limit = `${MAX_MESSAGE_BYTES / 2 ** 20} MiB`;
    const reason = `A message of ${formatCount(length)} bytes was skipped: the limit is ${limit}`;
    const id = idAtEdges(head, tail);
    this.refuse(id, invalidRequest(reason));
    // No request waits for this answer, so nobody would see it.
    if (id === null) this.tell("showMessage", `namefirst: ${reason}`);
  }

  private refuse(id: Id | null, error: ResponseError<unknown>): void {
    const response = { jsonrpc: "2.0", id, error: error.toJson() };
    void this.writer.write(response);
  }

  private tell(how: "logMessage" | "showMessage", message: string): void {
    const params = { type: MessageType.Error, message };
    const notification = { jsonrpc: "2.0", method: `window/${how}`, params };
    void this.writer.write(notification);
  }
}

function parse(body: string): Record<string, unknown> {
  let message: unknown;
  try {
    message = JSON.parse(body);
  } catch (error) {
    throw new ResponseError(ErrorCodes.ParseError, `Malformed JSON: ${(error as Error).message}`);
  }
  if (!isObject(message)) throw invalidRequest("A message must be a JSON object");
  return message;
}

function isId(value: unknown): value is Id {
  return typeof value === "number" || typeof value === "string";
}

/** Finds the `id` of a message where it comes before or after all nested values. */
function idAtEdges(head: string, tail: string): Id | null {
  const found =
    /^\s*\{[^{[]*?"id"\s*:\s*(0|-?[1-9]\d*|"[\w .:-]*")\s*,/.exec(head) ??
    /,\s*"id"\s*:\s*(0|-?[1-9]\d*|"[\w .:-]*")[^}\]]*\}\s*$/.exec(tail);
  return found ? (JSON.parse(found[1]) as Id) : null;
}

function invalidRequest(message: string): ResponseError {
  return new ResponseError(ErrorCodes.InvalidRequest, message);
}
