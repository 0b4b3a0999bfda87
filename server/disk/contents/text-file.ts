// A file read as text, in such a way that the text gives the very same bytes back.
import { isUtf8 } from "node:buffer";
import { closeSync, constants, fstatSync, openSync, readFileSync } from "node:fs";

/** `bytes` is for any other encoding: each byte is one character, and only ASCII means itself. */
export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "bytes";

export interface TextFile {
  /** Without the byte-order mark, as an editor shows it. */
  readonly text: string;
  readonly encoding: Encoding;
  readonly hasMark: boolean;
}

/** Nobody writes a larger file by hand, and to read one would hold up a keystroke. */
export const MOST_BYTES = 4 * 1024 * 1024;
/** As in git, a NUL within this many bytes makes a file binary. */
const BINARY_PROBE = 8000;
const MARK = "\ufeff";

/** Undefined for what is binary, too large, unreadable, a link or no regular file. */
export function readTextFile(path: string): TextFile | undefined {
  const { O_RDONLY, O_NONBLOCK = 0, O_NOFOLLOW = 0 } = constants;
  let file;
  try {
    file = openSync(path, O_RDONLY | O_NONBLOCK | O_NOFOLLOW);
    const stats = fstatSync(file);
    return stats.isFile() && stats.size <= MOST_BYTES ? decode(readFileSync(file)) : undefined;
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function decode(bytes: Buffer): TextFile | undefined {
  const mark = bytes.length % 2 === 0 ? bytes.toString("hex", 0, 2) : "";
  if (mark === "fffe" || mark === "feff") {
    const text = (mark === "fffe" ? bytes : bytes.swap16()).toString("utf16le", 2);
    const encoding = mark === "fffe" ? "utf-16le" : "utf-16be";
    return text.includes("\0") ? undefined : { text, encoding, hasMark: true };
  }
  if (bytes.subarray(0, BINARY_PROBE).includes(0)) return undefined;
  const encoding = isUtf8(bytes) ? "utf-8" : "bytes";
  const hasMark = bytes.toString("hex", 0, 3) === "efbbbf";
  const text = bytes.toString(encoding === "bytes" ? "latin1" : "utf8", hasMark ? 3 : 0);
  return { text, encoding, hasMark };
}

export function encode({ text, encoding, hasMark }: TextFile): Buffer {
  const mark = hasMark ? MARK : "";
  if (encoding === "utf-8") return Buffer.from(mark + text);
  if (encoding === "bytes") return Buffer.concat([Buffer.from(mark), Buffer.from(text, "latin1")]);
  const bytes = Buffer.from(mark + text, "utf16le");
  return encoding === "utf-16le" ? bytes : bytes.swap16();
}
