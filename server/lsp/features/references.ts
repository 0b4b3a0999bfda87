import type { ServerCapabilities } from "vscode-languageserver";
import { linkAt } from "../../workspace/documents/targets.js";
import { type Excerpt, excerptOf, pathInRoot } from "../../workspace/references/sources.js";
import { filePath } from "../arguments.js";
import type { Session } from "../session.js";
import { surveying, type SurveyRequest, unsaved } from "./surveys.js";

/** Who refers to a file. */
export function findReferences(session: Session): ServerCapabilities {
  const { commands, connection, documents, workspace } = session;

  function referencesTo(path: string, request: Omit<SurveyRequest, "title">): Promise<Excerpt[]> {
    return surveying(session, { ...request, title: "Finding references" }, async (survey) => {
      const { sitesNaming } = await import("../../workspace/references/referrers.js");
      return sitesNaming(survey, pathInRoot(workspace, path) ?? path, excerptOf);
    });
  }

  commands.add(
    "namefirst.references",
    { uri: filePath, unsaved },
    ({ uri, unsaved }, token, progress) => referencesTo(uri, { token, progress, unsaved }),
  );

  connection.onReferences(async (params, token, progress) => {
    const { document, offset } = documents.cursorAt(params);
    await session.whenReady(token);
    const link = linkAt(session.resolver.placeOf(document), offset);
    if (!link) return null;
    const found = await referencesTo(link.target, { token, progress });
    return found.map(({ uri, range }) => ({ uri, range }));
  });

  return { referencesProvider: { workDoneProgress: true } };
}
