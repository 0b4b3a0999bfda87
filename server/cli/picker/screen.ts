import { paint, type Piece, piece, piecesOf, type Row, STYLE } from "../styles.js";
import type { Size } from "./terminal-device.js";
import { endOf, fitted, widthOf } from "./widths.js";

/** The prompt and the counts. */
const HEADER_ROWS = 2;
const LEAST_COLUMNS_FOR_PREVIEW = 100;
const PROMPT = piece("> ", STYLE.pointer);

/** All that is on the screen. */
export interface View {
  readonly prompt: { readonly before: string; readonly after: string };
  readonly status: string;
  readonly rows: readonly { row: Row; isSelected: boolean; isMarked: boolean }[];
  readonly preview: readonly (readonly Piece[])[];
}

export function listHeight({ rows }: Size): number {
  return Math.max(1, rows - HEADER_ROWS);
}

export function hasRoomForPreview({ columns }: Size): boolean {
  return columns >= LEAST_COLUMNS_FOR_PREVIEW;
}

/** Turns views into what to write. Only the lines that changed are written again. */
export class Screen {
  private drawn: string[] = [];

  constructor(private readonly wantsPreview: boolean) {}

  /** Call it when the terminal may no longer show what was drawn. */
  forget(): void {
    this.drawn = [];
  }

  draw(view: View, size: Size): string {
    const hasPreview = this.wantsPreview && hasRoomForPreview(size);
    const border = Math.floor(size.columns / 2);
    const listColumns = hasPreview ? border - 1 : size.columns;
    // The text scrolls, so that the cursor stays in sight.
    const typed = [PROMPT, piece(endOf(view.prompt.before, listColumns - 4))];
    const list = [
      [...typed, piece(view.prompt.after)],
      [piece(`  ${view.status}`, STYLE.dim)],
      ...view.rows.map(({ row, isSelected, isMarked }) => [
        piece((isSelected ? ">" : " ") + (isMarked ? "*" : " "), STYLE.pointer),
        ...piecesOf(row),
      ]),
    ];
    const lines = Array.from({ length: size.rows }, (_, index) => {
      const left = paint(fitted(list.at(index) ?? [], listColumns));
      if (!hasPreview) return left;
      const right = [piece("│ ", STYLE.dim), ...(view.preview.at(index) ?? [])];
      // By its column, so that a terminal's own idea of a width cannot bend the border.
      return `${left}\x1b[${border + 1}G${paint(fitted(right, size.columns - border))}`;
    });
    const changes = lines.map((line, index) =>
      line === this.drawn[index] ? "" : `\x1b[${index + 1}H\x1b[2K${line}`,
    );
    this.drawn = lines;
    return `\x1b[?25l${changes.join("")}\x1b[1;${widthOf(typed) + 1}H\x1b[?25h`;
  }
}
