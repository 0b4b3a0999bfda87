import assert from "node:assert/strict";
import { afterEach, describe, it } from "mocha";
import { startServer, stopServers } from "../../support/client.js";
import { startEditor } from "../../support/editing.js";

const TEXT = "[x](gui$0de.md)";
const FEATURES = {
  links: ["documentLinkProvider", (editor) => editor.links("a.md", "[x](guide.md)")],
  hover: ["hoverProvider", (editor) => editor.ask("hover", "a.md", TEXT)],
  definition: ["definitionProvider", (editor) => editor.ask("definition", "a.md", TEXT)],
  symbols: [
    "workspaceSymbolProvider",
    ({ client }) => client.request("workspace/symbol", { query: "guide" }),
  ],
};
const NAMES = Object.keys(FEATURES);

describe("a feature's switch", () => {
  afterEach(stopServers);

  it("silences that feature alone, without a restart", async () => {
    const editor = await startEditor(["guide.md"]);
    for (const off of NAMES) {
      editor.client.configure({ [off]: false });
      for (const [name, [, ask]] of Object.entries(FEATURES)) {
        const answers = [(await ask(editor)) ?? []].flat();
        assert.equal(answers.length, name === off ? 0 : 1, `${name}, with ${off} off`);
      }
    }
  });

  for (const off of NAMES) {
    it(`keeps ${off} from being offered, if it is off from the start`, async () => {
      const { capabilities } = (await startServer({ settings: { [off]: false } })).initializeResult;
      const missing = NAMES.filter((name) => !capabilities[FEATURES[name][0]]);
      assert.deepEqual(missing, [off]);
    });
  }
});
