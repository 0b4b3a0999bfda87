/** How a path is spelled in one kind of place, so that no part of it becomes syntax. */
export interface Quoting {
  /** The path that `text` stands for. It forgives half-typed escapes. */
  read(text: string): string;
  /** Undefined when the place has no way to spell the path. */
  write(path: string): string | undefined;
}

export interface StringQuoting extends Quoting {
  /** Sticky. Matches from after the opening quote up to the closing one. */
  readonly body: RegExp;
}

const CONTROL = /[\p{Cc}\u2028\u2029]/u;
const CONTROLS_BY_LETTER: Partial<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

function withoutBackslashes(text: string): string {
  return text.replace(/\\(.)/g, "$1");
}

/** A backslash goes before each match of `special`, and there is no other escape. */
function backslashBefore(special: RegExp): Quoting {
  return {
    read: withoutBackslashes,
    write: (path) => (CONTROL.test(path) ? undefined : path.replace(special, "\\$&")),
  };
}

function backslashBody(quote: string): RegExp {
  return new RegExp(String.raw`(?:[^${quote}\\]|\\.)*`, "y");
}

/** No escapes at all, so a path that holds a `forbidden` character cannot be written. */
export function raw(quote: string, forbidden = quote): StringQuoting {
  return {
    body: new RegExp(`[^${quote}]*`, "y"),
    read: (text) => text,
    write: (path) =>
      CONTROL.test(path) || [...forbidden].some((mark) => path.includes(mark)) ? undefined : path,
  };
}

/** A string as in C. `interpolation` is a pattern for what else needs a backslash. */
export function escaped(quote: string, interpolation?: string): StringQuoting {
  const special = new RegExp(`[\\\\${quote}]${interpolation ? `|${interpolation}` : ""}`, "g");
  return {
    body: backslashBody(quote),
    read: (text) =>
      text.replace(/\\(?:u([\da-fA-F]{4})|(.))/g, (_, code: string | undefined, letter: string) =>
        code ? String.fromCharCode(parseInt(code, 16)) : (CONTROLS_BY_LETTER[letter] ?? letter),
      ),
    write(path) {
      const text = path
        .replace(special, "\\$&")
        .replace(/[\n\r\t]/g, (control) => JSON.stringify(control).slice(1, -1));
      return CONTROL.test(text) ? undefined : text;
    },
  };
}

/** On top of `base`, each of `marks` has its first character doubled: `{{`, `$${`. */
export function doubling<Base extends Quoting>(base: Base, ...marks: string[]): Base {
  return {
    ...base,
    read: (text) =>
      base.read(marks.reduce((read, mark) => read.split(mark[0] + mark).join(mark), text)),
    write: (path) =>
      marks.reduce((text, mark) => text?.split(mark).join(mark[0] + mark), base.write(path)),
  };
}

/** As `base`, in a place that has no way to spell what `forbidden` matches. */
export function without<Base extends Quoting>(base: Base, forbidden: RegExp): Base {
  return { ...base, write: (path) => (forbidden.test(path) ? undefined : base.write(path)) };
}

/** `'it''s'`, as in YAML and SQL. */
export function doubled(quote: string): StringQuoting {
  return { ...doubling(raw(""), quote), body: new RegExp(`(?:[^${quote}]|${quote}{2})*`, "y") };
}

