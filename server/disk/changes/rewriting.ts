// Gives a file new content, whole or not at all.
import { accessSync, constants, statSync } from "node:fs";
import { open, readFile } from "node:fs/promises";
import { dirname } from "node:path";
import { hasCode, refusal } from "../file-error.js";
import { confine } from "./confinement.js";
import { place, withDraft } from "./placement.js";

const ANY_WRITE_BIT = 0o222;

/** A file that nobody may write counts as protected even for root, whom the system would let. */
export function isRewritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    accessSync(dirname(path), constants.W_OK);
    return (statSync(path).mode & ANY_WRITE_BIT) !== 0;
  } catch {
    return false;
  }
}

/** Replaces a file below `roots` that still holds `before`. Its mode and its owner stay. */
export async function rewrite(
  roots: readonly string[],
  path: string,
  before: Buffer,
  after: Buffer,
): Promise<void> {
  const target = await confine(roots, path);
  const { stats } = target;
  if (!stats?.isFile()) throw refusal("missing", path, "is no longer a file");
  await withDraft(target, async (draft) => {
    const file = await open(draft, "wx", 0o600);
    try {
      await file.writeFile(after);
      // Only root can give a file away, but its group may still be kept.
      await file
        .chown(Number(stats.uid), Number(stats.gid))
        .catch(() => file.chown(-1, Number(stats.gid)))
        .catch(unlessUnsupported);
      await file.chmod(Number(stats.mode) & 0o7777).catch(unlessUnsupported);
      await file.datasync();
    } finally {
      await file.close();
    }
    if (!before.equals(await readFile(target.real))) {
      throw refusal("exists", path, "has changed since it was read");
    }
    await place(draft, target, {});
  });
}

/** Some file systems have no owners or modes. */
function unlessUnsupported(error: unknown): void {
  if (!hasCode(error, "EPERM", "ENOTSUP", "ENOSYS", "EINVAL")) throw error;
}
