// Why an entry stands where it does, in words. docs/ranking.md uses the same ones.
import { Class, classOf, NO_LETTERS } from "./costs.js";
import type { Parts } from "./context/likelihood.js";
import { classOfRank, isLoose } from "./ranking.js";
import { isLoneWord } from "./query/reading.js";
import type { Match } from "./search.js";
import type { Signal } from "./context/weights.js";

const SIGNALS: Readonly<Record<Signal, string>> = {
  lately: "opened lately",
  together: "committed with the open files",
  related: "related to the current file",
  near: "near the open files",
  beside: "beside an open file",
  uncommitted: "uncommitted",
  changed: "changed in recent commits",
  own: "in your own commits",
  visited: "visited",
  neighbours: "in a busy directory",
};

const NAME_GRADES = ["its whole name", "its stem", "the start of its name"];
/** A signal that gives less than this of an entry's likelihood is not named. */
const LEAST_PART = 0.05;

export function explainMatch({ rank, reason }: Match, isPrevious = false): string {
  const matchClass = classOfRank(rank);
  if (matchClass === Class.exactPath) return "its exact path";
  if (matchClass === Class.exactName) return "its exact name or label";
  if (typeof reason === "number") return "the end of the pasted path";
  if (reason.terms.length === 0 && matchClass >= classOf(NO_LETTERS)) {
    return isPrevious ? "the previous file" : "no letters to match";
  }
  const grade = matchClass - Class.wholeName;
  if (reason.isGuess) return `grade ${grade}, read as "${reason.terms.join(" ")}"`;
  if (isLoose(rank)) return `grade ${grade}, not spelled out`;
  return `grade ${grade}, ${(isLoneWord(reason) && NAME_GRADES.at(grade)) || "spelled out"}`;
}

/** `{ changed: 0.3, own: 0.1 }` → `likelihood 0.4`, `changed in recent commits 75%`, … */
export function explainParts(parts: Parts): string[] {
  const named = (Object.entries(parts) as [Signal, number][]).sort((a, b) => b[1] - a[1]);
  const total = named.reduce((sum, [, part]) => sum + part, 0);
  if (total === 0) return ["nothing known of it"];
  const shares = named
    .filter(([, part]) => part >= LEAST_PART * total)
    .map(([signal, part]) => `${SIGNALS[signal]} ${Math.round((100 * part) / total)}%`);
  return [`likelihood ${Number(total.toPrecision(2))}`, ...shares];
}
