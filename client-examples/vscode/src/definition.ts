import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";

/** The places at which the other providers are being asked, through a call that asks us too. */
const probes = new Set<string>();

/** Given two answers, VS Code lists them and does not jump. So ours counts only where it is alone. */
export const provideDefinition: Middleware["provideDefinition"] = async (
  document,
  position,
  token,
  next,
) => {
  const place = `${document.uri.toString()}#${document.offsetAt(position)}`;
  if (probes.delete(place)) return undefined;
  const ours = await next(document, position, token);
  if (!ours) return undefined;
  probes.add(place);
  try {
    const command = "vscode.executeDefinitionProvider";
    const others = await vscode.commands.executeCommand<unknown[]>(command, document.uri, position);
    return others.length > 0 ? undefined : ours;
  } finally {
    probes.delete(place);
  }
};
