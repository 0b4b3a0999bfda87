// An ESLint rule. The published ones pass over imports of types, which tangle a design as much.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import typescript from "typescript";

const importsByFile = new Map();

/** The project's own files that `text` imports, each with the offset of its name. */
function importsIn(text, file) {
  return typescript
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({
      target: join(dirname(file), fileName.replace(/\.js$/, ".ts")),
      offset: pos,
    }))
    .filter(({ target }) => existsSync(target));
}

function importsOf(file) {
  const text = readFileSync(file, "utf8");
  if (importsByFile.get(file)?.text !== text) {
    importsByFile.set(file, { text, imports: importsIn(text, file) });
  }
  return importsByFile.get(file).imports;
}

/** The shortest chain of imports from one file to another, if there is one. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, way] of chains) {
    if (file === to) return way;
    for (const { target } of importsOf(file)) {
      if (!chains.has(target)) chains.set(target, [...way, target]);
    }
  }
}

export const noCircles = {
  meta: { type: "problem", messages: { circle: "Imports go in a circle: {{files}}." } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      for (const { target, offset } of importsIn(sourceCode.text, filename)) {
        const way = chain(target, filename);
        if (!way) continue;
        const files = [filename, ...way].map((file) => basename(file)).join(" → ");
        const loc = sourceCode.getLocFromIndex(offset);
        context.report({ loc, messageId: "circle", data: { files } });
      }
    },
  }),
};
