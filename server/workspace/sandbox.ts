import { sandboxOver, type WorkspaceSandbox } from "../disk/changes/sandbox.js";
import { isAncestorOf } from "../paths/algebra.js";
import type { History } from "./finding/history.js";
import type { Workspace } from "./workspace.js";

/** Changes inside the workspace's roots. The index and the history show each before it resolves. */
export function workspaceSandbox(workspace: Workspace, history: History): WorkspaceSandbox {
  return sandboxOver(
    () => workspace.roots.map(({ path }) => path),
    ({ gone, made }) => {
      if (gone !== undefined && made !== undefined) history.moved(gone, made);
      if (mayShowElsewhere(workspace)) return workspace.refresh();
      return workspace.refreshPaths([gone, made].filter((path) => path !== undefined));
    },
  );
}

/** Links put a directory at other paths too, and an ignore file rules the roots below it. */
function mayShowElsewhere({ settings, roots }: Workspace): boolean {
  return (
    settings.followSymlinks ||
    roots.some((outer) => roots.some((inner) => isAncestorOf(outer.realPath, inner.realPath)))
  );
}
