/** What could move the cursor, start an escape sequence or reorder the line. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Those of `pick` and `filter` are fzf's. */
export const EXIT = { failed: 1, noMatch: 1, misused: 2, aborted: 130 } as const;

/** Makes any text safe to show: `a<ESC>b` → `a\u001bb`. The escapes are JSON's. */
export function escapeControls(text: string): string {
  return text.replace(
    UNSAFE,
    (control) =>
      SHORT_ESCAPES[control] ?? `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function printLines(lines: readonly string[], end = "\n"): void {
  if (lines.length > 0) process.stdout.write(lines.join(end) + end);
}

/** Prints names as they are to a program, and escaped to a person. */
export function printNames(names: readonly string[], end: string): void {
  printLines(process.stdout.isTTY ? names.map(escapeControls) : names, end);
}

export function printJson(value: unknown): void {
  printLines([escapeControls(JSON.stringify(value))]);
}

/** Says something on standard error, in one line whatever names it holds. */
export function printNote(message: string): void {
  process.stderr.write(`namefirst: ${escapeControls(message)}\n`);
}
