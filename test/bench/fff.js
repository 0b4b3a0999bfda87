import { fileURLToPath } from "node:url";
import { FileFinder } from "@ff-labs/fff-node";

export const FFF_PROGRAM = fileURLToPath(import.meta.url);

/** A scanned fff that does only what namefirst does: it indexes no content. */
export function openFff(basePath, options = {}) {
  const created = FileFinder.create({
    basePath,
    disableContentIndexing: true,
    disableMmapCache: true,
    ...options,
  });
  if (!created.ok) throw new Error(created.error);
  // The other way to wait polls, which would add to fff's time.
  created.value.waitForScanBlocking(600_000);
  return created.value;
}

// As a program: scans a directory, says so, and then searches for each line of its input.
if (process.argv[1] === FFF_PROGRAM) {
  const finder = openFff(process.argv[2]);
  console.log("scanned");
  const { createInterface } = await import("node:readline");
  for await (const query of createInterface({ input: process.stdin })) {
    console.log(finder.fileSearch(query, { pageSize: 50 }).value.items.length);
  }
  finder.destroy();
}
