/** Where a motion leads from the cursor, as a pattern for the text that it passes. */
const MOTIONS = {
  toStart: /^.*$/su,
  wordBack: /[\p{L}\p{M}\p{N}]*[^\p{L}\p{M}\p{N}]*$/u,
  termBack: /\S*\s*$/u,
  wordOn: /^[^\p{L}\p{M}\p{N}]*[\p{L}\p{M}\p{N}]*/u,
  toEnd: /^.*$/su,
} as const;

export type Motion = keyof typeof MOTIONS | "letterBack" | "letterOn";

const BACKWARD: readonly Motion[] = ["toStart", "wordBack", "termBack", "letterBack"];

const letters = new Intl.Segmenter();

/** The line that is being typed. */
export class Prompt {
  /** The text on each side of the cursor. */
  before = "";
  after = "";
  private killed = "";

  /** `accepts` bounds the text: what would break the bound is not inserted. */
  constructor(private readonly accepts: (text: string) => boolean) {}

  get text(): string {
    return this.before + this.after;
  }

  insert(text: string): void {
    if (this.accepts(this.before + text + this.after)) this.before += text;
  }

  move(motion: Motion): void {
    const passed = this.take(motion);
    if (BACKWARD.includes(motion)) this.after = passed + this.after;
    else this.before += passed;
  }

  erase(motion: Motion): void {
    this.take(motion);
  }

  /** As `erase`, but `yank` brings it back. */
  kill(motion: Motion): void {
    this.killed = this.take(motion) || this.killed;
  }

  yank(): void {
    this.insert(this.killed);
  }

  /** Removes the text that the motion passes, and returns it. */
  private take(motion: Motion): string {
    const isBackward = BACKWARD.includes(motion);
    const side = isBackward ? this.before : this.after;
    const passed =
      motion === "letterBack" || motion === "letterOn"
        ? ([...letters.segment(side)].at(isBackward ? -1 : 0)?.segment ?? "")
        : (MOTIONS[motion].exec(side)?.[0] ?? "");
    if (isBackward) this.before = side.slice(0, side.length - passed.length);
    else this.after = side.slice(passed.length);
    return passed;
  }
}
