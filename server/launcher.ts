#!/usr/bin/env node
// The executable's first lines. The bundle follows them as a comment, so that Node does not parse
// it, and is compiled here with the help of what V8 made of it in an earlier run.
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { readCached, writeCached } from "./disk/cache.js";
import { atOnce } from "./disk/slices.js";
import type * as main from "./main.js";

/** scripts/build.js adds it: a function whose body is that comment. */
declare const embeddedBundle: () => void;
/** The number of lines before it, for stack traces. */
declare const embeddedLine: number;

/** By then a server has run all that a start runs, and V8 has dropped none of it. */
const SERVER_STARTED_MS = 2000;

/** Parts of Node that are imported at every start, and seldom used. `import *` counts as a use. */
const LOADED_ON_USE = new Set(["crypto", "node:fs/promises"]);

const words = process.argv.slice(2);
const command = words.find((word) => /^[a-z]+$/.test(word));

// Indexing would grow the young heap by 10 MB and more, and gain nothing: the index is not kept in
// it. A heap so small is collected sooner than helper threads wake. Once a flag is set, V8 refuses
// code that was compiled without, so what a start needs of Node is loaded before.
process.getBuiltinModule("node:child_process");
setFlagsFromString("--semi-space-growth-factor=1 --no-parallel-scavenge");
// These are over before inlining has paid for the compiler's time.
if (command === "find" || command === "status") setFlagsFromString("--no-turbo-inlining");

// Only the functions that ran are kept, and each command runs others.
const key = `${process.version} ${command}`;
const [cachedData] = words.includes("--no-cache") ? [] : (readCached("code", key) ?? []);

const text = embeddedBundle.toString();
const source = text.slice(text.indexOf("/*") + 2, text.lastIndexOf("*/")).replaceAll("*\\ /", "*/");
const script = new Script(source, { filename: __filename, lineOffset: embeddedLine, cachedData });
const load = script.runInThisContext() as (require: typeof builtIn, module: object) => typeof main;
const { start, hasUsedCache, beforeRetuning } = load(builtIn, {});
start(words);

if (cachedData === undefined || script.cachedDataRejected) {
  let isKept = false;
  const keepCode = (): void => {
    if (isKept || !hasUsedCache()) return;
    isKept = true;
    atOnce(writeCached("code", key, [script.createCachedData()]));
  };
  beforeRetuning(keepCode);
  process.on("exit", keepCode);
  setTimeout(keepCode, SERVER_STARTED_MS).unref();
}

/** The bundle's `require`. It holds all that it needs but the parts of Node. */
function builtIn(name: string): object {
  const loaded = (): object => {
    const part = process.getBuiltinModule(name);
    if (!part) throw new Error(`${name} is neither in the bundle nor a part of Node`);
    return part;
  };
  if (!LOADED_ON_USE.has(name)) return loaded();
  return new Proxy(
    {},
    {
      get: (_, key): unknown => Reflect.get(loaded(), key),
      ownKeys: () => Reflect.ownKeys(loaded()),
    },
  );
}
