import { type ParseError, parse } from "jsonc-parser";
import { readText, statIfPresent } from "./named-files.js";
import { hasChanged, type Stamp, stampOf } from "./stamps.js";

export type JsonObject = Readonly<Partial<Record<string, unknown>>>;

const MOST_BYTES = 1024 * 1024;
const MOST_KEPT = 500;

export function asObject(value: unknown): JsonObject | undefined {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  return isObject ? (value as JsonObject) : undefined;
}

/** Manifests as people save them: with comments, in UTF-16, half edited. Each is parsed once. */
export class JsonFiles {
  private readonly kept = new Map<string, { stamp: Stamp; json: JsonObject }>();

  constructor(readonly onProblem: (message: string) => void) {}

  /** As much of the file as makes sense. Undefined when there is no such file. */
  read(path: string): JsonObject | undefined {
    const stats = statIfPresent(path);
    if (!stats?.isFile()) return undefined;
    const kept = this.kept.get(path);
    if (kept && !hasChanged(path, kept.stamp)) return kept.json;
    if (this.kept.size >= MOST_KEPT) this.kept.clear();
    const json = this.parse(path, stats.size);
    this.kept.set(path, { stamp: stampOf(stats), json });
    return json;
  }

  private parse(path: string, size: number): JsonObject {
    const unused = (cause: string): JsonObject => {
      this.onProblem(`${path} is not used for imports: ${cause}`);
      return {};
    };
    if (size > MOST_BYTES) return unused("it is larger than 1 MB");
    const text = readText(path, MOST_BYTES);
    if (text === undefined) return unused("it cannot be read as text");
    if (text.includes("\ufffd")) {
      this.onProblem(
        `${path} is neither UTF-8 nor UTF-16, so paths with accents in it are misread`,
      );
    }
    const errors: ParseError[] = [];
    let value: unknown;
    try {
      value = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
    } catch {
      return unused("it is nested too deeply");
    }
    if (errors.length > 0) {
      const line = text.slice(0, errors[0].offset).split(/\r\n?|\n/).length;
      this.onProblem(`${path} has a syntax error on line ${line}; the rest is used for imports`);
    }
    return asObject(value) ?? unused("it holds no JSON object");
  }
}
