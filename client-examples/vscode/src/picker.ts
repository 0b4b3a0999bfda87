import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { openFile } from "./editors.js";
import { plain } from "./plain.js";
import type { Answer, Entry, Kind, Position } from "./protocol.js";
import { asksForSymbols, isForQuickOpen, quickOpen } from "./quick-open.js";
import { rowOf } from "./rows.js";
import { ServerDown, type Server } from "./server.js";

const PAGE = 100;
/** The list wraps round at its end, so a held key must not get there before the next page. */
const ROWS_AHEAD = 40;
const ASK_AGAIN_WHILE_INDEXING_MS = 150;

export const ACTIONS = [
  "open",
  "openToSide",
  "openInBackground",
  "create",
  "rename",
  "copy",
  "delete",
] as const;
export type Action = (typeof ACTIONS)[number];

export interface PickRequest {
  readonly kind: Kind;
  readonly placeholder: string;
  readonly query?: string;
  readonly from?: vscode.Uri;
  /** It stands in for Quick Open, and so has that one's other modes and its right arrow. */
  readonly isQuickOpen?: boolean;
  /** Files have just been changed, and the first answer must show that. */
  readonly fresh?: boolean;
}

export type Choice = { readonly query: string } & (
  | { readonly action: "create" }
  | {
      readonly action: Exclude<Action, "create" | "openInBackground">;
      readonly entry: Entry;
      readonly position?: Position;
    }
);

/** A row with no entry says why there are none. */
interface Item extends vscode.QuickPickItem {
  readonly entry?: Entry;
  readonly buttons?: readonly Button[];
}

interface Button extends vscode.QuickInputButton {
  readonly action: Action;
}

function button(action: Action, icon: string, tooltip: string): Button {
  return { action, iconPath: new vscode.ThemeIcon(icon), tooltip };
}

const ITEM_BUTTONS = [
  button("rename", "edit", "Rename"),
  button("copy", "copy", "Copy"),
  button("delete", "trash", "Delete"),
  button("openToSide", "split-horizontal", "Open to the Side"),
];

/** A Quick Pick that shows the server's entries as they come: no filter, no sort. */
export class Picker {
  /** The picker on screen, which the key bindings act on. */
  static current?: Picker;

  private readonly list = vscode.window.createQuickPick<Item>();
  private readonly id = randomUUID();
  private answer?: Answer;
  private limit = PAGE;
  /** Counts requests, so that an answer to any but the last is dropped. */
  private turn = 0;
  /** The query that the list shows the answer to. */
  private shownQuery?: string;
  private lastAsked: Promise<void> = Promise.resolve();
  private settle: (choice?: Choice) => void = () => undefined;

  constructor(
    private readonly server: Server,
    private readonly request: PickRequest,
  ) {}

  pick(): Promise<Choice | undefined> {
    const { list } = this;
    // Not in the typed API, but without it VS Code puts its own best match first.
    Object.assign(list, { sortByLabel: false });
    list.matchOnDescription = true;
    list.placeholder = this.request.placeholder;
    list.value = this.request.query ?? "";
    list.onDidChangeValue((query) => {
      this.limit = PAGE;
      // The list is left open, so that a key which was already on its way is handed over too.
      if (this.request.isQuickOpen && isForQuickOpen(query)) quickOpen(query);
      else this.ask();
    });
    list.onDidChangeActive(([item]) => this.loadMoreAt(item));
    list.onDidAccept(() => this.act("open"));
    list.onDidTriggerItemButton(({ button, item }) => this.act((button as Button).action, item));
    list.onDidHide(() => this.close());
    Picker.setCurrent(this);
    list.show();
    this.ask();
    return new Promise((resolve) => (this.settle = resolve));
  }

  /** Acts on the answer to what was typed, even if that is still on its way. */
  async act(action: Action, clicked?: Item): Promise<void> {
    const query = this.list.value;
    if (action === "create") return query ? this.close({ action, query }) : undefined;
    if (!clicked && this.shownQuery !== query) await this.lastAsked;
    const item = clicked ?? (this.shownQuery === query ? this.selectedItem() : undefined);
    const { entry } = item ?? {};
    if (!entry) return;
    const position = this.answer?.position;
    if (action !== "openInBackground") return this.close({ action, query, entry, position });
    if (!this.request.isQuickOpen) return;
    await openFile(vscode.Uri.parse(entry.uri), { position, preserveFocus: true });
  }

  private static setCurrent(picker?: Picker): void {
    Picker.current = picker;
    void vscode.commands.executeCommand("setContext", "namefirst.pickerOpen", Boolean(picker));
  }

  /** `activeItems` lags behind new items, of which the first is selected. */
  private selectedItem(): Item | undefined {
    const { items, activeItems } = this.list;
    return items.find((item) => activeItems.includes(item)) ?? items[0];
  }

  private loadMoreAt(item?: Item): void {
    if (this.answer?.hasMore && item && this.list.items.indexOf(item) >= this.limit - ROWS_AHEAD) {
      this.limit += PAGE;
      this.ask();
    }
  }

  private ask(): void {
    const turn = ++this.turn;
    const query = this.list.value;
    this.list.busy = true;
    this.lastAsked = this.find(query)
      .then(async (answer) => {
        if (turn !== this.turn) return;
        if (this.request.isQuickOpen && asksForSymbols(query, answer.entries)) {
          await this.handOverSymbols(query.slice(0, -1));
          return;
        }
        this.show(query, answer);
        if (!answer.indexing) return;
        setTimeout(() => turn === this.turn && this.ask(), ASK_AGAIN_WHILE_INDEXING_MS);
      })
      .catch((error: Error) => {
        if (turn !== this.turn) return;
        if (error instanceof ServerDown) return this.close();
        this.show(query, { entries: [], hasMore: false, indexing: false }, error.message);
      });
  }

  private find(query: string): Promise<Answer> {
    const { limit, id: picker, request } = this;
    const { kind, from } = request;
    const fresh = request.fresh && !this.answer;
    return this.server.execute("find", {
      query,
      kind,
      limit,
      from: from?.toString(),
      picker,
      fresh,
    });
  }

  /** Quick Open does not read our queries, so it is given the path of the selected file. */
  private async handOverSymbols(query: string): Promise<void> {
    const selected = this.shownQuery === query ? this.selectedItem()?.entry : undefined;
    const entry = selected ?? (await this.find(query)).entries[0];
    if (Picker.current !== this) return;
    quickOpen((entry?.path ?? query) + this.list.value.slice(query.length));
  }

  private show(query: string, answer: Answer, notice = "No match"): void {
    const { list } = this;
    const selected = query === this.shownQuery ? this.selectedItem() : undefined;
    const keptUri = selected === list.items[0] ? undefined : selected?.entry?.uri;
    this.answer = answer;
    this.shownQuery = query;
    list.title = answer.indexing ? "Indexing…" : undefined;
    list.busy = answer.indexing;
    list.keepScrollPosition = keptUri !== undefined;
    const rows: Item[] = answer.entries.map((entry) => ({
      ...rowOf(entry),
      buttons: ITEM_BUTTONS,
    }));
    if (rows.length === 0 && !answer.indexing) rows.push({ label: plain(notice) });
    list.items = rows.map((row) => ({ ...row, alwaysShow: true }));
    if (keptUri) list.activeItems = list.items.filter(({ entry }) => entry?.uri === keptUri);
  }

  private close(choice?: Choice): void {
    this.turn++;
    this.settle(choice);
    if (Picker.current === this) Picker.setCurrent(undefined);
    this.list.dispose();
  }
}
