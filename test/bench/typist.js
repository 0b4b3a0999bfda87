import { fork } from "node:child_process";
import { once } from "node:events";
import { setImmediate, setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { timed } from "./figures.js";
import { fff, frozenFuzzy, fuzzy, namefirst } from "./finders.js";

const PROGRAM = fileURLToPath(import.meta.url);

const FINDERS = {
  namefirst: ({ root }) => namefirst(root),
  fff: ({ root }) => fff(root),
  fuzzysort: ({ paths }) => fuzzy(paths),
  snapshot: ({ paths }) => frozenFuzzy(paths),
};

export const FINDER_NAMES = Object.keys(FINDERS);

/**
 * A process that types into one finder and times it. In a shared process, one finder would pay for
 * collecting the garbage of another.
 */
export async function startTypist(name, tree) {
  const child = fork(PROGRAM, [name], { serialization: "advanced" });
  const ended = once(child, "exit");
  const ask = async (message) => {
    child.send(message);
    const [answer] = await Promise.race([once(child, "message"), ended]);
    if (!Array.isArray(answer)) throw new Error(`The process of ${name} ended`);
    return answer;
  };
  await ask({ tree });
  return {
    /** The milliseconds of each keystroke, with a rest of `pause` before it. */
    type: (query, pause) => ask({ query, pause }),
    close: () => {
      child.disconnect();
      return ended;
    },
  };
}

if (process.argv[1] === PROGRAM) {
  let finder;
  process.on("message", async ({ tree, query = "", pause }) => {
    finder ??= await FINDERS[process.argv[2]](tree);
    const times = [];
    for (let length = 1; length <= query.length; length++) {
      if (pause > 0) await setTimeout(pause);
      times.push(await timed(() => finder.find(query.slice(0, length))));
      // Clean-up that a finder has put off is done now, and counts against none.
      await setImmediate();
    }
    process.send(times);
  });
  process.on("disconnect", () => finder?.close?.());
}
