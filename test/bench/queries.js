/**
 * Queries as people type them, each made from one file. A query is kept only if it singles that
 * file out: by the plain rule of its kind, written here without regard to any ranking, no other
 * file fits it.
 */

export function seededRandom(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** Up to `count` of the items, in a seeded order. */
export function sample(items, count, seed) {
  const random = seededRandom(seed);
  const left = [...items];
  return Array.from({ length: Math.min(count, left.length) }, () => {
    const index = random(left.length);
    [left[index], left[left.length - 1]] = [left.at(-1), left[index]];
    return left.pop();
  });
}

function describe(path) {
  const directories = path.split("/");
  const name = directories.pop();
  const stem = name.replace(/(?<=.)\.[^.]*$/, "");
  const lower = directories.map((name) => name.toLowerCase());
  return { path, directories, name, stem, lower, key: bare(stem), nameKey: bare(name) };
}

const bare = (text) => text.toLowerCase().replace(/[-_. ]/g, "");

const isCalled = (file, key) => file.key === key || file.nameKey === key;

function inDirectory(join) {
  return ({ directories, lower, stem, key }) =>
    directories.length > 0 && {
      query: join(directories.at(-1), stem),
      fits: (other) => isCalled(other, key) && other.lower.includes(lower.at(-1)),
    };
}

function abbreviated(joint) {
  return ({ lower, stem }) => {
    const parts = [...lower.slice(-2).map((name) => name.slice(0, 3)), stem.slice(0, 5)];
    const fits = (other) => {
      if (!other.name.toLowerCase().startsWith(parts[2].toLowerCase())) return false;
      const first = other.lower.findIndex((name) => name.startsWith(parts[0]));
      return first >= 0 && other.lower.slice(first + 1).some((name) => name.startsWith(parts[1]));
    };
    return parts.length === 3 && { query: parts.join(joint), fits };
  };
}

function withWrongSeparators({ stem, key }, random) {
  const other = [(joint) => (joint === "-" ? "_" : "-"), () => " ", () => ""][random(3)];
  const query = stem.replace(/(?<=[^-_])[-_](?=.)/g, other);
  return query !== stem && { query, fits: (file) => isCalled(file, key) };
}

function withTypo({ stem }, random) {
  const at = 1 + random(stem.length - 2);
  const letter = String.fromCharCode(97 + random(26));
  const [before, after] = [stem.slice(0, at), stem.slice(at + 1)];
  const query = [
    before + after[0] + stem[at] + after.slice(1),
    before + letter + after,
    before + after,
    before + letter + stem[at] + after,
  ][random(4)];
  const fits = (other) =>
    [other.stem, other.name].some((text) =>
      isWithinOneSlip(query.toLowerCase(), text.toLowerCase()),
    );
  return stem.length >= 6 && query !== stem && { query, fits };
}

function isWithinOneSlip(a, b) {
  if (Math.abs(a.length - b.length) > 1) return false;
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const restsAgree = (skipA, skipB) => a.slice(same + skipA) === b.slice(same + skipB);
  const isSwap = a[same] === b[same + 1] && a[same + 1] === b[same] && restsAgree(2, 2);
  return isSwap || restsAgree(1, 1) || restsAgree(0, 1) || restsAgree(1, 0);
}

const KINDS = {
  stem: ({ stem, key }) => ({ query: stem, fits: (other) => isCalled(other, key) }),
  "dir/name": inDirectory((directory, stem) => `${directory}/${stem}`),
  "dir name": inDirectory((directory, stem) => `${directory} ${stem}`),
  "name dir": inDirectory((directory, stem) => `${stem} ${directory}`),
  "abb/rev/iated": abbreviated("/"),
  abbreviated: abbreviated(""),
  "wrong separators": withWrongSeparators,
  typo: withTypo,
};

/** Up to `count` of each kind, as `{ kind, query, path }`. */
export function singlingQueries(paths, count, seed) {
  const random = seededRandom(seed);
  const files = paths.toSorted().map(describe);
  return Object.entries(KINDS).flatMap(([kind, make]) => {
    const queries = new Map();
    for (let tries = 0; queries.size < count && tries < count * 50; tries++) {
      const file = files[random(files.length)];
      const { query, fits } = make(file, random) || {};
      if (query && !files.some((other) => other !== file && fits(other))) {
        queries.set(query, { kind, query, path: file.path });
      }
    }
    return [...queries.values()];
  });
}

/** Ten random letters, which next to no file has in order. */
export function hopelessQueries(count, seed) {
  const random = seededRandom(seed);
  const letters = () => Array.from({ length: 10 }, () => 97 + random(26));
  return Array.from({ length: count }, () => ({
    kind: "no match",
    query: String.fromCharCode(...letters()),
  }));
}
