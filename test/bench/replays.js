// Makes the moves of real commits with `namefirst move`, and sets the result beside the author's.
// Usage: node test/bench/replays.js CLONE:COMMIT...
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { namefirst } from "../support/command-line.js";
import { git, makeTree } from "../support/trees.js";
import { printTable } from "./figures.js";

const wordsOf = (text) => text.match(/[\w./*@-]+/g) ?? [];
const fieldsOf = (output) => output.split("\0").filter(Boolean);

const rows = process.argv.slice(2).map((argument) => {
  const [, clone, commit] = /^(.+):(\w+)$/.exec(argument);
  console.log(`\n${basename(clone)} ${commit}`);
  return [`${basename(clone)} ${commit}`, ...replay(resolve(clone), commit).map(String)];
});
printTable("Paths that the author rewrote", [
  ["Commit", "Paths", "Same", "Otherwise", "Listed", "Missed", "Ours alone"],
  ...rows,
]);

function replay(clone, commit) {
  const root = makeTree();
  git(root, "clone", "--shared", "--no-checkout", clone, ".");
  git(root, "checkout", "--detach", `${commit}^`);
  const renames = renamesIn(root, commit);
  const listed = [];
  for (const [from, to] of asMoves(renames, root, commit)) {
    const { status, stdout, stderr } = namefirst(["move", "--json", from, to], { cwd: root });
    if (status !== 0) throw new Error(stderr);
    listed.push(...JSON.parse(stdout).skipped);
  }

  const counts = { same: 0, otherwise: 0, listed: 0, missed: 0, "ours alone": 0 };
  const names = new Set([...renames.keys()].flatMap((path) => path.split("/").map(stemOf)));
  const touched = [[`${commit}^`, commit], ["HEAD"]].flatMap((range) =>
    fieldsOf(git(root, "diff", "-z", "--name-only", "--no-renames", "--diff-filter=MD", ...range)),
  );
  for (const path of new Set(touched)) {
    const now = renames.get(path) ?? path;
    if (!existsSync(join(root, now)) || !git(root, "ls-tree", commit, "--", now)) continue;
    const old = git(root, "show", `${commit}^:${path}`).split("\n");
    const ours = readFileSync(join(root, now), "utf8").split("\n");
    const hunks = hunksOf(git(root, "diff", "-U0", `${commit}^:${path}`, `${commit}:${now}`));
    for (const [line, text] of old.entries()) {
      const theirs = hunks.get(line);
      for (const [index, word] of wordsOf(text).entries()) {
        const ourWord = wordsOf(ours[line])[index];
        const isPath =
          word.startsWith("../") || word.split("/").some((name) => names.has(stemOf(name)));
        // A line that the author deleted outright says nothing of how its path is written.
        const isTheirs =
          theirs?.length > 0 && !theirs.includes(word) && isPath && /[./-]/.test(word);
        const isListed = listed.some((doubt) => doubt.path === now && doubt.line === line);
        let verdict = isListed ? "listed" : "missed";
        if (ourWord !== word)
          verdict = theirs?.includes(ourWord) ? "same" : isTheirs ? "otherwise" : "ours alone";
        else if (!isTheirs) continue;
        counts[verdict]++;
        if (verdict !== "same")
          console.log(`  ${verdict}: ${now}:${line + 1}: ${word} → ${ourWord}`);
      }
    }
  }
  console.log(`  ${listed.length} places were listed in all`);
  const { same, otherwise, missed } = counts;
  return [same + otherwise + counts.listed + missed, ...Object.values(counts)];
}

function stemOf(name) {
  return name.replace(/(?<=.)\.\w+$/, "");
}

function renamesIn(root, commit) {
  const options = ["-z", "--name-status", "--find-renames", "--diff-filter=R"];
  const fields = fieldsOf(git(root, "diff", ...options, `${commit}^`, commit));
  return new Map(fields.flatMap((_, at) => (at % 3 === 0 ? [fields.slice(at + 1, at + 3)] : [])));
}

/** As the author would type them: a directory that went whole is one move. */
function asMoves(renames, root, commit) {
  const below = (revision, path) =>
    fieldsOf(git(root, "ls-tree", "-rz", "--name-only", revision, "--", path));
  const wentWhole = (from, to) =>
    below(`${commit}^`, to).length === 0 &&
    below(`${commit}^`, from).every((path) => renames.get(path) === to + path.slice(from.length));
  const moves = new Map();
  for (const [file, newFile] of renames) {
    if ([...moves.keys()].some((moved) => file.startsWith(`${moved}/`))) continue;
    let move = [file, newFile];
    for (let [from, to] = move; basename(from) === basename(to);) {
      [from, to] = [dirname(from), dirname(to)];
      if (from === "." || to === ".") break;
      if (wentWhole(from, to)) move = [from, to];
    }
    moves.set(...move);
  }
  // A directory cannot go where a file has gone before it.
  return [...moves].sort(([a], [b]) => renames.has(a) - renames.has(b));
}

/** For each line that a diff removes, the words that its hunk adds. */
function hunksOf(diff) {
  const added = new Map();
  for (const hunk of diff.split(/^@@ -/m).slice(1)) {
    const [, first, count = "1"] = /^(\d+)(?:,(\d+))?/.exec(hunk);
    const words = wordsOf((hunk.match(/(?<=^\+).*/gm) ?? []).join(" "));
    for (let line = 0; line < count; line++) added.set(first - 1 + line, words);
  }
  return added;
}
