// Windows offers the user's credentials to any host whose path is looked up. So a path that comes
// from a project's text is looked up only here, or on a host to which the user has already gone.
import { ANY_HOST, hostOf } from "../paths/hosts.js";

const admitted = new Set<string>();

/** For a root or an open document. It holds for the rest of the process, as the logon does. */
export function admitHostOf(absolutePath: string): void {
  const host = hostOf(absolutePath);
  if (host !== undefined && host !== ANY_HOST) admitted.add(host);
}

/** Whatever fails this counts as absent. */
export function mayLookUp(absolutePath: string): boolean {
  const host = hostOf(absolutePath);
  return host === undefined || admitted.has(host);
}
