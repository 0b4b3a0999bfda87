import { setTimeout } from "node:timers/promises";
import { NONE } from "../../catalog/arrays.js";
import type { Catalog } from "../../catalog/catalog.js";
import { inSlices, type Work } from "../../disk/slices.js";
import type { Finder } from "./finder.js";

/** Below this, even code that is not yet compiled answers within a frame. */
const LEAST_FILES = 10_000;
const SAMPLES = 6;
/** The watchers, and the answers that waited for the scan, go first. */
const DELAY_MS = 200;

/**
 * Runs a few queries of each kind, so that the search is compiled before the user's first
 * keystrokes, which would otherwise take several times as long as later ones.
 */
export class WarmUp {
  private readonly stopping = new AbortController();
  private hasStarted = false;

  constructor(
    private readonly catalog: Catalog,
    private readonly finder: Finder,
  ) {}

  /** Call it after each scan. It runs once at most. */
  async start(): Promise<void> {
    if (this.hasStarted || this.catalog.fileCount < LEAST_FILES) return;
    this.hasStarted = true;
    await setTimeout(DELAY_MS);
    await inSlices(this.search(), this.stopping.signal);
  }

  /** Once the user types, it would only be in the way. */
  stop(): void {
    this.stopping.abort();
  }

  private *search(): Work {
    const { files } = this.catalog;
    for (let sample = 0; sample < SAMPLES; sample++) {
      const file = Math.floor(((sample + 0.5) * files.ids.end) / SAMPLES);
      if (files.parents[file] === NONE) continue;
      for (const query of queriesFor(this.catalog.pathOf("file", file))) {
        this.finder.find({ query });
        yield;
      }
    }
  }
}

function queriesFor(path: string): string[] {
  const [name, directory = name] = path.split("/").reverse();
  const [start, place] = [name.slice(0, 6), directory.slice(0, 4)];
  const slip = `${start.slice(0, 2)}q${start.slice(3)}`;
  const ofName = [name.slice(0, 1), name.slice(0, 3), start, slip];
  return [
    ...ofName,
    `${directory}/${name}`,
    `${place}/${start}`,
    `${start} ${place}`,
    place + start,
  ];
}
