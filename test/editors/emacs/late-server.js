// Stands in for an old server, and answers the query "slow" after the one that follows it.
import { createConnection } from "vscode-languageserver/node";

const connection = createConnection(process.stdin, process.stdout);
let release = () => {};
let root;

connection.onInitialize(({ rootUri }) => {
  root = rootUri;
  return { capabilities: {} };
});
connection.onExecuteCommand(async ({ command, arguments: [{ query }] }) => {
  if (command !== "namefirst.find") return null;
  if (query === "slow") {
    await new Promise((resolve) => (release = resolve));
    setImmediate(() =>
      connection.sendNotification("window/showMessage", { type: 3, message: "Sent late" }),
    );
  } else {
    setImmediate(release);
  }
  return {
    entries: [{ label: `answer to ${query}`, detail: "", uri: `${root}/${query}` }],
    indexing: false,
  };
});
connection.listen();
