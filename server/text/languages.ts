import {
  BOOK_INCLUDES,
  C_INCLUDES,
  CSS_LINKS,
  DART_IMPORTS,
  HTML_LINKS,
  JSX_LINKS,
  type LinkSyntax,
  MARKDOWN_LINKS,
  ORG_LINKS,
  RST_LINKS,
  RUBY_REQUIRES,
  RUST_INCLUDES,
  SCHEMA_REFERENCES,
  TEX_LINKS,
  TYPE_REFERENCES,
  ZIG_INCLUDES,
} from "./links.js";
import {
  doubled,
  doubling,
  escaped,
  IGNORE_WORD,
  LITERAL_SINGLE,
  MAKE_WORD,
  MARKDOWN_WORD,
  markdownQuoted,
  POWERSHELL_DOUBLE,
  PROSE_WORD,
  type Quoting,
  raw,
  SHELL_DOUBLE,
  SHELL_SINGLE,
  SHELL_WORD,
  type StringQuoting,
  without,
  xmlQuoted,
} from "./quoting.js";

/** As much of a language's syntax as it takes to tell a path from what is around it. */
export interface Language {
  /** What the text outside strings, links and comments is. A word in `directives` has escapes. */
  readonly body: "prose" | "code" | "config" | "directives" | "shell" | "yaml";
  /** How a path is written there. */
  readonly bare: Quoting;
  /** By what opens them, in lower case: `"`, `r'`. */
  readonly strings: Readonly<Partial<Record<string, StringQuoting>>>;
  /** What begins a comment. */
  readonly comments: readonly string[];
  readonly links: readonly LinkSyntax[];
  /** It has JavaScript's `import` and `require`. */
  readonly imports?: boolean;
  /** Matches a line whose string names a package, unless it begins with a dot. */
  readonly packages?: RegExp;
  /** A line that opens or closes a block of code. Its groups are its mark and the language. */
  readonly fence?: RegExp;
  /** Those of `links` that hold inside such a block too. */
  readonly linksInBlocks?: readonly LinkSyntax[];
  /** It is data for a tool, and its keys tell what its values are. */
  readonly hasKeys?: boolean;
  /** The language of a line that begins with a tab, as a Makefile's recipe does. */
  readonly afterTab?: Language;
}

type Strings = Language["strings"];

