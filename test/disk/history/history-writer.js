// A process that visits /NAME/0, /NAME/1, … and prints each number once its visit has returned.
import { once } from "node:events";
import { writeSync } from "node:fs";
import { HistoryStore } from "../../../server/disk/history/store.ts";

const [directory, name, count] = process.argv.slice(2);
const store = new HistoryStore({
  directory,
  onWarning(message) {
    throw new Error(message);
  },
});
writeSync(1, "ready\n");
await once(process.stdin.resume(), "end");
for (let number = 0; number < Number(count); number++) {
  store.visit(`/${name}/${number}`);
  // Long lines fill the log, so that it is compacted every few visits.
  store.visit(`/ballast/${"x".repeat(8000)}`);
  writeSync(1, `${number}\n`);
}
