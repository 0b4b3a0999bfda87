/**
 * The slow, obvious search. It scores every entry against every reading by trying every way to
 * place the letters, and sorts them all. It shares the parser and the table of costs with the real
 * one, and none of its masks, bounds, rows, caches or early exits.
 */
import { Begins, BEGINS_BITS, lettersOf, SPELLING_BITS } from "../../server/catalog/letters.ts";
import * as costs from "../../server/search/costs.ts";
import { forgivingReadings } from "../../server/search/matching/spelling.ts";
import { referenceSuffixLength } from "../paths/reference.js";

const { Class, classOf } = costs;
const fold = (text) => String.fromCharCode(...lettersOf(text).letters);
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const startsWith = (segments, start) => start.every((name, index) => segments[index] === name);

/**
 * `entries` are `{ kind, segments }`. Places are lists of segments: `origins`, `under`, `current`
 * (a directory). `standings` is a Map by kind and path: `file a/b`. With `rootSegments` 1, the first segment names a root.
 */
export function referenceSearch(entries, request) {
  const { query, kinds, origins, under, separator, names } = request;
  const inScope = entries.filter(
    ({ kind, segments }) =>
      kinds.includes(kind) &&
      (!under || startsWith(segments.slice(0, -1), under)) &&
      (origins.length === 0 || origins.some((origin) => startsWith(segments.slice(0, -1), origin))),
  );
  const exactText = (kind) =>
    query.exactTexts.find((text) =>
      inScope.some(
        (entry) => entry.kind === kind && exactScores(entry, text, entries, request).length > 0,
      ),
    );
  const exactTexts = { file: exactText("file") ?? "", directory: exactText("directory") ?? "" };
  const rankAll = (readings) =>
    inScope
      .flatMap((entry) => {
        const scores = [
          ...exactScores(entry, exactTexts[entry.kind], entries, request),
          ...readings.flatMap((reading) => readingScores(entry, reading, request)),
        ];
        const [key] = scores.map((score) => keyOf(entry, score, request)).sort(compareKeys);
        return key ? [{ entry, key }] : [];
      })
      .sort((a, b) => compareKeys(a.key, b.key));

  const readings = [query.main, ...query.others];
  let ranked = rankAll(readings);
  const costsLess = (cost) => ranked[0]?.key[0] < classOf(cost);
  for (const guess of costsLess(costs.JUMP_INSIDE_WORD) ? [] : query.guesses) {
    readings.push(guess);
    ranked = rankAll(readings);
    if (costsLess(guess.ceiling)) break;
  }
  if (!costsLess(costs.JUMP_INSIDE_WORD) && query.main.filters.length === 0) {
    const correct = (text) => referenceCorrections(text, names);
    ranked = rankAll([...readings, ...forgivingReadings(query.main, separator, correct)]);
  }
  return ranked.map(({ entry }) => entry);
}

function keyOf({ kind, segments }, [matchClass, cost, isLoose = false], request) {
  const { standings, current, rootSegments } = request;
  const standingAt = (kind, path) => standings.get(`${kind} ${path.join("/")}`);
  const own = kind === "file" ? standingAt("file", segments) : undefined;
  const doubt = -(own ?? standingAt("directory", segments.slice(0, -1)) ?? 0);
  const far = distance(current, segments.slice(0, -1), rootSegments);
  const fraction = matchClass === Class.worst ? 0 : cost % costs.GRADE;
  const context = matchClass <= Class.wholeName ? [far, fraction, doubt] : [doubt, far, fraction];
  const length = fold(segments.join("")).length;
  const bytes = Buffer.from(segments.join("/")).toString("latin1");
  return [matchClass, isLoose, ...context, segments.length, length, bytes, kind === "file" ? 0 : 1];
}

function compareKeys(a, b) {
  const index = a.findIndex((value, at) => value !== b[at]);
  return index < 0 ? 0 : a[index] < b[index] ? -1 : 1;
}

function distance(current, directory, rootSegments) {
  if (!current) return 0;
  let shared = 0;
  while (shared < current.length && current[shared] === directory[shared]) shared++;
  if (shared < rootSegments) return Infinity;
  return 2 * (current.length - shared) + (directory.length > shared ? 1 : 0);
}

