// The flags that a server gives V8 as its work changes. Those of every start are in launcher.ts.
import { setFlagsFromString } from "node:v8";

let isTunedForScan = false;
let beforeLastingChange: (() => void) | undefined;

/** V8 refuses compiled code that was kept under other flags than those of a start. */
export function beforeRetuning(listener: () => void): void {
  beforeLastingChange = listener;
}

/**
 * A full scan is over before inlining has paid for the compiler's time and memory. The search, which
 * runs for hours, needs it back.
 */
export function tuneForScan(isScanning: boolean): void {
  if (isScanning !== isTunedForScan) {
    setFlagsFromString(`--${isScanning ? "no-" : ""}turbo-inlining`);
  }
  isTunedForScan = isScanning;
}

/**
 * What runs once for each request would otherwise be optimized only after thousands of them. Later
 * versions of Node lack the flag, and would say so in the editor's log.
 */
export function tuneForKeystrokes(): void {
  if (!process.versions.node.startsWith("20.")) return;
  beforeLastingChange?.();
  setFlagsFromString("--interrupt-budget=4000 --minor-gc-task-trigger=50");
}
