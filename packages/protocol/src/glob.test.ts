import fc from "fast-check";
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
    { seed: 5, numRuns: 10_000 },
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
    { seed: 6, numRuns: 5000 },
  );
});
