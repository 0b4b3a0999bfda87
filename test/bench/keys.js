import { appendFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { EXECUTABLE, startServer, uriOf } from "../support/client.js";
import { git, makeTree, writeTree } from "../support/trees.js";
import { workedOn } from "./commits.js";
import { openFff } from "./fff.js";
import { printTable } from "./figures.js";

const COMMITS = 100;
const ROWS = 10;

/**
 * The keys that it takes to open the files that a repository's authors went on to change.
 * `against` is the executable of another build, to measure beside this one.
 */
export async function run(repository, { seed, against, verbose }) {
  const commits = workedOn(repository, COMMITS, seed);
  const root = borrowingFrom(repository);
  const pickers = [
    await namefirstPicker("namefirst", root, EXECUTABLE),
    ...(against ? [await namefirstPicker("the other build", root, resolve(against))] : []),
    fffPicker(root),
  ];
  const openings = [];
  for (const { parent, email, files, visits } of commits) {
    git(root, "checkout", "--force", "--detach", parent);
    git(root, "config", "user.email", email);
    for (const picker of pickers) picker.begin(visits);
    for (const [index, path] of files.entries()) {
      const keys = [];
      for (const picker of pickers) {
        keys.push(await keysFor(path, await picker.open(files[index - 1])));
        await picker.visit?.(path);
      }
      if (verbose) console.log(`${keys.join("\t")}\t${path}`);
      openings.push({ isFirst: index === 0, keys });
      appendFileSync(join(root, path), "\n");
    }
  }
  for (const picker of pickers) await picker.close();

  const row = (name, rows) => {
    const [ours, ...others] = pickers.map(
      (_, index) => rows.reduce((sum, { keys }) => sum + keys[index], 0) / rows.length,
    );
    return [name, String(rows.length), ours, ...others, ...others.map((other) => ours / other)];
  };
  const names = pickers.map(({ name }) => name);
  const [first, later] = [true, false].map((is) =>
    openings.filter(({ isFirst }) => isFirst === is),
  );
  printTable(`Mean keys to open a file, over ${commits.length} commits`, [
    ["Files", "Count", ...names, ...names.slice(1).map((name) => `× ${name}`)],
    row("all", openings),
    row("the first of a commit", first),
    row("the others", later),
  ]);
}

/** The fewest letters plus arrow presses, for one who spells the name and then its parents. */
async function keysFor(path, rowsFor) {
  const spelled = path.toLowerCase().split("/").reverse().join(" ");
  let fewest = spelled.length + ROWS;
  for (let letters = 0; letters < fewest && letters <= spelled.length; letters++) {
    const row = (await rowsFor(spelled.slice(0, letters))).indexOf(path);
    if (row >= 0) fewest = Math.min(fewest, letters + row);
  }
  return fewest;
}

/** An empty repository that can check out the other's commits, and has no ref to a later one. */
function borrowingFrom(repository) {
  const root = makeTree();
  git(root, "init", "--template=");
  const objects = git(repository, "rev-parse", "--git-path", "objects").trim();
  writeTree(root, { ".git/objects/info/alternates": resolve(repository, objects) });
  return root;
}

async function namefirstPicker(name, root, executable) {
  const command = [process.execPath, executable, "--stdio"];
  const client = await startServer({
    root,
    command,
    settings: { watcher: "native", cache: false },
  });
  const history = join(client.home, "state/namefirst/history");
  return {
    name,
    begin(visits) {
      const now = Date.now();
      const lines = [...visits].map(([path, ages]) => ({
        path: join(root, path),
        visits: ages.map((age) => now - age),
      }));
      rmSync(history, { recursive: true, force: true });
      writeTree(history, {
        "log.jsonl": lines.map((line) => `${JSON.stringify(line)}\n`).join(""),
      });
    },
    async open(current) {
      const from = current && uriOf(root, current);
      return (query) => client.paths(query, { from, limit: ROWS, fresh: query === "" });
    },
    visit: (path) => client.command("visit", { uri: uriOf(root, path) }),
    close: () => client.stop(),
  };
}

/** fff is told the current file, and reads git's status. Its library takes no visits. */
function fffPicker(root) {
  let finder;
  return {
    name: "fff",
    begin() {
      finder?.destroy();
      finder = openFff(root, { disableWatch: true });
    },
    open(currentFile) {
      if (currentFile) finder.refreshGitStatus();
      return (query) =>
        finder
          .fileSearch(query, { currentFile, pageSize: ROWS })
          .value.items.map(({ relativePath }) => relativePath);
    },
    close: () => finder?.destroy(),
  };
}
