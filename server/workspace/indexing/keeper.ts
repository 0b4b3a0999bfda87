import { inSlices, oneAtATime, type Work } from "../../disk/slices.js";

/** The answers that waited for the scan go first, and so do a client's settings. */
const DELAY_MS = 250;

/** Decides when the index is written to the cache: soon after each scan, and at the end. */
export class Keeper {
  private timer: NodeJS.Timeout | undefined;
  private readonly keep = oneAtATime(() => inSlices(this.write()));

  constructor(
    private readonly write: () => Work,
    private readonly whenAllowed?: () => Promise<void>,
  ) {}

  keepSoon(): void {
    const keep = async (): Promise<void> => {
      await this.whenAllowed?.();
      await this.keep();
    };
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void keep(), DELAY_MS).unref();
  }

  keepNow(): Promise<void> {
    clearTimeout(this.timer);
    return this.keep();
  }
}
