import fc from "fast-check";
import { cases } from "../../../test/support/fuzz.ts";
import { containsGlob, matchesGlob } from "./glob.ts";

test("case and question marks follow the options", () => {
  expect([matchesGlob("A*", "ab"), matchesGlob("A*b", "aB", { ignoreCase: true })]).toEqual([false, true]);
  expect(["ab", "a?"].map((text) => matchesGlob("*a?", text, { literalQuestionMark: true }))).toEqual([
    false,
    true,
  ]);
});

test("a pattern that would make a backtracking matcher run for ever is answered", () => {
  const pattern = `${"*a".repeat(100)}*b*`;
  expect(matchesGlob(pattern, "a".repeat(20_000))).toBe(false);
  expect(matchesGlob(pattern, `${"a".repeat(20_000)}b`)).toBe(true);
});

test("short globs agree with the equivalent regular expression", () => {
  const letters = ["a", "b", "😀", "\n"];
  const made = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
  fc.assert(
    fc.property(made([...letters, "*", "*", "?"]), made(letters), (pattern, text) => {
      const expression = new RegExp(`^${pattern.replaceAll("?", ".").replaceAll("*", ".*")}$`, "su");
      expect(matchesGlob(pattern, text)).toBe(expression.test(text));
    }),
    cases(10_000),
  );
});

test("a search among words agrees with the equivalent regular expression", () => {
  const letters = ["a", "b", " ", "-", "é"];
  const made = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength });
  const boundary = String.raw`(?:(?<!\w)|(?!\w))`;
  fc.assert(
    fc.property(made([...letters, "*", "?"], 3), made(letters, 8), (pattern, text) => {
      const expression = new RegExp(boundary + pattern.replaceAll("?", ".").replaceAll("*", ".*") + boundary);
      expect(containsGlob(pattern, text)).toBe(expression.test(text));
    }),
    cases(5000),
  );
});

/** Tries every way to match, remembering where it has failed. */
function matchesNaively(pattern, text, wildcards) {
  const failed = new Set();
  function from(p, t) {
    if (p === pattern.length) return t === text.length;
    if (t > text.length || failed.has(`${p} ${t}`)) return false;
    failed.add(`${p} ${t}`);
    if (pattern[p] === "*") return from(p + 1, t) || from(p, t + 1);
    return (
      (wildcards.includes(pattern[p]) || pattern[p] === text[t]) && t < text.length && from(p + 1, t + 1)
    );
  }
  return from(0, 0);
}

test("long globs that nearly fit their text agree with a naive matcher, under each option", () => {
  const letter = fc.constantFrom(...Array.from("aAb.[\\?é😀"));
  const hides = fc.oneof(
    { arbitrary: fc.constant(undefined), weight: 30 },
    fc.constantFrom("*", "*", "?", "", "A"),
  );
  const pairs = fc.array(fc.tuple(letter, hides), { maxLength: 100, size: "max" });
  fc.assert(
    fc.property(pairs, fc.boolean(), fc.boolean(), (places, ignoreCase, literalQuestionMark) => {
      const text = places.map(([character]) => character).join("");
      const pattern = places.map(([character, instead]) => instead ?? character).join("");
      const [glob, subject] = [pattern, text].map((each) =>
        Array.from(ignoreCase ? each.toLowerCase() : each),
      );
      expect(matchesGlob(pattern, text, { ignoreCase, literalQuestionMark })).toBe(
        matchesNaively(glob, subject, literalQuestionMark ? "" : "?"),
      );
    }),
    cases(150),
  );
});
