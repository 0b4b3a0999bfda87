import { setTimeout } from "node:timers/promises";

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
}

export const median = (values) => percentile(values, 0.5);

/** How many milliseconds `action` takes. One that is not async pays for no `await`. */
export async function timed(action) {
  const start = performance.now();
  const result = action();
  if (result instanceof Promise) await result;
  return performance.now() - start;
}

/** Sends a query every 10 ms until `work` ends. */
export async function longestRequest(client, work) {
  let isDone = false;
  const done = work.finally(() => (isDone = true));
  let longest = 0;
  while (!isDone) {
    longest = Math.max(longest, await timed(() => client.command("find", { query: "readme" })));
    await setTimeout(10);
  }
  await done;
  return longest;
}

/** Prints a Markdown table. The first row is its head. */
export function printTable(title, rows) {
  const cells = rows.map((row) =>
    row.map((cell) => (typeof cell === "number" ? cell.toFixed(cell < 30 ? 2 : 0) : cell)),
  );
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  cells.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  const lines = cells.map((row) => row.map((cell, column) => cell.padEnd(widths[column])));
  console.log(`\n${title}\n\n${lines.map((line) => `| ${line.join(" | ")} |`).join("\n")}`);
}