/** Single quotes in Ruby, PHP and Perl. */
export const LITERAL_SINGLE: StringQuoting = {
  ...backslashBefore(/['\\]/g),
  body: backslashBody("'"),
};

export const SHELL_DOUBLE: StringQuoting = {
  ...backslashBefore(/["$`\\]/g),
  body: backslashBody('"'),
};

export const SHELL_SINGLE: StringQuoting = {
  body: /(?:[^']|'\\'')*/y,
  read: (text) => text.replaceAll("'\\''", "'"),
  write: (path) => (CONTROL.test(path) ? undefined : path.replaceAll("'", "'\\''")),
};

export const SHELL_WORD = backslashBefore(/[\s!"#$&'()*;<=>?[\\\]^`{|}]|^~(?!\/)/g);

/** Outside a recipe, where no shell takes the backslashes away. */
export const MAKE_WORD = without(
  doubling(backslashBefore(/[ #*:?[]/g), "$"),
  /[\\;=|&<>()"'`]|[^\S ]/,
);

/** A pattern in a `.gitignore`. */
export const IGNORE_WORD = backslashBefore(/[\s!"#&'()*;<=>?[\\`|]/g);

export const POWERSHELL_DOUBLE: StringQuoting = {
  body: /(?:[^"`]|`.)*/y,
  read: (text) => text.replace(/`(.)/g, "$1"),
  write: (path) => (CONTROL.test(path) ? undefined : path.replace(/["$`]/g, "`$&")),
};

const ENTITIES: Partial<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"' };

function withoutEntities(text: string): string {
  return text.replace(/&(amp|lt|gt|quot|apos|#39);/g, (_, name: string) => ENTITIES[name] ?? "'");
}

export function xmlQuoted(quote: string): StringQuoting {
  const entityOf = (mark: string): string =>
    `&${Object.keys(ENTITIES).find((name) => ENTITIES[name] === mark) ?? "apos"};`;
  const special = new RegExp(`[&<>${quote}]`, "g");
  return {
    ...raw(quote),
    read: withoutEntities,
    write: (path) => (CONTROL.test(path) ? undefined : path.replace(special, entityOf)),
  };
}

export function percentDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (bytes) =>
    Buffer.from(bytes.replaceAll("%", ""), "hex").toString(),
  );
}

/** To Node and to a browser, the path in an `import` is a URL. A leading `#` begins an alias. */
export function asModuleUrl(string: Quoting): Quoting {
  return {
    read: (text) => percentDecoded(string.read(text)),
    write: (path) => string.write(path.replace(/(?!^)#|[%?\\\t\n\r]| $/g, encodeURIComponent)),
  };
}

/** Encodes what is syntax in a URL, Markdown, HTML or CSS. Letters of any script stay readable. */
export const URL_PATH: Quoting = {
  read: (text) => percentDecoded(withoutEntities(text.replace(/\\([!-/:-@[-`{-~])/g, "$1"))),
  write: (path) =>
    path.replace(/[\s\p{Cc}"#$%&'()*:<>?[\\\]^`{|}]/gu, (mark) =>
      Buffer.from(mark).toString("hex").toUpperCase().replace(/../g, "%$&"),
    ),
};

/** A URL that stands unquoted in YAML, where its first character must be no indicator. */
export const YAML_URL: Quoting = {
  ...URL_PATH,
  write: (path) => URL_PATH.write(path)?.replace(/^[%@!,]/, "./$&"),
};

/** Org escapes brackets, and doubles the backslashes before a bracket or at the link's end. */
export const ORG_LINK: Quoting = {
  read: (text) =>
    text.replace(/\\+(?=[[\]]|$)/g, (backslashes) => "\\".repeat(backslashes.length >> 1)),
  write: (path) =>
    CONTROL.test(path) || path.includes("::")
      ? undefined
      : path.replace(/\\+(?=[[\]]|$)/g, "$&$&").replace(/[[\]]/g, "\\$&"),
};

/** Quotation marks are no syntax in Markdown, so what is between them is still Markdown. */
export function markdownQuoted(quote: string): StringQuoting {
  const special = new RegExp(`[${quote}\\\\*[\\]<&$\`~]|(?<![a-z\\d])_|_(?![a-z\\d])`, "gi");
  return { ...backslashBefore(special), body: backslashBody(quote) };
}

function quotedUnless(isPlain: (path: string) => boolean, quote: string, inside: Quoting): Quoting {
  return {
    read: (text) => text,
    write(path) {
      if (isPlain(path)) return path;
      const text = inside.write(path);
      return text === undefined ? undefined : quote + text + quote;
    },
  };
}

/** The word "test" in a sentence does not mean the script of that name; `Makefile` does. */
export function standsOutInProse(path: string): boolean {
  return /[./]|^[A-Z]{2}|^[A-Z]\w+file$/.test(path);
}

/** A directory leaves its quote open, so that completion goes on inside it. */
function inProse(plain: RegExp, quote: string, inside: Quoting): Quoting {
  const isPlain = (path: string): boolean => plain.test(path) && standsOutInProse(path);
  const quoting = quotedUnless(isPlain, quote, inside);
  return { ...quoting, write: (path) => quoting.write(path)?.replace(/(?<=\/)["`]$/, "") };
}

export const PROSE_WORD = inProse(
  /^(?:[a-zA-Z]:\/)?[\p{L}\p{N}\p{M}_./~@+-]+(?<!\.)$/u,
  '"',
  escaped('"'),
);

/** No quote keeps a comment from ending. */
export const COMMENT_WORD = without(PROSE_WORD, /\*[/)]|-->/);

/** An underscore at the edge of a word is emphasis, as in `__init__.py`. */
export const MARKDOWN_WORD = inProse(
  /^(?:~\/|[a-zA-Z]:\/)?(?:[\p{L}\p{N}\p{M}./@+-]|\B_\B(?<!__))+(?<!\.)$/u,
  "`",
  raw("`"),
);

const YAML_PLAIN = /^[\p{L}\p{N}_./~+$(][\p{L}\p{N}\p{M}_./~@+$%() -]*(?<! )$/u;
const YAML_CONSTANT = /^(?:true|false|yes|no|on|off|y|n|null|~|\+?\.inf|\.nan)$/i;
const YAML_NUMBER_OR_DATE = /^\+?(?:\.?\d[\d._e+-]*|0[xob][\da-f_]+)$/i;

export const YAML_SCALAR = quotedUnless(
  (path) => YAML_PLAIN.test(path) && !YAML_CONSTANT.test(path) && !YAML_NUMBER_OR_DATE.test(path),
  '"',
  escaped('"'),
);
