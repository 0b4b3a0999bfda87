import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { after, afterEach, before, describe, it } from "mocha";
import { Client, startServer, stopServers } from "../../support/client.js";
import { makeTree } from "../../support/trees.js";

const PARSE_ERROR = -32700;
const INVALID_REQUEST = -32600;
const METHOD_NOT_FOUND = -32601;
const INVALID_PARAMS = -32602;
const MIB = 2 ** 20;

describe("bad input", () => {
  describe("is answered, and the server goes on:", () => {
    let client;
    before(async () => {
      client = await startServer({ root: makeTree(["a.txt"]) });
      await client.indexed();
    });
    afterEach(async () => {
      assert.deepEqual(await client.paths(), ["a.txt"]);
      assert.equal(client.stderr, "");
      client.received.length = 0;
    });
    after(stopServers);

    for (const [body, id, code, message] of [
      ['{"id": 1, "method"', null, PARSE_ERROR, /^Malformed JSON/],
      ["", null, PARSE_ERROR, /^Malformed JSON/],
      ["null", null, INVALID_REQUEST, /must be a JSON object/],
      ['[{"id": 1, "method": "shutdown"}]', null, INVALID_REQUEST, /must be a JSON object/],
      ['{"id": "x"}', "x", INVALID_REQUEST, /method must be a string/],
      ['{"id": "x", "method": 5}', "x", INVALID_REQUEST, /method must be a string/],
      ['{"id": {}, "method": "shutdown"}', null, INVALID_REQUEST, /id must be/],
    ]) {
      it(`the message '${body}'`, async () => {
        client.sendBody(body);
        const answer = await client.waitFor(({ error }) => error);
        assert.deepEqual([answer.id, answer.error.code], [id, code]);
        assert.match(answer.error.message, message);
      });
    }

    it("an unknown method", async () => {
      client.notify("no/suchNotification", {});
      const expected = { code: METHOD_NOT_FOUND, message: /no\/suchMethod/ };
      await assert.rejects(client.request("no/suchMethod", {}), expected);
    });

    const find = "namefirst.find";
    const textDocument = { uri: "file:///a.txt" };
    for (const [method, params, message] of [
      ["workspace/executeCommand", undefined, /params is required/],
      ["workspace/executeCommand", { command: 1 }, /command must be a string/],
      ["workspace/executeCommand", { command: "constructor" }, /Unknown command constructor/],
      ["workspace/executeCommand", { command: find, arguments: "a" }, /arguments must be a list/],
      ["workspace/executeCommand", { command: find, arguments: ["a"] }, /one object/],
      ["workspace/executeCommand", { command: find, arguments: [{}, {}] }, /one object/],
      ["workspace/symbol", { query: 1 }, /query must be a string/],
      ["workspace/symbol", [], /params must be an object/],
      ["textDocument/completion", { textDocument }, /position is required/],
      [
        "textDocument/hover",
        { textDocument, position: { line: -1, character: 0 } },
        /position\.line must be a whole number/,
      ],
    ]) {
      it(`${method} with ${JSON.stringify(params)}`, () =>
        assert.rejects(client.request(method, params), { code: INVALID_PARAMS, message }));
    }

    for (const [command, argument, message] of [
      ["find", { query: 5 }, "query must be a string"],
      ["find", { limit: "5" }, "limit must be a whole number, 0 or more"],
      ["find", { limit: 1.5 }, "limit must be a whole number, 0 or more"],
      ["find", { offset: -1 }, "offset must be a whole number, 0 or more"],
      ["find", { kind: "folder" }, "kind must be one of file, directory, any"],
      ["find", { from: "/a.txt" }, "from must be a URI"],
      ["find", { under: "untitled:1" }, "under must be a file: URI"],
      ["find", { fresh: "yes" }, "fresh must be true or false"],
      ["status", { fresh: 1 }, "fresh must be true or false"],
      ["uniquify", {}, "paths is required"],
      ["uniquify", { paths: "a" }, "paths must be a list of strings"],
      ["uniquify", { paths: ["a", 1] }, "paths.1 must be a string"],
      ["uniquify", { paths: [], separator: "" }, "separator must not be empty"],
      [
        "uniquify",
        { paths: [], separator: "-".repeat(33) },
        "separator must be at most 32 characters",
      ],
      ["visit", { uri: null }, "uri is required"],
      ["open", { uri: "C:\\a.txt" }, "uri must be a URI"],
      ["open", { uri: "file:///a", position: { line: 1 } }, "position.character is required"],
    ]) {
      it(`${command} with ${JSON.stringify(argument)}`, () =>
        assert.rejects(client.command(command, argument), {
          code: INVALID_PARAMS,
          message: `namefirst.${command}: ${message}`,
        }));
    }

    for (const [method, params, message] of [
      ["$/cancelRequest", undefined, /params is required/],
      ["textDocument/didOpen", { textDocument }, /textDocument\.text is required/],
      ["textDocument/didChange", { textDocument, contentChanges: 1 }, /contentChanges must be/],
      ["workspace/didChangeWorkspaceFolders", { event: { added: [1] } }, /event\.added\.0 must/],
    ]) {
      it(`a bad ${method}, in the log`, async () => {
        client.notify(method, params);
        const logged = await client.waitFor((sent) => sent.method === "window/logMessage");
        assert.match(logged.params.message, message);
      });
    }

    it("a query past 1,024 characters", async () => {
      assert.deepEqual(await client.paths("🙂".repeat(1024)), []);
      const query = "a".repeat(1025);
      const expected = { code: INVALID_PARAMS, message: /query must be at most 1,024 characters/ };
      await assert.rejects(client.paths(query), expected);
      await assert.rejects(client.request("workspace/symbol", { query }), expected);
    });

    it("a limit past 100,000", async () => {
      assert.deepEqual(await client.paths("", { limit: 100_000 }), ["a.txt"]);
      const expected = { code: INVALID_PARAMS, message: /limit must be at most 100,000/ };
      await assert.rejects(client.paths("", { limit: 100_001 }), expected);
    });

    it("more than 1,000,000 paths", () =>
      assert.rejects(client.command("uniquify", { paths: Array(1_000_001).fill("a") }), {
        code: INVALID_PARAMS,
        message: /paths must hold at most 1,000,000 paths/,
      }));
  });

  describe("in initialize", () => {
    afterEach(stopServers);

    it("can be mended and sent again", async () => {
      const client = new Client();
      const expected = { code: INVALID_PARAMS, message: /rootUri must be a string/ };
      await assert.rejects(client.initialize({ params: { rootUri: 5 } }), expected);
      await client.initialize({ root: makeTree(["a.txt"]) });
      assert.deepEqual(await client.paths("", { fresh: true }), ["a.txt"]);
    });
  });

  describe("past 256 MiB", () => {
    afterEach(stopServers);

    async function sendOversized({ process: { stdin } }, head, tail) {
      const filler = Buffer.alloc(MIB, "a");
      stdin.write(`Content-Length: ${head.length + 256 * MIB + tail.length}\r\n\r\n${head}`);
      for (let sent = 0; sent < 256; sent++) if (!stdin.write(filler)) await once(stdin, "drain");
      stdin.write(tail);
    }

    it("is refused under its id, and never held in memory", async () => {
      const client = await startServer();
      await sendOversized(client, '{"jsonrpc":"2.0","id":"big","method":"m","params":["', '"]}');
      const { error } = await client.waitFor(({ id }) => id === "big");
      assert.equal(error.code, INVALID_REQUEST);
      assert.match(error.message, /the limit is 256 MiB/);
      assert.deepEqual(await client.indexed(), []);

      const status = `/proc/${client.process.pid}/status`;
      if (!existsSync(status)) return;
      const peakKib = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(status, "utf8"))[1]);
      assert.ok(peakKib < 200 * 1024, `The peak was ${peakKib} KiB`);
    });

    it("is refused under an id that comes last, not one in its parameters", async () => {
      const client = await startServer();
      await sendOversized(client, '{"params":{"id":5,"text":"', '"},"id":77,"method":"m"}');
      assert.equal((await client.waitFor(({ error }) => error)).id, 77);
    });

    it("is shown to the user if it has no id", async () => {
      const client = await startServer();
      await sendOversized(client, '{"method":"m","params":{"text":"', '","id":5}}');
      const { params } = await client.waitFor(({ method }) => method === "window/showMessage");
      assert.match(params.message, /the limit is 256 MiB/);
    });
  });

  describe("in a header", () => {
    afterEach(stopServers);

    it("ends the server with the reason, as the next message cannot be found", async () => {
      const client = await startServer();
      client.process.stdin.write("Content-Size: 2\r\n\r\n{}");
      assert.equal(await client.exited, 1);
      assert.match(
        client.stderr,
        /^namefirst: expected a Content-Length header.*Content-Size.*\n$/,
      );
      assert.equal(client.received[0].error.code, PARSE_ERROR);
    });

    it("leaves no request before it unanswered", async () => {
      const client = await startServer();
      client.process.stdin.cork();
      const answers = [client.command("status"), client.command("status")];
      client.process.stdin.write("nonsense\r\n\r\n");
      client.process.stdin.uncork();
      assert.deepEqual(await Promise.all(answers), [{ roots: [] }, { roots: [] }]);
      assert.equal(await client.exited, 1);
    });

    it("is named when the input ends short of its length", async () => {
      const client = await startServer();
      client.process.stdin.end("Content-Length: 50\r\n\r\n{}");
      assert.equal(await client.exited, 1);
      assert.match(client.stderr, /^namefirst: the input ended after 2 of the 50 bytes.*\n$/);
    });
  });
});
