import fc from "fast-check";
import { cases, damaged } from "../../../../test/support/fuzz.ts";
import { rangeOf } from "./range.ts";

const read = (range, size) => rangeOf({ method: "GET", headers: { range } }, size, "tag");

test("a range names the bytes that counting through the file would", () => {
  const bound = fc.option(fc.nat(12), { nil: "", freq: 3 });
  fc.assert(
    fc.property(bound, bound, fc.nat(10), (first, last, size) => {
      fc.pre(first !== "" || last !== "");
      const isWanted = (at) =>
        first === "" ? size - at <= last : at >= first && (last === "" || at <= last);
      const wanted = Array.from({ length: size }, (_, at) => at).filter(isWanted);
      const expected = wanted.length === 0 ? "unsatisfiable" : { start: wanted[0], end: wanted.at(-1) };
      expect(read(`bytes=${first}-${last}`, size)).toEqual(expected);
    }),
    cases(300),
  );
});

test("no damaged range reaches outside the file", () => {
  const ranges = damaged(fc.constantFrom("bytes=1-5", "bytes=-3", "bytes=2-"), [
    ...Array.from("-,.e0 "),
    "9".repeat(400),
  ]);
  fc.assert(
    fc.property(ranges, fc.nat(10), (header, size) => {
      const range = read(header, size);
      if (typeof range !== "object") return;
      expect([range.start, range.end].every(Number.isInteger)).toBe(true);
      expect(range.start >= 0 && range.start <= range.end && range.end < size).toBe(true);
    }),
    cases(300),
  );
});
