// Which files hold a word? Threads read them, so that no keystroke waits for the disk.
import { once } from "node:events";
import type * as Fs from "node:fs";
import { availableParallelism } from "node:os";
import type { MessagePort } from "node:worker_threads";
import { Worker } from "node:worker_threads";

const MOST_THREADS = 4;
const BATCH = 512;
/** A thread takes as long to start as this many files take to read. */
const FILES_PER_THREAD = 2000;

export interface SearchOptions {
  readonly signal?: AbortSignal;
  /** Hears of the files as they are found, in no set order, and how many have been read so far. */
  readonly onFound: (paths: readonly string[], done: number) => void;
}

/**
 * Finds those of `paths` that hold one of `words` with no letter or digit on either side, and those that
 * cannot be judged by their bytes: symbolic links, and UTF-16. Binary and unreadable files hold none.
 */
export async function findHolders(
  words: readonly string[],
  paths: readonly string[],
  { signal, onFound }: SearchOptions,
): Promise<void> {
  let next = 0;

  async function employThread(): Promise<void> {
    const threads = 'require("node:worker_threads")';
    const program = `(${searchBatches.toString()})(require("node:fs"), ${threads})`;
    const thread = new Worker(program, { eval: true, workerData: words, execArgv: [] });
    try {
      while (next < paths.length) {
        thread.postMessage(paths.slice(next, (next += BATCH)).join("\0"));
        const [holding] = (await once(thread, "message", { signal })) as [string[]];
        onFound(holding, Math.min(next, paths.length));
      }
    } finally {
      void thread.terminate();
    }
  }

  const wanted = Math.ceil(paths.length / FILES_PER_THREAD);
  const length = Math.min(wanted, availableParallelism(), MOST_THREADS);
  await Promise.all(Array.from({ length }, employThread)).finally(() => signal?.throwIfAborted());
}

/** A thread's whole program. It is sent as text, so it can use nothing from around it. */
function searchBatches(
  fs: typeof Fs,
  { parentPort, workerData }: { parentPort: MessagePort; workerData: string[] },
): void {
  const { O_RDONLY, O_NONBLOCK = 0, O_NOFOLLOW = 0 } = fs.constants;
  const words = workerData.map((word) => Buffer.from(word));
  const overlap = Math.max(...words.map(({ length }) => length)) + 1;
  // Small enough to stay in the processor's cache between the read and the search.
  const buffer = Buffer.allocUnsafeSlow(128 * 1024);
  const inWord = Array.from({ length: 256 }, (_, byte) =>
    /[a-z\d]/i.test(String.fromCharCode(byte)),
  );

  const reader = {
    holdsWord(bytes: Buffer, word: Buffer): boolean {
      for (let at = bytes.indexOf(word); at >= 0; at = bytes.indexOf(word, at + 1)) {
        // The digits of `%20` belong to no word.
        const begins = !inWord[word[0]] || !inWord[bytes[at - 1]] || bytes[at - 3] === 0x25;
        const ends = !inWord[word[word.length - 1]] || !inWord[bytes[at + word.length]];
        if (begins && ends) return true;
      }
      return false;
    },
    mayHoldAny(file: number): boolean {
      for (let position = 0; ; position += buffer.length - overlap) {
        const bytes = buffer.subarray(0, fs.readSync(file, buffer, 0, buffer.length, position));
        if (position === 0 && bytes[0] + bytes[1] === 0xff + 0xfe) return true;
        if (position === 0 && bytes.subarray(0, 8000).includes(0)) return false;
        if (words.some((word) => this.holdsWord(bytes, word))) return true;
        if (bytes.length < buffer.length) return false;
      }
    },
    test(path: string): boolean {
      let file;
      try {
        file = fs.openSync(path, O_RDONLY | O_NONBLOCK | O_NOFOLLOW);
        return this.mayHoldAny(file);
      } catch (error) {
        return (error as NodeJS.ErrnoException).code === "ELOOP";
      } finally {
        if (file !== undefined) fs.closeSync(file);
      }
    },
  };
  parentPort.on("message", (batch: string) => {
    parentPort.postMessage(batch.split("\0").filter((path) => reader.test(path)));
  });
}
