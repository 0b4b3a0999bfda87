import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { Catalog } from "../../server/catalog/catalog.ts";
import { lettersOf } from "../../server/catalog/letters.ts";
import { formatLabel } from "../../server/paths/labels.ts";
import { Search } from "../../server/search/search.ts";
import { standingsInOrder } from "../../server/search/context/standings.ts";
import { addPath, catalogOf, entriesOf, filesFor } from "../support/catalogs.js";
import { referenceSearch } from "./reference.js";

const numRuns = Number(process.env.NAMEFIRST_PROPERTY_RUNS ?? 150);
const joined = (items, joint, maxLength) =>
  fc.array(items, { minLength: 1, maxLength }).map((parts) => parts.join(joint));

// Few letters, so that matches, ties and namesakes are common.
const name = joined(
  fc.constantFrom("a", "b", "ab", "cab", "abc", "Ba", "d1", "é", "_", "-", ".c"),
  "",
  3,
);
const oddName = fc
  .oneof(
    name,
    joined(
      fc.constantFrom("a", "..", ".", " ", ":1", "!", "*", "$", "\\", "[", "🙂", "\u0301"),
      "",
      3,
    ),
  )
  .filter((text) => text !== "." && text !== "..");
const pathsOf = (names) =>
  fc.array(joined(names, "/", 4), { minLength: 1, maxLength: 25, size: "max" });
const typedText = joined(
  fc.oneof(
    { weight: 6, arbitrary: name },
    { weight: 3, arbitrary: fc.constantFrom("/", " ", "..") },
    { weight: 1, arbitrary: fc.constantFrom("*", "**/", " !", " '", " ^", "$", "./", ":1", "e") },
  ),
  "",
  4,
);
const pick = (items, index) =>
  index === null || items.length === 0 ? undefined : items[index % items.length];

const round = fc.record({
  added: fc.array(joined(name, "/", 3), { maxLength: 2 }),
  removed: fc.array(fc.nat(), { maxLength: 2 }),
  text: typedText,
  kinds: fc.constantFrom(["file"], ["file"], ["directory"], ["file", "directory"]),
  limit: fc.constantFrom(1, 2, 5, 100),
  offset: fc.constantFrom(0, 0, 0, 2),
  under: fc.option(fc.nat(), { freq: 2 }).map((index) => (index % 2 === 0 ? null : index)),
  current: fc.option(fc.nat(), { freq: 2 }),
  history: fc.array(fc.nat(), { maxLength: 3 }),
  busy: fc.array(fc.nat(), { maxLength: 3 }),
});

/** Runs the real search and the reference on one keystroke. */
function compare(catalog, search, text, { kinds, limit, offset, ...picks }) {
  const files = entriesOf(catalog, "file");
  const directories = entriesOf(catalog, "directory");
  const { roots } = catalog;
  const rootSegments = roots.length - 1;
  const tops = roots.map((id) => ({
    id,
    segments: rootSegments ? [catalog.nameOf("directory", id)] : [],
  }));
  const query = search.parse(text, "full", "..");
  const under = pick(directories, picks.under);
  const current = pick(directories, picks.current);
  const origins =
    query.origin === "anywhere" ? [] : query.origin === "root" || !current ? tops : [current];
  const history = [...new Set(picks.history.flatMap((index) => pick(files, index) ?? []))];
  const busy = [...new Set(picks.busy.flatMap((index) => pick(directories, index) ?? []))];
  const ofDirectories = new Uint16Array(catalog.directories.ids.end);
  busy.forEach(({ id }, place) => (ofDirectories[id] = 3 - place));
  const standings = { ...standingsInOrder(history.map(({ id }) => id)), ofDirectories };
  const nameOf = ({ kind, segments }) => `${kind} ${segments.join("/")}`;

  const request = { query, kinds, limit, offset, separator: ".." };
  const { matches, hasMore } = search.run({
    ...request,
    origins: origins.map(({ id }) => id),
    under: under && [under.id],
    currentDirectory: current?.id,
    standings,
  });
  const entries = [...files, ...directories];
  const expected = referenceSearch(entries, {
    ...request,
    origins: origins.map(({ segments }) => segments),
    under: under?.segments,
    current: current?.segments,
    standings: new Map([
      ...history.map((file, place) => [nameOf(file), standings.ofFavoured[place]]),
      ...busy.map((directory) => [nameOf(directory), ofDirectories[directory.id]]),
    ]),
    names: entries
      .flatMap(({ segments }) => segments)
      .concat(tops.flatMap(({ segments }) => segments)),
    rootSegments,
  });
  assert.deepEqual(
    matches.map(
      ({ kind, segments }) => `${kind} ${segments.map((id) => catalog.names.text(id)).join("/")}`,
    ),
    expected.slice(offset, offset + limit).map(nameOf),
    `for ${JSON.stringify(text)}`,
  );
  assert.equal(hasMore, expected.length > offset + limit);
}

