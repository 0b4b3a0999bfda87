import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { parsePathList } from "../../server/cli/path-list.ts";
import { namefirst } from "../support/command-line.js";
import { git, makeRepository } from "../support/trees.js";

describe("namefirst uniquify", () => {
  const input = "\ufeffx/a/n.txt\r\n\r\nx/b/n.txt\r\nλ.txt";
  const uniquify = (args, options) =>
    namefirst(["uniquify", ...args], { input, ...options }).stdout;

  it("prints a label a line, in the order given", () => {
    assert.equal(uniquify([]), "n.txt..a\nn.txt..b\nλ.txt\n");
    assert.equal(uniquify(["--separator", " < "]), "n.txt < a\nn.txt < b\nλ.txt\n");
    assert.equal(uniquify(["--no-reverse", "-0"]), "a/n.txt\0b/n.txt\0λ.txt\0");
  });

  it("adds the detail on a terminal", () => {
    const options = { terminal: true, env: { NO_COLOR: "1" } };
    assert.equal(uniquify([], options), "n.txt..a  x\nn.txt..b  x\nλ.txt\n");
  });

  it("prints every field with --json", () => {
    const [first] = JSON.parse(uniquify(["--json"])).entries;
    assert.deepEqual(first, {
      path: "x/a/n.txt",
      suffix: "a/n.txt",
      label: "n.txt..a",
      detail: "x",
    });
  });

  it("reads the names that git quotes", () => {
    const names = ["d/café.md", 'd/say "hi".txt', "d/tab\there", "d/back\\slash", "d/a b"].sort();
    const repository = makeRepository(names);
    for (const quotePath of [true, false]) {
      const input = git(repository, "-c", `core.quotePath=${quotePath}`, "ls-files");
      const { entries } = JSON.parse(uniquify(["--json"], { input }));
      assert.deepEqual(
        entries.map(({ path }) => path),
        names,
      );
    }
  });

  it("prints nothing for no paths", () => {
    assert.deepEqual(namefirst(["uniquify"], { input: "" }), { status: 0, stdout: "", stderr: "" });
  });

  it("refuses more than 1,000,000 paths", () => {
    assert.deepEqual(namefirst(["uniquify"], { input: "a\n".repeat(1_000_001) }), {
      status: 2,
      stdout: "",
      stderr: "namefirst: the input must hold at most 1,000,000 paths\n",
    });
  });
});

describe("a list of paths", () => {
  const utf16 = (text) => Buffer.from(text, "utf16le");

  for (const [form, bytes] of Object.entries({
    "LF and no last line end": "a/é\n b ",
    "CRLF and blank lines": "\r\na/é\r\n \t\r\n b \r\n\r\n",
    "CR alone": "a/é\r b \r",
    "a byte-order mark on each joined file": "\ufeffa/é\n\ufeff b \n",
    NULs: "a/é\0 b \0",
    "UTF-16LE": utf16("\ufeffa/é\r\n b \r\n"),
    "UTF-16BE": utf16("\ufeffa/é\r\n b \r\n").swap16(),
  })) {
    it(`may have ${form}`, () =>
      assert.deepEqual(parsePathList(Buffer.from(bytes)), ["a/é", " b "]));
  }

  it("keeps quotes that are not git's", () => {
    const lines = ['"a b"', '"', String.raw`"C:\src\x"`, String.raw`"a"\t"b"`];
    assert.deepEqual(parsePathList(Buffer.from(lines.join("\n"))), lines);
  });

  it("keeps line ends inside names that are ended by NULs", () => {
    assert.deepEqual(parsePathList(Buffer.from("a\nb\0c\r\0")), ["a\nb", "c\r"]);
  });

  for (const [form, bytes, message] of [
    ["a code page", Buffer.from("a\ncafé\n", "latin1"), /not UTF-8 at line 2 \(caf.\).*iconv/],
    ["UTF-16 with no mark", utf16("a/b\nc\n"), /UTF-16 with no byte-order mark/],
    ["UTF-32", Buffer.from("fffe000061000000", "hex"), /UTF-32/],
  ]) {
    it(`is refused, not misread, in ${form}`, () =>
      assert.throws(() => parsePathList(bytes), message));
  }
});
