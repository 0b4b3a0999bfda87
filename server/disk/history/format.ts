// The lines of a history file, and how they add up. docs/history.md describes the format.

/** What is known of one file. Times are milliseconds since 1970. */
export interface VisitRecord {
  readonly path: string;
  /** Latest first. */
  readonly visits: readonly number[];
  /** When a move replaced this path's visits. Other records' visits up to then are void. */
  readonly reset?: number;
}

const FORMAT = "namefirst-history";
const VERSION = 1;
export const HEADER = `${JSON.stringify({ format: FORMAT, version: VERSION })}\n`;

/** One opening of a file is often reported several times: by `didOpen`, a plugin, a second server. */
const SAME_VISIT_MS = 5000;
const MOST_VISITS = 16;
const HALF_LIFE_MS = 3 * 24 * 60 * 60 * 1000;

/** A file with a damaged header counts as the present version, so that its records are saved. */
export function isNewerVersion(text: string): boolean {
  const { version } = parseObject(text.split("\n", 1)[0]);
  return typeof version === "number" && version > VERSION;
}

export function formatRecord({ path, visits, reset }: VisitRecord): string {
  return `${JSON.stringify({ path, visits, reset })}\n`;
}

/** Lines that are no records are skipped. */
export function parseRecords(text: string): VisitRecord[] {
  const records: VisitRecord[] = [];
  for (const line of text.split("\n")) {
    const { path, visits, reset } = parseObject(line);
    if (typeof path !== "string" || !Array.isArray(visits) || !visits.every(isTime)) continue;
    if (reset === undefined || isTime(reset)) records.push({ path, visits, reset });
  }
  return records;
}

/** Adding a record twice changes nothing, which is what lets servers share files without a lock. */
export function addRecord(records: Map<string, VisitRecord>, record: VisitRecord): void {
  const known = records.get(record.path);
  const both = known ? [known, record] : [record];
  const reset = Math.max(known?.reset ?? 0, record.reset ?? 0) || undefined;
  const times = both.flatMap((each) =>
    reset === undefined || each.reset === reset
      ? each.visits
      : each.visits.filter((time) => time > reset),
  );
  times.sort((a, b) => b - a);
  const visits = times.filter((time, at) => at === 0 || times[at - 1] - time >= SAME_VISIT_MS);
  records.set(record.path, { path: record.path, visits: visits.slice(0, MOST_VISITS), reset });
}

/**
 * The records that have visits, highest frecency first. All visits fade at the same rate, so the
 * order holds until the next visit.
 */
export function byFrecency(records: Iterable<VisitRecord>, now: number): VisitRecord[] {
  // A visit in the future, left by a wrong clock, is worth no more than one made now.
  const worth = (time: number): number => 2 ** (Math.min(0, time - now) / HALF_LIFE_MS);
  return [...records]
    .filter(({ visits }) => visits.length > 0)
    .map((record) => ({ record, score: record.visits.reduce((sum, at) => sum + worth(at), 0) }))
    .sort(
      (a, b) =>
        b.score - a.score ||
        b.record.visits[0] - a.record.visits[0] ||
        (a.record.path < b.record.path ? -1 : 1),
    )
    .map(({ record }) => record);
}

function isTime(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) > 0;
}

function parseObject(line: string): Record<string, unknown> {
  if (!line.startsWith("{")) return {};
  try {
    return JSON.parse(line) as Record<string, unknown>;
  } catch {
    return {};
  }
}
