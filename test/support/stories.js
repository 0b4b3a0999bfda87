// Random changes to a small repository, for property tests.
import { mkdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { git, writeTree } from "./trees.js";

export const joined = (part, separator, constraints) =>
  fc.array(part, constraints).map((parts) => parts.join(separator));

export const name = fc.constantFrom("a", "b", "ab", "a.c", "é");
export const directory = joined(name, "/", { maxLength: 2 });
export const path = joined(name, "/", { minLength: 1, maxLength: 3 });
const glob = fc.oneof(name, fc.constantFrom("*", "**", "a*", "*.c", "?", "??", "[ab]", "[!a]*"));
const rule = fc
  .tuple(
    fc.constantFrom("", "", "!"),
    fc.constantFrom("", "", "/"),
    fc.oneof(glob, joined(glob, "/", { minLength: 1, maxLength: 3 })),
    fc.constantFrom("", "", "/", " ", "\r"),
  )
  .map((parts) => parts.join(""));
export const rules = joined(rule, "\n", { maxLength: 4 });

const OPERATIONS = {
  write: (root, file) => writeTree(root, [file]),
  remove: (root, file) => rmSync(join(root, file), { recursive: true }),
  move: (root, from, to) => {
    mkdirSync(dirname(join(root, to)), { recursive: true });
    renameSync(join(root, from), join(root, to));
  },
  ignore: (root, at, content) => writeTree(root, { [join(at, ".gitignore")]: content }),
  unignore: (root, at) => rmSync(join(root, at, ".gitignore")),
  exclude: (root, content) => writeTree(root, { ".git/info/exclude": content }),
  track: (root, file) => git(root, "add", "--force", "--", file),
  untrack: (root, file) => git(root, "rm", "-rf", "--cached", "--", file),
};
export const step = (kind, ...parameters) => fc.tuple(fc.constant(kind), ...parameters);
export const operation = fc.oneof(
  { weight: 3, arbitrary: step("write", path) },
  { weight: 3, arbitrary: step("ignore", directory, rules) },
  { weight: 2, arbitrary: step("track", fc.oneof(name, path)) },
  step("remove", fc.oneof(name, path)),
  step("move", fc.oneof(name, path), path),
  step("unignore", directory),
  step("exclude", rules),
  step("untrack", name),
);

/** `more` holds other kinds of operation. */
export function apply(root, operations, more = {}) {
  for (const [kind, ...parameters] of operations) {
    try {
      (OPERATIONS[kind] ?? more[kind])(root, ...parameters);
    } catch (error) {
      // A random operation often makes no sense, as when it puts a file below a file.
      if (!error.syscall && !error.status) throw error;
    }
  }
}
