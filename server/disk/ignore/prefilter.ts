import { lowerCase } from "./bytes.js";
import type { Rules } from "./rules.js";

const ASCII = 128;

/** What a name must have for one pattern to match it. */
interface Sign {
  /** The character that it must begin with, or -1. */
  readonly initial: number;
  readonly literal: string;
}

const ANY_NAME: readonly Sign[] = [{ initial: -1, literal: "" }];

/**
 * A quick look that turns down nearly every file that no rule matches. It goes by ASCII characters
 * alone, so a name need not first be encoded or composed.
 */
export class Prefilter {
  /** For the patterns that can match a name, by its last character. Filled as needed. */
  private readonly byLast = new Array<readonly Sign[] | undefined>(ASCII);
  private readonly foldCase: boolean;

  /** Without `lists`, it turns down nothing. */
  constructor(private readonly lists: readonly Rules[] | undefined) {
    this.foldCase = lists?.some(({ foldCase }) => foldCase) ?? false;
  }

  mayMatch(name: string): boolean {
    const last = name.charCodeAt(name.length - 1);
    const subject = this.foldCase ? name.toLowerCase() : name;
    const first = subject.charCodeAt(0);
    if ((first | last) >= ASCII) return true;
    const signs = (this.byLast[last] ??= this.signsFor(String.fromCharCode(last)));
    for (let index = 0; index < signs.length; index++) {
      const { initial, literal } = signs[index];
      if ((initial < 0 || initial === first) && subject.includes(literal)) return true;
    }
    return false;
  }

  private signsFor(last: string): readonly Sign[] {
    if (!this.lists) return ANY_NAME;
    const fold = (text: string): string => (this.foldCase ? lowerCase(text) : text);
    const rules = this.lists.flatMap((list) => list.endingAs(list.foldCase ? fold(last) : last));
    return rules
      .filter(({ directoriesOnly }) => !directoriesOnly)
      .map(({ name: { initial, literal } }) => ({
        initial:
          initial < 0 || initial >= ASCII ? -1 : fold(String.fromCharCode(initial)).charCodeAt(0),
        literal: fold(literal.split(/[\x80-\xff]/, 1)[0]),
      }));
  }
}
