import type { Key } from "node:readline";
import type { Prompt } from "./prompt.js";

export type Edit = (prompt: Prompt) => void;

export type ListAction =
  | "accept"
  | "up"
  | "down"
  | "pageUp"
  | "pageDown"
  | "markUp"
  | "markDown"
  | "previewUp"
  | "previewDown";

export type Action = Edit | ListAction | "abort" | "eraseOrAbort" | "redraw";

/** fzf's keys. A terminal sends Ctrl-J as `enter`, Ctrl-M as `return` and Ctrl-H as `backspace`. */
const BINDINGS: readonly (readonly [keys: string, Action])[] = [
  ["return", "accept"],
  ["escape alt-escape ctrl-c ctrl-g ctrl-q", "abort"],
  ["up ctrl-p ctrl-k", "up"],
  ["down ctrl-n enter", "down"],
  ["pageup", "pageUp"],
  ["pagedown", "pageDown"],
  ["tab", "markDown"],
  ["shift-tab", "markUp"],
  ["shift-up", "previewUp"],
  ["shift-down", "previewDown"],
  ["ctrl-l", "redraw"],
  ["ctrl-d", "eraseOrAbort"],
  ["left ctrl-b", (prompt) => prompt.move("letterBack")],
  ["right ctrl-f", (prompt) => prompt.move("letterOn")],
  ["alt-b alt-left shift-left ctrl-left", (prompt) => prompt.move("wordBack")],
  ["alt-f alt-right shift-right ctrl-right", (prompt) => prompt.move("wordOn")],
  ["home ctrl-a", (prompt) => prompt.move("toStart")],
  ["end ctrl-e", (prompt) => prompt.move("toEnd")],
  ["backspace", (prompt) => prompt.erase("letterBack")],
  ["delete", (prompt) => prompt.erase("letterOn")],
  ["alt-backspace", (prompt) => prompt.kill("wordBack")],
  ["alt-d", (prompt) => prompt.kill("wordOn")],
  ["ctrl-w", (prompt) => prompt.kill("termBack")],
  ["ctrl-u", (prompt) => prompt.kill("toStart")],
  ["ctrl-y", (prompt) => prompt.yank()],
];

const ACTIONS = new Map(
  BINDINGS.flatMap(([keys, action]) => keys.split(" ").map((key) => [key, action] as const)),
);

/** Turns key presses into actions. A paste is one insertion, whatever it holds. */
export class KeyReader {
  private pasted: string | undefined;

  read({ name, sequence = "", ctrl, meta, shift }: Key): Action | undefined {
    if (name === "paste-start") {
      this.pasted = "";
    } else if (name === "paste-end") {
      const text = (this.pasted ?? "").replace(/\p{Cc}+/gu, " ").trim();
      this.pasted = undefined;
      return (prompt) => prompt.insert(text);
    } else if (this.pasted !== undefined) {
      // An escape sequence in a paste is a colour or the like, and no part of a name.
      if (!sequence.startsWith("\x1b")) this.pasted += sequence;
    } else if (/^\P{Cc}+$/u.test(sequence)) {
      return (prompt) => prompt.insert(sequence);
    } else {
      const held = `${ctrl ? "ctrl-" : ""}${meta ? "alt-" : ""}${shift ? "shift-" : ""}`;
      return ACTIONS.get(`${held}${name}`);
    }
    return undefined;
  }
}
