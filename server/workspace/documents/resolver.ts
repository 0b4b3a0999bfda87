// Start here. One resolver answers two questions for a place in a document: which file does this
// text name (`DocumentPlace`), and how is this file written here (`writing.ts`)?
import { Children } from "../../disk/children.js";
import { JsonFiles } from "../../disk/json-files.js";
import type { Workspace } from "../workspace.js";
import { type Document, DocumentPlace } from "./document.js";
import { Samples } from "./samples.js";
import { type FileView, viewOf } from "./file-view.js";

export interface ResolverOptions {
  /** In place of the disk and the index, such as a tree as it will be after a move. */
  readonly view?: FileView;
  /** Hears once of each fault in a manifest. */
  readonly onProblem?: (message: string) => void;
}

/** Keeps what it has read of manifests and of documents' neighbours, for as long as it holds. */
export class Resolver {
  readonly view: FileView;
  readonly manifests: JsonFiles;
  readonly samples: Samples;
  readonly children = new Children();

  constructor(
    readonly workspace: Workspace,
    { view = viewOf(workspace), onProblem }: ResolverOptions = {},
  ) {
    const problems = new Set<string>();
    this.view = view;
    this.samples = new Samples(view);
    this.manifests = new JsonFiles((message) => {
      if (!problems.has(message)) onProblem?.(message);
      problems.add(message);
    });
  }

  placeOf(document: Document): DocumentPlace {
    return new DocumentPlace(this, document);
  }
}