function exactScores({ kind, segments }, text, entries, request) {
  const { query, origins, under, separator, rootSegments } = request;
  const path = kind === "directory" ? text.replace(/\/$/, "") : text;
  const fromRoot = segments.slice(rootSegments).join("/");
  const namesakes = entries.filter((other) => other.kind === kind).map((other) => other.segments);
  const scores = [];

  const bases = origins.length === 0 && under ? [under] : origins;
  if (bases.some((base) => [...base, path].join("/") === segments.join("/"))) {
    scores.push([Class.exactPath, 0]);
  }
  if (query.origin === "root") {
    const tails = text.split("/").map((_, index, parts) => parts.slice(index + 1).join("/"));
    const isHere = (tail) =>
      namesakes.some((other) => other.slice(rootSegments).join("/") === tail);
    if (tails.find(isHere) === fromRoot) scores.push([classOf(costs.SLIP), costs.SLIP]);
  }
  if (origins.length > 0) return scores;

  if (path === `a/${fromRoot}` || path === `b/${fromRoot}`) scores.push([Class.wholeName, 0]);
  for (let count = 1; count <= segments.length; count++) {
    const tail = segments.slice(-count);
    const isWhole = count >= segments.length - rootSegments;
    const isLabel = () =>
      count === Math.min(segments.length, referenceSuffixLength(segments, namesakes));
    if (tail.join("/") === path) {
      const matchClass = isWhole && count > 1 ? Class.exactPath : Class.exactName;
      scores.push([matchClass, isWhole || isLabel() ? 0 : 2]);
    }
    if (count > 1 && tail.toReversed().join(separator) === text) {
      scores.push([Class.exactName, isLabel() ? 1 : 2]);
    }
  }
  return scores;
}

function readingScores({ kind, segments }, reading, { origins, rootSegments }) {
  const path = segments.slice(origins[0]?.length ?? 0);
  const starts = origins.length > 0 ? [path] : [path, path.slice(rootSegments)];
  if (!reading.filters.every((filter) => passes(filter, starts))) return [];
  const isLone = reading.terms.length === 1 && !reading.anchored && !reading.terms[0].includes("/");
  const placed = reading.terms.map((term, index) => {
    const options = { isLone, anchored: reading.anchored && index === 0 };
    return {
      inName: termCost(kind === "directory" ? term.replace(/\/$/, "") : term, path, true, options),
      above: termCost(term, path, false, options),
    };
  });
  const anywhere = ({ inName, above }) => Math.min(above, inName + costs.SHARE_THE_NAME);
  const cost = Math.min(
    placed.length === 0
      ? costs.NO_LETTERS
      : costs.MISS_THE_NAME + sum(placed.map(({ above }) => above)),
    ...placed.map((taker) =>
      sum(placed.map((term) => (term === taker ? term.inName : anywhere(term)))),
    ),
  );
  const total = cost + reading.penalty;
  const isLoose = !spellsOut(segments, reading);
  if (cost >= reading.ceiling || (isLoose && reading.isStrict)) return [];
  return [[classOf(total), total, isLoose]];
}

function spellsOut(segments, { terms }) {
  const pieces = terms.map((term) => term.split("/").filter((piece) => piece !== ""));
  const reach = terms.some((term) => term.endsWith("/")) ? segments.length : pieces.flat().length;
  const last = segments.length - 1;
  const endsAt = (term, end) =>
    term.every((piece, index) => {
      const at = end - (term.length - 1 - index);
      return at >= 0 && standsIn(piece, segments[at], at === last);
    });
  const stands = (term) => segments.some((_, end) => last - end < reach && endsAt(term, end));
  return pieces.every(stands);
}

function standsIn(piece, name, mayBeginAnywhere) {
  const [typed, { letters, traits }] = [lettersOf(piece), lettersOf(name)];
  const isJoint = (at) => "._ ".includes(String.fromCharCode(letters[at]));
  const fits = (index, at) => {
    const spelling = (bits) => bits & SPELLING_BITS;
    const [wanted, found] = [spelling(typed.traits[index]), spelling(traits[at])];
    const isAsTyped = letters[at] === 0x5f ? wanted === found : (wanted & found) === wanted;
    return letters[at] === typed.letters[index] && isAsTyped;
  };
  const goesOn = (index, at) =>
    index === typed.letters.length ||
    (at < letters.length &&
      (fits(index, at) ? goesOn(index + 1, at + 1) : isJoint(at) && goesOn(index, at + 1)));
  const mayBegin = (at) => mayBeginAnywhere || (traits[at] & BEGINS_BITS) <= Begins.firstWord;
  return letters.some((_, at) => mayBegin(at) && fits(0, at) && goesOn(0, at));
}

