import fc from "fast-check";
import { cases, madeOf } from "../../../../test/support/fuzz.ts";
import { decodeBase64, encodeBase64, encodeBase64Url } from "./base64.ts";

test("any bytes are read back, from either alphabet, padded or not", () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      for (const text of [encodeBase64(bytes), encodeBase64Url(bytes), Buffer.from(bytes).toString("base64")])
        expect([...decodeBase64(text)]).toEqual([...bytes]);
      expect(encodeBase64(bytes)).not.toContain("=");
    }),
    cases(100),
  );
});

test("text is refused just where atob refuses it, or would skip white space", () => {
  function naively(text) {
    try {
      return /\s/.test(text) ? undefined : atob(text.replaceAll("-", "+").replaceAll("_", "/"));
    } catch {
      return undefined;
    }
  }
  fc.assert(
    fc.property(madeOf(Array.from("AAAAz9+/-_== \n.é"), 8), (text) => {
      expect(decodeBase64(text)?.toString("latin1")).toBe(naively(text));
    }),
    cases(500),
  );
});
