// The paths of one document that name nothing, and how well those of the same manner do.
import { basename } from "node:path";
import type { Work } from "../../disk/slices.js";
import { isValueForFiles } from "../../text/certainty.js";
import { MENTION, MODULE, PAGE } from "../../text/forms.js";
import { linesOf } from "../../text/lines.js";
import { isIgnoreFile, isManifest } from "../../text/manifests.js";
import { keyOf, openingOf } from "../../text/manners.js";
import { leadOf, type Reference, referencesIn } from "../../text/references.js";
import { isExplicit } from "../../text/spans.js";
import type { DocumentPlace, Reading } from "../documents/document.js";
import type { Source } from "../references/sources.js";

/** The distinct paths of one manner. */
export interface Tally {
  readonly sound: Set<string>;
  readonly broken: Set<string>;
}

export interface Findings {
  readonly suspects: Reading[];
  readonly byManner: Map<string, Tally>;
}

interface Kind {
  /** A tool acts on its words. */
  readonly isForTool: boolean;
  /** A compiler reads the imports in its comments: `@type {import("./a")}`. */
  readonly hasTypedComments: boolean;
}

/** A template fills it in, or it is a pattern for many. */
const UNFINISHED = /[{}*<>|^`]|\$[({]|%[sd(]|@\w+@|\.\.\.(?![\w-]+\])|…|(?:^|\/):/;
/** At the start of an import it is an alias: `$lib/a`. */
const VARIABLE = /\$\w/;
/** What follows a string that is only the start of a path, or is a key. */
const GOES_ON = /^["']?\s*(?:\+|:(?:\s|$))/;
/** A script deletes it, makes it, or asks whether it is there. */
const MAY_BE_ABSENT =
  /(?:\b(?:rm|rmdir|rimraf|mkdir|touch|mv|cp|tee)\b[^;&|]*|(?:-[edfo]|>)\s*["']?)$/;

/** Equal for references that work or fail for the same reasons. */
export function mannerOf({ form, path }: Reference): string {
  const opening = openingOf(path);
  const extension = /[^/.](\.[a-z]\w*)$/i.exec(path)?.[1] ?? "";
  // The first name tells the project's own library, or its part of a site, from any other.
  const isSearched = form === MODULE || form.searches?.length ? opening === "" : opening === "/";
  const first = isSearched ? (/^\/?[^/]+\//.exec(path)?.[0] ?? "") : "";
  const ending = !form.isUrl ? "" : /^(?:\.mdx?|\.html?)?$/.test(extension) ? extension : ".*";
  const isPlain = opening === "" || (opening === "./" && form.isUrl);
  return [form.isUrl ? "url" : form.name, isPlain ? "" : opening, first, ending].join(" ");
}

export function* findingsIn(source: Source, place: DocumentPlace): Work<Findings> {
  const { content, language } = source;
  const findings: Findings = { suspects: [], byManner: new Map() };
  const name = basename(source.path);
  const isScripted =
    language.hasKeys || language.body === "shell" || language.body === "directives";
  const isForTool = (isScripted || isManifest(name)) && !isIgnoreFile(name);
  if (!isForTool && language.links.length === 0) return findings;
  const hasTypedComments = /\.(?:[cm]?jsx?|svelte|vue)$/.test(name);
  const hasTemplates = language.imports && language.body === "code";
  const provenStarts = new Set<string>();
  const tallyOf = (reading: Reading): Tally => {
    const manner = mannerOf(reading);
    const tally = findings.byManner.get(manner) ?? { sound: new Set(), broken: new Set() };
    findings.byManner.set(manner, tally);
    return tally;
  };
  const unsound: Reading[] = [];
  let isInTemplate = false;
  let passed = 0;
  for (const line of linesOf(content, language)) {
    if (++passed % 64 === 0) yield;
    const isQuoted = isInTemplate;
    if (hasTemplates && opensOrClosesTemplate(line.text)) isInTemplate = !isInTemplate;
    const mayHoldPath = isForTool
      ? /[./]\w/.test(line.text)
      : /import\.meta|__dirname/.test(line.text) || referencesIn(line, "explicit").length > 0;
    if (isQuoted || !mayHoldPath) continue;
    for (const reading of place.read(line)) {
      const { resolution, path } = reading;
      if (!isMeant(reading, { isForTool, hasTypedComments })) continue;
      const beforeQuote = line.text.slice(0, Math.max(0, reading.start - line.start - 1));
      if (hasTemplates && opensOrClosesTemplate(beforeQuote)) continue;
      if (resolution && (resolution.isSure || !isExplicit(reading))) {
        tallyOf(reading).sound.add(path);
        provenStarts.add(keyOf(resolution.manner.start));
      } else if (
        !UNFINISHED.test(path) &&
        !VARIABLE.test(reading.form === MODULE ? path.slice(1) : path)
      ) {
        unsound.push(reading);
      }
    }
    yield;
  }
  for (const reading of unsound) {
    const start = reading.resolution?.manner.start;
    // On a site with tidy addresses, `../a/` is the page beside this one.
    if (start && (start.origin === "page" || provenStarts.has(keyOf(start)))) continue;
    tallyOf(reading).broken.add(reading.path);
    findings.suspects.push(reading);
  }
  return findings;
}

/** Code that a script writes for another place stands between backticks. */
function opensOrClosesTemplate(text: string): boolean {
  if (!text.includes("`") || /^\s*(?:\*|\/[/*])/.test(text)) return false;
  const marks = text.replace(/\\.|(["'])`+\1|\s\/\/ .*/g, "").split("`").length - 1;
  return marks % 2 === 1;
}

/** As in `/from "\.\/a"/`. A path for Windows, such as `..\.env`, has no slash. */
function isRegularExpression({ text }: Reading): boolean {
  return text.includes("\\.") && text.includes("/");
}

/** Whether its author counts on a file being there. */
function isMeant(reading: Reading, { isForTool, hasTypedComments }: Kind): boolean {
  const { isSample, inComment, line, path, form } = reading;
  const lead = leadOf(line, reading.start - line.start);
  const rest = line.text.slice(reading.linkEnd - line.start, reading.linkEnd - line.start + 64);
  if (isSample || isRegularExpression(reading)) return false;
  if (inComment) return hasTypedComments && form === MODULE && /@\w+/.test(line.text.slice(0, 256));
  if (form.isUrl) return !(/\]: *$/.test(lead) && /^ +[^\s"'(]/.test(rest));
  if (GOES_ON.test(rest)) return false;
  // A role's title may be broken over lines, and `runner.import` is anybody's method.
  if (isExplicit(reading))
    return !(form === PAGE && path.includes(" ")) && !/\.import\(\W+$/.test(lead);
  if (form !== MENTION) return true;
  const isPath =
    /.\/[^./]/.test(path) ||
    (reading.context === "string" && isValueForFiles(line, reading.start - line.start));
  return isForTool && isPath && !MAY_BE_ABSENT.test(lead);
}
