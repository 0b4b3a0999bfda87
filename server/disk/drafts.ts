// A draft is a copy that is not yet whole, or what a move or a replacement has yet to delete.
import { hasCode } from "./file-error.js";

const PREFIX = ".namefirst-";
const DRAFT = /^\.namefirst-(?:(\d+)-)?[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;

export function newDraftName(): string {
  return `${PREFIX}${process.pid}-${crypto.randomUUID()}`;
}

/** A draft is no file of the project, and is never indexed. */
export function isDraftName(name: string): boolean {
  return name.startsWith(PREFIX) && DRAFT.test(name);
}

/** What to tell the user of a draft, after its path. Undefined while its maker is still at work. */
export function draftProblem(name: string): string | undefined {
  const maker = Number(DRAFT.exec(name)?.[1]);
  if (maker > 0 && isRunning(maker)) return undefined;
  return "is left from a copy or a move that was cut short: look through it, and delete it";
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return hasCode(error, "EPERM");
  }
}
