import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe } from "mocha";
import { stopServers } from "../support/client.js";
import { writeTree } from "../support/trees.js";

/** An empty second drive, and a local folder that stands in for a share. .ci/test-on-wine sets both. */
export const { NAMEFIRST_TEST_DRIVE: DRIVE, NAMEFIRST_TEST_SHARE: SHARE } = process.env;

/** As `describe`, where there is such a Windows. Elsewhere there are no tests. */
export function describeOnWindows(title, tests) {
  if (process.platform !== "win32" || !DRIVE || !SHARE) return;
  describe(`on Windows, ${title}`, () => {
    afterEach(stopServers);
    tests();
  });
}

/** As `makeTree`, on the drive or the share. */
export function makeTreeOn(top, files) {
  const root = mkdtempSync(join(top, "tree-"));
  writeTree(root, files);
  return root;
}

/** A URI as its path, in one letter case: clients take any spelling of a drive. */
export function pathOf(uri) {
  return decodeURIComponent(uri)
    .replace(/^file:(\/\/\/)?/, "")
    .replaceAll("/", "\\")
    .toLowerCase();
}
