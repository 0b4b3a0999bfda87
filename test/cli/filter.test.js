import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { namefirst } from "../support/command-line.js";

describe("namefirst filter", () => {
  const input = "lib/score.rb\n./net/core.c\nREADME\n";
  const filter = (args, options) => namefirst(["filter", ...args], { input, ...options });

  it("prints the lines that match as they were given, best first", () => {
    assert.deepEqual(filter(["core"]), {
      status: 0,
      stdout: "./net/core.c\nlib/score.rb\n",
      stderr: "",
    });
  });

  it("lists every match, unless it is given a limit", () => {
    const many = Array.from({ length: 300 }, (_, index) => `f${index}.js\n`).join("");
    assert.equal(filter(["*.js"], { input: many }).stdout.length, many.length);
    assert.equal(filter(["core", "--limit", "1", "-0"]).stdout, "./net/core.c\0");
  });

  it("keeps the order for the empty query", () => assert.equal(filter([""]).stdout, input));

  it("exits with 1 when nothing matches", () => {
    assert.deepEqual(filter(["zzz"]), { status: 1, stdout: "", stderr: "" });
    assert.equal(filter(["a"], { input: "" }).status, 1);
  });

  it("gives labels on a terminal, and in JSON", () => {
    assert.equal(
      filter(["rb"], { terminal: true, env: { NO_COLOR: "1" } }).stdout,
      "score.rb  lib\n",
    );
    const [{ index, label }] = JSON.parse(filter(["read", "--json"]).stdout).entries;
    assert.deepEqual({ index, label }, { index: 2, label: "README" });
  });
});
