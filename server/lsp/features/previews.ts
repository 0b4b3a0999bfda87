import { type MarkupContent, MarkupKind } from "vscode-languageserver";
import { readHead } from "../../disk/named-files.js";
import { formatPreview } from "../../text/preview.js";

/** In the first of the client's `formats`, and as plain text if it named none. */
export async function previewOf(
  path: string,
  formats: readonly MarkupKind[] | undefined,
): Promise<MarkupContent | undefined> {
  const head = await readHead(path);
  if (!head) return undefined;
  const kind = formats?.[0] === MarkupKind.Markdown ? MarkupKind.Markdown : MarkupKind.PlainText;
  return { kind, value: formatPreview(head, Date.now(), kind === MarkupKind.Markdown) };
}
