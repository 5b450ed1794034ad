import fc from "fast-check";

const SEED = Number(process.env.INSULA_FUZZ_SEED ?? 1);
const SCALE = Number(process.env.INSULA_FUZZ_SCALE ?? 1);

/** For `fc.assert`. The cases are the same in every run, unless the variables ask for others or for more. */
export const cases = (count) => ({ seed: SEED, numRuns: count * SCALE });

/** Gives the text after a few edits, each of which replaces a stretch of it with a piece or with nothing. */
export function damaged(texts, pieces) {
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom("", ...pieces));
  return fc.tuple(texts, fc.array(edit, { maxLength: 3 })).map(([whole, edits]) =>
    edits.reduce((text, [place, length, piece]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + piece + text.slice(at + length);
    }, whole),
  );
}

/** Texts made of these pieces, which reach more of a parser than random characters do. */
export const madeOf = (pieces, maxLength = 10) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });
