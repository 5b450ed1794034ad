// Cuts text into the terms that are indexed and searched for.

/** Written without spaces between words, or with endings joined on. */
const UNSPACED_SCRIPTS = [
  "Han",
  "Hiragana",
  "Katakana",
  "Hangul",
  "Thai",
  "Lao",
  "Khmer",
  "Myanmar",
  "Tibetan",
];
const UNSPACED = `[ー${UNSPACED_SCRIPTS.map((script) => `\\p{sc=${script}}`).join("")}]`;
const LETTER = String.raw`[\p{L}\p{N}\p{M}]`;
const WORD = new RegExp(
  String.raw`(?:(?=${UNSPACED})${LETTER})+|(?:(?!${UNSPACED})${LETTER})+|\p{Extended_Pictographic}|\p{RI}{2}`,
  "gu",
);
const STARTS_UNSPACED = new RegExp(`^${UNSPACED}`, "u");
const PLAIN_ASCII = /^[\s!-~]*$/;

/** Removes the differences of case, width and accent that someone who searches would not mean. */
export function fold(text: string): string {
  if (PLAIN_ASCII.test(text)) return text.toLowerCase();
  // Going through upper case joins ß with ss, and the first step brings in ẞ.
  return text
    .normalize("NFKD")
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .replaceAll("ς", "σ")
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .replace(/([\p{sc=Latin}\p{sc=Greek}\p{sc=Arabic}\p{sc=Hebrew}])\p{Mn}+/gu, "$1")
    .normalize("NFC");
}

/** In a script without spaces, a whole run of letters counts as one word. So does each emoji. */
function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

function pairsOf(letters: readonly string[]): string[] {
  return letters.slice(1).map((letter, index) => `${letters[index]}${letter}`);
}

/** With repeats. A run without spaces gives each letter and each pair, so any part of it can be found. */
export function termsOf(text: string): string[] {
  return wordsOf(fold(text)).flatMap((word) => {
    if (!STARTS_UNSPACED.test(word)) return word;
    const letters = Array.from(word);
    return letters.concat(pairsOf(letters));
  });
}

/** What a user typed. It has no syntax: a text matches if it holds every word. */
export class SearchPhrase {
  readonly words: ReadonlySet<string>;

  constructor(typed: string) {
    this.words = new Set(wordsOf(fold(typed)));
  }

  /** A text that matches has all of these, but one that has them all need not match. */
  get terms(): string[] {
    const terms = [...this.words].flatMap((word) => {
      const pairs = STARTS_UNSPACED.test(word) ? pairsOf(Array.from(word)) : [];
      return pairs.length > 0 ? pairs : word;
    });
    return [...new Set(terms)];
  }

  matches(text: string): boolean {
    const folded = fold(text);
    const found = new Set(wordsOf(folded));
    return [...this.words].every((word) =>
      STARTS_UNSPACED.test(word) ? folded.includes(word) : found.has(word),
    );
  }

  /** The words, and the ways in which `texts` spell them. Clients mark these without regard to case. */
  highlights(texts: readonly string[]): string[] {
    const spellings = [...new Set(texts.flatMap(wordsOf))].filter((word) => this.words.has(fold(word)));
    return [...new Set([...this.words, ...spellings.map((word) => word.toLowerCase())])];
  }
}
