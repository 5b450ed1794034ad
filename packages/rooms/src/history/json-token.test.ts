import fc from "fast-check";
import { z } from "zod";
import { cases, damaged } from "../../../../test/support/fuzz.ts";
import { jsonToken, readJsonToken } from "./json-token.ts";

const Place = z.strictObject({ at: z.int(), name: z.string() });
const places = fc.record({ at: fc.integer(), name: fc.string({ unit: "binary" }) });

test("any place is read back from its token, which needs no escaping in a URL", () => {
  fc.assert(
    fc.property(places, (place) => {
      expect(readJsonToken(Place, encodeURIComponent(jsonToken(place)), "from")).toEqual(place);
    }),
    cases(100),
  );
});

test("a damaged token is a place of the right shape, or a 400 that names the parameter", () => {
  fc.assert(
    fc.property(
      damaged(places.map(jsonToken), [...Array.from("AZ09-_=%\0é"), "W1tb".repeat(50)]),
      (token) => {
        let place;
        try {
          place = readJsonToken(Place, token, "from");
        } catch (error) {
          return expect(error).toMatchObject({
            status: 400,
            errcode: "M_INVALID_PARAM",
            message: expect.stringContaining("from"),
          });
        }
        return expect(Place.safeParse(place).success).toBe(true);
      },
    ),
    cases(150),
  );
});
