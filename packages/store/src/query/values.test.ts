import fc from "fast-check";
import { cases, madeOf } from "../../../../test/support/fuzz.ts";
import { decoderFor, encodeValue } from "./values.ts";

const [TEXT, TEXT_ARRAY] = [25, 1009];
const text = madeOf([...Array.from('\0\x01\x02a"\\{}, '), "NULL"], 5);

test("any text is stored without U+0000, comes back, and keeps its order and its prefixes", () => {
  fc.assert(
    fc.property(text, text, (one, other) => {
      const [stored, storedOther] = [encodeValue(one), encodeValue(other)];
      expect([stored.includes("\0"), decoderFor(TEXT)(stored)]).toEqual([false, one]);
      expect([stored < storedOther, stored.startsWith(storedOther)]).toEqual([
        one < other,
        one.startsWith(other),
      ]);
    }),
    cases(300),
  );
});

test("any list of texts comes back from its array literal", () => {
  fc.assert(
    fc.property(fc.array(fc.option(text), { maxLength: 4 }), (list) => {
      expect(decoderFor(TEXT_ARRAY)(encodeValue(list))).toEqual(list);
    }),
    cases(150),
  );
});
