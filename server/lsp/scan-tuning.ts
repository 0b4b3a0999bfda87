import { setFlagsFromString } from "node:v8";

let isTuned = false;

/**
 * A full scan is over before inlining has paid for the compiler's time and memory. The search, which
 * runs for hours, needs it back.
 */
export function tuneForScan(isScanning: boolean): void {
  if (isScanning !== isTuned) setFlagsFromString(`--${isScanning ? "no-" : ""}turbo-inlining`);
  isTuned = isScanning;
}
