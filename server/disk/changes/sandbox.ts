import { resolve } from "node:path";
import {
  type Change,
  checkMove,
  copy,
  create,
  type CreateOptions,
  type DeleteOptions,
  type Made,
  move,
  remove,
  type TransferOptions,
} from "./operations.js";
import { checkNewNames, confine, type Place } from "./confinement.js";
import { explained, quote, refusal } from "../file-error.js";
import { admitHostOf } from "../hosts.js";

/**
 * Changes to files, confined to some roots. Each rejects with a {@link FileError} that names the
 * path and the cause. `create`, `move` and `copy` make missing parents, and answer with the absolute
 * path of the result. A link is moved, copied or deleted itself, never what it leads to.
 */
export interface Sandbox {
  create(this: void, path: string, options?: CreateOptions): Promise<string>;
  /** `to` is the new path itself, not a directory to move into. */
  move(this: void, from: string, to: string, options?: TransferOptions): Promise<string>;
  /** `to` is the path of the copy itself. */
  copy(this: void, from: string, to: string, options?: TransferOptions): Promise<string>;
  delete(this: void, path: string, options?: DeleteOptions): Promise<void>;
}

export interface WorkspaceSandbox extends Sandbox {
  /** Refuses as `move` would, and changes nothing. */
  checkMove(this: void, from: string, to: string, options?: TransferOptions): Promise<void>;
}

/**
 * Create, move, copy and delete, refused wherever they would touch anything outside `roots`, a root
 * itself or a version-control directory. One sandbox makes its changes one after another.
 *
 * @example await withSandbox(root).create(root + "/new/a.txt") // root + "/new/a.txt"
 */
export function withSandbox(roots: string | readonly string[]): Sandbox {
  const given = typeof roots === "string" ? [roots] : roots;
  if (given.includes("")) throw new RangeError("A root must not be the empty string");
  const absolute = given.map((root) => resolve(root));
  absolute.forEach(admitHostOf);
  const { create, move, copy, delete: remove } = sandboxOver(() => absolute);
  return { create, move, copy, delete: remove };
}

/** For roots that come and go. A change's promise also waits for `afterChange`. */
export function sandboxOver(
  roots: () => readonly string[],
  afterChange?: (change: Change) => Promise<void>,
): WorkspaceSandbox {
  const confined = (path: string): Promise<Place> => confine(roots(), path);
  const fillable = async (path: string): Promise<Place> => {
    const found = await confined(path);
    checkNewNames(found);
    return found;
  };
  const existing = async (path: string): Promise<Place> => {
    const found = await confined(path);
    if (!found.stats) throw refusal("missing", path, "does not exist");
    return found;
  };

  // What the guards saw must still be so when the change is made.
  let queue: Promise<unknown> = Promise.resolve();
  async function inTurn<Done extends Change>(
    verb: string,
    paths: readonly string[],
    signal: AbortSignal | undefined,
    change: () => Promise<Done>,
  ): Promise<Done> {
    const turn = queue
      .then(() => signal?.throwIfAborted())
      .then(change)
      .catch((error: unknown) => {
        throw explained(error, `${verb} ${paths.map(quote).join(" to ")}`, paths[0]);
      });
    queue = turn.catch(() => undefined);
    const done = await turn;
    await afterChange?.(done);
    return done;
  }

  return {
    async create(path, options = {}) {
      const run = async (): Promise<Made> => create(await fillable(path), options);
      return (await inTurn("create", [path], options.signal, run)).made;
    },
    async move(from, to, options = {}) {
      const run = async (): Promise<Made> =>
        move(await existing(from), await fillable(to), options);
      return (await inTurn("move", [from, to], options.signal, run)).made;
    },
    async checkMove(from, to, options = {}) {
      await queue;
      try {
        await checkMove(await existing(from), await fillable(to), options);
      } catch (error) {
        throw explained(error, `move ${quote(from)} to ${quote(to)}`, from);
      }
    },
    async copy(from, to, options = {}) {
      const run = async (): Promise<Made> =>
        copy(await existing(from), await fillable(to), options);
      return (await inTurn("copy", [from, to], options.signal, run)).made;
    },
    async delete(path, options = {}) {
      const run = async (): Promise<Change> => remove(await existing(path), options);
      await inTurn("delete", [path], options.signal, run);
    },
  };
}
