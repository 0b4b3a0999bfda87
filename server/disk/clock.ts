/** Milliseconds that only go forward. `performance.now` would first have to be loaded. */
export function now(): number {
  return process.uptime() * 1000;
}
