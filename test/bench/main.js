import { existsSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { makeTree, writeTree } from "../support/trees.js";
import { allEntries, namefirst } from "./finders.js";
import { multiplied, treeFrom } from "./trees.js";

const PARTS = [
  "keystrokes",
  "back-to-back",
  "slowest",
  "startup",
  "commands",
  "folder",
  "accuracy",
  "labels",
  "watch",
  "documents",
  "quiet",
  "links",
  "crowd",
];
const USAGE = `Usage: npm run bench -- TREE [--only PART,...|all] [--times N [--into DIRECTORY]] [--seed N] [--verbose]
       npm run bench -- REPOSITORY --keys [--against EXECUTABLE] [--seed N] [--verbose]
       npm run bench -- --cases FILE
       npm run bench -- CLONES --references FILE [--verbose]

TREE is a directory or a list of paths. Parts: ${PARTS.join(", ")}.`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string", default: "keystrokes,startup,commands" },
    times: { type: "string", default: "1" },
    into: { type: "string" },
    seed: { type: "string", default: "1" },
    keys: { type: "boolean" },
    against: { type: "string" },
    cases: { type: "string" },
    references: { type: "string" },
    verbose: { type: "boolean" },
  },
});
const parts = options.only === "all" ? PARTS : options.only.split(",");
const input = options.cases ?? positionals[0];
if (!input || !existsSync(input) || parts.some((part) => !PARTS.includes(part))) {
  console.error(USAGE);
  process.exit(2);
}

// With this set, every start of Node 20 first reads all of its certificates.
delete process.env.NODE_EXTRA_CA_CERTS;

async function describeTree(root) {
  const { client, close } = await namefirst(root);
  const entries = await allEntries(client);
  await close();
  return { root, entries, paths: entries.map(({ path }) => path) };
}

if (options.cases) {
  await (await import("./cases.js")).run(options.cases);
} else if (options.keys) {
  await (await import("./keys.js")).run(input, { ...options, seed: Number(options.seed) });
} else if (options.references) {
  await (await import("./references.js")).run(options.references, input, options);
} else {
  let tree = await describeTree(treeFrom(input));
  if (options.times > 1) {
    const root = options.into ?? makeTree();
    writeTree(root, multiplied(tree.paths, options.times));
    tree = await describeTree(treeFrom(root));
  }
  const machine = `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}`;
  console.log(`${tree.paths.length} files; ${machine}`);
  for (const part of parts) {
    const { run } = await import(`./${part}.js`);
    await run(tree.root, { ...tree, seed: Number(options.seed), verbose: options.verbose });
  }
}
