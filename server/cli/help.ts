export const HELP = `namefirst finds a project's files and shows them name first.

Usage:
  namefirst find [QUERY]   List the best matches
  namefirst pick [QUERY]   Choose on the terminal, and print the choice
  namefirst filter QUERY   Rank the paths on standard input
  namefirst uniquify       Label the paths on standard input
  namefirst status         Count what is indexed, and list any problems
  namefirst move FROM TO   Move a file or a directory, and rewrite the paths to it
  namefirst check [PATH]   List the broken links and imports
  namefirst shell SHELL    Print Ctrl-T and completion for bash, zsh or fish
  namefirst --stdio        Run the language server

find:
  --limit N                List at most N entries (50; filter lists all)
  --all                    List every match
  --explain                Say why each row stands where it does

pick:
  -m, --multi              Let Tab mark several
  --no-preview             Show no preview on a wide screen

What is searched (find, pick):
  --under DIRECTORY        List only what is below DIRECTORY
  --kind KIND              file, directory or any (file)
  --no-history             Rank without the files visited in editors
  --no-git                 Rank without what git knows

status:
  --explain PATH           Say why PATH is or is not in the index

move:
  --dry-run                Print the diff, and change nothing

What is indexed:
  --root DIRECTORY         Index this, not the project around here; repeatable
  --exclude PATTERN        Leave out what matches, as in .gitignore; repeatable
  --include PATTERN        Index what matches, even if ignored; repeatable
  --follow-symlinks        Follow links to directories
  --max-files N            Stop at N files (2,000,000)
  --no-cache               Neither read nor keep the index on disk

Labels:
  --separator TEXT         Join a label's parts with TEXT (..)
  --no-reverse             Write promise/.gitignore, not .gitignore..promise

Output:
  --json                   Print the full answer as JSON
  -0, --null               End each line with NUL, for xargs -0
  -h, --help               Print this
  --version                Print the version

In a pipe, find prints paths and uniquify prints labels.

Examples:
  namefirst find zonwav          Letters of a name
  namefirst find giti..prom      A name, then its parents
  namefirst find prom/giti       A path in its usual order
  namefirst find '*.ts' '!test'  Globs and fzf's operators`;

/** What the help says of a command or a flag: `--all` → `List every match`. */
export function summaryOf(word: string): string {
  const line = new RegExp(`^  (?:namefirst |-\\w, )?${word}(?: \\S+)*  +(.*)`, "m");
  return line.exec(HELP)?.[1] ?? "";
}
