import { ENTRY_KINDS } from "../workspace/requests.js";
import { summaryOf } from "./help.js";
import { type Flag, takesValue, UsageError } from "./options.js";
import { printLines } from "./terminal.js";

/** What can follow a flag. Where this is silent, the shell offers nothing. */
type Values = "directory" | "file" | readonly string[];

const VALUES: Partial<Record<Flag, Values>> = {
  root: "directory",
  under: "directory",
  explain: "file",
  kind: ENTRY_KINDS,
};

interface CommandSyntax {
  readonly name: string;
  readonly flags: readonly { readonly name: string; readonly values?: Values }[];
  /** What its other words can be. */
  readonly words: Values;
}

const SCRIPTS: Readonly<Record<string, (commands: readonly CommandSyntax[]) => string>> = {
  bash,
  zsh,
  fish,
};

/** Prints a shell's code for Ctrl-T, which inserts picked paths, and for completing our flags. */
export function shell(
  words: readonly string[],
  commands: ReadonlyMap<string, { readonly flags: readonly Flag[] }>,
): void {
  const shells = Object.keys(SCRIPTS);
  if (words.length !== 1 || !shells.includes(words[0])) {
    throw new UsageError(`shell takes one of ${shells.join(", ")}`);
  }
  const syntax = [...commands].map(([name, { flags }]) => ({
    name,
    flags: [...flags, "help" as const].map((flag) => ({
      name: flag,
      values: takesValue(flag, name) ? (VALUES[flag] ?? []) : undefined,
    })),
    words: name === "shell" ? shells : ("file" as const),
  }));
  printLines([SCRIPTS[words[0]](syntax)]);
}

/** A summary that needs no quoting beyond single quotes, in any of the shells. */
function about(word: string): string {
  return summaryOf(word).replace(/['[\]:]/g, "");
}

function bash(commands: readonly CommandSyntax[]): string {
  const offer = (values: Values): string => {
    if (typeof values !== "string") return `words='${values.join(" ")}'`;
    return `compopt -o ${values === "file" ? "default" : "dirnames"}`;
  };
  const cases = commands.flatMap(({ name, flags, words }) => [
    ...flags.flatMap(({ name: flag, values }) =>
      values ? [`'${name} --${flag} '*) ${offer(values)} ;;`] : [],
    ),
    `'${name} '*' -'*) ${offer(flags.map((flag) => `--${flag.name}`))} ;;`,
    `'${name} '*) ${offer(words)} ;;`,
  ]);
  return `__namefirst_insert() {
  local path quoted=
  while IFS= read -r -d '' path; do
    printf -v path '%q ' "$path"
    quoted+=$path
  done < <(command namefirst pick --multi --null </dev/tty)
  READLINE_LINE=\${READLINE_LINE:0:READLINE_POINT}$quoted\${READLINE_LINE:READLINE_POINT}
  READLINE_POINT=$((READLINE_POINT + \${#quoted}))
}
if [[ $- == *i* ]]; then
  bind -m emacs-standard -x '"\\C-t": __namefirst_insert'
  bind -m vi-insert -x '"\\C-t": __namefirst_insert'
fi

__namefirst_complete() {
  local words=
  if ((COMP_CWORD == 1)); then
    ${offer([...commands.map(({ name }) => name), "--help", "--version"])}
  else
    case "\${COMP_WORDS[1]} $3 $2" in
      ${cases.join("\n      ")}
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}
complete -F __namefirst_complete namefirst`;
}

function zsh(commands: readonly CommandSyntax[]): string {
  const offer = (values: Values): string => {
    if (typeof values !== "string") return values.length > 0 ? `(${values.join(" ")})` : " ";
    return values === "file" ? "_files" : "_files -/";
  };
  const cases = commands.map(({ name, flags, words }) => {
    const specs = flags.map(
      ({ name: flag, values }) =>
        `'*--${flag}[${about(`--${flag}`)}]${values ? `:${flag}:${offer(values)}` : ""}'`,
    );
    return `${name}) _arguments ${[...specs, `'*:word:${offer(words)}'`].join(" \\\n      ")} ;;`;
  });
  return `__namefirst_insert() {
  emulate -L zsh
  local chosen
  for chosen in \${(0)"$(command namefirst pick --multi --null </dev/tty)"}; do
    LBUFFER+="\${(q)chosen} "
  done
  zle reset-prompt
}
zle -N __namefirst_insert
bindkey -M emacs '^T' __namefirst_insert
bindkey -M viins '^T' __namefirst_insert

__namefirst_complete() {
  if ((CURRENT == 2)); then
    local -a names=(
      ${commands.map(({ name }) => `'${name}:${about(name)}'`).join("\n      ")}
    )
    _describe command names
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
    ${cases.join("\n    ")}
  esac
}
if (($+functions[compdef])); then compdef __namefirst_complete namefirst; fi`;
}

function fish(commands: readonly CommandSyntax[]): string {
  const offer = (values: Values): string => {
    if (values === "file") return "-F";
    return `-f -a '${values === "directory" ? "(__fish_complete_directories)" : values.join(" ")}'`;
  };
  const rules = commands.flatMap(({ name, flags, words }) => {
    const after = `-n '__fish_seen_subcommand_from ${name}'`;
    return [
      `-n __fish_use_subcommand -f -a ${name} -d '${about(name)}'`,
      `${after} ${offer(words)}`,
      ...flags.map(
        ({ name: flag, values }) =>
          `${after} -l ${flag} -d '${about(`--${flag}`)}'${values ? ` -r ${offer(values)}` : ""}`,
      ),
    ];
  });
  return `function __namefirst_insert
  for chosen in (command namefirst pick --multi --null </dev/tty | string split0)
    commandline --insert -- (string escape -- $chosen)' '
  end
  commandline --function repaint
end
bind \\ct __namefirst_insert
bind --mode insert \\ct __namefirst_insert

${rules.map((rule) => `complete -c namefirst ${rule}`).join("\n")}`;
}
