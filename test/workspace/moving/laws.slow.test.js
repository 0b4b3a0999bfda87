import assert from "node:assert/strict";
import { join, posix } from "node:path";
import fc from "fast-check";
import { afterEach, describe, it } from "mocha";
import ts from "typescript";
import { sandboxOver } from "../../../server/disk/changes/sandbox.ts";
import { rewriteFiles } from "../../../server/workspace/moving/carrying-out.ts";
import { planMoves } from "../../../server/workspace/moving/plan.ts";
import { snapshot } from "../../support/changes.js";
import { namefirst } from "../../support/command-line.js";
import { runs } from "../../support/fuzz.js";
import { surveyOf } from "../../support/surveys.js";
import { makeTree } from "../../support/trees.js";
import { closeWorkspaces } from "../../support/workspaces.js";

const dotted = (way) => (way.startsWith("../") ? way : `./${way}`);
const isScript = (path) => path.endsWith(".js");

/** How each kind of document writes the way to a file, with no help from the resolver. */
const SYNTAXES = {
  ".md": [
    (way) => `[t](${encodeURI(way)}#top)`,
    (way) => `![t](<${way}> "title")`,
    (way) => `[t]: ${encodeURI(way)}`,
  ],
  ".js": [
    (way) => `import "${dotted(way)}";`,
    (way) => `require('${dotted(isScript(way) ? way.slice(0, -".js".length) : way)}');`,
  ],
  ".css": [(way) => `a { background: url("${encodeURI(way)}?v=1") }`],
  ".html": [(way) => `<a href='${encodeURI(way)}'>t</a>`],
};
const EXTENSIONS = Object.keys(SYNTAXES);

const directory = fc.array(fc.constantFrom("lib", "docs", "old pages", "v1.0"), { maxLength: 3 });
const stem = fc.constantFrom("a", "a-b", "card.view", "my plan", "notes");
const file = fc.record({
  path: fc
    .tuple(directory, stem, fc.constantFrom(...EXTENSIONS))
    .map(([parents, name, extension]) => [...parents, name + extension].join("/")),
  references: fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 5 }),
  lineEnd: fc.constantFrom("\n", "\r\n"),
  mark: fc.constantFrom("", "\ufeff"),
});
const project = fc.uniqueArray(file, { selector: ({ path }) => path, minLength: 3, maxLength: 12 });

/** The whole project as its authors would have written it, had each file been at `placeOf` its path. */
function written(files, placeOf) {
  return Object.fromEntries(
    files.map(({ path, references, lineEnd, mark }) => {
      const syntaxes = SYNTAXES[posix.extname(path)];
      const lines = references.map(([target, syntax]) => {
        const way = posix.relative(
          posix.dirname(placeOf(path)),
          placeOf(files[target % files.length].path),
        );
        return syntaxes[syntax % syntaxes.length](way);
      });
      return [placeOf(path), mark + ["é lib docs notes", ...lines].join(lineEnd)];
    }),
  );
}

describe("a move", function () {
  this.timeout(300_000);
  afterEach(closeWorkspaces);

  it("leaves each reference naming the same file, and changes nothing else", async () => {
    let rewrites = 0;
    const property = fc.asyncProperty(
      project,
      fc.nat(),
      fc.nat(),
      directory,
      fc.boolean(),
      async (files, which, depth, parents, keepsName) => {
        const segments = files[which % files.length].path.split("/");
        const moving = segments.slice(0, segments.length - (depth % segments.length));
        const from = moving.join("/");
        const newName =
          moving.length === segments.length ? `new name${posix.extname(from)}` : "new";
        const to = [...parents, keepsName ? moving.at(-1) : newName].join("/");
        const isAtOrBelow = (top, path) => `${path}/`.startsWith(`${top}/`);
        fc.pre(!isAtOrBelow(from, to) && !files.some(({ path }) => isAtOrBelow(to, path)));

        const root = makeTree(written(files, (path) => path));
        const survey = await surveyOf(root);
        const move = { from: join(root, from), to: join(root, to) };
        const plan = await planMoves(survey, [move], {});
        await sandboxOver(() => [root]).move(move.from, move.to);
        await rewriteFiles(survey.workspace, plan);
        rewrites += plan.places;
        const found = Object.entries(snapshot(root)).filter(([, content]) => content !== "/");
        const placeOf = (path) => (isAtOrBelow(from, path) ? to + path.slice(from.length) : path);
        assert.deepEqual(Object.fromEntries(found), written(files, placeOf));
      },
    );
    await fc.assert(property, { ...runs(0.15), endOnFailure: true });
    assert.ok(rewrites > 50, `only ${rewrites} paths were rewritten`);
  });

  it("leaves a project that the TypeScript compiler accepts", () => {
    const compilerOptions = {
      ...{ module: "preserve", moduleResolution: "bundler", strict: true, noLib: true, types: [] },
      paths: { "@/*": ["./src/*"], "#shapes": ["./src/shapes.d.ts"] },
    };
    const root = makeTree({
      "tsconfig.json": JSON.stringify({ compilerOptions, files: ["src/main.ts"] }, null, 2),
      "src/main.ts":
        'import { card } from "./ui";\nimport { sum } from "@/math/sum";\nimport type { Shape } from "#shapes";\nexport const all: Shape = { card, sum };\n',
      "src/shapes.d.ts":
        'export interface Shape { card: typeof import("./ui/card").card; sum: number }\n',
      "src/ui/index.ts": 'export * from "./card.js";\n',
      "src/ui/card.ts": 'import {\n  sum,\n} from "../math/sum";\nexport const card = sum;\n',
      "src/math/sum.ts": "export const sum = 1;\n",
    });
    function compile() {
      const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: assert.fail };
      const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(
        join(root, "tsconfig.json"),
        {},
        host,
      );
      const program = ts.createProgram(fileNames, options);
      const errors = program.getSemanticDiagnostics().map(({ messageText }) => messageText);
      return { files: program.getSourceFiles().length, errors };
    }
    const moves = [
      "src/ui/card.ts src/cards/tile.ts",
      "src/math lib/math",
      "src/ui/index.ts src/ui/all.ts",
      "src/shapes.d.ts types/shapes.d.ts",
      "src app/client",
    ];
    for (const move of moves) {
      const { status, stderr } = namefirst(["move", ...move.split(" ")], { cwd: root });
      assert.equal(status, 0, stderr);
      assert.deepEqual(compile(), { files: 5, errors: [] }, move);
    }
  });
});
