import type { Repository, RepositoryChange } from "../../disk/git/repository.js";
import type { Directory } from "../../disk/scan/directory.js";
import { oneAtATime } from "../../disk/slices.js";

interface Followed {
  readonly repository: Repository;
  readonly update: () => Promise<void>;
}

/** The repositories of one root, by their directories. Git works beside the scan, never in its way. */
export class Repositories {
  /** Grows with each repository that is found. */
  found = 0;
  private readonly followed = new Map<Directory, Followed>();

  constructor(
    private readonly signal: AbortSignal,
    private readonly onChange: (top: Directory, change: RepositoryChange) => void,
  ) {}

  get all(): Repository[] {
    return [...this.followed.values()].map(({ repository }) => repository);
  }

  /** The directories that have a repository, the outermost first. */
  get tops(): Directory[] {
    return [...this.followed.keys()];
  }

  /** Call it after each reading of a directory. */
  follow(directory: Directory): void {
    const { repository } = directory;
    if (!repository) return this.drop(directory);
    if (this.followed.get(directory)?.repository === repository) return;
    const update = oneAtATime(() =>
      repository.update(this.signal, (change) => this.onChange(directory, change)),
    );
    this.followed.set(directory, { repository, update });
    this.found++;
    void update();
  }

  drop(directory: Directory): void {
    this.followed.delete(directory);
  }

  /** Resolves when every change made to a repository before the call has been reported. */
  async update(): Promise<void> {
    await Promise.all([...this.followed.values()].map(({ update }) => update()));
  }
}
