// The platform's trash. Each way into it is a rename or the system's own, and none can delete.
import type { Place } from "../confinement.js";
import { FileError, quote, systemWords } from "../../file-error.js";
import { trashOnFreedesktop } from "./freedesktop.js";
import { trashOnMacos } from "./macos.js";
import { trashOnWindows } from "./windows.js";

const WAYS: Partial<Record<NodeJS.Platform, (path: string) => Promise<void> | void>> = {
  darwin: trashOnMacos,
  win32: trashOnWindows,
};

/** The guards have found that it may be deleted, so whatever still fails is put down to the trash. */
export async function moveToTrash({ real, given }: Place): Promise<void> {
  try {
    await (WAYS[process.platform] ?? trashOnFreedesktop)(real);
  } catch (cause) {
    const words = systemWords(cause);
    const { message, dest, path = "" } = cause as NodeJS.ErrnoException & { dest?: string };
    const why = words === undefined ? message : `${quote(dest ?? path)}: ${words}`;
    throw new FileError("noTrash", given, `there is no trash for it: ${why}`, { cause });
  }
}
