import { withRoom } from "../../catalog/arrays.js";
import { lettersOf, SLASH } from "../../catalog/letters.js";
import type { NameId, Names } from "../../catalog/names.js";
import type { Span } from "../../paths/labels.js";
import {
  closingCost,
  JUMP_TO_WORD,
  jumpCost,
  leaveTheName,
  MISS_THE_NAME,
  openingCost,
  SHARE_THE_NAME,
  SKIP_LETTER,
  spellingCost,
} from "../costs.js";
import type { Reason } from "../ranking.js";
import { isLoneWord, type Reading } from "../query/reading.js";
import { type Step, type Term, termsOf } from "./term.js";

/** A term's rows along one path, and what it costs to end in the name or above it. */
interface Trail {
  readonly term: Term;
  readonly rows: Int32Array;
  readonly length: number;
  readonly inName: number;
  readonly above: number;
}

const NO_SPANS: readonly Span[] = [];

/** Finds which letters made the cheapest match. It is run for the entries that are shown only. */
export class Highlighter {
  private readonly terms = new Map<Reading, Term[]>();
  /** Scratch for each term. */
  private readonly rows: Int32Array[] = [];

  constructor(private readonly names: Names) {}

  /** The matched spans of each segment. Those before `first` are above the query's origin. */
  spans(
    reason: Reason,
    path: readonly NameId[],
    first: number,
    isDirectory: boolean,
  ): (readonly Span[])[] {
    if (typeof reason === "number") {
      return path.map((name, index) =>
        index < path.length - reason ? [] : [[0, this.names.textLength(name)]],
      );
    }
    const terms = this.termsOf(reason);
    const name = path[path.length - 1];
    if (isLoneWord(reason) && this.isPlainPrefix(terms[0], name)) {
      return path.map((_, index) => (index < path.length - 1 ? NO_SPANS : [[0, terms[0].length]]));
    }
    // Any match that leaves the name costs more than this, so the directories need no look.
    const staysInName =
      isLoneWord(reason) && terms[0].costInNameAlone(name) < leaveTheName(terms[0].length);
    const start = staysInName ? path.length - 1 : first;
    const segments = path.slice(start);
    const trails = terms.map((term, index) => {
      const size = segments.length * (term.length + 1);
      this.rows[index] = withRoom(this.rows.at(index) ?? new Int32Array(0), size);
      return follow(term, this.rows[index], segments, isDirectory);
    });
    const named = chooseNamed(trails);
    const marks = path.map((): number[] => []);
    for (const trail of trails) this.retrace(trail, named(trail), segments, marks.slice(start));
    return marks.map((offsets, index) => this.toSpans(path[index], offsets));
  }

  /** The commonest match. Any other would have to jump, which costs more. */
  private isPlainPrefix(term: Term, name: NameId): boolean {
    return this.names.isAscii(name) && term.costAsPrefix(0, term.length, name) < JUMP_TO_WORD;
  }

  private termsOf(reading: Reading): Term[] {
    const terms = this.terms.get(reading) ?? termsOf(this.names, reading);
    this.terms.set(reading, terms);
    return terms;
  }

  /** Walks the rows backwards, and marks letters in each segment that made a row cheaper. */
  private retrace(trail: Trail, inName: boolean, segments: NameId[], marks: number[][]): void {
    const { term, rows } = trail;
    const width = term.length + 1;
    const last = segments.length - 1;
    let count = term.length;
    if (inName) count = this.mark(trail, segments[last], last, trail.length, false, marks[last]);
    for (let index = last - 1; index >= 0 && count > 0; index--) {
      const skipped = rows[index * width + count] + term.skippingCost(count);
      if (skipped === rows[(index + 1) * width + count]) continue;
      if (term.letters[count - 1] === SLASH) count--;
      count = this.mark(trail, segments[index], index, count, true, marks[index]);
    }
  }

  /** Marks the letters up to `count` that are in this segment; returns how many came before it. */
  private mark(
    { term, rows }: Trail,
    name: NameId,
    segment: number,
    count: number,
    isAncestor: boolean,
    marks: number[],
  ): number {
    const { traits, starts } = this.names;
    const row = segment * (term.length + 1);
    const steps: Step[] = [];
    term.align(name, rows, row, isAncestor, steps);
    let step = steps.find(
      ({ at, index, cost }) =>
        index === count - 1 && cost + closingCost(traits[at]) === term.closed[count],
    );
    while (step) {
      const { at, index } = step;
      insertDescending(marks, at - starts[name]);
      const cost = step.cost - spellingCost(traits[at], term.traits[index]);
      const opened = rows[row + index] + term.enteringCost(index, isAncestor);
      if (opened + openingCost(traits[at]) === cost) return index;
      step = steps.findLast((earlier) => {
        if (earlier.index !== index - 1 || earlier.at >= at) return false;
        const skipped = at - earlier.at - 1;
        return earlier.cost + (skipped && skipped * SKIP_LETTER + jumpCost(traits[at])) === cost;
      });
    }
    return 0;
  }

  private toSpans(name: NameId, offsets: number[]): readonly Span[] {
    if (offsets.length === 0) return NO_SPANS;
    const spans: Span[] = [];
    const sources = this.names.isAscii(name) ? undefined : sourcesOf(this.names.text(name));
    for (const offset of offsets.reverse()) {
      const start = sources ? sources[offset] : offset;
      // Up to the next letter's source, so that a pair of surrogates or an accent is not split.
      const end = sources?.find((source) => source > start) ?? start + 1;
      const previous = spans.at(-1);
      if (previous && previous[1] >= start) previous[1] = end;
      else spans.push([start, end]);
    }
    return spans;
  }
}

/** A term's letters are found last first, so this seldom moves any. */
function insertDescending(numbers: number[], added: number): void {
  let place = numbers.length;
  for (; place > 0 && numbers[place - 1] < added; place--) numbers[place] = numbers[place - 1];
  numbers[place] = added;
}

function follow(
  term: Term,
  rows: Int32Array,
  segments: readonly NameId[],
  isDirectory: boolean,
): Trail {
  const width = term.length + 1;
  const last = segments.length - 1;
  rows.set(term.startRow);
  for (let index = 0; index < last; index++) {
    term.descend(segments[index], rows, index * width, (index + 1) * width);
  }
  term.align(segments[last], rows, last * width, false);
  const length = term.lengthFor(isDirectory);
  return {
    term,
    rows,
    length,
    inName: term.closed[length],
    above: rows[last * width + term.length],
  };
}

/** Says which terms end in the name, as the matcher chose when it summed their costs. */
function chooseNamed(trails: readonly Trail[]): (trail: Trail) => boolean {
  const anywhere = (trail: Trail): number => Math.min(trail.above, trail.inName + SHARE_THE_NAME);
  let taker: Trail | undefined;
  let least = trails.reduce((sum, trail) => sum + trail.above - anywhere(trail), MISS_THE_NAME);
  for (const trail of trails) {
    if (trail.inName - anywhere(trail) > least) continue;
    least = trail.inName - anywhere(trail);
    taker = trail;
  }
  return (trail) => taker !== undefined && (trail === taker || anywhere(trail) < trail.above);
}

/** The offset in `text` of each letter, and then its length. */
function sourcesOf(text: string): number[] {
  const sources: number[] = [];
  lettersOf(text, sources);
  return [...sources, text.length];
}
