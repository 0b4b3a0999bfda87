import * as forms from "./forms.js";
import {
  escaped,
  LITERAL_SINGLE,
  ORG_LINK,
  type Quoting,
  raw,
  URL_PATH,
  without,
  YAML_URL,
} from "./quoting.js";

/** Syntax whose whole purpose is to name a file. */
export interface LinkSyntax {
  /** Global, with indices. The one group that takes part in a match is the link's destination. */
  readonly pattern: RegExp;
  /** What follows a destination that is complete. */
  readonly closer: RegExp;
  readonly quoting: Quoting;
  /** What may follow the path within the destination. */
  readonly trailer?: RegExp;
  readonly form: forms.Form;
  /** It holds only in a block that such a line opens. */
  readonly within?: RegExp;
  /** It holds only on a line that follows such text. */
  readonly after?: RegExp;
}

const URL_FORM = { quoting: URL_PATH, trailer: /(?<!&)[#?].*/, form: forms.URL };
const MARKDOWN_FORM = { ...URL_FORM, form: forms.MARKDOWN };
const HTML_FORM = { ...URL_FORM, form: forms.HTML };

/** A string that the pattern `lead` makes a path from the document. */
function stringAfter(lead: string, quote: string, quoting: Quoting = escaped(quote)): LinkSyntax {
  const pattern = new RegExp(String.raw`${lead}\s*${quote}((?:[^${quote}\\]|\\.)*)`, "dg");
  return { pattern, closer: new RegExp(`^${quote}`), quoting, form: forms.FILE };
}

export const RUST_INCLUDES = [
  stringAfter(String.raw`(?:\binclude(?:_str|_bytes)?!\(|#\[path *=)`, '"'),
];
export const ZIG_INCLUDES = [stringAfter(String.raw`@embedFile\(`, '"')];
export const TYPE_REFERENCES = [stringAfter("<reference path=", '"', raw('"'))];
export const RUBY_REQUIRES = [forms.RUBY, forms.RUBY_LIBRARY].flatMap((form) => {
  const lead = String.raw`\b${form.isLibrary ? "require" : "require_relative"}\(?`;
  return [
    { ...stringAfter(lead, "'", LITERAL_SINGLE), form },
    { ...stringAfter(lead, '"', escaped('"', "#(?=[{$@])")), form },
  ];
});
export const DART_IMPORTS = [...`"'`].map((quote) => ({
  ...stringAfter("^(?:import|export|part(?: of)?)", quote),
  ...URL_FORM,
  form: forms.DART,
}));

export const MARKDOWN_LINKS: readonly LinkSyntax[] = [
  {
    ...MARKDOWN_FORM,
    // A space is let through, so that a name can be typed with it; the insertion encodes it.
    pattern: /\]\( *(?:<([^<>]*)|((?:[^\s()\\]|\\.|\([^\s()]*\)| (?![\s"'()]))*))/dg,
    closer: /^(?:>| *\)| +["'(])/,
  },
  { ...MARKDOWN_FORM, pattern: /^ {0,3}\[(?!\^)[^\]]+\]: *(?:<([^<>]*)|(\S*))/dg, closer: /^/ },
];

/** mdBook's, which it expands in a code fence too: `{{#include a.rs:2:10}}`. */
export const BOOK_INCLUDES: readonly LinkSyntax[] = [
  {
    pattern: /(?<!\\)\{\{ *#(?:include|rustdoc_include|playground) +([^\s{}]*)/dg,
    closer: /^[ }]/,
    quoting: without(raw("}", "{}:"), /\s/),
    trailer: /:.*/,
    form: forms.FILE,
  },
];

export const ORG_LINKS: readonly LinkSyntax[] = [
  {
    pattern: /\[\[(?:file:|(?=\.{0,2}\/|~\/))((?:[^[\]\\]|\\.)*)/dg,
    closer: /^\]/,
    quoting: ORG_LINK,
    trailer: /::.*/,
    form: forms.FILE,
  },
];

export const HTML_LINKS: readonly LinkSyntax[] = [
  {
    ...HTML_FORM,
    pattern:
      /(?<!\S)(?:(?:data-)?src|(?:xlink:)?href|poster) *= *(?:"([^"<>]*)|'([^'<>]*)|(?!\{)([^\s<>]*))/dgi,
    closer: /^["'\s>]/,
  },
];

/** Narrower than HTML, to leave an assignment such as `const src = "a"` a string. */
export const JSX_LINKS: readonly LinkSyntax[] = [
  {
    ...HTML_FORM,
    pattern: /(?<!\S|(?:const|let|var) )(?:src|href|poster)=(?:"([^"<>]*)|'([^'<>]*))/dg,
    closer: /^["']/,
  },
];

export const CSS_LINKS: readonly LinkSyntax[] = [
  {
    ...URL_FORM,
    pattern: /\burl\( *(?:"([^"]*)|'([^']*)|((?:[^\s"'()\\]|\\.)*))/dgi,
    closer: /^(?:["']| *\))/,
  },
  {
    ...URL_FORM,
    pattern: /@(?:import|use|forward) *(?:"([^"]*)|'([^']*))/dg,
    closer: /^["']/,
    form: forms.STYLESHEET,
  },
];

export const C_INCLUDES: readonly LinkSyntax[] = [
  {
    pattern: /^\s*(?:#\s*(?:include|import|embed)|\/include\/)\s*"([^"]*)/dg,
    closer: /^"/,
    quoting: raw('"'),
    form: forms.HEADER,
  },
  {
    pattern: /^\s*#\s*(?:include|import)\s*<([^<>]*)/dg,
    closer: /^>/,
    quoting: raw(">", "<>"),
    form: forms.LIBRARY_HEADER,
  },
];

/** As in JSON Schema and OpenAPI. */
export const SCHEMA_REFERENCES: readonly LinkSyntax[] = [
  { ...URL_FORM, pattern: /\$ref["']?: *(?:"([^"]*)|'([^']*))/dg, closer: /^["']/ },
  { ...URL_FORM, pattern: /\$ref: +([^\s"']+)/dg, closer: /^/, quoting: YAML_URL },
];

const RST_WORD = without(raw(""), /[\s\\]/);
const RST_TARGET = raw("`", "`<>\\");

/** `` :doc:`a` `` or `` :doc:`Title <a>` `` */
function role(name: string, form: forms.Form): LinkSyntax {
  const pattern = new RegExp(`:${name}:\`(?:[^\`<]*<([^\`<>]*)|([^\`<]*))`, "dg");
  return { pattern, closer: /^[`>]/, quoting: RST_TARGET, form };
}

export const RST_LINKS: readonly LinkSyntax[] = [
  {
    pattern: /^\s*\.\. (?:\|[^|]+\| )?[\w-]{0,20}(?:include|image|figure):: +((?:[^\s\\]|\\.)*)/dg,
    closer: /^/,
    quoting: RST_WORD,
    form: forms.SPHINX_FILE,
  },
  role("doc", forms.PAGE),
  // The end of a role whose title is broken over lines.
  {
    pattern: /^[^`<]*<([^`<>]*)/dg,
    closer: /^>/,
    quoting: RST_TARGET,
    form: forms.PAGE,
    after: /:doc:`[^`]*$/,
  },
  role("download", forms.SPHINX_FILE),
  {
    // `   patterns/caching` or `   Title <patterns/caching>`, but no `   :option:`
    pattern: /^\s+(?![\s:])(?:[^<>]*<([^<>]*)|(\S*)(?=\s*$))/dg,
    closer: /^/,
    quoting: without(RST_TARGET, /\s|^:/),
    form: forms.PAGE,
    within: /^\s*\.\. toctree::/,
  },
];

export const TEX_LINKS: readonly LinkSyntax[] = [
  {
    pattern:
      /\\(?:input|include|includegraphics|lstinputlisting|addbibresource)(?:\[[^[\]]*\])?\{([^{}]*)/dg,
    closer: /^\}/,
    quoting: raw("}", "{}%#\\"),
    form: forms.TEX,
  },
];
