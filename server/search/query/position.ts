/** Counted from zero. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

/** Each form also matches while it is half typed, so that the file stays listed. */
const POSITION_FORMS = [
  // A line from a compiler or from grep goes on after its position.
  /(?<=^\S+):(\d+)(?::(\d+))?:\D.*$/s,
  /(?<=^\S+)\((\d+)(?:, ?(\d+))?\): .*$/s,
  /:(?:(\d+)(?:[:.](\d*))?(?:-\d*(?:[:.]\d*)?)?:?)?$/,
  /(?<=[^/])\((?:(\d+)(?:, ?(\d*))?\)?:?)?$/,
  /#(?:L(?:(\d+)(?:C(\d*))?(?:-L?\d*(?:C\d*)?)?)?)?$/,
  /#lines-(\d+)(?::\d*)?$/,
];

/** The largest number that the protocol allows in a position. */
const MOST = 2 ** 31 - 1;

/** `a.c:12:4`, `a.c:12.4-20`, `a.c(12,4)` and `a.c#L12C4` → `a.c` at line 11, character 3 */
export function splitPosition(text: string): { path: string; position?: Position } {
  for (const form of /[:(#]/.test(text) ? POSITION_FORMS : []) {
    const match = form.exec(text);
    if (!match) continue;
    const path = text.slice(0, match.index).trimEnd();
    if (!match[1]) return { path };
    return { path, position: { line: fromOne(match[1]), character: fromOne(match[2] || "1") } };
  }
  return { path: text };
}

function fromOne(digits: string): number {
  return Math.min(MOST, Math.max(0, Number(digits) - 1));
}
