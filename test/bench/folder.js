import { execFile } from "node:child_process";
import { linkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { startServer } from "../support/client.js";
import { makeTree, until } from "../support/trees.js";
import { longestRequest, median, printTable, timed } from "./figures.js";

const FILES = 200_000;
/** A hard link is the cheapest new name, and ext4 gives a file 65,000. */
const LINKS = 50_000;
const NEW_FILES = 9;

/** What one very large folder costs those who type meanwhile. It makes its own tree. */
export async function run() {
  const root = makeTree(["README", "large/"]);
  const pathOf = (number) => join(root, "large", `frame-${number}.png`);
  for (let number = 0; number < FILES; number++) {
    if (number % LINKS === 0) writeFileSync(pathOf(number), "");
    else linkSync(pathOf(number - (number % LINKS)), pathOf(number));
  }
  const client = await startServer({ root });
  await client.indexed();
  const holds = (files) =>
    until(async () => (await client.command("status")).roots[0].files === files + 1, 120_000);
  const calm = await longestRequest(client, setTimeout(1000));

  const shown = [];
  const addFiles = async () => {
    for (let number = FILES; number < FILES + NEW_FILES; number++) {
      writeFileSync(pathOf(number), "");
      shown.push(await timed(() => holds(number + 1)));
      await setTimeout(100);
    }
    await client.command("status", { fresh: true });
  };
  const adding = await longestRequest(client, addFiles());
  const remove = `require("node:fs").rmSync(process.argv[1], { recursive: true })`;
  const removal = promisify(execFile)(process.execPath, ["--eval", remove, join(root, "large")]);
  const deleting = await longestRequest(
    client,
    removal.then(() => holds(0)),
  );
  await client.stop();
  printTable(`A folder of ${FILES} files`, [
    ["", "ms"],
    ["a new file shows, median", median(shown)],
    ["longest request while nothing changes", calm],
    ["longest request while files are added, and it is read again", adding],
    ["longest request while it is deleted", deleting],
  ]);
}
