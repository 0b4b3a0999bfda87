import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { makeTree } from "./trees.js";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));

/** Runs npm as a user would: without the settings that a surrounding `npm run` passes down. */
export function npm(directory, ...parameters) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package_|lifecycle_|config_(local_)?prefix$)/.test(name),
  );
  return execFileSync("npm", [...parameters, "--no-audit", "--no-fund", "--no-update-notifier"], {
    cwd: directory,
    env: Object.fromEntries(inherited),
    encoding: "utf8",
    stdio: "pipe",
    shell: process.platform === "win32",
  });
}

/** An empty project outside the checkout. */
export function makeConsumer() {
  return makeTree({ "package.json": '{ "private": true, "type": "module" }' });
}

let consumer;

/**
 * A project that has installed the tarball of `npm pack`, with no registry. It is made once.
 * Packing builds dist/ again, so no other test may run beside one that calls this.
 */
export function installedPackage() {
  if (consumer) return consumer;
  const packed = makeTree();
  const cache = ["--cache", makeTree()];
  npm(CHECKOUT, "pack", "--pack-destination", packed, ...cache);
  const directory = makeConsumer();
  npm(directory, "install", "--offline", join(packed, readdirSync(packed)[0]), ...cache);
  return (consumer = directory);
}