const DOUBLE = { '"': escaped('"') };
const BOTH = { ...DOUBLE, "'": escaped("'") };
const TRIPLE = { '"""': DOUBLE['"'] };
const SLASHES = ["//", "/*"];
const HASH = ["#"];
const REQUIRE = /\b(?:require|gem)[ (]*["']/;
/** Elsewhere in Go, a string that is alone on its line has a comma after it. */
const GO_IMPORT = /^(?:import +|\t)(?!return )(?:[\w.]+ +)?"[^"]*"?$/;

function code(comments: readonly string[], strings: Strings, more?: Partial<Language>): Language {
  return { body: "code", bare: PROSE_WORD, strings, comments, links: [], ...more };
}

/** Both quotes, after each of `prefixes`. */
function prefixed(prefixes: string[], quoting: (quote: string) => StringQuoting): Strings {
  return Object.fromEntries(
    prefixes.flatMap((prefix) => [...`"'`].map((quote) => [prefix + quote, quoting(quote)])),
  );
}

/** Even there, a backslash keeps the quote after it from closing the string. */
function pythonRaw(quote: string): StringQuoting {
  return raw(quote, `${quote}\\`);
}

function interpolating(pattern: string): Strings {
  return { '"': escaped('"', pattern), "'": LITERAL_SINGLE };
}

const PROSE: Language = { ...code([], { ...BOTH, "`": raw("`") }), body: "prose" };
const SCRIPT: Language = {
  ...code(SLASHES, { ...BOTH, "`": escaped("`", "\\$(?=\\{)") }),
  links: [...JSX_LINKS, ...TYPE_REFERENCES],
  imports: true,
};
const COMPONENT: Language = {
  ...SCRIPT,
  comments: [...SLASHES, "<!--"],
  links: [...HTML_LINKS, ...CSS_LINKS],
};
const SHELL: Language = {
  ...code(HASH, { '"': SHELL_DOUBLE, "'": SHELL_SINGLE }),
  body: "shell",
  bare: SHELL_WORD,
};

const DIRECTIVES: Language = { ...SHELL, body: "directives" };
const MARKDOWN: Language = {
  ...PROSE,
  bare: MARKDOWN_WORD,
  strings: { ...prefixed([""], markdownQuoted), "`": raw("`") },
  links: [...MARKDOWN_LINKS, ...HTML_LINKS, ...BOOK_INCLUDES],
  linksInBlocks: BOOK_INCLUDES,
  fence: /^[ \t>]*(?:[-*] +|\d+\. +)?(`{3,}(?![^`]*`)|~{3,})[ {]*([\w+-]*)/,
};
/** Between tags, where a string's backslashes escape nothing. */
const MARKUP_WORD = without(PROSE_WORD, /[<&"\\]/);

/** Each language under its identifiers in various editors, its files' names and its extensions. */
const LANGUAGES: Record<string, () => Language> = {
  "markdown gfm rmd quarto .md .markdown": () => MARKDOWN,
  "mdx .mdx": () => ({ ...MARKDOWN, imports: true }),
  "org .org": () => ({
    ...PROSE,
    links: ORG_LINKS,
    fence: /^[ \t]*(#\+)(?:begin_src +([\w+-]*)|end_src)/i,
  }),
  "restructuredtext rst .rst": () => ({ ...PROSE, links: RST_LINKS }),
  "latex tex plaintex .tex": () => ({ ...PROSE, links: TEX_LINKS }),
  "javascript javascriptreact js js2 jsx .js .jsx .mjs .cjs": () => SCRIPT,
  "typescript typescriptreact tsx .ts .tsx .mts .cts": () => SCRIPT,
  "vue svelte astro .vue .svelte .astro": () => COMPONENT,
  "html mhtml web .html .htm .xhtml": () => ({ ...COMPONENT, body: "config", bare: MARKUP_WORD }),
  "xml nxml xsl .xml .svg .xsl .csproj .plist": () => ({
    ...code(["<!--"], prefixed([""], xmlQuoted)),
    body: "config",
    bare: MARKUP_WORD,
    links: HTML_LINKS,
  }),
  "css scss sass less .css .scss .sass .less": () => ({ ...code(SLASHES, BOTH), links: CSS_LINKS }),
  "json jsonc json5 .json .jsonc .json5": () => ({
    ...code(SLASHES, BOTH),
    links: SCHEMA_REFERENCES,
    hasKeys: true,
  }),
  "yaml dockercompose .yaml .yml": () => ({
    ...SHELL,
    body: "yaml",
    strings: { ...DOUBLE, "'": doubled("'") },
    links: SCHEMA_REFERENCES,
    hasKeys: true,
  }),
  "toml .toml": () => code(HASH, { ...DOUBLE, ...TRIPLE, "'": raw("'") }, { hasKeys: true }),
  "ini dosini conf properties dotenv kconfig .ini .cfg .conf .env": () => ({
    ...code(["#", ";"], BOTH),
    body: "config",
  }),
  "shellscript shell console sh bash zsh .sh .bash .zsh .bashrc .zshrc": () => SHELL,
  "fish .fish": () => ({ ...SHELL, strings: { '"': escaped('"', "\\$"), "'": LITERAL_SINGLE } }),
  // COPY splits its line at every space, escaped or not.
  "dockerfile containerfile": () => ({ ...DIRECTIVES, bare: without(SHELL_WORD, /\s/) }),
  "cmake cmakelists.txt .cmake": () => ({ ...DIRECTIVES, strings: { '"': escaped('"', "\\$") } }),
  "ignore gitignore .gitignore .ignore .dockerignore .npmignore .prettierignore": () => ({
    ...DIRECTIVES,
    bare: IGNORE_WORD,
    strings: {},
  }),
  "makefile gnumakefile kbuild make .mk": () => {
    const strings = { '"': doubling(SHELL_DOUBLE, "$"), "'": doubling(SHELL_SINGLE, "$") };
    const recipe = { ...DIRECTIVES, bare: doubling(SHELL_WORD, "$"), strings };
    return { ...recipe, bare: MAKE_WORD, afterTab: recipe };
  },
  "powershell ps1 .ps1": () => ({
    ...code(HASH, { '"': POWERSHELL_DOUBLE, "'": doubled("'") }),
    body: "config",
  }),
  "c cpp c++ objective-c objective-cpp objc cuda-cpp .c .h .cc .cpp .cxx .hh .hpp .cu": () => ({
    ...code(SLASHES, { ...DOUBLE, 'l"': DOUBLE['"'], 'u8"': DOUBLE['"'] }),
    links: C_INCLUDES,
  }),
  "asm nasm dts .s .asm .dts .dtsi glsl .glsl": () => ({
    ...code([...SLASHES, ";"], DOUBLE),
    links: C_INCLUDES,
  }),
  "csharp cs fsharp .cs .fs": () =>
    code(SLASHES, { ...DOUBLE, '@"': doubled('"'), '$"': doubling(DOUBLE['"'], "{", "}") }),
  "java scala swift d proto solidity verilog .java .scala .swift .proto .sol .v .sv": () =>
    code(SLASHES, DOUBLE),
  "zig .zig": () => code(SLASHES, DOUBLE, { links: ZIG_INCLUDES }),
  "kotlin .kt .kts": () => code(SLASHES, { '"': escaped('"', "\\$") }),
  "groovy .groovy .gradle": () => code(SLASHES, interpolating("\\$")),
  "dart .dart": () =>
    code(
      SLASHES,
      { ...prefixed([""], (quote) => escaped(quote, "\\$")), ...prefixed(["r"], raw) },
      { links: DART_IMPORTS },
    ),
  "go .go": () => code(SLASHES, { ...DOUBLE, "`": raw("`") }, { packages: GO_IMPORT }),
  "rust rustic .rs": () =>
    code(SLASHES, { ...DOUBLE, 'r"': raw('"'), 'r#"': raw('"') }, { links: RUST_INCLUDES }),
  "python starlark bzl meson meson.build .py .pyi .bzl .bazel": () =>
    code(HASH, {
      ...TRIPLE,
      ...prefixed(["", "u"], (quote) => escaped(quote)),
      ...prefixed(["b"], (quote) => without(escaped(quote), /\P{ASCII}/u)),
      ...prefixed(["r", "rb", "br"], pythonRaw),
      ...prefixed(["f"], (quote) => doubling(escaped(quote), "{", "}")),
      ...prefixed(["rf", "fr"], (quote) => doubling(pythonRaw(quote), "{", "}")),
    }),
  "ruby elixir crystal gemfile rakefile .rb .ex .exs": () =>
    code(HASH, interpolating("#(?=[{$@])"), { links: RUBY_REQUIRES, packages: REQUIRE }),
  "php .php": () => ({ ...code([...SLASHES, "#"], interpolating("\\$")), links: JSX_LINKS }),
  "perl cperl .pl .pm": () => code(HASH, interpolating("[$@]")),
  "r .r": () => code(HASH, BOTH),
  "julia .jl": () => code(HASH, { '"': escaped('"', "\\$") }),
  "nix .nix": () => code(HASH, { '"': escaped('"', "\\$(?=\\{)") }, { body: "config" }),
  "terraform hcl .tf .hcl": () =>
    code([...SLASHES, "#"], { '"': doubling(DOUBLE['"'], "${", "%{") }),
  "lua .lua": () => code(["--"], BOTH, { packages: REQUIRE }),
  "haskell elm .hs .elm": () => code(["--"], DOUBLE),
  "ocaml tuareg .ml .mli": () => code(["(*"], DOUBLE),
  "erlang .erl": () => code(["%"], DOUBLE),
  "sql .sql": () => code(["--", "/*"], prefixed([""], doubled)),
  "vim .vim": () => code([], { ...DOUBLE, "'": doubled("'") }),
  "emacs-lisp elisp lisp clojure scheme racket .el .lisp .clj .scm .rkt": () => code([";"], DOUBLE),
};

const built = new Map<string, Language>();
let listsByName: Map<string, string> | undefined;

function languageNamed(name: string): Language | undefined {
  listsByName ??= new Map(
    Object.keys(LANGUAGES).flatMap((list) => list.split(" ").map((key) => [key, list] as const)),
  );
  const names = listsByName.get(name.toLowerCase());
  if (names === undefined) return undefined;
  if (!built.has(names)) built.set(names, LANGUAGES[names]());
  return built.get(names);
}

/**
 * By the editor's identifier, else by the file's name. An unknown language is prose. `plaintext`
 * is no identifier here: it is what an editor says of any file that it has no mode for.
 */
export function languageOf(languageId: string, uri: string): Language {
  const name = uri.slice(uri.lastIndexOf("/") + 1);
  const extension = /\.[^.]+$/.exec(name)?.[0] ?? "";
  // A script called `make` is no Makefile.
  const byName = /^[A-Z]\w+$|\./.test(name) ? languageNamed(name) : undefined;
  // `Makefile.am`, `Dockerfile.test`
  const byStem = languageNamed(/^[A-Z][a-z]+file(?=\.)/.exec(name)?.[0] ?? "");
  return languageNamed(languageId) ?? byName ?? languageNamed(extension) ?? byStem ?? PROSE;
}

/** The language of a block of code in `outer`, by the name after its fence. */
export function languageOfBlock(name: string, outer: Language): Language {
  const inner = name === "" ? PROSE : (languageNamed(name) ?? languageNamed(`.${name}`) ?? PROSE);
  return outer.linksInBlocks
    ? { ...inner, links: [...outer.linksInBlocks, ...inner.links] }
    : inner;
}
