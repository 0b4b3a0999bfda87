// What a language's fixed syntax says of a reference. All that varies between projects is learned.

/** A reference that ends in `written` may name a file that ends in `actual`. */
export type EndingRule = readonly [written: string, actual: string, isPartial?: boolean];

/** A kind of reference. Those of one form are written alike in a project. */
export interface Form {
  readonly name: string;
  /** In the order in which they are tried. */
  readonly endings: readonly EndingRule[];
  /** The names whose ending is left out, until a project shows otherwise. */
  readonly leftOut?: RegExp;
  /** The names that it is for. */
  readonly expected?: RegExp;
  /** Then `/` stands for the top of a site, or on a forge for the project's root. */
  readonly isUrl?: boolean;
  /** It is looked for along a search path, on which directories of these names usually are. */
  readonly searches?: readonly string[];
  /** It is not looked for beside the document, and most often names something installed. */
  readonly isLibrary?: boolean;
  /** The language's own server mends it after a move, and reports it when it is broken. */
  readonly isImport?: boolean;
}

const WHOLE: EndingRule = ["", ""];

function standsFor(written: string, actuals: string, isPartial?: boolean): EndingRule[] {
  return actuals.split(" ").map((actual) => [written, actual, isPartial]);
}

const SCRIPT_INDEXES = "/index.ts /index.tsx /index.d.ts /index.js /index.jsx";
/** In TypeScript's order. */
const SCRIPT_ENDINGS = [
  ...standsFor(".js", ".ts .tsx .js .d.ts .jsx"),
  ...standsFor(".jsx", ".tsx .ts .jsx .d.ts .js"),
  ...standsFor(".mjs", ".mts .mjs .d.mts"),
  ...standsFor(".cjs", ".cts .cjs .d.cts"),
  WHOLE,
  ...standsFor("", `.ts .tsx .js .d.ts .jsx .json ${SCRIPT_INDEXES} .vue .svelte /index.vue`),
  ...standsFor("/", SCRIPT_INDEXES),
];

const PAGES = ".md .mdx .html /index.md /index.mdx /_index.md /index.html";
/** A site's generator names a page after its source. */
const PAGE_ENDINGS = [
  WHOLE,
  ...standsFor(".html", ".md .mdx .markdown .rst"),
  ...standsFor("/index.html", "/README.md"),
  ...standsFor("", PAGES),
  ...standsFor("/", PAGES),
];

export const SCRIPT_EXTENSION = /(?:\.d)?\.[cm]?ts$|\.[jt]sx$|\.[cm]?js$/;
/** Any other dot belongs to a script's name, as in `./user.service`. */
export const ASSET_EXTENSION =
  /\.(?:json|s?css|sass|less|svg|png|jpe?g|gif|webp|avif|ico|woff2?|vue|svelte|astro|mdx?|html|txt|ya?ml|wasm|node|graphql)$/;
export const PAGE_EXTENSION = /\.(?:mdx?|markdown|html?|rst|org|adoc)$/;
const HEADER_EXTENSION = /\.(?:h|hh|hpp|hxx|cuh|inc|inl|def|dtsi)$/;

/** A string, an argument or a word, which only may be a path. */
export const MENTION: Form = { name: "mention", endings: [WHOLE] };
/** A whole name from the document: `include_str!`, Org's links, mdBook's includes. */
export const FILE: Form = { name: "file", endings: [WHOLE] };
export const MARKDOWN: Form = { name: "markdown", endings: PAGE_ENDINGS, isUrl: true };
export const HTML: Form = { ...MARKDOWN, name: "html" };
/** `url(…)` and `$ref`. */
export const URL: Form = { name: "url", endings: [WHOLE], isUrl: true };
export const DART: Form = { ...URL, name: "dart", isImport: true };

export const MODULE: Form = {
  name: "module",
  endings: SCRIPT_ENDINGS,
  expected: new RegExp(`${SCRIPT_EXTENSION.source}|${ASSET_EXTENSION.source}`),
  isImport: true,
};

export const STYLESHEET: Form = {
  name: "stylesheet",
  endings: [
    WHOLE,
    ...standsFor("", ".scss .sass", true),
    ...standsFor("", ".scss .sass .less .css /_index.scss /index.scss /_index.sass /index.less"),
    ...standsFor(".scss", ".scss", true),
  ],
  leftOut: /\.s[ac]ss$/,
  expected: /\.(?:s?css|sass|less)$/,
  isUrl: true,
  searches: [],
};

export const HEADER: Form = {
  name: "header",
  endings: [WHOLE],
  expected: HEADER_EXTENSION,
  searches: ["include", "inc"],
};
export const LIBRARY_HEADER: Form = { ...HEADER, name: "library header", isLibrary: true };

export const RUBY: Form = {
  name: "ruby",
  endings: [["", ".rb"], WHOLE],
  leftOut: /\.rb$/,
  expected: /\.rb$/,
};
export const RUBY_LIBRARY: Form = {
  ...RUBY,
  name: "ruby library",
  searches: ["lib"],
  isLibrary: true,
};

/** Sphinx's `:doc:` and `toctree`. */
export const PAGE: Form = {
  name: "page",
  endings: [...standsFor("", ".rst .md .txt .ipynb"), WHOLE],
  leftOut: /\.(?:rst|md|ipynb)$/,
  expected: /\.(?:rst|md|txt|ipynb)$/,
};
export const SPHINX_FILE: Form = { ...FILE, name: "sphinx file" };

/** TeX starts from the main file, which may lie above the document. */
export const TEX: Form = {
  name: "tex",
  endings: [WHOLE, ...standsFor("", ".tex .pdf .png .jpg .eps .bib")],
  searches: [],
};
