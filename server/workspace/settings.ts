import * as v from "valibot";
import { DEFAULT_STYLE, type LabelStyle } from "../paths/labels.js";
import { BARE_WORDS, type BareWords } from "../text/bare-words.js";
import { filledText, flag, isObject, oneOf, presentFields, wholeNumber } from "./schemas.js";

export interface Settings extends LabelStyle {
  /** Patterns in `.gitignore` syntax to leave out, on top of the ignore files. */
  readonly exclude: readonly string[];
  /** Patterns in `.gitignore` syntax to index although an ignore file leaves them out. */
  readonly include: readonly string[];
  readonly followSymlinks: boolean;
  readonly watcher: "auto" | "chokidar" | "native" | "polling";
  readonly history: boolean;
  /** Keeps the index on disk between runs. */
  readonly cache: boolean;
  /** Ranks by the repository's history, and marks what is changed. */
  readonly git: boolean;
  readonly maxFiles: number;
  /** Import prefixes and the directories they stand for, from the root: `{ "@/": "src/" }`. */
  readonly aliases: Readonly<Record<string, string>>;
  readonly completion: { readonly bareWords: BareWords };
  readonly links: boolean;
  readonly hover: boolean;
  readonly definition: boolean;
  readonly symbols: boolean;
  readonly diagnostics: boolean;
  /** An editor's rename also mends the imports that a language's own server would. */
  readonly updateImports: boolean;
}

export const DEFAULT_SETTINGS: Settings = {
  ...DEFAULT_STYLE,
  exclude: [],
  include: [],
  followSymlinks: false,
  watcher: "auto",
  history: true,
  cache: true,
  git: true,
  maxFiles: 2_000_000,
  aliases: {},
  completion: { bareWords: "names" },
  links: true,
  hover: true,
  definition: true,
  symbols: true,
  diagnostics: true,
  updateImports: false,
};

/** It is written out for every segment of every entry. */
const MAX_SEPARATOR_LENGTH = 32;

export const separator = v.pipe(
  filledText,
  v.maxLength(MAX_SEPARATOR_LENGTH, `must be at most ${MAX_SEPARATOR_LENGTH} characters`),
);

const notPatterns = "must be a list of strings";
const patterns = v.array(v.string(notPatterns), notPatterns);

const aliases = v.pipe(
  v.unknown(),
  v.transform(presentFields),
  v.custom<Record<string, string>>(
    (map) => isObject(map) && Object.values(map).every((target) => typeof target === "string"),
    'must map prefixes to directories, as in {"@/": "src/"}',
  ),
);

/**
 * Reads settings from the user's objects, of which a later one overrides an earlier one setting by
 * setting. A bad value gives way to its default and is named in `problems`.
 */
export function parseSettings(...layers: unknown[]): { settings: Settings; problems: string[] } {
  const problems: string[] = [];
  const given = new Map<string, unknown>();

  function collect(value: unknown, name: string, prefix: string): void {
    const present = presentFields(value);
    if (!present) problems.push(`${name} must be an object; using the defaults`);
    for (const [key, field] of Object.entries(present ?? {})) {
      if (prefix + key === "completion") collect(field, key, `${key}.`);
      else given.set(prefix + key, field);
    }
  }

  function read<Value>(
    name: string,
    schema: v.GenericSchema<unknown, Value>,
    fallback: Value,
  ): Value {
    if (!given.has(name)) return fallback;
    const result = v.safeParse(schema, given.get(name), { abortEarly: true });
    if (result.success) return result.output;
    problems.push(`${name} ${result.issues[0].message}; using ${JSON.stringify(fallback)}`);
    return fallback;
  }

  for (const layer of layers) collect(layer, "the settings", "");
  const defaults = DEFAULT_SETTINGS;
  const settings: Settings = {
    separator: read("separator", separator, defaults.separator),
    reverse: read("reverse", flag, defaults.reverse),
    exclude: read("exclude", patterns, defaults.exclude),
    include: read("include", patterns, defaults.include),
    followSymlinks: read("followSymlinks", flag, defaults.followSymlinks),
    watcher: read("watcher", oneOf("auto", "chokidar", "native", "polling"), defaults.watcher),
    history: read("history", flag, defaults.history),
    cache: read("cache", flag, defaults.cache),
    git: read("git", flag, defaults.git),
    maxFiles: read("maxFiles", wholeNumber(1), defaults.maxFiles),
    aliases: read("aliases", aliases, defaults.aliases),
    completion: {
      bareWords: read("completion.bareWords", oneOf(...BARE_WORDS), defaults.completion.bareWords),
    },
    links: read("links", flag, defaults.links),
    hover: read("hover", flag, defaults.hover),
    definition: read("definition", flag, defaults.definition),
    symbols: read("symbols", flag, defaults.symbols),
    diagnostics: read("diagnostics", flag, defaults.diagnostics),
    updateImports: read("updateImports", flag, defaults.updateImports),
  };
  return { settings, problems };
}
