// For the tests that write ordinary text in an editor, and look for a menu that should not be there.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { EXECUTABLE } from "../support/client.js";
import { makeTree, until } from "../support/trees.js";

export const PARAGRAPH = [
  "Before a release we should test",
  "all that is in the guide.",
  "Then read the notes and/or the docs",
  "on Node.js, e.g. how to install",
];

export const CODE = [
  "import util",
  'print("load", 6 / 2), total',
  "ratio = total/test",
  "done = 1  # see the guide",
];

/** The two files to write in, and a namesake for each word that ends a line. */
export const WORDS_AS_FILES = {
  "essay.md": "",
  "run.py": "",
  "lib/load.py": "",
  "lib/node.js": "",
  "playground/nested/test/index.js": "",
};

/** The built server, with a record of what it was asked and answered. No menu is no event to wait on. */
export class Tap {
  #directory = makeTree();
  command = [
    ...["sh", "-c", 'tee "$0/in" | "$@" | tee "$0/out"', this.#directory],
    ...[process.execPath, EXECUTABLE, "--stdio"],
  ];

  wasSent(method) {
    return this.#messages("in").some((message) => message.method === method);
  }

  /** Waits for the answer to a request at the end of this line. */
  async answered(path, row, line) {
    await until(() =>
      this.#completions().some(
        ({ textDocument, position, answer }) =>
          answer?.result &&
          textDocument.uri.endsWith(path) &&
          position.line === row &&
          position.character === line.length,
      ),
    );
  }

  /** The labels that were offered so far, at any letter. */
  offers() {
    const items = this.#completions().flatMap(({ answer }) => answer?.result?.items ?? []);
    return items.map(({ label }) => label);
  }

  #completions() {
    const answers = this.#messages("out").filter(({ method }) => !method);
    return this.#messages("in")
      .filter(({ method }) => method === "textDocument/completion")
      .map(({ id, params }) => ({ ...params, answer: answers.find((answer) => answer.id === id) }));
  }

  /** Throws while the last one is half written. */
  #messages(name) {
    const path = join(this.#directory, name);
    const frames = existsSync(path) ? readFileSync(path, "utf8") : "";
    const bodies = frames.split(/Content-Length: \d+\r\n\r\n/).filter(Boolean);
    return bodies.map((body) => JSON.parse(body));
  }
}
