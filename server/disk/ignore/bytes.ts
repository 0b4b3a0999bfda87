/**
 * Text as its UTF-8 bytes, one to a character. Git matches bytes, so `?` is not `é`, and an ignore
 * file need not be valid UTF-8.
 */
export type Bytes = string;

const BEYOND_ASCII = /[\u0080-\uffff]/;

export function toBytes(text: string): Bytes {
  return BEYOND_ASCII.test(text) ? Buffer.from(text).toString("latin1") : text;
}

export function fromBytes(bytes: Bytes): string {
  return Buffer.from(bytes, "latin1").toString();
}

export function withoutByteOrderMark(bytes: Bytes): Bytes {
  return bytes.replace(/^\xef\xbb\xbf/, "");
}

/** As git does it: ASCII letters only. */
export function lowerCase(bytes: Bytes): Bytes {
  if (!BEYOND_ASCII.test(bytes)) return bytes.toLowerCase();
  return bytes.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}
