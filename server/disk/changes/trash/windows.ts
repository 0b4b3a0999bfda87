// The shell's own calls delete for good, unasked, whatever the Recycle Bin will not take. So this
// renames the file into the bin as `$R…`, beside the record `$I…` from which Explorer restores it.
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { extname, join, parse } from "node:path";
import { promisify } from "node:util";
import { sumOfFiles } from "../whole-trees.js";

/** The layout of Windows 10 and later. */
const RECORD_VERSION = 2n;
const MS_FROM_1601_TO_1970 = 11_644_473_600_000n;

export async function trashOnWindows(path: string): Promise<void> {
  await recycle(path, await userSid());
}

/** Only into a bin that Windows has made: a share or a memory stick has none. */
export async function recycle(path: string, sid: string): Promise<void> {
  const bin = join(parse(path).root, "$Recycle.Bin", sid);
  if (!fs.existsSync(bin)) throw new Error("its drive has no Recycle Bin");
  const stats = fs.lstatSync(path);
  const size = stats.isDirectory() ? await sumOfFiles(path) : stats.size;
  let name;
  do name = crypto.randomUUID().slice(0, 6).toUpperCase() + extname(path).slice(0, 32);
  while (fs.existsSync(join(bin, `$I${name}`)) || fs.existsSync(join(bin, `$R${name}`)));
  fs.writeFileSync(join(bin, `$I${name}`), recordOf(path, size), { flag: "wx" });
  try {
    fs.renameSync(path, join(bin, `$R${name}`));
  } catch (error) {
    fs.unlinkSync(join(bin, `$I${name}`));
    throw error;
  }
}

function recordOf(path: string, size: number): Buffer {
  const head = Buffer.alloc(28);
  head.writeBigUInt64LE(RECORD_VERSION, 0);
  head.writeBigUInt64LE(BigInt(size), 8);
  head.writeBigUInt64LE((BigInt(Date.now()) + MS_FROM_1601_TO_1970) * 10_000n, 16);
  head.writeUInt32LE(path.length + 1, 24);
  return Buffer.concat([head, Buffer.from(`${path}\0`, "utf16le")]);
}

/** Each user's bin is named after the user's security identifier. */
async function userSid(): Promise<string> {
  const whoami = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "whoami.exe");
  const parameters = ["/user", "/fo", "csv", "/nh"];
  const { stdout } = await promisify(execFile)(whoami, parameters, { windowsHide: true });
  const sid = /"(S-1(?:-\d+)+)"\s*$/.exec(stdout)?.[1];
  if (sid === undefined) throw new Error("Windows does not say which Recycle Bin is this user's");
  return sid;
}
