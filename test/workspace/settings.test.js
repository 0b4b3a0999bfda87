import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { DEFAULT_SETTINGS, parseSettings } from "../../server/workspace/settings.ts";

const DEFAULTS = { settings: DEFAULT_SETTINGS, problems: [] };

describe("parseSettings", () => {
  it("reads every setting", () => {
    const settings = {
      separator: " < ",
      reverse: false,
      exclude: ["*.log"],
      include: [".env"],
      followSymlinks: true,
      watcher: "polling",
      history: false,
      cache: false,
      git: false,
      maxFiles: 10,
      aliases: { "@/": "src/" },
      completion: { bareWords: "never" },
      links: false,
      hover: false,
      definition: false,
      symbols: false,
      diagnostics: false,
      updateImports: true,
    };
    assert.deepEqual(parseSettings(settings), { settings, problems: [] });
  });

  it("takes nothing, in each editor's spelling, for the defaults", () => {
    for (const nothing of [
      undefined,
      null,
      {},
      [],
      { separator: null, aliases: [], completion: [] },
    ]) {
      assert.deepEqual(parseSettings(nothing), DEFAULTS);
    }
  });

  it("leaves alone what an editor's plugin keeps in the same section", () => {
    assert.deepEqual(parseSettings({ serverPath: "/bin/x", trace: { server: "off" } }), DEFAULTS);
  });

  it("lets a later layer override an earlier one, setting by setting", () => {
    const { settings } = parseSettings(
      { separator: "<", reverse: false, completion: { bareWords: "never" } },
      { separator: "|", reverse: null, "completion.bareWords": "always" },
    );
    assert.deepEqual(
      [settings.separator, settings.reverse, settings.completion],
      ["|", false, { bareWords: "always" }],
    );
  });

  for (const [given, problem] of [
    [{ separator: "" }, 'separator must not be empty; using ".."'],
    [{ history: "off" }, "history must be true or false; using true"],
    [{ exclude: "*.log" }, "exclude must be a list of strings; using []"],
    [{ include: ["a", 1] }, "include must be a list of strings; using []"],
    [{ watcher: "x" }, 'watcher must be one of auto, chokidar, native, polling; using "auto"'],
    [{ maxFiles: 0 }, "maxFiles must be a whole number, 1 or more; using 2000000"],
    [
      { aliases: { "@/": 1 } },
      'aliases must map prefixes to directories, as in {"@/": "src/"}; using {}',
    ],
    [
      { completion: { bareWords: true } },
      'completion.bareWords must be one of names, prose, always, never; using "names"',
    ],
    [{ completion: "never" }, "completion must be an object; using the defaults"],
    ["fast", "the settings must be an object; using the defaults"],
  ]) {
    it(`names ${JSON.stringify(given)} and uses the default`, () => {
      assert.deepEqual(parseSettings(given), { ...DEFAULTS, problems: [problem] });
    });
  }

  it("makes sound settings of any JSON", () => {
    const name = fc.constantFrom(...Object.keys(DEFAULT_SETTINGS), "__proto__");
    const property = fc.property(fc.dictionary(name, fc.jsonValue()), (given) => {
      const { settings } = parseSettings(given);
      assert.deepEqual(parseSettings(settings), { settings, problems: [] });
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
