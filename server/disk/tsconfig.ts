import { dirname, isAbsolute, join, resolve } from "node:path";
import { withSlashes } from "../paths/native.js";
import type { Alias } from "../text/aliases.js";
import { asObject, type JsonFiles, type JsonObject } from "./json-files.js";
import { isFile, nearestFile } from "./named-files.js";

/** A `tsconfig.json` with all that it extends. */
interface Project {
  readonly path: string;
  readonly options: JsonObject;
  /** By key, the file that gave it. Its paths start from there. */
  readonly sources: Readonly<Partial<Record<string, string>>>;
  readonly lists: JsonObject;
}

/** Bounds a ring of references, and a web of bases. */
const MOST_FILES = 64;

/** What the nearest `tsconfig.json` or `jsconfig.json` says for `file`, through its references. */
export function readTsconfig(
  file: string,
  files: JsonFiles,
): { options: JsonObject; aliases: Alias[] } | undefined {
  const nearest = nearestFile(dirname(file), ["tsconfig.json", "jsconfig.json"]);
  if (nearest === undefined) return undefined;
  const paths = new Set([nearest]);
  let best: { project: Project; fit: number } | undefined;
  for (const path of paths) {
    const project = load(path, files, [], { left: MOST_FILES });
    const fit = fitOf(project, withSlashes(file));
    if (!best || fit > best.fit) best = { project, fit };
    const references = files.read(path)?.references;
    for (const reference of Array.isArray(references) ? references : []) {
      const written = asObject(reference)?.path;
      const target = typeof written === "string" ? pathFrom(path, written) : undefined;
      const referred = target && [target, join(target, "tsconfig.json")].find(isFile);
      if (referred && paths.size < MOST_FILES) paths.add(referred);
    }
  }
  return best && { options: best.project.options, aliases: aliasesOf(best.project, files) };
}

function load(
  path: string,
  files: JsonFiles,
  extending: readonly string[],
  budget: { left: number },
): Project {
  const json = files.read(path) ?? {};
  const without = (cause: string): [] => {
    files.onProblem(`${path} is used for imports without what it extends: ${cause}`);
    return [];
  };
  const bases = [json.extends ?? []].flat().flatMap((name: unknown): Project | [] => {
    if (typeof name !== "string") return without('"extends" must be a string or a list of them');
    if (budget.left-- <= 0) return without("there are too many bases");
    const base = baseNamed(name, path, files);
    if (base === undefined) return without(`'${name}' not found`);
    if (base === path || extending.includes(base)) return without(`'${name}' leads back to it`);
    return load(base, files, [...extending, path], budget);
  });
  const options = asObject(json.compilerOptions) ?? {};
  const keys = [...Object.keys(options), ...Object.keys(json)];
  const own = {
    path,
    options,
    lists: json,
    sources: Object.fromEntries(keys.map((key) => [key, path])),
  };
  return [...bases, own].reduce((base, next) => ({
    path,
    options: { ...base.options, ...next.options },
    lists: { ...base.lists, ...next.lists },
    sources: { ...base.sources, ...next.sources },
  }));
}

/** TypeScript takes a backslash for a slash on every system. */
function pathFrom(manifest: string, written: string): string {
  return resolve(dirname(manifest), written.replaceAll("\\", "/"));
}

function baseNamed(written: string, from: string, files: JsonFiles): string | undefined {
  const name = written.replaceAll("\\", "/");
  const fileAt = (path: string): string | undefined =>
    [path, `${path}.json`, join(path, "tsconfig.json")].find(isFile);
  if (/^\.\.?(?:\/|$)/.test(name) || isAbsolute(name)) return fileAt(pathFrom(from, name));

  const [, packageName, below] = /^((?:@[^/]*\/)?[^/]*)(.*)$/s.exec(name) ?? ["", name, ""];
  for (let directory = dirname(from); ; directory = dirname(directory)) {
    const manifest = join(directory, "node_modules", packageName, "package.json");
    const json = files.read(manifest);
    const exported = stringsIn(asObject(json?.exports)?.[`.${below}`]);
    const declared = below === "" ? stringsIn(json?.tsconfig) : [];
    for (const path of [
      ...declared,
      ...exported.filter((to) => to.endsWith(".json")),
      `.${below}`,
    ]) {
      const found = fileAt(pathFrom(manifest, path));
      if (found !== undefined) return found;
    }
    if (directory === dirname(directory)) return undefined;
  }
}

/** The strings of a value with conditions, such as `{"types": "./a.d.ts", "default": "./a.js"}`. */
export function stringsIn(value: unknown, depth = 8): string[] {
  if (typeof value === "string") return [value];
  if (typeof value !== "object" || value === null || depth === 0) return [];
  const { default: usual, ...others } = value as JsonObject;
  return [usual, ...Object.values(others)].flatMap((inner) => stringsIn(inner, depth - 1));
}

/** A path in the value of `key`, which a base may have given. */
function pathIn(project: Project, key: string, written: string, base?: string): string {
  const path = written.replaceAll("\\", "/").replace("${configDir}", () => dirname(project.path));
  return withSlashes(resolve(base ?? dirname(project.sources[key] ?? project.path), path));
}

/**
 * How much of the file's path the project names, up to the first wildcard. So `App.vue` belongs
 * with the scripts around it, which a list of extensions would deny.
 */
function fitOf(project: Project, file: string): number {
  const { include, files, exclude } = project.lists;
  const listed = (key: string, list: unknown): string[] =>
    stringsIn(list).map((pattern) => pathIn(project, key, pattern));
  const holds = (path: string): boolean => `${file}/`.startsWith(`${path}/`);
  if (listed("exclude", exclude).some(holds)) return -1;
  const included = listed("include", include ?? (files === undefined ? "." : []));
  return [...included, ...listed("files", files)].reduce((fit, pattern) => {
    const [head] = pattern.split(/[*?]/, 1);
    const fits = head === pattern ? holds(head) : file.startsWith(head);
    return fits ? Math.max(fit, head.replace(/\/$/, "").length) : fit;
  }, -1);
}

function aliasesOf(project: Project, files: JsonFiles): Alias[] {
  const { paths = {}, baseUrl } = project.options;
  const leftOut = (key: string, fault: string): [] => {
    files.onProblem(`${project.sources[key]}: ${fault}, so it is not used for imports`);
    return [];
  };
  const base = typeof baseUrl === "string" ? pathIn(project, "baseUrl", baseUrl) : undefined;
  if (base === undefined && baseUrl) leftOut("baseUrl", '"baseUrl" is no string');
  if (paths !== null && !asObject(paths)) leftOut("paths", '"paths" is no object');
  const hasTwoStars = (text: string): boolean => text.indexOf("*") !== text.lastIndexOf("*");
  const aliases = Object.entries(asObject(paths) ?? {}).flatMap(([pattern, targets]) => {
    const entry = `${JSON.stringify(pattern)} in "paths"`;
    if (hasTwoStars(pattern)) return leftOut("paths", `${entry} has more than one *`);
    if (!Array.isArray(targets)) return leftOut("paths", `the value of ${entry} is no list`);
    return targets.flatMap((target: unknown): Alias | [] =>
      typeof target === "string" && !hasTwoStars(target)
        ? { pattern, target: pathIn(project, "paths", target, base) }
        : leftOut("paths", `a target of ${entry} is no path with at most one *`),
    );
  });
  return base === undefined ? aliases : [...aliases, { pattern: "*", target: `${base}/*` }];
}
