import * as v from "valibot";
import { flag } from "../../workspace/schemas.js";
import type { Session } from "../session.js";
import { unlessCancelled } from "../waiting.js";

export function statusCommands(session: Session): void {
  const { commands, workspace } = session;

  commands.add("namefirst.status", { fresh: v.optional(flag) }, async ({ fresh }, token) => {
    await (fresh ? session.whenFresh(token) : session.whenReady(token));
    if (fresh) session.askGit();
    return { roots: workspace.status() };
  });

  commands.add("namefirst.reindex", {}, async (_, token) => {
    await session.whenConfigured(token);
    await unlessCancelled(workspace.reindex(), token);
    return { roots: workspace.status() };
  });
}
