// Bundles the executable and the library, so that an install needs no other package.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";

/** Stands for the end of a comment within the embedded bundle. The launcher puts it back. */
const COMMENT_END = "*\\ /";

const common = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  logLevel: "warning",
  metafile: true,
  // Its main file hides its imports from a bundler, and builds a formatter's tables as it loads.
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/impl/parser.js" },
  define: { BUILD: JSON.stringify(digestOfSources()) },
};

/** What is in the cache holds only for the code that wrote it. */
function digestOfSources() {
  const sources = readdirSync("server", { recursive: true }).filter((path) => /\.ts$/.test(path));
  const digest = createHash("sha256");
  for (const path of ["package.json", "package-lock.json", "scripts/build.js"]) {
    digest.update(readFileSync(path));
  }
  for (const path of sources.sort()) digest.update(readFileSync(join("server", path)));
  return digest.digest("hex").slice(0, 16);
}

/** esbuild copies the protocol's 300 exports for each file that imports one. This does it once. */
const protocolOnce = {
  name: "protocol-once",
  setup(bundler) {
    bundler.onResolve({ filter: /^vscode-languageserver$/ }, ({ path, kind }) =>
      kind === "import-statement" ? { path, namespace: "once" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "once" }, ({ path }) => {
      const names = Object.keys(createRequire(import.meta.url)(path));
      return {
        contents: `export const { ${names.join()} } = require("${path}");`,
        resolveDir: ".",
      };
    });
  },
};

const executable = {
  ...common,
  format: "cjs",
  write: false,
  // Less to read at each start. Names stay and lines are short, for the sake of stack traces.
  minifyWhitespace: true,
  lineLimit: 200,
};

const bundles = await Promise.all([
  build({ ...executable, entryPoints: ["server/launcher.ts"] }),
  build({
    ...executable,
    entryPoints: ["server/main.ts"],
    plugins: [protocolOnce],
    banner: { js: "(function (require, module) {" },
    footer: { js: "return module.exports; })" },
    // V8 checks each literal of a regular expression as it parses, and one of emoji takes long.
    supported: { "dynamic-import": false, "regexp-set-notation": false },
  }),
  // The library's declarations take seconds, so `npm run build:types` makes them apart.
  build({ ...common, entryPoints: ["server/index.ts"], outfile: "dist/index.js", format: "esm" }),
]);

// The executable is one file, which server/launcher.ts explains.
const [launcher, bundle] = bundles.slice(0, 2).map(({ outputFiles }) => outputFiles[0].text);
const [shebang, ...lines] = launcher.split("\n");
const program = [shebang, `"use strict"; const embeddedLine = ${lines.length + 2};`, ...lines];
program.push(`function embeddedBundle() {/*${asComment(bundle)}*/}\n`);
writeFileSync("dist/namefirst.cjs", program.join("\n"), { mode: 0o755 });

const packageDirectories = bundles
  .flatMap(({ metafile }) => Object.keys(metafile.inputs))
  .flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
const notices = [...new Set(packageDirectories)].sort().map(noticeOf);
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", notices.join(`\n${"-".repeat(80)}\n\n`));

/** Only a regular expression holds more than ASCII, and would double the source's size in memory. */
function asComment(code) {
  if (code.includes(COMMENT_END)) throw new Error(`The bundle must not hold ${COMMENT_END}`);
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return code.replaceAll("*/", COMMENT_END).replace(/[\u0080-\uffff]/g, escape);
}

function noticeOf(directory) {
  const read = (file) => readFileSync(join(directory, file), "utf8");
  const { name, version } = JSON.parse(read("package.json"));
  const licence = readdirSync(directory).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} is bundled, but has no licence file to ship with it`);
  return `${name} ${version}\n\n${read(licence).replaceAll("\r\n", "\n").trim()}\n`;
}
