/** The largest message that is read. A larger one is skipped as it arrives. */
export const MAX_MESSAGE_BYTES = 256 * 1024 * 1024;

const MAX_HEADER_BYTES = 8192;
const HEADER_END = Buffer.from("\r\n\r\n");
/** How much of each end of a skipped message is kept, to find its `id` in. */
const EDGE_BYTES = 256;
const NOTHING: Buffer = Buffer.alloc(0);

export interface FrameHandler {
  onBody(body: string): void;
  /** A message past the limit has been skipped, but for its first and last few characters. */
  onOversized(length: number, head: string, tail: string): void;
  /** Where the next message starts cannot be known, so nothing more is read. */
  onBrokenStream(reason: string): void;
}

/** Puts a message behind its header. */
export function frame(body: string): string {
  return `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
}

/** Cuts a byte stream into message bodies, wherever its chunks happen to end. */
export class FrameReader {
  private header = NOTHING;
  /** The length of the body being read, or undefined while a header is. */
  private length: number | undefined;
  private received = 0;
  private parts: Buffer[] = [];
  private head = NOTHING;
  private tail = NOTHING;
  private broken = false;

  constructor(private readonly handler: FrameHandler) {}

  push(chunk: Buffer): void {
    let rest = chunk;
    while (rest.length > 0 && !this.broken) {
      if (this.length === undefined) rest = this.readHeader(rest);
      if (this.length !== undefined) rest = this.readBody(rest, this.length);
    }
  }

  /** Call it when the stream has ended. */
  end(): void {
    if (this.broken || this.length === undefined) return;
    const read = `${this.received} of the ${this.length} bytes that Content-Length declared`;
    this.handler.onBrokenStream(`the input ended after ${read}`);
  }

  private readHeader(chunk: Buffer): Buffer {
    const bytes = this.header.length === 0 ? chunk : Buffer.concat([this.header, chunk]);
    const end = bytes.indexOf(HEADER_END);
    const complete = end >= 0 && end <= MAX_HEADER_BYTES;
    const header = bytes.toString("latin1", 0, complete ? end : MAX_HEADER_BYTES);
    const declared = complete ? /^content-length:[ \t]*(\d{1,15})[ \t]*$/im.exec(header) : null;
    if (declared) {
      this.header = NOTHING;
      this.length = Number(declared[1]);
      return bytes.subarray(end + HEADER_END.length);
    }
    // Waiting for the end of what cannot become a header would leave the client waiting too.
    if (complete || bytes.length > MAX_HEADER_BYTES || /^\s*[{[]|[^\r]\n/.test(header)) {
      this.broken = true;
      const start = JSON.stringify(header.slice(0, 60));
      this.handler.onBrokenStream(
        `expected a Content-Length header with CRLF line ends, but got ${start}`,
      );
    }
    this.header = bytes;
    return NOTHING;
  }

  private readBody(chunk: Buffer, length: number): Buffer {
    const part = chunk.subarray(0, length - this.received);
    this.received += part.length;
    if (length <= MAX_MESSAGE_BYTES) this.parts.push(part);
    else this.keepEdges(part);
    if (this.received === length) this.finishBody(length);
    return chunk.subarray(part.length);
  }

  private keepEdges(part: Buffer): void {
    if (this.head.length < EDGE_BYTES) {
      this.head = Buffer.concat([this.head, part.subarray(0, EDGE_BYTES)]);
    }
    this.tail = Buffer.concat([this.tail, part.subarray(-EDGE_BYTES)]).subarray(-EDGE_BYTES);
  }

  private finishBody(length: number): void {
    const { parts, head, tail } = this;
    this.length = undefined;
    this.received = 0;
    this.parts = [];
    this.head = this.tail = NOTHING;
    if (length > MAX_MESSAGE_BYTES) this.handler.onOversized(length, String(head), String(tail));
    else this.handler.onBody(String(parts.length === 1 ? parts[0] : Buffer.concat(parts)));
  }
}
