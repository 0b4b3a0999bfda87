// Which paths that name nothing are broken? Most are not, so each warning needs evidence.
import type { Work } from "../../disk/slices.js";
import { ASSET_EXTENSION, HEADER, MODULE } from "../../text/forms.js";
import { isExplicit } from "../../text/spans.js";
import type { DocumentPlace, Reading } from "../documents/document.js";
import { Resolver } from "../documents/resolver.js";
import type { Site, Source } from "../references/sources.js";
import { inBackground, type Survey } from "../references/survey.js";
import type { Workspace } from "../workspace.js";
import { type Accusation, Evidence, mayLeadElsewhere } from "./evidence.js";
import { Recollection } from "./recollection.js";
import { suggestionsFor } from "./fixes.js";
import { type Findings, findingsIn } from "./suspects.js";

export interface Problem extends Site {
  readonly message: string;
  /** Texts for the site that would name the file where it now is, likeliest first. */
  readonly suggestions: readonly string[];
}

export interface CheckOptions {
  /** Leaves out what a language's own server reports. */
  readonly leavesImports?: boolean;
}

/** Their compilers follow every path that they include. */
const COMPILED = /\.(?:rs|zig|dart)$/;

export class Checker {
  private readonly resolver: Resolver;
  private readonly recollection: Recollection;

  constructor(
    private readonly workspace: Workspace,
    private readonly options: CheckOptions,
  ) {
    this.resolver = new Resolver(workspace);
    this.recollection = new Recollection(workspace);
  }

  /** In the order of `paths`, and of each one's text. */
  async check(survey: Survey, paths: readonly string[]): Promise<Problem[]> {
    const { workspace, resolver, options } = this;
    const { sources, signal } = survey;
    const evidence = new Evidence(survey, resolver);
    const problems: Problem[] = [];
    let index = 0;

    /** Goes on to the next document that has suspects. */
    function* nextCase(): Work<
      { source: Source; place: DocumentPlace; findings: Findings } | undefined
    > {
      while (index < paths.length) {
        const path = paths[index++];
        const source = sources.read(path) ?? sources.readLinkedPage(path);
        yield;
        if (!source) continue;
        const place = resolver.placeOf(source);
        const all = yield* findingsIn(source, place);
        evidence.remember(source.path, all);
        const suspects = all.suspects.filter(
          (suspect) => !options.leavesImports || !isReportedElsewhere(suspect, source),
        );
        if (suspects.length > 0) return { source, place, findings: { ...all, suspects } };
      }
      return undefined;
    }

    for (let found; (found = await inBackground(nextCase(), signal));) {
      const { source, place, findings } = found;
      const memory = await this.recollection.around(source.path);
      const accusations = await inBackground(evidence.weigh(findings, place, memory), signal);
      for (const accusation of accusations) {
        const { suspect, tried } = accusation;
        const [{ target }] = tried;
        const isOldRoute = mayLeadElsewhere(suspect) && memory.fateOf(target) === "deleted";
        // A site redirects the route of a page that has moved.
        if (isOldRoute && suspect.form.isUrl && (await memory.successorOf(target))) continue;
        const suggestions = await suggestionsFor(suspect, tried, {
          workspace,
          place,
          memory,
          signal,
        });
        const message = messageOf(accusation, suggestions);
        problems.push({ source, start: suspect.start, end: suspect.end, message, suggestions });
      }
    }
    return problems;
  }
}

function messageOf({ suspect, wasThere }: Accusation, [likeliest]: readonly string[]): string {
  const fault = `${suspect.text} ${wasThere ? "no longer exists" : "does not exist"}`;
  return likeliest === undefined ? fault : `${fault}; did you mean ${likeliest}?`;
}

/** TypeScript looks for no stylesheet and no image, and reads no Markdown. */
function isReportedElsewhere(suspect: Reading, { path, language }: Source): boolean {
  if (!isExplicit(suspect)) return false;
  if (suspect.form !== MODULE) {
    const isIncluded =
      suspect.form.expected === HEADER.expected || (COMPILED.test(path) && !suspect.form.isUrl);
    return (
      isIncluded || suspect.form.isImport === true || suspect.line.text.includes("<reference path=")
    );
  }
  const isAsset =
    ASSET_EXTENSION.test(suspect.path) && !/\.(?:json|vue|svelte|astro)$/.test(suspect.path);
  return !isAsset && language.body !== "prose";
}
