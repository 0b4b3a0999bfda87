import { type Document, DocumentPlace } from "../../workspace/documents/document.js";
import type { Session } from "../session.js";

/** A broken tsconfig is met again on every keystroke. */
let lastProblem: string | undefined;

export function placeOf({ uri }: Document, { workspace, connection }: Session): DocumentPlace {
  return new DocumentPlace(workspace, uri, (problem) => {
    if (problem !== lastProblem) connection.console.warn(problem);
    lastProblem = problem;
  });
}
