// A move as a patch that `git apply` takes. A rewrite changes lines, and never adds or removes one.

const CONTEXT = 3;
const LINES = /[^\n]*\n|[^\n]+/g;

export interface FileChange {
  /** With forward slashes. */
  readonly from: string;
  readonly to: string;
  readonly before: string;
  readonly after: string;
}

/** The lines that begin a file's part. */
export function headOf({ from, to, before, after }: FileChange): string[] {
  const [a, b] = [quoted(`a/${from}`), quoted(`b/${to}`)];
  const lines = [`diff --git ${a} ${b}`];
  if (from !== to) lines.push(`rename from ${quoted(from)}`, `rename to ${quoted(to)}`);
  // For `patch`, a tab ends a name that holds a space.
  const ended = (name: string): string => (name.includes(" ") ? `${name}\t` : name);
  if (before !== after) lines.push(`--- ${ended(a)}`, `+++ ${ended(b)}`);
  return lines;
}

export function hunksOf({ before, after }: FileChange): string[] {
  const [old, now] = [before, after].map((text): string[] => text.match(LINES) ?? []);
  const changed = [...old.keys()].filter((line) => old[line] !== now[line]);
  const lines: string[] = [];
  const add = (mark: string, line: string): void => {
    if (line.endsWith("\n")) lines.push(mark + line.slice(0, -1));
    else lines.push(mark + line, "\\ No newline at end of file");
  };
  for (let first = 0, last = 0; first < changed.length; first = ++last) {
    while (changed[last + 1] - changed[last] <= 2 * CONTEXT + 1) last++;
    const start = Math.max(0, changed[first] - CONTEXT);
    const end = Math.min(old.length, changed[last] + CONTEXT + 1);
    lines.push(`@@ -${start + 1},${end - start} +${start + 1},${end - start} @@`);
    for (let line = start, past; line < end; line = past) {
      past = line + 1;
      if (old[line] === now[line]) {
        add(" ", old[line]);
        continue;
      }
      while (old[past] !== now[past]) past++;
      for (const text of old.slice(line, past)) add("-", text);
      for (const text of now.slice(line, past)) add("+", text);
    }
  }
  return lines;
}

/** As git writes a name that holds a quote, a backslash or a control character. */
function quoted(name: string): string {
  const escaped = name
    .replace(/["\\]/g, "\\$&")
    .replace(/\p{Cc}/gu, (control) =>
      [...Buffer.from(control)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join(""),
    );
  return escaped === name ? name : `"${escaped}"`;
}
