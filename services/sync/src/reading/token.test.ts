import { paginationToken, PositionToken } from "@insula/rooms";
import fc from "fast-check";
import { cases, damaged, madeOf } from "../../../../test/support/fuzz.ts";
import { formatToken, SyncToken } from "./token.ts";

const mark = madeOf(Array.from("0az.~-tmdkcx"), 4);
const tokens = fc.record({
  position: fc.integer({ min: -999_999_999_999_999, max: 999_999_999_999_999 }),
  marks: fc.record({
    typing: mark,
    members: mark,
    toDevice: mark,
    keys: mark,
    connection: mark,
    corrections: mark,
  }),
});

test("any token is read back, by sync and as a place to page from", () => {
  fc.assert(
    fc.property(tokens, (token) => {
      expect(SyncToken.parse(formatToken(token))).toEqual(token);
      expect(PositionToken.parse(formatToken(token))).toBe(token.position);
      expect(SyncToken.parse(paginationToken(token.position)).position).toBe(token.position);
    }),
    cases(150),
  );
});

test("a damaged token is refused, or has a whole position and marks that are safe to hand back", () => {
  fc.assert(
    fc.property(
      damaged(tokens.map(formatToken), [...Array.from('st_-09e."\\\0\n é'), "9".repeat(16)]),
      (text) => {
        const { data: token } = SyncToken.safeParse(text);
        if (token === undefined) return;
        expect(Number.isSafeInteger(token.position)).toBe(true);
        expect(encodeURIComponent(formatToken(token))).toBe(formatToken(token));
        expect(SyncToken.parse(formatToken(token)).marks).toEqual(token.marks);
      },
    ),
    cases(300),
  );
});
