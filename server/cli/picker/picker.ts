import * as v from "valibot";
import { query } from "../../workspace/requests.js";
import { formatCount } from "../../workspace/schemas.js";
import { Choices } from "./choices.js";
import { type Action, type Edit, KeyReader, type ListAction } from "./keys.js";
import { Preview } from "./preview.js";
import { Prompt } from "./prompt.js";
import { hasRoomForPreview, listHeight, Screen } from "./screen.js";
import type { Choice, Source } from "./sources.js";
import type { TerminalDevice } from "./terminal-device.js";

const LOOK_FOR_CHANGES_MS = 100;

export interface PickerOptions {
  readonly query: string;
  readonly multi: boolean;
  readonly preview: boolean;
}

/** What was chosen: nothing if nothing matched. Undefined if the user gave up. */
export type Outcome = readonly Choice[] | undefined;

/** Ties the keys to the prompt and the list, and draws them. */
export class Picker {
  private readonly prompt = new Prompt((text) => v.is(query, text));
  private readonly preview = new Preview(() => this.drawSoon());
  private readonly choices: Choices;
  private readonly screen: Screen;
  /** Until there is a list: the first key that needs one, and all after it. */
  private typedAhead: (Edit | ListAction)[] | undefined = [];
  private drawing: NodeJS.Immediate | undefined;
  private end: ((outcome: Outcome) => void) | undefined;

  constructor(
    private readonly terminal: TerminalDevice,
    private readonly source: Source,
    private readonly options: PickerOptions,
  ) {
    this.choices = new Choices(source);
    this.screen = new Screen(options.preview);
    this.prompt.insert(options.query);
  }

  async run(): Promise<Outcome> {
    const keys = new KeyReader();
    this.terminal.take({
      onKey: (key) => this.act(keys.read(key)),
      onResize: () => this.act("redraw"),
      onHangUp: () => this.act("abort"),
    });
    const looking = setInterval(() => this.choices.isStale && this.drawSoon(), LOOK_FOR_CHANGES_MS);
    try {
      return await new Promise((resolve, reject) => {
        this.end = (outcome) => {
          this.end = undefined;
          resolve(outcome);
        };
        this.draw();
        this.source.ready.then(() => this.catchUp()).catch(reject);
      });
    } finally {
      this.end = undefined;
      clearInterval(looking);
      this.terminal.restore();
    }
  }

  private catchUp(): void {
    const waiting = this.typedAhead ?? [];
    this.typedAhead = undefined;
    for (const action of waiting) this.act(action);
    this.drawSoon();
  }

  private act(action: Action | undefined): void {
    if (!action || !this.end) return;
    if (action === "eraseOrAbort") {
      return this.act(this.prompt.text === "" ? "abort" : (prompt) => prompt.erase("letterOn"));
    }
    if (action === "abort") this.end(undefined);
    else if (action === "redraw") this.screen.forget();
    else if (typeof action === "function" && !this.typedAhead?.length) action(this.prompt);
    else if (this.typedAhead) this.typedAhead.push(action);
    else if (typeof action === "string") this.actOnList(action);
    this.drawSoon();
  }

  private actOnList(action: ListAction): void {
    const { choices, preview } = this;
    const height = listHeight(this.terminal.size);
    // A key is meant for the rows in sight, though the disk may have changed since.
    choices.answer(this.prompt.text, height);
    const mark = (step: number): void => {
      if (!this.options.multi) return;
      choices.toggleMark();
      choices.move(step, height);
    };
    const actions: Record<ListAction, () => void> = {
      accept: () => this.end?.(choices.chosen),
      up: () => choices.move(-1, height),
      down: () => choices.move(1, height),
      pageUp: () => choices.move(-height, height),
      pageDown: () => choices.move(height, height),
      markUp: () => mark(-1),
      markDown: () => mark(1),
      previewUp: () => preview.scroll(-1),
      previewDown: () => preview.scroll(1),
    };
    actions[action]();
  }

  /** Keys that came together cost one search. */
  private drawSoon(): void {
    this.drawing ??= setImmediate(() => {
      this.drawing = undefined;
      if (this.end) this.draw();
    });
  }

  private draw(): void {
    const { choices, prompt, terminal } = this;
    const { size } = terminal;
    const height = listHeight(size);
    if (!this.typedAhead) {
      choices.answer(prompt.text, height);
      choices.followSource(height);
    }
    const { selected } = choices;
    if (this.options.preview && hasRoomForPreview(size)) {
      this.preview.show(selected?.path, choices.page.line);
    }
    const rows = choices.inSight(height).map((row) => ({
      row,
      isSelected: row === selected,
      isMarked: choices.marked.has(row.id),
    }));
    const view = { prompt, status: this.status(), rows, preview: this.preview.view(size.rows) };
    terminal.write(this.screen.draw(view, size));
  }

  /** `22+ of 78,329 files, 2 marked`. Matches are counted only as far as they were listed. */
  private status(): string {
    if (this.typedAhead) return this.source.describe();
    const { page, marked } = this.choices;
    const found = `${formatCount(page.choices.length)}${page.hasMore ? "+" : ""}`;
    const marks = marked.size > 0 ? `, ${formatCount(marked.size)} marked` : "";
    return `${found} of ${this.source.describe()}${marks}`;
  }
}
