import type { Configuration } from "../../disk/git/configuration.js";
import type { Repository, RepositoryChange } from "../../disk/git/repository.js";
import type { UserExcludes } from "../../disk/git/user-excludes.js";
import type { Directory } from "../../disk/scan/directory.js";
import { oneAtATime } from "../../disk/slices.js";

interface Followed {
  readonly repository: Repository | undefined;
  readonly userExcludes: UserExcludes | undefined;
  readonly update: () => Promise<void>;
}

/**
 * The repositories of one root, by their directories, and the user's excludes where there is none.
 * Git works beside the scan, never in its way.
 */
export class Repositories {
  /** Grows with each that is found. */
  found = 0;
  private readonly followed = new Map<Directory, Followed>();

  constructor(
    private readonly signal: AbortSignal,
    private readonly onChange: (top: Directory, change: RepositoryChange) => void,
  ) {}

  get all(): Repository[] {
    return [...this.followed.values()].flatMap(({ repository }) => repository ?? []);
  }

  /** The directories that have a repository, the outermost first. */
  get tops(): Directory[] {
    return [...this.followed.keys()].filter(({ repository }) => repository);
  }

  get configurations(): Configuration[] {
    return [...this.followed.values()].flatMap(partsOf).map(({ configuration }) => configuration);
  }

  /** Messages, by the path that they are about. */
  get problems(): [string, string][] {
    return [...this.followed.values()].flatMap(partsOf).flatMap(({ problems }) => problems);
  }

  /** Call it after each reading of a directory. */
  follow(directory: Directory): void {
    const { repository, userExcludes } = directory;
    if (!repository && !userExcludes) return this.drop(directory);
    const known = this.followed.get(directory);
    if (known && known.repository === repository && known.userExcludes === userExcludes) return;
    const update =
      known?.update ??
      oneAtATime(async () => {
        const onChange = (change: RepositoryChange): void => this.onChange(directory, change);
        await Promise.all(partsOf(directory).map((part) => part.update(this.signal, onChange)));
      });
    this.followed.set(directory, { repository, userExcludes, update });
    this.found++;
    void update();
  }

  drop(directory: Directory): void {
    this.followed.delete(directory);
  }

  /** Makes the next update ask git, whether or not its files have changed. */
  forget(): void {
    for (const part of [...this.followed.values()].flatMap(partsOf)) part.forget();
  }

  /** Resolves when every change made to a repository before the call has been reported. */
  async update(): Promise<void> {
    await Promise.all([...this.followed.values()].map(({ update }) => update()));
  }
}

function partsOf({
  repository,
  userExcludes,
}: Followed | Directory): (Repository | UserExcludes)[] {
  return [repository, userExcludes].filter((part) => part !== undefined);
}
