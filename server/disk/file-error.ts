import { getSystemErrorMap } from "node:util";

/** Why a change was refused. With `system`, the operating system's error is the `cause`. */
export type FileErrorReason =
  | "outside"
  | "root"
  | "versionControl"
  | "missing"
  | "exists"
  | "notEmpty"
  | "intoItself"
  | "wrongKind"
  | "badName"
  | "noTrash"
  | "system";

/** A file could not be created, moved, copied, deleted or described. */
export class FileError extends Error {
  override readonly name = "FileError";

  constructor(
    readonly reason: FileErrorReason,
    /** The path that is at fault. */
    readonly path: string,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

/** `refusal("exists", "/p/a", "already exists")` says `"/p/a" already exists`. */
export function refusal(reason: FileErrorReason, path: string, predicate: string): FileError {
  return new FileError(reason, path, `${quote(path)} ${predicate}`);
}

/** A change was made, but something that should be gone is still at `path`. */
export function unfinished(path: string, whatIsLeft: string, cause: unknown): FileError {
  const why = systemWords(cause) ?? (cause as Error).message;
  return new FileError("system", path, `${whatIsLeft} ${quote(path)}: ${why}`, { cause });
}

/** Says what was attempted (`delete "/p/a"`) and why it failed. Other errors pass unchanged. */
export function explained(error: unknown, attempt: string, path: string): unknown {
  if (error instanceof FileError) {
    const options = error.cause === undefined ? undefined : { cause: error.cause };
    return new FileError(error.reason, error.path, `Cannot ${attempt}: ${error.message}`, options);
  }
  const words = systemWords(error);
  if (words === undefined) return error;
  return new FileError("system", path, `Cannot ${attempt}: ${words}`, { cause: error });
}

/** `permission denied (EACCES)`, if the error comes from the operating system. */
export function systemWords(error: unknown): string | undefined {
  const { errno = 0, code } = (error ?? {}) as NodeJS.ErrnoException;
  const known = getSystemErrorMap().get(errno);
  return known && `${known[1]} (${code})`;
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException).code ?? "");
}

/** Control characters are escaped, so that a name stays text wherever the message is shown. */
export function quote(path: string): string {
  const escape = (mark: string): string => `\\x${mark.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `"${path.replace(/\p{Cc}/gu, escape)}"`;
}
