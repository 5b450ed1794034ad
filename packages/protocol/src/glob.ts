export interface GlobOptions {
  ignoreCase?: boolean;
  /** Only `*` is a wildcard, as in filters. */
  literalQuestionMark?: boolean;
}

/**
 * `*` matches any run of characters and `?` exactly one.
 * https://spec.matrix.org/v1.19/appendices/#glob-style-matching
 */
export function matchesGlob(pattern: string, text: string, options?: GlobOptions): boolean {
  const glob = options?.ignoreCase === true ? pattern.toLowerCase() : pattern;
  const subject = options?.ignoreCase === true ? text.toLowerCase() : text;
  const anyOne = options?.literalQuestionMark === true ? "*" : "?";

  // Most patterns in a long list are ruled out by their literal ends, with nothing to compile.
  const lastWildcard = Math.max(glob.lastIndexOf("*"), glob.lastIndexOf(anyOne));
  if (lastWildcard === -1) return glob === subject;
  let firstWildcard = 0;
  while (glob[firstWildcard] !== "*" && glob[firstWildcard] !== anyOne) firstWildcard++;
  if (!subject.startsWith(glob.slice(0, firstWildcard)) || !subject.endsWith(glob.slice(lastWildcard + 1))) {
    return false;
  }
  return runAutomaton(glob, subject, anyOne);
}

/**
 * Whether the glob matches some part of the text that starts and ends at a word boundary.
 * https://spec.matrix.org/v1.19/client-server-api/#conditions-1
 */
export function containsGlob(glob: string, text: string): boolean {
  if (!/[*?]/.test(glob)) return containsWords(glob, text);
  return glob.split(/[*?]/).every((part) => text.includes(part)) && runAutomaton(glob, text, "?", true);
}

/** The same, with no wildcards. */
export function containsWords(words: string, text: string): boolean {
  for (let at = text.indexOf(words); at !== -1; at = text.indexOf(words, at + 1)) {
    if (isBoundary(text, at) && isBoundary(text, at + words.length)) return true;
    // No match can start in the rest of this word.
    while (!isBoundary(text, at + 1)) at++;
  }
  return false;
}

const WORD_CHARACTER = /\w/;

function isBoundary(text: string, at: number): boolean {
  return !WORD_CHARACTER.test(text.charAt(at - 1)) || !WORD_CHARACTER.test(text.charAt(at));
}

/**
 * Bit n of the state says that the text so far can end after n of the pattern's characters, stars aside.
 * Every such possibility advances at once, so the text is read a single time, with no backtracking.
 */
function runAutomaton(glob: string, subject: string, anyOne: string, amongWords = false): boolean {
  const advanceOn = new Map<string, bigint>();
  let advanceOnAny = 0n;
  let stayOnAny = 0n;
  let end = 1n;
  let length = 0;
  for (const character of glob) {
    if (character === "*") {
      stayOnAny |= end;
      continue;
    }
    if (++length > subject.length) return false;
    if (character === anyOne) advanceOnAny |= end;
    else advanceOn.set(character, (advanceOn.get(character) ?? 0n) | end);
    end <<= 1n;
  }

  let state = 1n;
  let at = 0;
  for (const character of subject) {
    if (amongWords && isBoundary(subject, at)) {
      state |= 1n;
      if ((state & end) !== 0n) return true;
    }
    at += character.length;
    const advancing = state & ((advanceOn.get(character) ?? 0n) | advanceOnAny);
    state = (advancing << 1n) | (state & stayOnAny);
    if (state === 0n && !amongWords) return false;
  }
  return (state & end) !== 0n;
}
