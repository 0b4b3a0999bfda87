import { find } from "./find.js";
import { HELP } from "./help.js";
import { type Flag, Options, UsageError } from "./options.js";
import { status } from "./status.js";
import { EXIT, printLines, printNote } from "./terminal.js";
import { uniquify } from "./uniquify.js";

interface Command {
  readonly run: (options: Options, words: readonly string[]) => Promise<void>;
  readonly flags: readonly Flag[];
  /** Why it takes no words after its name. Absent if it does take them. */
  readonly noWords?: string;
}

const INDEX_FLAGS: Flag[] = [
  "root",
  "exclude",
  "include",
  "follow-symlinks",
  "max-files",
  "no-cache",
];
const LABEL_FLAGS: Flag[] = ["separator", "no-reverse", "null"];
const SEARCH_FLAGS: Flag[] = [
  "kind",
  "under",
  "no-history",
  "no-git",
  ...INDEX_FLAGS,
  ...LABEL_FLAGS,
];

const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({
    find: {
      run: find,
      flags: ["json", "limit", "all", "explain", ...SEARCH_FLAGS],
    },
    pick: {
      run: async (options, words) => (await import("./picker/pick.js")).pick(options, words),
      flags: ["multi", "no-preview", ...SEARCH_FLAGS],
    },
    filter: {
      run: async (options, words) => (await import("./filter.js")).filter(options, words),
      flags: ["json", "limit", ...LABEL_FLAGS],
    },
    uniquify: {
      run: uniquify,
      flags: ["json", ...LABEL_FLAGS],
      noWords: "it reads paths from standard input",
    },
    status: {
      run: status,
      flags: ["json", "explain", ...INDEX_FLAGS],
      noWords: "use --root DIRECTORY or --explain PATH",
    },
    move: {
      run: async (options, words) => (await import("./move.js")).move(options, words),
      flags: ["dry-run", "json", "no-history", ...INDEX_FLAGS],
    },
    check: {
      run: async (options, words) => (await import("./check.js")).check(options, words),
      flags: ["json", "no-git", ...INDEX_FLAGS],
    },
    shell: {
      run: async (_, words): Promise<void> => (await import("./shell.js")).shell(words, COMMANDS),
      flags: [],
    },
  } satisfies Record<string, Command>),
);

/** Runs a command line, and sets the exit code. */
export async function run(args: string[], version: string): Promise<void> {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // `| head` has all it wants.
    if (error.code === "EPIPE") process.exit(0);
    printNote(`cannot write the output: ${error.message}`);
    process.exit(EXIT.failed);
  });
  // With `2>&1 | head` there is nobody left to tell.
  process.stderr.on("error", () => {});
  try {
    await dispatch(new Options(args), version);
  } catch (error) {
    printNote((error as Error).message);
    process.exitCode = error instanceof UsageError ? EXIT.misused : EXIT.failed;
  }
}

async function dispatch(options: Options, version: string): Promise<void> {
  const [name, ...words] = options.words;
  if (options.has("version")) return printLines([version]);
  if (options.has("help") || name === "help") return printLines([HELP]);
  const command = COMMANDS.get(name);
  if (!command) {
    const fault = options.words.length === 0 ? "no command" : `unknown command "${name}"`;
    const names = [...COMMANDS.keys()].join(", ");
    throw new UsageError(`${fault}: use ${names} or --stdio (see namefirst --help)`);
  }
  const stray = options.flags.find((flag) => !command.flags.includes(flag));
  if (stray) throw new UsageError(`${name} has no flag --${stray} (see namefirst --help)`);
  if (command.noWords && words.length > 0) {
    throw new UsageError(`${name} does not take "${words[0]}": ${command.noWords}`);
  }
  await command.run(options, words);
}
