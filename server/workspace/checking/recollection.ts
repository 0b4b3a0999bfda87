import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Fate, Past } from "../../disk/git/past.js";
import { traverseUpwards } from "../../paths/algebra.js";
import { pathBelow } from "../../paths/native.js";
import type { Workspace } from "../workspace.js";

/** What git knows of the absent paths around one document. Paths are absolute. */
export interface Memory {
  fateOf(path: string): Fate | undefined;
  successorOf(path: string): Promise<string | undefined>;
}

const NO_MEMORY: Memory = {
  fateOf: () => undefined,
  successorOf: () => Promise.resolve(undefined),
};

/** Asks each repository once, and again only when files have come or gone. */
export class Recollection {
  private readonly pasts = new Map<string, Past>();
  private readonly memories = new Map<string, Promise<Memory>>();
  private catalogVersion = -1;

  constructor(private readonly workspace: Workspace) {}

  around(document: string): Promise<Memory> {
    const { catalog, settings } = this.workspace;
    const top = traverseUpwards(dirname(document), (directory) =>
      existsSync(join(directory, ".git")),
    );
    if (top === undefined || !settings.git) return Promise.resolve(NO_MEMORY);
    if (this.catalogVersion !== catalog.version) this.memories.clear();
    this.catalogVersion = catalog.version;
    const memory = this.memories.get(top) ?? this.recall(top);
    this.memories.set(top, memory);
    return memory;
  }

  private async recall(top: string): Promise<Memory> {
    const past = this.pasts.get(top) ?? new Past(top);
    this.pasts.set(top, past);
    const fateOf = await past.readFates();
    const successors = new Map<string, Promise<string | undefined>>();
    return {
      fateOf: (path) => fateOf(pathBelow(top, path) ?? ""),
      async successorOf(path) {
        const below = pathBelow(top, path) ?? "";
        if (!fateOf(below)) return undefined;
        if (!successors.has(below)) successors.set(below, past.successorOf(below));
        const successor = await successors.get(below);
        return successor && join(top, successor);
      },
    };
  }
}
