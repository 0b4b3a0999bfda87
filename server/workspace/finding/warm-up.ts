import { setImmediate, setTimeout } from "node:timers/promises";
import { NONE } from "../../catalog/arrays.js";
import type { Catalog } from "../../catalog/catalog.js";
import { now } from "../../disk/clock.js";
import type { Finder } from "./finder.js";

/** Below this, even code that is not yet compiled answers within a frame. */
const LEAST_FILES = 10_000;
const SAMPLES = 24;
/** In a very large project, each query compiles as much as many do in a smaller one. */
const MOST_WORK_MS = 600;
/** The watchers, the answers that waited for the scan, and the user's typing go first. */
const REST_MS = 200;

/**
 * Runs queries of each kind, so that the search is compiled before the user's first keystrokes,
 * which would otherwise take several times as long as later ones.
 */
export class WarmUp {
  private hasStarted = false;
  private mustRest = true;

  constructor(
    private readonly catalog: Catalog,
    private readonly finder: Pick<Finder, "find">,
  ) {}

  /** Call it after each scan. It runs once at most. */
  async start(beforeFirstQuery?: () => void): Promise<void> {
    if (this.hasStarted || this.catalog.fileCount < LEAST_FILES) return;
    this.hasStarted = true;
    await this.turn();
    beforeFirstQuery?.();
    let spent = 0;
    for (const query of this.queries()) {
      const start = now();
      this.finder.find({ query });
      if ((spent += now() - start) > MOST_WORK_MS) return;
      await this.turn();
    }
  }

  /** While the user types, it would only be in the way. */
  giveWay(): void {
    this.mustRest = true;
  }

  private async turn(): Promise<void> {
    await setImmediate();
    while (this.mustRest) {
      this.mustRest = false;
      await setTimeout(REST_MS);
    }
  }

  private *queries(): Generator<string> {
    const { files } = this.catalog;
    for (let sample = 0; sample < SAMPLES; sample++) {
      const file = Math.floor(((sample + 0.5) * files.ids.end) / SAMPLES);
      if (files.parents[file] !== NONE) yield* queriesFor(this.catalog.pathOf("file", file));
    }
  }
}

function queriesFor(path: string): string[] {
  const [name, directory = name] = path.split("/").reverse();
  const [start, place] = [name.slice(0, 6), directory.slice(0, 4)];
  const slip = `${start.slice(0, 2)}q${start.slice(3)}`;
  const typed = [`${place}/${start}`, `${start} ${place}`].flatMap((query) =>
    Array.from(query, (_, index) => query.slice(0, index + 1)),
  );
  return [...typed, name, slip, `${directory}/${name}`, place + start];
}
