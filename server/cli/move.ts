import { basename, join, relative, resolve, sep } from "node:path";
import { withSlashes } from "../paths/native.js";
import { kindAt } from "../disk/named-files.js";
import { History } from "../workspace/finding/history.js";
import { rewriteFiles, rewritten } from "../workspace/moving/carrying-out.js";
import { type MovePlan, planMoves } from "../workspace/moving/plan.js";
import { inBackground, indexedFiles, type Survey } from "../workspace/references/survey.js";
import { workspaceSandbox } from "../workspace/sandbox.js";
import { formatCount } from "../workspace/schemas.js";
import { headOf, hunksOf } from "./diff.js";
import { type Options, UsageError } from "./options.js";
import { indexProject } from "./project.js";
import { lineAbout, placeAsJson, surveyOf, typedPath } from "./sites.js";
import { paint } from "./styles.js";
import { escapeControls, printJson, printLines, printNote } from "./terminal.js";

const DIFF_STYLES: Partial<Record<string, string>> = { "+": "32", "-": "31", "@": "36", d: "1" };

export async function move(options: Options, words: readonly string[]): Promise<void> {
  if (words.length !== 2 || words.includes("")) {
    throw new UsageError("move takes two paths: namefirst move FROM TO");
  }
  const workspace = await indexProject(options);
  try {
    const survey = surveyOf(workspace);
    const [from, to] = pathsMeantBy(words, survey);
    const sandbox = workspaceSandbox(workspace, new History(workspace));
    await sandbox.checkMove(from, to);
    const plan = await planMoves(survey, [{ from, to }], {});
    const isDry = options.has("dry-run");
    if (!isDry) await sandbox.move(from, to, { onWarning: printNote });
    const placeNow = isDry ? (path: string) => path : plan.relocation.moved;
    if (!options.has("json")) {
      if (isDry) await printDiff(survey, plan);
      const lines = plan.skipped.map((site) =>
        lineAbout(
          site,
          placeNow(site.source.path),
          `${textOf(site)} is left as it is: ${site.reason}`,
        ),
      );
      if (lines.length > 0) process.stderr.write(`${lines.join("\n")}\n`);
    }
    if (!isDry) await rewriteFiles(workspace, plan);
    if (options.has("json")) printJson(asJson(survey, plan, placeNow));
    else printNote(summaryOf(plan, words, isDry));
  } finally {
    await workspace.close();
  }
}

function pathsMeantBy([typedFrom, typedTo]: readonly string[], { workspace }: Survey): string[] {
  const { path: from, start } = typedPath(typedFrom, workspace);
  const isInto = (typedTo.endsWith("/") || typedTo.endsWith(sep)) && kindAt(from) === "file";
  return [from, isInto ? join(resolve(start, typedTo), basename(from)) : resolve(start, typedTo)];
}

function textOf({ source, start, end }: MovePlan["skipped"][number]): string {
  return source.content.slice(start, end);
}

function summaryOf(
  { places, files, skipped }: MovePlan,
  [from, to]: readonly string[],
  isDry: boolean,
): string {
  const counted = (count: number, what: string): string =>
    `${formatCount(count)} ${what}${count === 1 ? "" : "s"}`;
  const done = isDry
    ? `would move ${from} to ${to} and rewrite`
    : `moved ${from} to ${to} and rewrote`;
  const left = skipped.length > 0 ? `; ${formatCount(skipped.length)} to check by hand` : "";
  return `${done} ${counted(places, "path")} in ${counted(files.length, "file")}${left}`;
}

function asJson({ workspace }: Survey, plan: MovePlan, placeNow: (path: string) => string): object {
  return {
    rewritten: plan.files.flatMap(({ source, rewrites }) =>
      rewrites.map(({ newText, start, end }) => ({
        ...placeAsJson({ source, start, end }, placeNow(source.path), workspace),
        newText,
      })),
    ),
    skipped: plan.skipped.map((site) => ({
      ...placeAsJson(site, placeNow(site.source.path), workspace),
      reason: site.reason,
    })),
  };
}

/** Its names start at the root, as git's do. A program gets the very bytes of each file. */
async function printDiff(
  { workspace, signal }: Survey,
  { files, relocation }: MovePlan,
): Promise<void> {
  const byPath = new Map(files.map((file) => [file.source.path, file]));
  const all = await inBackground(indexedFiles(workspace), signal);
  const ownPaths = relocation.moves.filter(({ kind }) => kind === "file").map(({ from }) => from);
  const moved = all.filter((path) => relocation.moveOf(path));
  const top = workspace.roots.length === 1 ? workspace.roots[0].path : ".";
  for (const path of [...new Set([...ownPaths, ...moved, ...byPath.keys()])].sort()) {
    const file = byPath.get(path);
    const [from, to] = [path, relocation.moved(path)].map((name) =>
      withSlashes(relative(top, name)),
    );
    const saved = file?.source.saved;
    const mark = saved?.hasMark ? (saved.encoding === "bytes" ? "\xef\xbb\xbf" : "\ufeff") : "";
    const [before, after] = file ? [mark + file.source.content, mark + rewritten(file)] : ["", ""];
    const change = { from, to, before, after };
    if (process.stdout.isTTY) {
      printLines([...headOf(change), ...hunksOf(change)].map(forTerminal));
    } else {
      printLines(headOf(change));
      const hunks = hunksOf(change).map((line) => `${line}\n`);
      process.stdout.write(hunks.join(""), saved?.encoding === "bytes" ? "latin1" : "utf8");
    }
  }
}

function forTerminal(line: string): string {
  const safe = line.replace(/\r$/, "").split("\t").map(escapeControls).join("\t");
  return paint([{ text: safe, style: DIFF_STYLES[line[0]] ?? "" }]);
}
