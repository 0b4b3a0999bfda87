import { isDeepStrictEqual } from "node:util";
import * as v from "valibot";
import { uniquify } from "../../paths/uniquify.js";
import { kind, limit, offset, paths, query } from "../../workspace/requests.js";
import { flag, text } from "../../workspace/schemas.js";
import { separator } from "../../workspace/settings.js";
import { fileUri, uri } from "../arguments.js";
import type { Session } from "../session.js";
import { unlessCancelled } from "../waiting.js";

export function findCommands(session: Session): void {
  const { commands, finder, git, workspace } = session;
  let askedWhileIndexing: object | undefined;

  commands.add(
    "namefirst.find",
    {
      query: v.optional(query),
      limit: v.optional(limit),
      offset: v.optional(offset),
      kind: v.optional(kind),
      from: v.optional(uri),
      under: v.optional(fileUri),
      fresh: v.optional(flag),
      separators: v.optional(flag),
      picker: v.optional(text),
      explain: v.optional(flag),
    },
    async (request, token) => {
      await (request.fresh ? session.whenFresh(token) : session.whenReady(token));
      // A client that asks again and again until the scan ends would take half of the scan's time.
      if (isDeepStrictEqual(request, askedWhileIndexing)) await session.waitUnnoticed(token);
      askedWhileIndexing = workspace.indexing && !workspace.isChecking ? request : undefined;
      if (request.fresh) await unlessCancelled(git.refresh(), token);
      else if (session.gitWait) await unlessCancelled(session.gitWait, token);
      return finder.find(request);
    },
  );

  commands.add(
    "namefirst.uniquify",
    { paths, separator: v.optional(separator), reverse: v.optional(flag) },
    async ({ paths, ...style }, token) => {
      await session.whenConfigured(token);
      return { entries: uniquify(paths, { ...workspace.settings, ...style }) };
    },
  );
}
