// Which of the files that match a half-typed path is meant. Each doubt adds to a cost.
import type { EntryKind } from "../catalog/catalog.js";
import { FILE, HTML, MARKDOWN, PAGE_EXTENSION, SPHINX_FILE } from "./forms.js";
import { CLIMBS, openingOf } from "./manners.js";
import { fold } from "./name-matching.js";
import type { Token } from "./tokens.js";

export interface Offer {
  readonly kind: EntryKind;
  /** Absolute, with forward slashes. */
  readonly target: string;
  /** As it would be written. */
  readonly path: string;
  /** It lies in the directory that was typed. */
  readonly isChild: boolean;
}

/** How the typed name matches. Letters that are scattered leave the order to the search. */
const NAME = { whole: 0, otherCase: 0.8, prefix: 3, word: 5, scattered: 9 };
const COST = {
  /** Not an image after `![x](`. */
  unsuited: 8,
  /** `../` was typed and the file lies below, or the other way round. */
  otherWay: 3.5,
  /** The typed directories are not its own. */
  otherParents: 2.5,
  notChild: 0.5,
  /** What is typed, and an ending, is not yet its path. */
  indirect: 0.8,
  /** Whoever types a name wants a file, sooner than a directory to walk through. */
  directory: 2,
  /** A link in a page most often leads to another. */
  notPage: 1,
  itself: 2,
  otherPackage: 0.8,
  stepUp: 0.3,
  stepDown: 0.1,
  /** For each place in the search's own order, which knows the history. */
  place: 0.01,
  /** An import or a list names a file once. */
  repeated: 1,
};
const GAIN = {
  namedNearby: 0.6,
  besideNamed: 0.3,
  /** Its directory is spoken of on the line. Further off, it counts for less with each character. */
  spokenOnLine: 2,
  spokenNearby: 1.1,
  /** `date.rb` names what is in `date/`. */
  namesake: 1,
  /** `url(…) format("woff2")` */
  type: 0.7,
};
const WORDS = /[\p{L}\p{N}_-]{2,}/gu;

export class OfferOrder {
  private readonly typedName: string;
  private readonly typedParents: string;
  private readonly home: readonly string[];
  private readonly named = new Map<string, { path: string; isOwn: boolean }>();
  private readonly namedDirectories = new Set<string>();
  private readonly spoken = new Map<string, number>();

