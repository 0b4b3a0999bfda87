import manifest from "../package.json" with { type: "json" };

export { hasUsedCache } from "./disk/cache.js";
export { beforeRetuning } from "./tuning.js";

/** VS Code's client adds `--clientProcessId`. The same id comes with `initialize`. */
const isServerWord = (word: string): boolean =>
  /^(--stdio|--clientProcessId(=\d+)?|\d+)$/.test(word);

/** Each side is loaded only when it is used: the command line has no need of the protocol. */
export function start(words: string[]): void {
  if (words.includes("--stdio") && words.every(isServerWord)) {
    void import("./lsp/server.js").then(({ serve }) => serve(manifest.version));
  } else {
    void import("./cli/run.js").then(({ run }) => run(words, manifest.version));
  }
}
