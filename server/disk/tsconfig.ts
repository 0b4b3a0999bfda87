import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { TsConfigResult } from "get-tsconfig";
import type { Alias } from "../text/aliases.js";
import type { ImportRules } from "../text/imports.js";
import { decodeText } from "../text/preview.js";
import { mayLookUp } from "./hosts.js";
import { isFile } from "./named-files.js";

type Library = typeof import("get-tsconfig");

export interface ImportConfiguration extends ImportRules {
  readonly aliases: readonly Alias[];
}

/**
 * What the nearest `tsconfig.json` or `jsconfig.json` says about the imports of `file`. It is read
 * anew for each request, which costs less than a search and can never be out of date.
 */
export async function readImportConfiguration(
  file: string,
  onProblem: (message: string) => void,
): Promise<ImportConfiguration> {
  const path = findUpward(dirname(file), ["tsconfig.json", "jsconfig.json"]);
  if (path !== undefined) {
    const library = await import("get-tsconfig");
    try {
      return configurationOf(library, projectOf(library, path, file, onProblem), file);
    } catch (error) {
      onProblem(`${path} is not used for imports: ${messageOf(error)}`);
    }
  }
  return {
    aliases: [],
    needsExtension: false,
    isNativeModule: runsAsModule(file),
    isCompiled: false,
    allowsTsExtension: false,
  };
}

/** A configuration that lists `references`, as Vite's does, leaves the file to the one that has it. */
function projectOf(
  library: Library,
  path: string,
  file: string,
  onProblem: (message: string) => void,
): TsConfigResult {
  const nearest = parse(library, path, onProblem);
  const includesFile = (project: TsConfigResult): boolean =>
    library.createFilesMatcher(project, true)(file) !== undefined;
  const { references = [] } = nearest.config;
  if (references.length === 0 || includesFile(nearest)) return nearest;
  for (const reference of references) {
    const target = resolve(dirname(path), reference.path);
    const referred = [target, join(target, "tsconfig.json")].find(isFile);
    const project = referred === undefined ? undefined : parse(library, referred, onProblem);
    if (project && includesFile(project)) return project;
  }
  return nearest;
}

function parse(
  library: Library,
  path: string,
  onProblem: (message: string) => void,
): TsConfigResult {
  try {
    return { path, config: library.parseTsconfig(path, new ConfigurationFiles()) };
  } catch (error) {
    // A base that is not installed or generated yet leaves the file's own options in force.
    const withoutBase = new ConfigurationFiles((text) => text.replaceAll('"extends"', '"unused"'));
    const config = library.parseTsconfig(path, withoutBase);
    onProblem(`${path} is used for imports without what it extends: ${messageOf(error)}`);
    return { path, config };
  }
}

/**
 * The library's cache, which it asks before each read. Answering there is the only way to give it
 * a file in UTF-16, which TypeScript accepts.
 */
class ConfigurationFiles extends Map<string, string> {
  constructor(private readonly amend = (text: string): string => text) {
    super();
  }

  override get(key: string): string | undefined {
    // The library asks whether a path exists before all else, and takes any falsy answer for no.
    if (!mayLookUp(/^existsSync:(.*)$/s.exec(key)?.[1] ?? "")) return "";
    const path = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
    return path === undefined ? super.get(key) : this.amend(readText(path));
  }
}

function configurationOf(
  library: Library,
  project: TsConfigResult,
  file: string,
): ImportConfiguration {
  const options = project.config.compilerOptions ?? {};
  const expand = library.createPathsMatcher(project);
  // A pattern, expanded as if it were an import, gives its targets with their stars.
  const patterns = new Set([...Object.keys(options.paths ?? {}), "*"]);
  const aliases = [...patterns].map((pattern) => ({ pattern, targets: expand?.(pattern) ?? [] }));
  const resolution = options.moduleResolution ?? options.module ?? "";
  const isBundled = /^(?:bundler|preserve)$/i.test(resolution);
  return {
    aliases: aliases.filter(({ targets }) => targets.length > 0),
    needsExtension: /^node(?:\d{2}(?<!10)|next)$/i.test(resolution),
    isNativeModule: !isBundled && runsAsModule(file),
    isCompiled: !!options.allowJs && !options.noEmit,
    allowsTsExtension: !!(
      options.allowImportingTsExtensions ?? options.rewriteRelativeImportExtensions
    ),
  };
}

function runsAsModule(file: string): boolean {
  if (/\.(?:mjs|html?)$/.test(file)) return true;
  const manifest = file.endsWith(".js") ? findUpward(dirname(file), ["package.json"]) : undefined;
  try {
    return manifest !== undefined && /"type"\s*:\s*"module"/.test(readText(manifest));
  } catch {
    return false;
  }
}

function findUpward(directory: string, names: readonly string[]): string | undefined {
  const found = names.map((name) => join(directory, name)).find(isFile);
  const parent = dirname(directory);
  return found ?? (parent === directory ? undefined : findUpward(parent, names));
}

function readText(path: string): string {
  const text = isFile(path) ? decodeText(readFileSync(path)) : undefined;
  if (text === undefined) throw new Error(`${path} is no text file`);
  return text;
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
