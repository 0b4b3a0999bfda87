// Builds the server in a plugin manager's checkout, fetching only what goes into the bundle.
// With --check it changes nothing, and exits with 1 if the build is missing or outdated.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const LEAST_NODE = readJson("package.json").engines.node.replace(">=", "");
const INSTALL = [
  "npm install --workspace=server --include=dev --no-save --ignore-scripts --no-audit --no-fund",
  // TypeScript, at 24 MB, is an optional peer of one package.
  "--legacy-peer-deps",
  // This may run under the settings of an `npm install --global`.
  "--global=false --location=project --prefix=. --dry-run=false",
].join(" ");

function readJson(path) {
  return JSON.parse(readFileSync(path, "utf8"));
}

function timeOf(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** An update leaves each file that it changes newer than the build. */
function isCurrent() {
  const below = (folder) =>
    readdirSync(folder, { recursive: true }).map((path) => join(folder, path));
  const sources = ["package.json", "package-lock.json", ...below("server"), ...below("scripts")];
  const built = timeOf("dist/namefirst.cjs");
  return sources.every((path) => timeOf(path) <= built);
}

function hasPackages() {
  const locked = readJson("package-lock.json").packages;
  return Object.keys(locked.server.devDependencies).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    const { version } = locked[`node_modules/${name}`];
    return timeOf(manifest) > 0 && readJson(manifest).version === version;
  });
}

function fail(cause) {
  console.error(`namefirst: the server was not built: ${cause}`);
  process.exit(1);
}

async function build() {
  if (process.versions.node.localeCompare(LEAST_NODE, "en", { numeric: true }) < 0) {
    fail(`it needs Node ${LEAST_NODE} or later, and this is ${process.versions.node}`);
  }
  if (!hasPackages() && spawnSync(INSTALL, { shell: true, stdio: "inherit" }).status !== 0) {
    fail("npm could not fetch its packages; it must be on the PATH, and reach its registry");
  }
  await import("./build.js");
}

if (process.argv.includes("--check")) process.exitCode = isCurrent() ? 0 : 1;
else await build();
