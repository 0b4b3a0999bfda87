// The directories of a root as they are kept between runs: as they were last read, with the times
// that tell which have changed since.
import { basename } from "node:path";
import type { KeptConfiguration, RuleFile } from "../../disk/git/configuration.js";
import { type KeptRepository, Repository } from "../../disk/git/repository.js";
import { UserExcludes } from "../../disk/git/user-excludes.js";
import { scopesAbove } from "../../disk/ignore/ancestors.js";
import type { Bytes } from "../../disk/ignore/bytes.js";
import {
  type LocalRules,
  NO_LOCAL_RULES,
  NO_RULE,
  type PatternSettings,
  Scope,
} from "../../disk/ignore/scope.js";
import { Directory, type Notes } from "../../disk/scan/directory.js";
import { atOnce } from "../../disk/slices.js";
import { type KeptSources, Sources } from "../../disk/stamps.js";
import { childPath } from "../../paths/native.js";

export interface KeptTree {
  readonly record: TreeRecord;
  /** The directories' numbers, and then the packed listing of each repository. */
  readonly parts: readonly Uint8Array[];
}

/** What JSON can hold. */
export interface TreeRecord {
  /** Of the directories, parents before their children. */
  readonly names: readonly string[];
  readonly extras: Readonly<Partial<Record<number, Extras>>>;
  readonly rulesAbove: readonly KeptRules[];
  readonly repositories: readonly KeptRepository[];
  /** For a root that no repository rules. */
  readonly userConfiguration?: KeptConfiguration;
}

/** What only a few directories have. A repository is given by its place in `repositories`. */
interface Extras {
  /** Of a root or a link's target. */
  readonly path?: string;
  readonly rules?: KeptRules;
  readonly isJudged?: true;
  readonly repository?: number;
  readonly sources?: KeptSources;
  readonly notes?: Notes;
}

interface KeptRules {
  readonly gitignore?: Bytes;
  readonly ignore?: Bytes;
  readonly projectile?: Bytes;
  readonly repository?: number;
  readonly userExcludes?: RuleFile;
}

/** The numbers of one directory. Its parent is a place in `names`, and NaN stands for none. */
const [PARENT, ID, IDENTITY, TIME, NUMBERS] = [0, 1, 2, 3, 4];

/** `directories` come parents first, and have all been read. */
export function keepTree(directories: readonly Directory[]): KeptTree {
  const repositories = directories.flatMap(({ repository }) => repository ?? []);
  const placeOf = (repository?: Repository): number | undefined =>
    repository && repositories.indexOf(repository);
  const keepRules = (local: LocalRules): KeptRules => {
    const { gitignore, ignore, projectile, userExcludes } = local;
    return { gitignore, ignore, projectile, userExcludes, repository: placeOf(local.repository) };
  };

  const places = new Map<Directory | undefined, number>();
  const numbers = new Float64Array(NUMBERS * directories.length);
  const extras: Record<number, Extras> = {};
  directories.forEach((directory, place) => {
    const { stamp, scope, sources, notes, isTop } = directory;
    if (directory.children) places.set(directory, place);
    const at = NUMBERS * place;
    numbers[at + PARENT] = places.get(directory.parent) ?? NaN;
    numbers[at + ID] = directory.id ?? NaN;
    numbers[at + IDENTITY] = stamp?.identity ?? NaN;
    // A problem may end with no trace in any time, as when the user joins a group.
    numbers[at + TIME] = !stamp || sources?.problems.size ? NaN : stamp.time;
    const hasRules = scope !== undefined && scope.local !== NO_LOCAL_RULES;
    const isJudged = directory.verdict !== NO_RULE;
    if (!(isTop || hasRules || isJudged || sources || notes)) return;
    extras[place] = {
      path: isTop ? directory.path : undefined,
      rules: hasRules ? keepRules(scope.local) : undefined,
      isJudged: isJudged || undefined,
      repository: placeOf(directory.repository),
      sources: sources?.keep(),
      notes,
    };
  });
  const above = directories[0].scope?.parent?.chain ?? [];
  return {
    record: {
      names: directories.map(({ name }) => name),
      extras,
      rulesAbove: above.map(({ local }) => keepRules(local)),
      repositories: repositories.map((repository) => repository.keep()),
      userConfiguration: directories[0].userExcludes?.configuration.keep(),
    },
    parts: [
      new Uint8Array(numbers.buffer),
      ...repositories.map(({ tracked }) => atOnce(tracked.pack())),
    ],
  };
}

/** The directories as `keepTree` was given them. It reads nothing from the disk. */
export function restoreTree(
  rootPath: string,
  record: TreeRecord,
  [numberBytes, ...listings]: readonly Buffer[],
  settings: PatternSettings,
): Directory[] {
  const repositories = record.repositories.map((kept, at) =>
    Repository.restore(kept, listings[at]),
  );
  const repositoryAt = (place?: number): Repository | undefined =>
    place === undefined ? undefined : repositories[place];
  const restoreRules = (kept: KeptRules): LocalRules => {
    const repository = repositoryAt(kept.repository);
    return { ...kept, repository, repositoryRules: repository?.rules };
  };

  const numbers = new Float64Array(
    numberBytes.buffer,
    numberBytes.byteOffset,
    NUMBERS * record.names.length,
  );
  const directories: Directory[] = [];
  const restore = (directory: Directory, place: number, outer: Scope | undefined): void => {
    const at = NUMBERS * place;
    const extras = record.extras[place];
    let local = NO_LOCAL_RULES;
    if (extras) {
      if (extras.isJudged && outer) directory.verdict = outer.judgeIndexed(directory.name);
      if (extras.rules) local = restoreRules(extras.rules);
      if (place === 0) local = { ...local, settings };
      directory.repository = repositoryAt(extras.repository);
      directory.sources = extras.sources && Sources.restore(extras.sources);
      directory.notes = extras.notes;
    }
    directory.stamp = { identity: numbers[at + IDENTITY], time: numbers[at + TIME] };
    if (!Number.isNaN(numbers[at + ID])) {
      directory.id = numbers[at + ID] | 0;
      directory.scope = new Scope(outer, directory.path, directory.name, directory.verdict, local);
    }
    directories.push(directory);
  };

  const root = new Directory(undefined, basename(rootPath), rootPath, true, NO_RULE);
  restore(root, 0, scopesAbove(rootPath, record.rulesAbove.map(restoreRules)).at(-1));
  if (record.userConfiguration) {
    const file = root.scope?.local.userExcludes;
    root.userExcludes = UserExcludes.kept(rootPath, file, record.userConfiguration);
  }
  for (let place = 1; place < record.names.length; place++) {
    const parent = directories[numbers[NUMBERS * place + PARENT]];
    const name = record.names[place];
    const target = record.extras[place]?.path;
    const path = target ?? childPath(parent.path, name);
    const directory = new Directory(parent, name, path, target !== undefined, NO_RULE);
    (parent.children ??= new Map()).set(name, directory);
    restore(directory, place, parent.scope);
  }
  return directories;
}
