import fc from "fast-check";
import { cases } from "../../../../test/support/fuzz.ts";
import { fold, SearchPhrase, termsOf } from "./terms.ts";

test.each([
  ["Straße", "STRASSE"],
  ["ẞ", "ss"],
  ["İstanbul", "istanbul"],
  ["ılık", "ILIK"],
  ["οδός", "ΟΔΟΣ"],
  ["Café", "cafe\u0301"],
  ["ＡＢＣ", "abc"],
  ["ｶﾞｷﾞ", "ガギ"],
  ["soft\u00adware", "software"],
])("%s and %s fold alike", (one, other) => {
  expect(fold(one)).toBe(fold(other));
});

test.each([
  ["が", "か"],
  ["й", "и"],
  ["कि", "क"],
])("a mark that makes another letter keeps %s apart from %s", (one, other) => {
  expect(fold(one)).not.toBe(fold(other));
});

test("text without spaces gives letters and pairs, and ends where its script does", () => {
  expect(termsOf("Go東京、ok")).toEqual(["go", "東", "京", "東京", "ok"]);
});

test("highlights hold the spellings that were found", () => {
  expect(new SearchPhrase("CAFE").highlights(["Un Café noir"])).toEqual(["cafe", "café"]);
});

test("a text that matches a phrase holds all the terms that the index is asked for", () => {
  const letters = fc.constantFrom(...Array.from("aAßς 東京ター,ภา\u0e31\u0301🎉\0"));
  const text = (maxLength) => fc.string({ unit: letters, maxLength });
  fc.assert(
    fc.property(text(12), text(3), (body, typed) => {
      const phrase = new SearchPhrase(typed);
      fc.pre(phrase.matches(body));
      expect(termsOf(body)).toEqual(expect.arrayContaining(phrase.terms));
    }),
    cases(2000),
  );
});

test("any text is found by typing it, and its terms hold no syntax", () => {
  fc.assert(
    fc.property(
      fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: "grapheme" }), fc.string()),
      (text) => {
        const phrase = new SearchPhrase(text);
        expect(phrase.matches(text)).toBe(true);
        expect(termsOf(text)).toEqual(expect.arrayContaining(phrase.terms));
        expect(termsOf(text).filter((term) => /^$|[\s\0'"\\:&|!()<*%_]/.test(term))).toEqual([]);
      },
    ),
    cases(150),
  );
});
