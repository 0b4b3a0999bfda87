import assert from "node:assert/strict";
import { describe, it } from "mocha";
import manifest from "../../client-examples/vscode/package.json" with { type: "json" };
import { asIgnorePatterns, exceptionsFor } from "../../client-examples/vscode/src/globs.ts";
import { DEFAULT_SETTINGS } from "../../server/workspace/settings.ts";

describe("VS Code's settings", () => {
  it("are the server's, with its defaults, but for files among the symbols", () => {
    const { properties } = manifest.contributes.configuration;
    const { completion, ...flat } = DEFAULT_SETTINGS;
    const defaults = { ...flat, "completion.bareWords": completion.bareWords, symbols: false };
    for (const [name, value] of Object.entries(defaults)) {
      assert.deepEqual(properties[`namefirst.${name}`]?.default, value, name);
    }
  });

  for (const [glob, patterns] of Object.entries({
    "**/.git": ["**/.git"],
    "dist/": ["/dist"],
    "./out\\maps": ["/out/maps"],
    "!odd": ["/!odd"],
    "{**/*.{o,a},#tmp}": ["**/*.o", "/#tmp", "**/*.a"],
    "{open": ["/{open"],
    "/": [],
  })) {
    it(`read the glob ${glob}`, () => assert.deepEqual(asIgnorePatterns(glob), patterns));
  }

  it("hide nothing that `include` names", () => {
    assert.deepEqual(exceptionsFor("/a/b/*.c"), ["!/a", "!/a/b", "!/a/b/*.c"]);
    assert.deepEqual(exceptionsFor("**/b/c"), ["!/**/b", "!**/b/c"]);
    assert.deepEqual(exceptionsFor("!a"), []);
  });
});
