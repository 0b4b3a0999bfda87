// The file that a line from a compiler, a debugger, a diff or a forge is about.

/** What follows a file's name to give a line, and perhaps a column. */
const POSITION = new RegExp(
  String.raw`(?<=\.[a-z]\w{0,15}|[/\\][\w.-]{1,64}|\wfile|["'])(?:\?[\w=&.-]{0,200})?(?:` +
    [
      // `:31:2`, `:line 31`, `:[31,2]`, but not the port of a host
      String.raw`:(?:line |\[)?(\d+)(?![\d/])(?:[:,.](\d+))?`,
      // `(31,2)`
      String.raw`\((\d+)(?:, ?(\d+))?\)`,
      // `, line 31, column 2`, `: line 31`, ` on line 31`
      String.raw`(?:[,:]| on)? lines? (\d+)(?:,? col(?:umn)? (\d+))?`,
    ].join("|") +
    ")",
  "i",
);

/** No one types this before a file's name as a word of a query. */
const LEAD_IN = /(?:(?:^|\s)(?:at|from|in|async|-->|[^\w\s]+|\S+:)\s+|[("'@])$/;
/** `--- a/x`, `+++ b/x`, `diff --git a/x b/x`, and the lines of `git status` */
const HEADING =
  /^(?:(?:---|\+\+\+) |diff --git a\/.* (?=b\/)|(?:(?:both )?modified|new file): +)([^\t]+)/;
/** `tests/test_cart.py::test_total` */
const TEST_ID = /^(?:[A-Z]+ )?(\S+\.[a-z]+)::\w/;
/** The scheme and the host of an address: the path after them is one from another machine. */
const HOST = /^(?!file:)[a-z][\w+.-]+:\/\/[^/]*(?:\/\.(?=\/))?/i;

/**
 * The query that a pasted line stands for, or undefined if it is no such line.
 *
 * `at f (app/views.js:31:2)` → `app/views.js:31:2`; `File "a.py", line 3` → `a.py:3`
 */
export function queryInFrame(pasted: string): string | undefined {
  const text = pasted.trim();
  const named = (HEADING.exec(text) ?? TEST_ID.exec(text))?.[1];
  if (named !== undefined) return named;
  const found = POSITION.exec(text);
  if (!found) return HOST.test(text) ? withoutHost(text) : undefined;
  const [line, column] = found.slice(1).filter(Boolean);
  const { leadIn, path } = splitPath(text.slice(0, found.index));
  const rest = text.slice(found.index);
  // `sched core.c:12` and `./core.c:12` are typed, and mean more than the file's name.
  const isTyped = /^[:(][\d:,.) -]*$/.test(rest) && !LEAD_IN.test(leadIn) && !HOST.test(path);
  if (isTyped || path === "") return undefined;
  // Such a path starts where the program ran, not at the current file.
  const fromAnywhere = withoutHost(path).replace(/^(?:\.\.?[/\\])+/, "");
  return `${packageIn(leadIn)}${fromAnywhere}:${line}${column ? `:${column}` : ""}`;
}

/** The path at the end of `text`: in quotes, after an open bracket, or else its last word. */
function splitPath(text: string): { leadIn: string; path: string } {
  const quote = /["']$/.exec(text)?.[0];
  const end = quote ? text.length - 1 : text.length;
  const opening = quote ? text.lastIndexOf(quote, end - 1) : openBracketIn(text);
  const start = opening >= 0 ? opening + 1 : startOfLastWord(text);
  const caller = /^[^@]*@(?=\w+:\/\/)/.exec(text.slice(start))?.[0].length ?? 0;
  return { leadIn: text.slice(0, start + caller), path: text.slice(start + caller, end) };
}

/** Past the bracket of `[Makefile:12: all]`, but not that of `[id]/page.tsx`. */
function startOfLastWord(text: string): number {
  let start = text.length;
  while (start > 0 && /\S/.test(text[start - 1])) start--;
  return text[start] === "[" && !text.includes("]", start) ? start + 1 : start;
}

/** The last one that is not closed, as those of `app/(auth)/page.tsx` are. */
function openBracketIn(text: string): number {
  for (let at = text.length - 1, depth = 0; at >= 0; at--) {
    if (text[at] === ")") depth++;
    else if (text[at] === "(" && depth-- === 0) return at;
  }
  return -1;
}

/** `at com.shop.cart.Item.total(` → `cart/`: a frame of the JVM gives the file's name alone. */
function packageIn(leadIn: string): string {
  const directory = /[\s./]([a-z]\w*)\.[A-Z][\w$]*\.[\w$<>]+\($/.exec(leadIn)?.[1];
  return directory === undefined ? "" : `${directory}/`;
}

function withoutHost(address: string): string {
  if (!HOST.test(address)) return address;
  const path = address.replace(HOST, "").replace(/\?[^#]*/, "");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
