// Which of the files that match a half-typed path is meant. Each doubt adds to a cost.
import type { EntryKind } from "../catalog/catalog.js";
import { HTML, MARKDOWN, PAGE_EXTENSION } from "./forms.js";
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
  /** Whoever types a name wants a file, sooner than a directory to walk through. */
  directory: 2,
  /** A link in a page most often leads to another. */
  notPage: 1,
  itself: 2,
  stepUp: 0.3,
  stepDown: 0.1,
  /** For each place in the search's own order, which knows the history. */
  place: 0.01,
  /** An import or a list names a file once. */
  repeated: 1,
};
const GAIN = { namedNearby: 0.6, besideNamed: 0.3, wordOnLine: 1.2, wordNearby: 0.6, type: 0.7 };

export class Likelihood {
  private readonly typedName: string;
  private readonly typedParents: string;
  private readonly home: readonly string[];
  private readonly named = new Map<string, { isOwn: boolean }>();
  private readonly namedDirectories = new Set<string>();
  private readonly words: readonly Set<string>[];

  constructor(
    private readonly token: Token,
    private readonly document: string,
    precedents: readonly { target: string; isOwn: boolean }[],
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
    this.words = [token.lineText, token.nearText].map((text) => new Set(wordsOf(text)));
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
    const suits = !expected || name === this.typedName || (isFile ? expected.test(name) : isChild);
    const cost = match + (suits ? 0 : COST.unsuited) + (isChild ? 0 : COST.notChild);
    if (match >= NAME.scattered) return cost + COST.place * place;

    const isPageLink = (form === MARKDOWN || form === HTML) && !expected;
    const isOtherWay = CLIMBS.test(path) !== CLIMBS.test(typed);
    const hasParents = fold(`/${parentOf(path.replace(/\/$/, ""))}/`).endsWith(
      `/${this.typedParents}`,
    );
    return (
      cost +
      COST.place * Math.min(place, 20) +
      (isOtherWay ? COST.otherWay : 0) +
      (hasParents || isChild ? 0 : COST.otherParents) +
      (isFile || (isChild && match >= NAME.prefix) ? 0 : COST.directory) +
      (isPageLink && isFile && !PAGE_EXTENSION.test(name) ? COST.notPage : 0) +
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

  /** How far the file is, and whether the text around speaks of it. */
  private circumstancesOf(target: string, mayRepeat: boolean): number {
    const segments = target.split("/");
    const name = segments.pop() ?? "";
    let shared = 0;
    while (shared < segments.length && segments[shared] === this.home[shared]) shared++;
    const way = segments.slice(shared);
    const distance = COST.stepUp * (this.home.length - shared) + COST.stepDown * way.length;

    const [onLine, nearby] = this.words;
    const gainOf = (word: string): number =>
      onLine.has(word) ? GAIN.wordOnLine : nearby.has(word) ? GAIN.wordNearby : 0;
    // A directory of several words is spoken of as far as they all are.
    const gains = way.map((directory) => {
      const words = wordsOf(directory);
      return words.reduce((sum, word) => sum + gainOf(word) / words.length, 0) ** 2;
    });
    const spoken = Math.sqrt(gains.reduce((sum, gain) => sum + gain, 0));
    const type = onLine.has(fold(name.slice(name.lastIndexOf(".") + 1))) ? GAIN.type : 0;

    const precedent = this.named.get(target);
    const isRepeated = precedent?.isOwn && !mayRepeat && this.token.form.expected !== undefined;
    const named = isRepeated ? -COST.repeated : precedent ? GAIN.namedNearby : 0;
    const beside = this.namedDirectories.has(parentOf(target)) ? GAIN.besideNamed : 0;
    return Math.min(distance, 2.4) - spoken - type - named - beside;
  }
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]{2,}/gu) ?? [];
}

function nameOf(path: string): string {
  const whole = path.endsWith("/") ? path.slice(0, -1) : path;
  return whole.slice(whole.lastIndexOf("/") + 1);
}

function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}
