import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { EXECUTABLE, isolatedEnvironment } from "../support/client.js";
import { makeRepository, makeTree } from "../support/trees.js";
import { median, printTable, timed } from "./figures.js";
import { singlingQueries } from "./queries.js";
import { startFff, WARMING_RUNS } from "./startup.js";

const RUNS = 11;
const SMALL_PROJECT = 3000;

/** A later `namefirst find`, from its spawn to its end, beside what one would run in its place. */
export async function run(root, { paths, seed }) {
  const rows = [["", "namefirst", "peer", "× peer"]];
  // Debian calls it fdfind.
  const [fd, fzf] = [["fd", "fdfind"], ["fzf"]].map((names) => names.find(isInstalled));
  if (fd && fzf) {
    const pipeline = `${fd} --type file --hidden --exclude .git | fzf --filter "$0"`;
    const peer = (query, options) => runToEnd("sh", ["-c", pipeline, query], options);
    rows.push([`${paths.length} files, fd and fzf`, ...(await compare(root, paths, seed, peer))]);
  } else {
    console.log("fd or fzf is not installed, so their row is left out");
  }

  // Of a large tree it takes a run of neighbours, which has its share of the directories.
  const isSmall = paths.length < 2 * SMALL_PROJECT;
  const few = isSmall ? paths : paths.toSorted().splice(paths.length >> 1, SMALL_PROJECT);
  const project = isSmall ? root : makeRepository(few);
  const fff = async (query) => {
    const finder = await startFff(project);
    await finder.find(query);
    return finder.close;
  };
  rows.push([`${few.length} files, fff`, ...(await compare(project, few, seed, fff))]);
  printTable(`A later \`namefirst find\`, median of ${RUNS}, in ms`, rows);
}

/** What `peer` resolves to, if anything, is called to end it once the clock has stopped. */
async function compare(root, paths, seed, peer) {
  const options = { cwd: root, env: isolatedEnvironment(makeTree()) };
  const queries = singlingQueries(paths, 2, seed).map(({ query }) => query);
  const find = (query) => runToEnd(process.execPath, [EXECUTABLE, "find", query], options);
  for (let round = 0; round < WARMING_RUNS; round++) await find(queries[0]);
  const [ours, theirs] = [[], []];
  for (let round = 0; round < RUNS; round++) {
    const query = queries[round % queries.length];
    ours.push(await timed(() => find(query)));
    let close;
    theirs.push(await timed(async () => (close = await peer(query, options))));
    await close?.();
  }
  return [median(ours), median(theirs), median(ours) / median(theirs)];
}

/** fzf ends with 1 when nothing matches. */
async function runToEnd(program, parameters, options) {
  const child = spawn(program, parameters, { ...options, stdio: ["ignore", "pipe", "ignore"] });
  child.stdout.resume();
  const [code] = await once(child, "close");
  if (code !== 0 && (code !== 1 || program !== "sh")) throw new Error(`${program}: exit ${code}`);
}

function isInstalled(program) {
  return !spawnSync(program, ["--version"]).error;
}
