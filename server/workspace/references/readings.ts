// The resolver's readings of a line, and two that matter only when a file moves.
import { type Form, MENTION } from "../../text/forms.js";
import type { Line } from "../../text/lines.js";
import type { Reference } from "../../text/references.js";
import type { DocumentPlace, Reading, Resolution } from "../documents/document.js";

/** A build names a source by its object: `foo.o` for `foo.c`. */
export const OBJECT: Form = {
  name: "object",
  endings: [".o", ".lo"].flatMap((written) =>
    [".c", ".cc", ".cpp", ".S"].map((actual) => [written, actual] as const),
  ),
};

const MAKEFILE = /(?:^|[\\/])(?:(?:GNU)?[Mm]akefile(?:\.\w+)?|Kbuild)$|\.mk$/;
/** Text that has more is no path. */
const MOST_SEGMENTS = 32;

export type Resolved = Reference & { readonly resolution: Resolution };

export function readingsOf(line: Line, place: DocumentPlace): Reading[] {
  return place.read(line).map((reading) => {
    if (!/\.l?o$/.test(reading.path) || !MAKEFILE.test(place.file)) return reading;
    const asObject = { ...reading, form: OBJECT };
    const resolution = place.resolve(asObject);
    return resolution ? { ...asObject, resolution } : reading;
  });
}

/**
 * The part of a path that names something: all of it, or else its longest leading directory, as
 * `docs/` of `docs/_build/index.html` before the first build.
 */
export function namedPartOf(reading: Reading, place: DocumentPlace): Resolved | undefined {
  if (reading.resolution) return { ...reading, resolution: reading.resolution };
  const { start, quoting, form } = reading;
  const segments = reading.text.split("/", MOST_SEGMENTS);
  for (let count = segments.length - 1; count > 0; count--) {
    const text = `${segments.slice(0, count).join("/")}/`;
    const whole = { ...form, endings: MENTION.endings };
    const part = {
      ...reading,
      end: start + text.length,
      text,
      path: quoting.read(text),
      form: whole,
    };
    const resolution = place.resolve(part);
    if (resolution?.kind === "directory") return { ...part, resolution };
  }
  return undefined;
}