describe("the search", () => {
  it("equals the plain reference at every keystroke, while files come and go", function () {
    this.timeout(Math.max(90_000, numRuns * 200));
    const rounds = fc.array(round, { minLength: 1, maxLength: 3 });
    const property = fc.property(pathsOf(name), fc.boolean(), rounds, (paths, twoRoots, rounds) => {
      const catalog = new Catalog();
      const roots = (twoRoots ? ["/cab", "/x/ba"] : ["/cab"]).map((path) => catalog.addRoot(path));
      paths.forEach((path, index) => addPath(catalog, pick(roots, index), path));
      const search = new Search(catalog);
      for (const { added, removed, text, ...options } of rounds) {
        for (let length = 0; length <= text.length; length++) {
          if (length === text.length - 1) {
            for (const index of removed) {
              const file = pick(entriesOf(catalog, "file"), index);
              if (file) catalog.removeFile(file.id);
            }
            for (const path of added) addPath(catalog, roots[0], path);
          }
          compare(catalog, search, text.slice(0, length), options);
        }
        compare(catalog, search, text.slice(0, -1), options);
      }
    });
    fc.assert(property, { seed: 1, numRuns });
  });

  it("equals the plain reference among many long names, with slips and full pages", () => {
    const word = fc.constantFrom(
      ..."user card list order test dts Intel usb core λόγος 64".split(" "),
    );
    const longName = fc
      .tuple(joined(word, "_", 2), fc.constantFrom("", "-", "."), word, fc.constantFrom("", ".c"))
      .map((parts) => parts.join(""));
    const path = fc.tuple(joined(word, "/", 3), longName).map((parts) => parts.join("/"));
    const paths = fc.sample(path, { seed: 1, numRuns: 800 });
    const catalog = catalogOf(paths);
    const search = new Search(catalog);
    const edit = fc.record({ at: fc.nat(6), cut: fc.nat(2), text: fc.constantFrom("", "e", "sr") });
    const source = fc.oneof(longName, joined(word, "/", 2), joined(word, " ", 2));
    const picks = {
      kinds: ["file"],
      limit: 10,
      offset: 0,
      under: null,
      current: null,
      history: [],
      busy: [],
    };
    const property = fc.property(source, edit, (source, { at, cut, text }) => {
      const typed = source.slice(0, at) + text + source.slice(at + cut, at + 5);
      compare(catalog, search, typed, picks);
    });
    fc.assert(property, { seed: 1, numRuns: numRuns / 5 });
  }).timeout(Math.max(60_000, numRuns * 400));

  it("equals the plain reference where a part of a name from code is underscores alone", () => {
    const catalog = catalogOf(["abc", "a/c", "_/c"]);
    const picks = { kinds: ["file"], limit: 10, offset: 0, history: [], busy: [] };
    for (const typed of ["_.c", "a::__", "a._.c", "_::_"]) {
      compare(catalog, new Search(catalog), typed, { ...picks, under: null, current: null });
    }
  });

  it("ranks a file first when its path or its label is typed, however odd its names", () => {
    const separator = fc.constantFrom("..", "..", " < ", "|", ".");
    const property = fc.property(
      pathsOf(oddName),
      separator,
      fc.boolean(),
      (paths, separator, reverse) => {
        const catalog = catalogOf(paths);
        const search = new Search(catalog);
        const files = entriesOf(catalog, "file").map(({ id, segments }) => {
          const { label } = formatLabel(segments, catalog.files.suffixLength(id), {
            separator,
            reverse,
          });
          return { id, spellings: [segments.join("/"), label] };
        });
        for (const { id, spellings } of files) {
          for (const text of spellings) {
            // A name that holds the separator can spell another file's label. Either is right then.
            const owners = files
              .filter((file) => file.spellings.includes(text))
              .map((file) => file.id);
            assert.ok(
              owners.includes(filesFor(search, text, separator)[0]?.id),
              `${text} of ${id}`,
            );
          }
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns });
  });

  it("marks the letters of a term, in order, and no others", () => {
    const fold = (text) => String.fromCharCode(...lettersOf(text).letters);
    const text = joined(fc.constantFrom("a", "b", "c", "e", "d", "1"), "", 4);
    const property = fc.property(pathsOf(name), text, (paths, text) => {
      const catalog = catalogOf(paths);
      for (const { segments, spans } of filesFor(new Search(catalog), text)) {
        const marked = segments.flatMap((id, index) =>
          spans[index].map(([start, end]) => catalog.names.text(id).slice(start, end)),
        );
        assert.equal(fold(marked.join("")), text);
      }
    });
    fc.assert(property, { seed: 1, numRuns });
  });

  it("answers any text at all, with spans inside their names", () => {
    const syntax = fc.constantFrom(..."!'^$*?{},[]()#L:/\\. 1a\n\0\u0301\ud83d");
    const text = fc.oneof(
      fc.string({ unit: "binary" }),
      fc.string({ unit: syntax, maxLength: 40, size: "max" }),
    );
    const property = fc.property(pathsOf(oddName), text, (paths, text) => {
      const catalog = catalogOf(paths);
      for (const { segments, spans } of filesFor(new Search(catalog), text)) {
        segments.forEach((id, index) => {
          const bounds = [0, ...spans[index].flat(), catalog.names.textLength(id)];
          assert.deepEqual(
            bounds,
            bounds.toSorted((a, b) => a - b),
          );
        });
      }
    });
    fc.assert(property, { seed: 1, numRuns: numRuns * 4 });
  });

  it("answers queries built to make a matcher backtrack", () => {
    const search = new Search(catalogOf([Array(30).fill("a".repeat(40)).join("/")]));
    const count = (text) => filesFor(search, text).length;
    assert.equal(count(`${"*a".repeat(30)}b`), 0);
    assert.equal(count(`${"**/*a*/".repeat(25)}b`), 0);
    assert.equal(count(`${"{a,b}".repeat(200)}*`), 0);
    assert.equal(count("a".repeat(1024)), 1);
  });
});
