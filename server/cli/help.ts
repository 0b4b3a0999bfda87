export const HELP = `namefirst finds a project's files and shows them name first.

Usage:
  namefirst find [QUERY]   List the best matches
  namefirst uniquify       Label the paths on standard input
  namefirst status         Count what is indexed, and list any problems
  namefirst --stdio        Run the language server

find:
  --limit N                List at most N entries (50)
  --all                    List every match
  --under DIRECTORY        List only what is below DIRECTORY
  --kind KIND              file, directory or any (file)
  --no-history             Rank without the files visited in editors
  --no-git                 Rank without what git knows
  --explain                Say why each row stands where it does

status:
  --explain PATH           Say why PATH is or is not in the index

What is indexed (find, status):
  --root DIRECTORY         Index this, not the project around here; repeatable
  --exclude PATTERN        Leave out what matches, as in .gitignore; repeatable
  --include PATTERN        Index what matches, even if ignored; repeatable
  --follow-symlinks        Follow links to directories
  --max-files N            Stop at N files (2,000,000)
  --no-cache               Neither read nor keep the index on disk

Labels (find, uniquify):
  --separator TEXT         Join a label's parts with TEXT (..)
  --no-reverse             Write promise/.gitignore, not .gitignore..promise

Output:
  --json                   Print the full answer as JSON
  -0, --null               End each line with NUL, for xargs -0 (find, uniquify)
  -h, --help               Print this
  --version                Print the version

In a pipe, find prints paths and uniquify prints labels.

Examples:
  namefirst find zonwav          Letters of a name
  namefirst find giti..prom      A name, then its parents
  namefirst find prom/giti       A path in its usual order
  namefirst find '*.ts' '!test'  Globs and fzf's operators`;
