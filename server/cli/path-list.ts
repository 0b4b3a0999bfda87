import { isUtf8 } from "node:buffer";
import { paths } from "../workspace/requests.js";
import { usable, UsageError } from "./options.js";

/** As much as one message to the server may hold. */
const MAX_INPUT_MIB = 256;

const GIT_ESCAPE = /\\([abfnrtv"\\]|[0-3][0-7]{2})/g;
const GIT_ESCAPES: Partial<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  '"': '"',
  "\\": "\\",
};

/** The paths on standard input. */
export async function readPathList(): Promise<string[]> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > MAX_INPUT_MIB * 2 ** 20) {
      throw new UsageError(`the input must be at most ${MAX_INPUT_MIB} MiB`);
    }
  }
  return usable(paths, parsePathList(Buffer.concat(chunks)), "the input");
}

/**
 * Reads paths that are ended by NULs or, where there is none, by line ends of any platform. The
 * text is UTF-8, or UTF-16 behind a byte-order mark, as PowerShell writes it. Blank lines are
 * skipped. Other spaces stay, since a name may start or end with one. A line that git has quoted
 * is read as the name that it stands for.
 */
export function parsePathList(bytes: Buffer): string[] {
  const list = decode(bytes);
  if (list.includes("\0")) return list.split("\0").filter((path) => path !== "");
  // Lists that were joined with `cat` have a mark at the start of each.
  const lines = list.split(/\r\n?|\n/).map((line) => line.replace(/^\ufeff/, ""));
  return lines.filter((line) => line.trim() !== "").map(unquoted);
}

/** Git quotes only a name that needs an escape, so `"a b"` is taken to have quotes in its name. */
function unquoted(line: string): string {
  if (!line.startsWith('"') || !line.endsWith('"') || !line.includes("\\")) return line;
  const quoted = Buffer.from(line.slice(1, -1)).toString("latin1");
  if (/["\\]/.test(quoted.replace(GIT_ESCAPE, ""))) return line;
  const bytes = quoted.replace(
    GIT_ESCAPE,
    (_, code: string) => GIT_ESCAPES[code] ?? String.fromCharCode(parseInt(code, 8)),
  );
  const name = Buffer.from(bytes, "latin1");
  // A name in another encoding is told apart only by its escapes.
  return isUtf8(name) ? name.toString() : line.slice(1, -1);
}

function decode(bytes: Buffer): string {
  const mark = bytes.toString("hex", 0, 4);
  if (mark === "fffe0000" || mark === "0000feff") throw unreadable("is UTF-32");
  if (mark.startsWith("fffe")) return new TextDecoder("utf-16le").decode(bytes);
  if (mark.startsWith("feff")) return new TextDecoder("utf-16be").decode(bytes);
  if (bytes.includes("\0\n\0")) {
    throw unreadable("looks like UTF-16 with no byte-order mark");
  }
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  const lines = bytes.toString("latin1").split(/\r\n?|[\n\0]/);
  const first = lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1")));
  const shown = Buffer.from(lines[first], "latin1").toString("utf8", 0, 80);
  throw unreadable(`is not UTF-8 at line ${first + 1} (${shown})`);
}

function unreadable(fault: string): UsageError {
  return new UsageError(`the input ${fault}; convert it to UTF-8, for example with iconv`);
}
