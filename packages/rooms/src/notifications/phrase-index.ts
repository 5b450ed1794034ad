/** A run of what the spec counts as word characters, or any other one character. */
const TOKEN = /\w+|\S/gu;
/** A phrase is filed under no more of its beginning than this. */
const MAX_TOKENS = 4;

/** Finds whose phrases a text may hold, in time that depends on the text and not on the number of phrases. */
export class PhraseIndex<Owner> {
  /** Most phrases have one owner, and an array is the smaller for that. */
  readonly #owners = new Map<string, Owner[]>();
  readonly #fold: (text: string) => string;

  constructor(fold: (text: string) => string) {
    this.#fold = fold;
  }

  /** Gives the keys by which to remove them. */
  add(phrases: readonly string[], owner: Owner): string[] {
    const keys = new Set(phrases.map((phrase) => this.#tokensOf(phrase).slice(0, MAX_TOKENS).join(" ")));
    keys.delete("");
    for (const key of keys)
      if (this.#owners.get(key)?.push(owner) === undefined) this.#owners.set(key, [owner]);
    return [...keys];
  }

  remove(keys: readonly string[], owner: Owner): void {
    for (const key of keys) {
      const others = this.#owners.get(key)?.filter((each) => each !== owner) ?? [];
      if (others.length === 0) this.#owners.delete(key);
      else this.#owners.set(key, others);
    }
  }

  /** It may give too many, and some more than once: the rules have the last word. */
  candidatesIn(text: string): Owner[] {
    const tokens = this.#owners.size === 0 ? [] : this.#tokensOf(text);
    const found = new Set<Owner[]>();
    for (let start = 0; start < tokens.length; start++) {
      let key = "";
      for (let at = start; at < Math.min(start + MAX_TOKENS, tokens.length); at++) {
        key += at === start ? tokens[at] : ` ${tokens[at]}`;
        const owners = this.#owners.get(key);
        if (owners !== undefined) found.add(owners);
      }
    }
    return [...found].flat();
  }

  #tokensOf(text: string): string[] {
    return this.#fold(text).match(TOKEN) ?? [];
  }
}
