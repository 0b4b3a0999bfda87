// The library: what `import { … } from "namefirst"` gives. docs/library.md describes it.
export type { CreateOptions, DeleteOptions, TransferOptions } from "./disk/changes/operations.js";
export { FileError, type FileErrorReason } from "./disk/file-error.js";
export { abbreviate, expand } from "./disk/home.js";
export { type Sandbox, withSandbox } from "./disk/changes/sandbox.js";
export { type FileFacts, stat } from "./disk/stat.js";
export {
  commonParent,
  depth,
  isAncestorOf,
  isHidden,
  isParentOf,
  noExt,
  split,
  swapExt,
  traverseUpwards,
} from "./paths/algebra.js";
export type { LabelStyle } from "./paths/labels.js";
export { type UniquePath, uniquify } from "./paths/uniquify.js";
export type { Entry, FindResult, Span } from "./workspace/finding/entries.js";
export {
  type FindOptions,
  type IndexOptions,
  openIndex,
  type PathOrUrl,
  type ProjectIndex,
} from "./workspace/project-index.js";
