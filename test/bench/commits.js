import { execFileSync } from "node:child_process";
import { seededRandom } from "./queries.js";

/** An author's visits are looked for among so many commits. */
const MOST_COMMITS = 5000;
const MOST_FILES = 10;
/** Of one file. The history keeps no more. */
const MOST_VISITS = 16;
const BOT = /\[bot\]|\bbot\b|dependabot|renovate|github-actions/i;
const CHORE =
  /(^|\/)(\.changeset\/|(change(log|s)|history|news)(\.\w+)?$|go\.sum$)|[.-]lock(\.\w+)?$/i;

/**
 * The last `count` first-parent commits, not by bots, that modify one to ten files, the oldest
 * first. Each is `{ parent, email, files, visits }`: its files in a seeded order, and the author's
 * earlier changes as a Map from paths to ages, in milliseconds before it.
 */
export function workedOn(repository, count, seed) {
  const commits = firstParents(repository);
  const random = seededRandom(seed);
  const chosen = [];
  for (const [index, { parent, name, email, time, changes }] of commits.entries()) {
    const modified = changes.filter(({ status, path }) => status === "M" && !CHORE.test(path));
    if (BOT.test(`${name} ${email}`) || modified.length < 1 || modified.length > MOST_FILES)
      continue;
    const earlier = commits.slice(index + 1).filter((commit) => commit.email === email);
    const visits = new Map();
    for (const commit of earlier) {
      for (const { path } of commit.changes) {
        const ages = visits.get(path) ?? visits.set(path, []).get(path);
        if (ages.length < MOST_VISITS) ages.push(Math.max(0, time - commit.time));
      }
    }
    const files = [];
    for (const { path } of modified) files.splice(random(files.length + 1), 0, path);
    if (chosen.push({ parent, email, files, visits }) === count) break;
  }
  return chosen.reverse();
}

function firstParents(repository) {
  const command = [
    ...["log", "--first-parent", "-m", `--max-count=${MOST_COMMITS}`, "--no-show-signature"],
    ...["--no-renames", "--name-status", "-z", "--format=%x01%P%x00%an%x00%ae%x00%ct"],
  ];
  const output = execFileSync("git", command, { cwd: repository, maxBuffer: Infinity }).toString();
  return output
    .split("\x01")
    .slice(1)
    .map((record) => {
      const [parents, name, email, seconds, ...fields] = record.split("\0");
      const changes = [];
      for (let at = 0; at + 1 < fields.length; at += 2) {
        changes.push({ status: fields[at].trim(), path: fields[at + 1] });
      }
      return { parent: parents.split(" ")[0], name, email, time: 1000 * seconds, changes };
    });
}
