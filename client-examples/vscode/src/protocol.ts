// The server's commands, as far as this extension uses them. See docs/protocol.md.
import type { CompletionList, Range, WorkspaceEdit } from "vscode-languageclient/node";

export type Kind = "file" | "directory";

export interface Entry {
  readonly uri: string;
  readonly path: string;
  readonly root: string;
  readonly kind: Kind;
  readonly label: string;
  readonly detail: string;
  readonly git?: "modified" | "added" | "untracked" | "conflicted";
  readonly ignored?: true;
}

export interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Answer {
  readonly entries: readonly Entry[];
  readonly hasMore: boolean;
  readonly indexing: boolean;
  readonly position?: Position;
}

/** A path in a file. `text` is its line, and `reason` says why a move leaves it as it is. */
export interface Place {
  readonly uri: string;
  readonly range: Range;
  readonly text: string;
  readonly reason?: string;
}

export interface MovePlan {
  readonly edit: WorkspaceEdit;
  readonly places: number;
  readonly files: number;
  readonly skipped: readonly Place[];
}

/** The `data` of the error with which a change of files is refused. */
interface Refusal {
  readonly reason: string;
  readonly uri: string;
}

export function refusalOf(error: unknown): Refusal | undefined {
  return (error as { data?: Refusal }).data;
}

export interface Commands {
  find: [
    { query: string; kind: Kind; limit: number; from?: string; picker: string; fresh?: boolean },
    Answer,
  ];
  complete: [{ uri: string; position: Position }, CompletionList];
  references: [{ uri: string }, Place[]];
  related: [{ uri: string }, { entries: Entry[] }];
  visit: [{ uri: string }, null];
  create: [{ uri: string; kind: Kind }, { uri: string }];
  planMove: [{ from: string; to: string; otherEdits: WorkspaceEdit[] }, MovePlan];
  copy: [{ from: string; to: string; recursive: boolean }, { uri: string }];
  delete: [{ uri: string; recursive: boolean; trash: boolean }, null];
}
