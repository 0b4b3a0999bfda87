/** How a label is written. */
export interface LabelStyle {
  /** Joins reversed segments: `..` gives `.gitignore..promise`. */
  readonly separator: string;
  /** With `false`, segments keep their usual order and are joined by `/`. */
  readonly reverse: boolean;
}

export const DEFAULT_STYLE: LabelStyle = { separator: "..", reverse: true };

/** `[start, end)` in UTF-16 units. */
export type Span = [start: number, end: number];

export interface Labelled {
  readonly label: string;
  readonly detail: string;
}

/**
 * Writes a path whose last `suffixLength` segments tell it from its namesakes.
 *
 * `["elisp", "promise", ".gitignore"]`, 2 → label `.gitignore..promise`, detail `elisp`
 */
export function formatLabel(
  segments: readonly string[],
  suffixLength: number,
  style: LabelStyle,
): Labelled {
  const cut = Math.max(0, segments.length - suffixLength);
  return {
    label: joinSegments(segments, cut, segments.length, style),
    detail: joinSegments(segments, 0, cut, style),
  };
}

function joinSegments(
  segments: readonly string[],
  start: number,
  end: number,
  { separator, reverse }: LabelStyle,
): string {
  if (start === end) return "";
  let joined = segments[start];
  for (let index = start + 1; index < end; index++) {
    joined = reverse ? segments[index] + separator + joined : `${joined}/${segments[index]}`;
  }
  return joined;
}

/** Moves the spans of each segment to where `formatLabel` writes that segment. */
export function placeSpans(
  segments: readonly string[],
  spans: readonly (readonly Span[])[],
  suffixLength: number,
  style: LabelStyle,
): { labelMatches: Span[]; detailMatches: Span[] } {
  const cut = Math.max(0, segments.length - suffixLength);
  const place = (start: number, end: number): Span[] => {
    const placed: Span[] = [];
    for (let step = 0, offset = 0; step < end - start; step++) {
      const index = style.reverse ? end - 1 - step : start + step;
      for (const span of spans.at(index) ?? []) placed.push([offset + span[0], offset + span[1]]);
      offset += segments[index].length + (style.reverse ? style.separator.length : 1);
    }
    return placed;
  };
  return { labelMatches: place(cut, segments.length), detailMatches: place(0, cut) };
}

/** Where the separators stand, for a picker that dims them. A name may hold one as mere text. */
export interface Separators {
  readonly labelSeparators: Span[];
  readonly detailSeparators: Span[];
}

/** The places of the separators that `formatLabel` writes. */
export function placeSeparators(
  segments: readonly string[],
  suffixLength: number,
  style: LabelStyle,
): Separators {
  const width = style.reverse ? style.separator.length : 1;
  const afterEach = segments.map(({ length }): Span[] => [[length, length + width]]);
  const { labelMatches, detailMatches } = placeSpans(segments, afterEach, suffixLength, style);
  // None follows the segment that is written last.
  return {
    labelSeparators: labelMatches.slice(0, -1),
    detailSeparators: detailMatches.slice(0, -1),
  };
}
