import * as v from "valibot";
import { presentFields } from "../../workspace/schemas.js";
import { fileUri, position, uri } from "../arguments.js";
import type { Session } from "../session.js";
import { unlessCancelled } from "../waiting.js";

/** The three ways in which a file enters the history. */
export function recordVisits(session: Session): void {
  const { capabilities, commands, connection, documents, history } = session;

  /** An editor opens its first file before it has had time to say `history: false`. */
  async function visit(uri: string): Promise<void> {
    await session.whenConfigured();
    history.visit(uri);
  }

  // A client that opens documents behind the user's back reports the real visits itself.
  const options = presentFields(session.params.initializationOptions);
  const { visitOnOpen } = { ...options, ...presentFields(options?.namefirst) };
  if (visitOnOpen !== false) documents.onDidOpen(({ document }) => visit(document.uri));

  commands.add("namefirst.visit", { uri }, ({ uri }) => visit(uri));

  commands.add(
    "namefirst.open",
    { uri: fileUri, position: v.optional(position) },
    async ({ uri, position }, token) => {
      await visit(uri);
      if (!capabilities.window?.showDocument?.support) return { shown: false };
      const selection = position && { start: position, end: position };
      const showing = connection.window.showDocument({ uri, takeFocus: true, selection }).then(
        (answer) => answer?.success === true,
        () => false,
      );
      return { shown: await unlessCancelled(showing, token) };
    },
  );
}
