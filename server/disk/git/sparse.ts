import { dirname, join } from "node:path";
import { type Bytes, fromBytes, withoutByteOrderMark } from "../ignore/bytes.js";
import { runGit } from "./run.js";

const LIST_IGNORE_FILES = ["ls-files", "-z", "-t", "--stage", "--", ":(glob)**/.gitignore"];
/** `S` marks an entry that is left out of the checkout. */
const SKIPPED_FILE = /(?:^|\0)S 100\d+ (\w+) 0\t([^\0]+)/g;

/**
 * The `.gitignore` files that a sparse checkout leaves out, by their directories. Git reads these
 * from its index.
 */
export async function readSkippedIgnoreFiles(
  top: string,
  signal: AbortSignal,
): Promise<Record<string, Bytes>> {
  const listing = await runGit(top, LIST_IGNORE_FILES, signal);
  const skipped = [...listing.toString("latin1").matchAll(SKIPPED_FILE)];
  if (skipped.length === 0) return {};
  const ids = skipped.map(([, id]) => `${id}\n`).join("");
  // A partial clone may lack some, and git then stops at the first, or says that it is missing.
  const output = await runGit(top, ["cat-file", "--batch"], signal, ids).catch(() => "");
  const blobs = output.toString("latin1");
  const files: Record<string, Bytes> = {};
  const header = /\w+ (?:blob (\d+)|.*)\n/y;
  for (const [, , path] of skipped) {
    const found = header.exec(blobs);
    if (!found) break;
    if (found[1] === undefined) continue;
    const end = header.lastIndex + Number(found[1]);
    const content = withoutByteOrderMark(blobs.slice(header.lastIndex, end));
    files[dirname(join(top, fromBytes(path)))] = content;
    header.lastIndex = end + 1;
  }
  return files;
}
