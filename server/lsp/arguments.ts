import * as v from "valibot";
import { ErrorCodes, ResponseError } from "vscode-languageserver";
import { uriToPath } from "../paths/uris.js";
import { describeIssue, fields, text, wholeNumber } from "../workspace/schemas.js";

/** Any URI, `untitled:1` too. One letter before the colon is a Windows drive, not a scheme. */
export const uri = v.pipe(text, v.regex(/^[a-z][a-z\d+.-]+:/i, "must be a URI"));

export const fileUri = v.pipe(
  uri,
  v.check((value) => uriToPath(value) !== undefined, "must be a file: URI"),
);

/** A file's URI, read as its path. */
export const filePath = v.pipe(
  fileUri,
  // Dropping the rest, as a URI's reader does, would make a change to `a#1` hit `a`.
  v.regex(/^[^?#]*$/, "must write ? as %3F and # as %23"),
  v.transform((value) => uriToPath(value) ?? ""),
);

export const position = fields({ line: wholeNumber(0), character: wholeNumber(0) });

/** Returns `value` as the schema reads it, or throws `InvalidParams` with the field's name. */
export function checked<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  context: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  throw invalidParams(`${context}: ${describeIssue(result.issues[0], "params")}`);
}

export function invalidParams(message: string): ResponseError {
  return new ResponseError(ErrorCodes.InvalidParams, message);
}
