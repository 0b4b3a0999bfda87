import { NONE } from "../../catalog/arrays.js";
import type { Catalog, DirectoryId, EntryKind } from "../../catalog/catalog.js";
import { Class, classOf, SLIP } from "../costs.js";

export type ExactListener = (
  id: number,
  matchClass: number,
  cost: number,
  segments: number,
) => void;

/** Within a class: its own path or label, then a label that reads like one, then any tail. */
const Exactness = { own: 0, ownLabel: 1, tail: 2 } as const;

/**
 * Finds the entries that a text spells out exactly, whatever syntax it seems to hold.
 * This is what makes typing any path or label rank its file first.
 */
export class ExactFinder {
  constructor(
    private readonly catalog: Catalog,
    private readonly kind: EntryKind,
    private readonly found: ExactListener,
  ) {}

  /** `text` as the whole path from one of `origins`. */
  findPath(text: string, origins: readonly DirectoryId[]): void {
    this.lookUp(this.withoutEndSlash(text), origins, Class.exactPath, Exactness.own);
  }

  /** `text` as the last segments of a path, in the usual order or as a label. */
  findTail(text: string, separator: string): void {
    const path = this.withoutEndSlash(text);
    this.findNamesakes(path.slice(path.lastIndexOf("/") + 1), path, "/", false);
    if (separator === "") return;
    // A name may hold the separator, so each place where it stands may be where the name ends.
    for (let end = text.indexOf(separator, 1); end > 0; end = text.indexOf(separator, end + 1)) {
      this.findNamesakes(text.slice(0, end), text, separator, true);
    }
    const { roots } = this.catalog;
    if (/^[ab]\//.test(path)) this.lookUp(path.slice(2), roots, Class.wholeName, Exactness.own);
  }

  /** An absolute path from another machine, as in a stack trace: its longest tail that is here. */
  findForeignPath(text: string): void {
    for (let slash = text.indexOf("/"); slash >= 0; slash = text.indexOf("/", slash + 1)) {
      if (this.lookUp(text.slice(slash + 1), this.catalog.roots, classOf(SLIP), SLIP)) return;
    }
  }

  private withoutEndSlash(text: string): string {
    return this.kind === "directory" && text.endsWith("/") ? text.slice(0, -1) : text;
  }

  private lookUp(
    path: string,
    origins: readonly DirectoryId[],
    matchClass: number,
    cost: number,
  ): boolean {
    if (path === "") return false;
    const ids = origins.flatMap((origin) => this.catalog.lookUp(this.kind, origin, path) ?? []);
    for (const id of ids) this.found(id, matchClass, cost, path.split("/").length);
    return ids.length > 0;
  }

  private findNamesakes(name: string, text: string, joint: string, reversed: boolean): void {
    const { names, directories } = this.catalog;
    const nameId = names.find(name);
    if (nameId === NONE) return;
    const table = this.catalog.table(this.kind);
    for (let id = table.byName.first(nameId); id !== NONE; id = table.byName.next(id)) {
      let spelled = name.length;
      let segments = 1;
      let above = table.parents[id];
      while (spelled < text.length && this.isSpelled(above, text, spelled, joint, reversed)) {
        spelled += joint.length + names.textLength(directories.nameIds[above]);
        segments++;
        above = directories.parents[above];
      }
      if (spelled < text.length) continue;
      const isWhole = above === NONE || directories.parents[above] === NONE;
      const isOwn = (isWhole && !reversed) || segments === table.suffixLength(id);
      const isWholeLabel = reversed && isWhole && segments < table.suffixLength(id);
      const exactness =
        isOwn || isWholeLabel ? Exactness[reversed ? "ownLabel" : "own"] : Exactness.tail;
      const isPath = isWhole && !reversed && segments > 1;
      this.found(id, isPath ? Class.exactPath : Class.exactName, exactness, segments);
    }
  }

  /** Whether the joint and the directory's name come next, after `spelled` units of `text`. */
  private isSpelled(
    directory: DirectoryId,
    text: string,
    spelled: number,
    joint: string,
    reversed: boolean,
  ): boolean {
    const { names, directories } = this.catalog;
    const name = directory === NONE ? NONE : directories.nameIds[directory];
    if (name === NONE) return false;
    const jointAt = reversed ? spelled : text.length - spelled - joint.length;
    const nameAt = reversed ? jointAt + joint.length : jointAt - names.textLength(name);
    return nameAt >= 0 && text.startsWith(joint, jointAt) && names.standsAt(name, text, nameAt);
  }
}
