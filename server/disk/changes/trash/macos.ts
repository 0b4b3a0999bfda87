import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** Foundation picks the volume's trash, and fails where there is none. The path is an argument. */
const SCRIPT = `function run(paths) {
  ObjC.import("Foundation");
  const url = $.NSURL.fileURLWithPathIsDirectory(paths[0], false);
  const files = $.NSFileManager.defaultManager;
  return files.trashItemAtURLResultingItemURLError(url, null, null) ? "trashed" : "refused";
}`;

export async function trashOnMacos(path: string): Promise<void> {
  const parameters = ["-l", "JavaScript", "-e", SCRIPT, path];
  const { stdout } = await promisify(execFile)("/usr/bin/osascript", parameters);
  if (stdout.trim() !== "trashed") throw new Error("macOS does not take it into the Trash");
}
