import { parseArgs } from "node:util";
import * as v from "valibot";
import { describeIssue } from "../workspace/schemas.js";

/** A mistake in what the user typed or piped in. It is reported in one line, with no stack. */
export class UsageError extends Error {}

/** Whether each flag takes a value. */
const FLAGS = {
  root: { type: "string" },
  limit: { type: "string" },
  kind: { type: "string" },
  all: { type: "boolean" },
  under: { type: "string" },
  explain: { type: "boolean" },
  multi: { type: "boolean", short: "m" },
  "no-preview": { type: "boolean" },
  "dry-run": { type: "boolean" },
  json: { type: "boolean" },
  null: { type: "boolean", short: "0" },
  separator: { type: "string" },
  "no-reverse": { type: "boolean" },
  exclude: { type: "string" },
  include: { type: "string" },
  "follow-symlinks": { type: "boolean" },
  "max-files": { type: "string" },
  "no-history": { type: "boolean" },
  "no-git": { type: "boolean" },
  "no-cache": { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean" },
} as const;

/** `status` explains one path, and `find` all of its rows. */
const STATUS_FLAGS = { ...FLAGS, explain: { type: "string" } } as const;

export type Flag = keyof typeof FLAGS;

export function takesValue(flag: Flag, command: string | undefined): boolean {
  return flagsOf(command)[flag].type === "string";
}

function flagsOf(command: string | undefined): typeof FLAGS | typeof STATUS_FLAGS {
  return command === "status" ? STATUS_FLAGS : FLAGS;
}

/** The flags and the other words of a command line. */
export class Options {
  readonly words: string[] = [];
  private readonly values = new Map<Flag, string[]>();

  constructor(args: string[]) {
    // Strict parsing would refuse the same things, in messages of several lines.
    const lax = { args, strict: false, tokens: true } as const;
    const command = parseArgs({ ...lax, options: STATUS_FLAGS }).positionals.at(0);
    const { tokens } = parseArgs({ ...lax, options: flagsOf(command) });
    for (const token of tokens) {
      if (token.kind === "positional") this.words.push(token.value);
      if (token.kind !== "option") continue;
      const { name, rawName, value } = token;
      if (name === "stdio") throw new UsageError("--stdio takes no command and no other flag");
      if (!Object.hasOwn(FLAGS, name)) {
        throw new UsageError(`unknown flag ${rawName} (see namefirst --help)`);
      }
      const flag = name as Flag;
      const needsValue = takesValue(flag, command);
      const isNextFlag = token.inlineValue === false && token.value.startsWith("--");
      if (needsValue && (value === undefined || isNextFlag)) {
        throw new UsageError(`${rawName} needs a value`);
      }
      if (!needsValue && value !== undefined) throw new UsageError(`${rawName} takes no value`);
      this.values.set(flag, [...this.all(flag), value ?? ""]);
    }
    if (this.has("all") && this.has("limit"))
      throw new UsageError("choose one of --all and --limit");
    if (this.has("json") && this.has("null")) throw new UsageError("choose one of --json and -0");
  }

  get flags(): Flag[] {
    return [...this.values.keys()];
  }

  has(flag: Flag): boolean {
    return this.values.has(flag);
  }

  all(flag: Flag): string[] {
    return this.values.get(flag) ?? [];
  }

  /** The flag's last value, if it was given. */
  value<Value>(flag: Flag, schema: v.GenericSchema<Value>): Value | undefined {
    const given = this.all(flag).at(-1);
    return given === undefined ? undefined : usable(schema, given, `--${flag}`);
  }

  count(flag: Flag, schema: v.GenericSchema<number>): number | undefined {
    const given = this.all(flag).at(-1);
    if (given === undefined) return undefined;
    return usable(schema, /^\d+$/.test(given) ? Number(given) : NaN, `--${flag}`);
  }
}

/** Returns the value if it fits the schema, and otherwise says what is wrong with `name`. */
export function usable<Value>(
  schema: v.GenericSchema<unknown, Value>,
  value: unknown,
  name: string,
): Value {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (!result.success) throw new UsageError(describeIssue(result.issues[0], name));
  return result.output;
}
