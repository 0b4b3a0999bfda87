import stringWidth from "string-width";
import { type Piece, piece, STYLE } from "../styles.js";

const letters = new Intl.Segmenter();

export function widthOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, { text }) => sum + stringWidth(text), 0);
}

/** What fits in so many columns, with an ellipsis if that is not all. */
export function fitted(pieces: readonly Piece[], columns: number): readonly Piece[] {
  if (widthOf(pieces) <= columns) return pieces;
  const kept: Piece[] = [];
  let room = columns - 1;
  for (const { text, style } of pieces) {
    const start = within(room, lettersOf(text)).join("");
    kept.push({ text: start, style });
    if (start !== text) break;
    room -= stringWidth(text);
  }
  return columns > 0 ? [...kept, piece("…", STYLE.dim)] : [];
}

/** As much of the end of a text as fits. */
export function endOf(text: string, columns: number): string {
  return within(columns, lettersOf(text).reverse()).reverse().join("");
}

function lettersOf(text: string): string[] {
  return Array.from(letters.segment(text), ({ segment }) => segment);
}

function within(columns: number, all: string[]): string[] {
  let width = 0;
  const end = all.findIndex((letter) => (width += stringWidth(letter)) > columns);
  return end < 0 ? all : all.slice(0, end);
}
