// The resolver's readings of a line, and the further ones that matter when a file moves.
import { type Form, MENTION } from "../../text/forms.js";
import { languageOf } from "../../text/languages.js";
import type { Line } from "../../text/lines.js";
import { DOT_SEGMENT } from "../../text/manners.js";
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
const COMMAND_KEY = /(?:\b|_)(?:run|scripts?|commands?)"?:/;
/** Text that has more is no path. */
const MOST_SEGMENTS = 32;

export type Resolved = Reference & { readonly resolution: Resolution };

/** A line of a script or a recipe, or a command in a manifest or a workflow. */
export function isCommand({ text, parent, language }: Line): boolean {
  if (language.body === "shell" || (language.body === "directives" && /^(?:\t|RUN )/.test(text)))
    return true;
  return (
    language.hasKeys === true && [text, parent].some((line) => COMMAND_KEY.test(line.slice(0, 128)))
  );
}

export function readingsOf(line: Line, place: DocumentPlace): Reading[] {
  const readings = place.read(line);
  if (line.language.body === "yaml" && isCommand(line)) {
    const isFree = ({ start, end }: Reading): boolean =>
      !readings.some((other) => other.start < end && start < other.end);
    const asShell = place.read({ ...line, language: languageOf("shellscript", "") });
    readings.push(...asShell.filter((reading) => reading.resolution && isFree(reading)));
    readings.sort((a, b) => a.start - b.start);
  }
  return readings.map((reading) => {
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
  // `react/jsx` is a package's, whatever directories lie beside the import.
  if (form.expected && !DOT_SEGMENT.test(reading.path)) return undefined;
  const asDirectory =
    form === MENTION ? form : { ...form, endings: MENTION.endings, expected: undefined };
  const segments = reading.text.split("/", MOST_SEGMENTS);
  for (let count = segments.length - 1; count > 0; count--) {
    const text = `${segments.slice(0, count).join("/")}/`;
    const part = { ...reading, end: start + text.length, text, path: quoting.read(text) };
    const resolution = place.resolve({ ...part, form: asDirectory });
    if (resolution?.kind === "directory") return { ...part, resolution };
  }
  return undefined;
}
