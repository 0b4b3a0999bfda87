import { fstatSync } from "node:fs";
import { query } from "../../workspace/requests.js";
import { type Options, usable } from "../options.js";
import { EXIT, printNames } from "../terminal.js";
import { type Outcome, Picker } from "./picker.js";
import { inputSource, projectSource } from "./sources.js";
import { TerminalDevice } from "./terminal-device.js";

/** Lets the user choose on the terminal, and prints the choice. */
export async function pick(options: Options, words: readonly string[]): Promise<void> {
  const typed = usable(query, words.join(" "), "the query").replace(/\p{Cc}+/gu, " ");
  const terminal = new TerminalDevice();
  // A terminal and /dev/null are devices; a pipe and a file hold a list.
  const hasList = !fstatSync(0).isCharacterDevice();
  const source = hasList ? inputSource(options) : await projectSource(options);
  const picker = new Picker(terminal, source, {
    query: typed,
    multi: options.has("multi"),
    preview: !options.has("no-preview"),
  });

  let chosen: Outcome;
  try {
    chosen = await picker.run();
  } finally {
    await source.finish(chosen ?? []);
  }
  const paths = (chosen ?? []).map(({ path }) => path);
  printNames(paths, options.has("null") ? "\0" : "\n");
  if (paths.length === 0) process.exitCode = chosen ? EXIT.noMatch : EXIT.aborted;
}
