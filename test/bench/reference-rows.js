// Samples the paths that the authors of git checkouts wrote, as rows for `--references`. It shares no
// code with the server: the TypeScript compiler resolves imports, and plain rules do the rest.
// Usage: node test/bench/reference-rows.js CHECKOUT... > rows.jsonl
import { execFileSync } from "node:child_process";
import { lstatSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import ts from "typescript";
import { endOf } from "../support/editing.js";
import { sample } from "./queries.js";

const ROWS_PER_KIND = 60;
const LARGEST_FILE = 200_000;

const SCRIPT = /\.(?:[cm]?[jt]sx?|vue|svelte)$/;
const PAGE = /\.mdx?$/;
const PAGE_ENDINGS = [".md", ".mdx", "/index.md", "/_index.md", "/index.mdx"];
/** A word with an extension or a slash, between what may bound a path. */
const WORD = /(?<=^|[\s"'=(,[])((?:\.{1,2}\/)*\.?[\w@+-]+(?:[./][\w@+.-]*\w)+)(?=$|[\s"',;)\]])/dgm;

/** The kind, its files, a pattern whose group is the path, and how to find the file that it names. */
const KINDS = [
  ["import", SCRIPT, /\b(?:from|import|require)\s*\(?\s*["']([^"'?\n]+)/dg, imported],
  ["md link", PAGE, /(?<!!)\[[^\]\n]*\]\(([^\s()#?]+)/dg, served],
  ["md image", PAGE, /!\[[^\]\n]*\]\(([^\s()#?]+)/dg, served],
  ["md refdef", PAGE, /^\[[^\]^\n]+\]: +([^\s#?]+)/dgm, served],
  ["html src/href", /\.(?:html|mdx?|vue|svelte|[jt]sx)$/, /\s(?:src|href)="([^"#?\n]+)/dg, served],
  ["css url", /\.(?:s?css|less)$/, /\burl\(["']?([^"'()#?\n]+)/dg, served],
  ["css @import", /\.(?:s?css|less)$/, /@(?:import|use|forward) ["']([^"'\n]+)/dg, styled],
  ["#include", /\.(?:c|cc|cpp|h|hpp)$/, /^#\s*include ["<]([^">\n]+)/dgm, included],
  ["require_relative", /\.rb$/, /require_relative ["']([^"'\n]+)/dg, beside(".rb")],
  ["dart import", /\.dart$/, /^(?:import|export|part) '([^':\n]+)'/dgm, beside()],
  ["include_str!", /\.rs$/, /include_(?:str|bytes)!\("([^"\n]+)/dg, beside()],
  ["rst :doc:", /\.rst$/, /:doc:`(?:[^`<\n]*<)?([^`<>\n]+)[`>]/dg, documented],
  ["rst toctree", /\.rst$/, /(?<=toctree::\n(?:(?: .*)?\n){0,80}) +([\w/.-]+)$/dgm, documented],
  ["rst image/include", /\.rst$/, /(?:image|figure|include):: +(\S+)/dg, documented],
  ["manifest", /(?:^|\/)(?:package|tsconfig[\w.]*)\.json$/, /"([^"\s]+)"(?!:)/dg, beside()],
  ["mkdocs.yml nav", /(?:^|\/)mkdocs\.yml$/, WORD, (path, at) => beside()(`docs/${path}`, at)],
  ["workflow yaml", /^\.github\/.*\.ya?ml$/, WORD, (path, { has }) => has(path), "whole"],
  ["shell", /\.sh$/, WORD, run, "whole"],
  ["build file", /(?:Makefile|CMakeLists\.txt|Dockerfile|\.toml)$/, WORD, run, "whole"],
];

function beside(...endings) {
  return (path, { file, has }) =>
    has(...["", ...endings].map((ending) => join(dirname(file), path + ending)));
}

function run(path, at) {
  return beside()(path, at) ?? at.has(path);
}

function ancestorsOf(file) {
  return file === "." ? [] : [dirname(file), ...ancestorsOf(dirname(file))];
}

/** A path that begins with a slash counts only if just one directory above can be meant. */
function served(path, { file, has }) {
  const stem = path.replace(/\.html$|\/$/, "");
  const from = (base) =>
    has(join(base, path), ...PAGE_ENDINGS.map((ending) => join(base, stem + ending)));
  if (!path.startsWith("/")) return from(dirname(file));
  const bases = ancestorsOf(file).flatMap((at) => [at, `${at}/public`, `${at}/static`]);
  const targets = bases.map(from).filter(Boolean);
  return targets.length === 1 ? targets[0] : undefined;
}

function styled(path, at) {
  return beside(".scss", ".less")(path, at) ?? beside(".scss")(path.replace(/[^/]*$/, "_$&"), at);
}

function included(path, at) {
  const ending = at.paths.filter((other) => `/${other}`.endsWith(`/${path}`));
  const isOwn = ending.length === 1 && (path.includes("/") || ending[0].includes("include/"));
  return beside()(path, at) ?? (isOwn ? ending[0] : undefined);
}

function documented(path, at) {
  const top = ancestorsOf(at.file).find((directory) => at.has(`${directory}/conf.py`)) ?? ".";
  return beside(".rst")(path, path.startsWith("/") ? { ...at, file: `${top}/index` } : at);
}

const compilerOptions = new Map();

function imported(path, at) {
  const file = join(at.root, at.file);
  const config = ts.findConfigFile(dirname(file), ts.sys.fileExists);
  if (!compilerOptions.has(config)) {
    const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {} };
    const { options } = (config && ts.getParsedCommandLineOfConfigFile(config, {}, host)) ?? {};
    const moduleResolution = ts.ModuleResolutionKind.Bundler;
    compilerOptions.set(config, { ...options, allowJs: true, moduleResolution });
  }
  const exact = path.startsWith(".") ? beside()(path, at) : undefined;
  const { resolvedModule } = ts.resolveModuleName(path, file, compilerOptions.get(config), ts.sys);
  return exact ?? (resolvedModule && at.has(relative(at.root, resolvedModule.resolvedFileName)));
}

/** The opening and the stem, or in scripts and build files the whole name. */
function typedFor(path, kind, isWhole) {
  const aliased = kind === "import" ? /^(?:@[\w-]+\/[\w-]+|[^./][^/]*)(?:\/|$)/ : /^$/;
  const opening = (/^\.{0,2}\//.exec(path) ?? aliased.exec(path) ?? [""])[0];
  const segments = path.slice(opening.length).split("/").filter(Boolean);
  const name = segments.pop() ?? "";
  const stem = isWhole ? name : name.replace(/(?<=.)\.\w+$/, "");
  const parent = /^(?:index|README)$/.test(stem) ? segments.at(-1) : undefined;
  return opening + (parent && parent !== ".." ? `${parent}/` : "") + stem;
}

function withoutCode(text) {
  const blank = (code) => code.replace(/[^\n]/g, " ");
  return text.replace(/^ *(```+|~~~+)[^]*?^ *\1|(?<!\[)`[^`\n]*`(?!\])/gm, blank);
}

for (const root of process.argv.slice(2).map((checkout) => resolve(checkout))) {
  const listed = execFileSync("git", ["ls-files", "-z"], { cwd: root, maxBuffer: Infinity });
  const stats = (path) => lstatSync(join(root, path), { throwIfNoEntry: false });
  const paths = `${listed}`.split("\0").filter((path) => stats(path)?.isFile());
  const tracked = new Set(paths);
  const has = (...tried) => tried.map((path) => join(path)).find((path) => tracked.has(path));
  for (const [kind, files, pattern, targetOf, isWhole] of KINDS) {
    const small = paths.filter((file) => files.test(file) && stats(file).size < LARGEST_FILE);
    const rows = sample(small, 400, 1).flatMap((file) => {
      const text = readFileSync(join(root, file), "utf8");
      const matches = (PAGE.test(file) ? withoutCode(text) : text).matchAll(pattern);
      return [...matches].flatMap(({ 1: path, indices }) => {
        const target = /\w/.test(path) && targetOf(path, { root, file, paths, has });
        return target && target !== file ? { file, text, start: indices[1][0], path, target } : [];
      });
    });
    for (const { file, text, start, path, target } of sample(rows, ROWS_PER_KIND, 1)) {
      const place = { project: basename(root), file, ...endOf(text.slice(0, start)) };
      const typed = typedFor(path, kind, isWhole);
      console.log(JSON.stringify({ ...place, kind, path, typed, target }));
    }
  }
}