/** The cheapest way to place all the term's letters so that the last is in the name, or above it. */
function termCost(term, path, endsInName, { isLone, anchored }) {
  const typed = lettersOf(term);
  const isSlash = (index) => typed.letters[index] === 0x2f;
  const last = path.length - 1;
  const cells = path.flatMap((name, segment) => {
    const { letters, traits } = lettersOf(name);
    return [...letters].map((letter, offset) => ({
      letter,
      traits: traits[offset],
      segment,
      offset,
    }));
  });

  const stepCost = (previous, cell, afterSlash) => {
    if (!previous) {
      if (anchored && cell.segment > 0) return Infinity;
      const leaving = isLone && cell.segment < last ? costs.leaveTheName(typed.letters.length) : 0;
      return leaving + costs.openingCost(cell.traits);
    }
    if (cell.segment > previous.segment) {
      return (
        costs.closingCost(previous.traits) +
        (cell.segment - previous.segment - 1) * costs.SKIP_DIRECTORY +
        (afterSlash ? 0 : costs.CROSS_UNTYPED_SLASH) +
        costs.openingCost(cell.traits)
      );
    }
    if (afterSlash || cell.segment < previous.segment || cell.offset <= previous.offset)
      return Infinity;
    const skipped = cell.offset - previous.offset - 1;
    return skipped === 0 ? 0 : skipped * costs.SKIP_LETTER + costs.jumpCost(cell.traits);
  };

  let ways = [{ cell: undefined, cost: 0 }];
  for (const [index, letter] of typed.letters.entries()) {
    if (isSlash(index)) continue;
    ways = cells
      .filter((cell) => cell.letter === letter)
      .map((cell) => ({
        cell,
        cost:
          Math.min(...ways.map((way) => way.cost + stepCost(way.cell, cell, isSlash(index - 1)))) +
          costs.spellingCost(cell.traits, typed.traits[index]),
      }));
  }
  if (endsInName && term.endsWith("/")) return Infinity;
  const skips = ({ segment }) => Math.max(0, last - 1 - segment) * costs.SKIP_DIRECTORY;
  return Math.min(
    ...ways
      .filter(({ cell }) => (cell.segment === last) === endsInName)
      .map(({ cell, cost }) => cost + costs.closingCost(cell.traits) + skips(cell)),
  );
}

function passes({ patterns, negated }, paths) {
  const letterSource = (letter) =>
    letter === -1 ? "[^/]*" : letter === -2 ? "[^/]" : `\\u${letter.toString(16).padStart(4, "0")}`;
  const segmentSource = (segment) =>
    segment === "**" ? "(?:[^/]*/)*" : `${segment.map(letterSource).join("")}/`;
  const matches = patterns.some(({ directories, name }) => {
    const expression = new RegExp(`^${[...directories, name].map(segmentSource).join("")}$`);
    return paths.some((path) => expression.test(`${fold(path.join("/"))}/`));
  });
  return matches !== negated;
}

export function referenceCorrections(text, names) {
  const typed = fold(text);
  const best = new Map();
  for (const name of names) {
    const { traits } = lettersOf(name);
    const letters = fold(name);
    for (let start = 0; start < letters.length; start++) {
      if ((traits[start] & BEGINS_BITS) === Begins.nothing) continue;
      for (let end = start + 1; end <= letters.length; end++) {
        const found = letters.slice(start, end);
        if (found === typed) return [];
        const cost = costs.openingCost(traits[start]) + costs.closingCost(traits[end - 1]);
        if (isOneSlip(typed, found)) best.set(found, Math.min(cost, best.get(found) ?? Infinity));
      }
    }
  }
  const order = [...best].map(([found, cost]) => [cost, found]).sort(compareKeys);
  return order.slice(0, 8).map(([, found]) => found);
}

function isOneSlip(a, b) {
  const without = (text, at) => text.slice(0, at) + text.slice(at + 1);
  const swapped = (at) => a.slice(0, at) + a.charAt(at + 1) + a.charAt(at) + a.slice(at + 2);
  return Array.from({ length: a.length + 1 }).some(
    (_, at) =>
      without(a, at) === b ||
      without(b, at) === a ||
      swapped(at) === b ||
      (a.length === b.length && without(a, at) === without(b, at)),
  );
}
