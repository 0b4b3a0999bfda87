import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { uniquify } from "../../server/paths/uniquify.ts";
import { referenceSuffixLength } from "./reference.js";

const suffixes = (paths) =>
  uniquify(paths.split(" "))
    .map(({ suffix }) => suffix)
    .join(" ");

describe("uniquify", () => {
  it("gives a suffix, a label and a detail, in the order given", () => {
    const rows = [
      ["elisp/custom-zone/zone-waves.el", "zone-waves.el", "zone-waves.el", "custom-zone..elisp"],
      ["elisp/promise/.gitignore", "promise/.gitignore", ".gitignore..promise", "elisp"],
      [".gitignore", "/.gitignore", ".gitignore", ""],
      ["x/lib/n.txt", "x/lib/n.txt", "n.txt..lib..x", ""],
      ["y/lib/n.txt", "y/lib/n.txt", "n.txt..lib..y", ""],
    ];
    assert.deepEqual(uniquify(rows.map(([path]) => path)).map(Object.values), rows);
  });

  it("follows the style", () => {
    const paths = ["a/b/c/n", "d/n"];
    const shown = (style) => uniquify(paths, style).map(({ label, detail }) => [label, detail])[0];
    assert.deepEqual(shown({ reverse: false }), ["c/n", "a/b"]);
    assert.deepEqual(shown({ separator: " < " }), ["n < c", "b < a"]);
  });

  it("shortens absolute paths", () => {
    assert.equal(
      suffixes("/foo/bar /foo/baz /home/www/bar /home/www/baz /var/foo /opt/foo/www/baz"),
      "foo/bar foo/baz www/bar home/www/baz foo foo/www/baz",
    );
  });

  it("keeps a trailing slash, and tells letter cases apart", () => {
    assert.equal(suffixes("a/b/c/d/ a/B/c/d/"), "b/c/d/ B/c/d/");
  });

  it("gives repeated paths one answer", () => {
    assert.equal(suffixes("a/n a/n b/m b/m c/m"), "n n b/m b/m c/m");
  });

  it("takes any string", () => {
    const paths = ["", "/", "__proto__/constructor", "a\nb"];
    assert.deepEqual(
      uniquify(paths).map(({ label }) => label),
      ["", "/", "constructor", "a\nb"],
    );
  });

  it("equals the plain labeller", () => {
    const path = fc.array(fc.constantFrom("a", "b", "c"), { minLength: 1, maxLength: 5 });
    const property = fc.property(fc.array(path, { maxLength: 30, size: "max" }), (paths) => {
      const expected = paths.map((segments) =>
        ["", ...segments].slice(-referenceSuffixLength(segments, paths)).join("/"),
      );
      const found = uniquify(paths.map((segments) => segments.join("/")));
      assert.deepEqual(
        found.map(({ suffix }) => suffix),
        expected,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("uniquify, given no list of paths", () => {
  it("names the fault", () => {
    assert.throws(() => uniquify("a/b"), new TypeError("paths must be an array of strings"));
    assert.throws(() => uniquify(["a", 1]), new TypeError("paths[1] must be a string"));
  });
});
