import fc from "fast-check";
import { cases, madeOf } from "../../../../test/support/fuzz.ts";
import { Cookies } from "./cookies.ts";

const cookiesOf = (cookie) =>
  new Cookies({ tenant: { publicUrl: "https://a.test" }, request: { headers: { cookie } } });

test("any value comes back from the browser, whatever other cookies come with it", () => {
  const others = madeOf(["a", "=", ";", " ", '"', "%", "__proto__", "insula_name=b"]);
  fc.assert(
    fc.property(fc.string({ unit: "binary", minLength: 1 }), others, others, (value, before, after) => {
      const given = cookiesOf(undefined);
      given.set("name", value);
      const [pair] = given.changed[0].split(";");
      expect(cookiesOf(`${before}; ${pair}; ${after}`).get("name")).toBe(value);
      expect(cookiesOf(`${before}; ${after}`).get("name")).toBeUndefined();
    }),
    cases(100),
  );
});
