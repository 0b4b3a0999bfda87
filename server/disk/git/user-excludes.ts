import { isDeepStrictEqual } from "node:util";
import { Sources } from "../stamps.js";
import { Configuration, type KeptConfiguration, type RuleFile } from "./configuration.js";

/** The user's global ignore rules, for a root that no repository rules. */
export class UserExcludes {
  readonly configuration: Configuration;
  /** Undefined while the file is the one that was kept. */
  private sources: Sources | undefined;

  /** `file` is replaced when it changes, and only then. */
  private constructor(
    private readonly root: string,
    public file: RuleFile | undefined,
  ) {
    this.configuration = new Configuration(root, undefined);
  }

  /** Until git has answered, it holds the file in the default place. */
  static at(root: string): UserExcludes {
    const excludes = new UserExcludes(root, undefined);
    excludes.renew();
    return excludes;
  }

  /** Until its first update, it holds `file`. */
  static kept(root: string, file: RuleFile | undefined, kept: KeptConfiguration): UserExcludes {
    const excludes = new UserExcludes(root, file);
    excludes.configuration.restore(kept);
    return excludes;
  }

  /** Messages, by the path that they are about. */
  get problems(): [string, string][] {
    return [...(this.sources?.problems ?? [])];
  }

  forget(): void {
    this.configuration.forget();
  }

  /** Two updates must not overlap. */
  async update(signal: AbortSignal, onChange: (change: "rules") => void): Promise<void> {
    if (this.configuration.isStale) await this.configuration.read(signal);
    else if (this.sources?.haveChanged() === false) return;
    if (!signal.aborted && this.renew()) onChange("rules");
  }

  private renew(): boolean {
    const file = this.configuration.readExcludes(this.root, (this.sources = new Sources()));
    if (isDeepStrictEqual(file, this.file)) return false;
    this.file = file;
    return true;
  }
}
