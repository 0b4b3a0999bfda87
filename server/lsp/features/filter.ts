import * as v from "valibot";
import { PathList } from "../../search/list.js";
import { limit, paths, query } from "../../workspace/requests.js";
import { flag } from "../../workspace/schemas.js";
import { invalidParams } from "../arguments.js";
import type { Session } from "../session.js";

/** A picker over the client's own paths. They are sent once, and not again with each keystroke. */
export function filterCommand({ commands, workspace }: Session): void {
  let list: PathList | undefined;

  commands.add(
    "namefirst.filter",
    {
      paths: v.optional(paths),
      query: v.optional(query, ""),
      limit: v.optional(limit, 50),
      separators: v.optional(flag),
    },
    ({ paths, query, limit, separators }) => {
      if (paths) list = new PathList(paths);
      if (!list) throw invalidParams("namefirst.filter: paths is needed the first time");
      return list.filter(query, limit, workspace.settings, separators);
    },
  );
}
