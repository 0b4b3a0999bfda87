import * as v from "valibot";
import { ErrorCodes, ResponseError } from "vscode-languageserver";
import { query } from "../../workspace/requests.js";
import { fields, text } from "../../workspace/schemas.js";
import { checked, invalidParams, position } from "../arguments.js";

const list = <Item extends v.GenericSchema>(item: Item): v.ArraySchema<Item, string> =>
  v.array(item, "must be a list");
const folders = v.nullish(list(fields({ uri: text })));
const textDocument = fields({ uri: text });
const range = fields({ start: position, end: position });
const renames = fields({ files: list(fields({ oldUri: text, newUri: text })) });

/** The parts of each method's parameters that the handlers rely on. */
const PARAMS = new Map<string, v.GenericSchema>(
  Object.entries({
    initialize: fields({
      processId: v.nullish(v.number("must be a number")),
      capabilities: fields({}),
      rootUri: v.nullish(text),
      rootPath: v.nullish(text),
      workspaceFolders: folders,
    }),
    "$/cancelRequest": fields({ id: v.union([v.string(), v.number()], "must be a request's id") }),
    "workspace/executeCommand": fields({ command: text, arguments: v.nullish(list(v.unknown())) }),
    "workspace/symbol": fields({ query: v.nullish(query) }),
    "workspace/didChangeWorkspaceFolders": fields({
      event: fields({ added: folders, removed: folders }),
    }),
    "textDocument/didOpen": fields({ textDocument: fields({ uri: text, text }) }),
    "textDocument/didChange": fields({
      textDocument,
      contentChanges: list(fields({ text, range: v.nullish(range) })),
    }),
    "textDocument/didSave": fields({ textDocument }),
    "textDocument/didClose": fields({ textDocument }),
    "textDocument/completion": fields({ textDocument, position }),
    "textDocument/definition": fields({ textDocument, position }),
    "textDocument/hover": fields({ textDocument, position }),
    "textDocument/documentLink": fields({ textDocument }),
    "textDocument/references": fields({ textDocument, position }),
    "textDocument/codeAction": fields({
      textDocument,
      range,
      context: fields({ only: v.nullish(list(text)) }),
    }),
    "workspace/willRenameFiles": renames,
    "workspace/didRenameFiles": renames,
  }),
);

/** Decides which messages reach their handlers: those in order, with sound parameters. */
export class MessageGate {
  private phase: "new" | "running" | "shut down" = "new";

  /** Throws the error that the message is to be answered with, if it is refused. */
  admit(method: string, params: unknown): void {
    if (method === "exit") return;
    if (this.phase === "new" && method !== "initialize") {
      throw new ResponseError(ErrorCodes.ServerNotInitialized, `${method} came before initialize`);
    }
    if (this.phase === "shut down") {
      throw new ResponseError(ErrorCodes.InvalidRequest, `${method} came after shutdown`);
    }
    if (this.phase === "running" && method === "initialize") {
      throw new ResponseError(ErrorCodes.InvalidRequest, "initialize came a second time");
    }
    const schema = PARAMS.get(method);
    if (schema && Array.isArray(params)) throw invalidParams(`${method}: params must be an object`);
    if (schema) checked(schema, params, method);
    if (method === "initialize") this.phase = "running";
    if (method === "shutdown") this.phase = "shut down";
  }
}
