import fc from "fast-check";
import { cases, madeOf } from "../../../../test/support/fuzz.ts";
import { parsePropertyPath } from "./event-fields.ts";

test("any keys are read back from their escaped path", () => {
  fc.assert(
    fc.property(fc.array(madeOf(Array.from("a.\\😀"), 4), { minLength: 1, maxLength: 4 }), (keys) => {
      expect(parsePropertyPath(keys.map((key) => key.replaceAll(/[.\\]/g, "\\$&")).join("."))).toEqual(keys);
    }),
    cases(150),
  );
});

test("a backslash before anything but a dot or a backslash stands for itself", () => {
  fc.assert(
    fc.property(
      madeOf(["a", "\\a", "."]),
      (path) => void expect(parsePropertyPath(path)).toEqual(path.split(".")),
    ),
    cases(100),
  );
});