  constructor(
    private readonly token: Token,
    private readonly document: string,
    private readonly packageDirectory: string,
    precedents: readonly { target: string; path: string; isOwn: boolean }[],
  ) {
    const cut = token.path.lastIndexOf("/") + 1;
    const directory = token.path.slice(0, cut);
    this.typedName = token.path.slice(cut);
    this.typedParents = fold(directory.replace(/^[./]*\//, "").replace(openingOf(directory), ""));
    this.home = document.split("/").slice(0, -1);
    for (const precedent of precedents) {
      if (!this.named.has(precedent.target)) this.named.set(precedent.target, precedent);
      this.namedDirectories.add(parentOf(precedent.target));
    }
    const speak = (word: string, gain: number): void => {
      const folded = word.toLowerCase().replaceAll("-", "_");
      this.spoken.set(folded, Math.max(gain, this.spoken.get(folded) ?? 0));
    };
    const { before, after } = token;
    const lineStart = before.lastIndexOf("\n");
    const lineEnd = `${after}\n`.indexOf("\n");
    for (const { 0: word, index } of before.matchAll(WORDS)) {
      const gain = index > lineStart ? GAIN.spokenOnLine : GAIN.spokenNearby;
      speak(word, gain * (0.3 + (0.7 * index) / before.length));
    }
    for (const { 0: word, index } of after.matchAll(WORDS)) {
      speak(word, (index < lineEnd ? 1 : 0.6) * GAIN.spokenNearby * (1 - index / after.length));
    }
    speak(nameOf(document).split(".", 1)[0], GAIN.namesake);
    // A link's title often repeats the name, which tells no namesake from another.
    this.spoken.delete(fold(this.typedName));
  }

  /** Whether all of its name, or all but the ending, is typed. */
  isTypedOut({ path, target }: Offer): boolean {
    return Math.min(this.matchOf(nameOf(path)), this.matchOf(nameOf(target))) < NAME.prefix;
  }

  /** With no name typed, they stay as they came. */
  sorted<Item extends Offer>(offers: readonly Item[]): readonly Item[] {
    if (this.typedName === "") return offers;
    let place = 0;
    return offers
      .map((offer) => ({ offer, cost: this.costOf(offer, offer.isChild ? 0 : place++) }))
      .sort((a, b) => a.cost - b.cost)
      .map(({ offer }) => offer);
  }

  private costOf(offer: Offer, place: number): number {
    const { kind, target, path, isChild } = offer;
    const { expected, form, path: typed } = this.token;
    const [name, written] = [nameOf(target), nameOf(path)];
    const match = Math.min(this.matchOf(written), this.matchOf(name) + 0.5);
    const isFile = kind === "file";
    const suits =
      !expected ||
      (name === this.typedName && name.includes(".")) ||
      (isFile ? expected.test(name) : isChild);
    const cost = match + (suits ? 0 : COST.unsuited) + (isChild ? 0 : COST.notChild);
    if (match >= NAME.scattered) return cost + COST.place * place;

    const isPageLink = (form === MARKDOWN || form === HTML) && !expected;
    const parent = parentOf(path.replace(/\/$/, ""));
    const isOtherWay = CLIMBS.test(path) !== CLIMBS.test(typed);
    const hasParents = fold(`/${parent}/`).endsWith(`/${this.typedParents}`);
    return (
      cost +
      COST.place * Math.min(place, 20) +
      (isOtherWay ? COST.otherWay : 0) +
      (CLIMBS.test(typed) || parent === parentOf(typed) ? 0 : COST.indirect) +
      (hasParents || isChild ? 0 : COST.otherParents) +
      (isFile || (isChild && match >= NAME.prefix) ? 0 : COST.directory) +
      (isPageLink && isFile && !PAGE_EXTENSION.test(name) ? COST.notPage : 0) +
      (target.startsWith(`${this.packageDirectory}/`) ? 0 : COST.otherPackage) +
      (target === this.document ? COST.itself : 0) +
      // Children that only begin alike stay in the order of their names.
      (isChild && match >= NAME.prefix ? 0 : this.circumstancesOf(target, isPageLink))
    );
  }

  private matchOf(name: string): number {
    const { typedName } = this;
    const stemOf = (text: string): string => text.replace(/(?<=.)\.[^.]*$/, "");
    if (name === typedName) return NAME.whole;
    if (stemOf(name) === typedName) return NAME.whole + 0.1;
    // The number of `10-routing.md` only puts pages in order.
    const [typed, folded] = [fold(typedName), fold(name)];
    const names = [folded, folded.replace(/^\d+[_.]/, "")];
    if (names.some((text) => text === typed || stemOf(text) === typed)) return NAME.otherCase;
    if (name.startsWith(typedName)) return NAME.prefix;
    if (names.some((text) => text.startsWith(typed))) return NAME.prefix + 0.3;
    return folded.includes(`_${typed}`) || folded.includes(`.${typed}`)
      ? NAME.word
      : NAME.scattered;
  }

  /** In an import, or a few lines away, a second path is most likely to another file. */
  private isListed(path: string): boolean {
    const { form, before, after } = this.token;
    return (
      form.expected !== undefined ||
      (form !== FILE && form !== SPHINX_FILE && (before + after).includes(path))
    );
  }

  /** How far the file is, and whether the text around speaks of it. */
  private circumstancesOf(target: string, mayRepeat: boolean): number {
    const segments = target.split("/");
    const name = segments.pop() ?? "";
    let shared = 0;
    while (shared < segments.length && segments[shared] === this.home[shared]) shared++;
    const way = segments.slice(shared);
    const distance = COST.stepUp * (this.home.length - shared) + COST.stepDown * way.length;

    // `publish mdbook-core` speaks of `mdbook-core/`, and `[Node]` a little of `adapter-node/`.
    const gains = way.map(fold).map((directory) => {
      const part = this.spoken.get(directory.slice(directory.lastIndexOf("_") + 1)) ?? 0;
      return this.spoken.get(directory) ?? part / 3;
    });
    const spoken = gains.reduce(
      (sum, gain, index) => sum + gain / 2 ** (way.length - 1 - index),
      0,
    );
    const following = /^\W*\w*\W*(\w+)/.exec(this.token.after)?.[1];
    const type = name.endsWith(`.${following}`) ? GAIN.type : 0;

    const precedent = this.named.get(target);
    const isRepeated = precedent?.isOwn && !mayRepeat && this.isListed(precedent.path);
    const named = isRepeated ? -COST.repeated : precedent ? GAIN.namedNearby : 0;
    const beside = this.namedDirectories.has(parentOf(target)) ? GAIN.besideNamed : 0;
    return Math.min(distance, 2.4) - spoken - type - named - beside;
  }
}

function nameOf(path: string): string {
  const whole = path.endsWith("/") ? path.slice(0, -1) : path;
  return whole.slice(whole.lastIndexOf("/") + 1);
}

function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}
