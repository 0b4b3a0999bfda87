import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { frame, FrameReader } from "../../../server/lsp/wire/frames.ts";

/** What a reader makes of these chunks. */
function read(...chunks) {
  const bodies = [];
  const faults = [];
  const reader = new FrameReader({
    onBody: (body) => bodies.push(body),
    onOversized: () => assert.fail("Nothing here is too large"),
    onBrokenStream: (reason) => faults.push(reason),
  });
  for (const chunk of chunks) reader.push(Buffer.from(chunk));
  return { bodies, faults };
}

describe("FrameReader", () => {
  it("gives the same bodies wherever the chunks end", () => {
    const body = fc.oneof(fc.string({ unit: "binary" }), fc.constant(frame("\r\n\r\n")));
    const sizes = fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1 });
    const property = fc.property(fc.array(body), sizes, (bodies, sizes) => {
      const stream = Buffer.from(bodies.map(frame).join(""));
      const chunks = [];
      for (let start = 0; start < stream.length; start += chunks.at(-1).length) {
        chunks.push(stream.subarray(start, start + sizes[chunks.length % sizes.length]));
      }
      assert.deepEqual(read(...chunks), { bodies, faults: [] });
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  for (const header of [
    "content-length:2",
    "Content-Type: application/vscode-jsonrpc; charset=utf-8\r\nContent-Length: 2",
    "Content-Length: 2 \r\nContent-Type: application/json",
    "\r\nContent-Length: 2",
    "\nContent-Length: 2",
  ]) {
    it(`accepts the header ${JSON.stringify(header)}, whole or a byte at a time`, () => {
      const stream = `${header}\r\n\r\n{}`;
      assert.deepEqual(read(stream), { bodies: ["{}"], faults: [] });
      assert.deepEqual(read(...stream), { bodies: ["{}"], faults: [] });
    });
  }

  for (const [fault, stream] of Object.entries({
    "no length": "Content-Type: application/json\r\n\r\n{}",
    "a length that is no number": "Content-Length: two\r\n\r\n{}",
    "a negative length": "Content-Length: -2\r\n\r\n{}",
    "a length that no stream could reach": `Content-Length: ${"9".repeat(20)}\r\n\r\n{}`,
    "bare line feeds": "Content-Length: 2\n\n{}",
    "JSON with no header": '{"id": 1}',
    "a header without end": "x".repeat(10_000),
  })) {
    it(`gives up at once, and for good, on ${fault}`, () => {
      assert.match(read(stream).faults.join(), /^expected a Content-Length header/);
      const { bodies, faults } = read(stream, frame("{}"));
      assert.deepEqual([bodies, faults.length], [[], 1]);
    });
  }
});
