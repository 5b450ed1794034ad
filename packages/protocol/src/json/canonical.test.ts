import fc from "fast-check";
import { cases, madeOf } from "../../../../test/support/fuzz.ts";
import { failureOf } from "../../test/errors.ts";
import { canonicalJson, parseJson } from "../index.ts";

// https://spec.matrix.org/v1.19/appendices/#examples
test.each([
  ["{}", "{}"],
  ['{"one": 1, "two": "Two"}', '{"one":1,"two":"Two"}'],
  ['{"b": "2", "a": "1"}', '{"a":"1","b":"2"}'],
  [
    '{"auth": {"success": true, "mxid": "@john.doe:example.com", "profile": {"display_name": "John Doe", "three_pids": [{"medium": "email", "address": "john.doe@example.org"}, {"medium": "msisdn", "address": "123456789"}]}}}',
    '{"auth":{"mxid":"@john.doe:example.com","profile":{"display_name":"John Doe","three_pids":[{"address":"john.doe@example.org","medium":"email"},{"address":"123456789","medium":"msisdn"}]},"success":true}}',
  ],
  ['{"a": "日本語"}', '{"a":"日本語"}'],
  ['{"本": 2, "日": 1}', '{"日":1,"本":2}'],
  ['{"a": "\\u65E5"}', '{"a":"日"}'],
  ['{"a": null}', '{"a":null}'],
  ['{"a": -0, "b": 1e10}', '{"a":0,"b":10000000000}'],
])("the spec's example %# gives its published text", (input, output) => {
  expect(canonicalJson(JSON.parse(input))).toBe(output);
});

test("keys sort by code point, not by UTF-16 unit or by number", () => {
  expect(canonicalJson({ "😀": 1, "\uff5e": 2, 9: 3, 10: 4 })).toBe('{"10":4,"9":3,"\uff5e":2,"😀":1}');
});

test("only quotes, backslashes and control characters are escaped", () => {
  expect(canonicalJson('"\\\0\b\x1f\x7f/\u2028')).toBe('"\\"\\\\\\u0000\\b\\u001f\x7f/\u2028"');
});

test("undefined members are left out and __proto__ is kept", () => {
  expect(canonicalJson({ a: undefined, ["__proto__"]: 1, b: 2 })).toBe('{"__proto__":1,"b":2}');
});

test.each(['"\\ud800"', '{"\\udc00":1}', "1.5", "1.0", "1e2", "-0", "9007199254740992"])(
  "%s is refused",
  (text) => {
    expect(failureOf(() => canonicalJson(parseJson(text)))).toBe("400 M_BAD_JSON");
  },
);

test.each([1.5, 2 ** 53, Number.NaN])("the plain number %d is refused", (value) => {
  expect(failureOf(() => canonicalJson(value))).toBe("400 M_BAD_JSON");
});

test("a value of unchecked depth is refused before the stack runs out", () => {
  const deep = JSON.parse("[".repeat(100_000) + "]".repeat(100_000));
  expect(failureOf(() => canonicalJson(deep))).toBe("400 M_BAD_JSON");
});

test.each([
  ["1.50", "1.5"],
  ["1.0", "1.0"],
  ["1e2", "100.0"],
  ["-0", "0"],
  ["-0.0", "-0.0"],
  ["0e0", "0.0"],
  ["1e15", "1000000000000000.0"],
  ["1e16", "1e+16"],
  ["0.0001", "0.0001"],
  ["0.00001", "1e-05"],
  ["-1.25e-7", "-1.25e-07"],
  ["1.5e300", "1.5e+300"],
  ["123456789012345678901234567890", "123456789012345678901234567890"],
])("a lenient %s is written as Python's %s", (input, output) => {
  expect(canonicalJson(parseJson(input), { lenientNumbers: true })).toBe(output);
});

test("a lenient number must still be finite", () => {
  expect(failureOf(() => canonicalJson(parseJson("1e999"), { lenientNumbers: true }))).toBe("400 M_BAD_JSON");
});

test("members always come in the order of their keys' UTF-8 bytes", () => {
  const key = fc.string({
    unit: fc.constantFrom("a", "1", "9", '"', "é", "\uffff", "😀", "😁", "𐀀"),
    maxLength: 3,
  });
  fc.assert(
    fc.property(fc.uniqueArray(key), (keys) => {
      const sorted = keys.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
      const expected = `{${sorted.map((each) => `${JSON.stringify(each)}:0`).join(",")}}`;
      expect(canonicalJson(Object.fromEntries(keys.map((each) => [each, 0])))).toBe(expected);
    }),
    cases(1000),
  );
});

test("the canonical text holds the same value and is its own canonical text", () => {
  fc.assert(
    fc.property(fc.json({ stringUnit: "binary" }), (text) => {
      const canonical = canonicalJson(parseJson(text), { lenientNumbers: true });
      expect(JSON.parse(canonical)).toEqual(JSON.parse(text));
      expect(canonicalJson(parseJson(canonical), { lenientNumbers: true })).toBe(canonical);
    }),
    cases(1000),
  );
});

test("any value is written as a plain reading of the spec writes it, or refused where that has no answer", () => {
  const text = madeOf(["a", "1", '"', "\\", "\0", "\n", "\x7f", "\u2028", "\uffff", "😀", "😀", "\ud800"], 2);
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(text, fc.maxSafeInteger(), fc.constantFrom(null, true, false, 0.5, 2 ** 53)),
      fc.array(tie("json"), { maxLength: 3 }),
      fc.dictionary(text, tie("json"), { maxKeys: 3 }),
    ),
  }));
  const REFUSED = "<refused>";
  const escapes = { '"': '\\"', "\\": "\\\\", "\0": "\\u0000", "\n": "\\n" };
  function write(value) {
    if (typeof value === "number" && !Number.isSafeInteger(value)) return REFUSED;
    if (typeof value === "string")
      return value.isWellFormed()
        ? `"${Array.from(value, (each) => escapes[each] ?? each).join("")}"`
        : REFUSED;
    if (typeof value !== "object" || value === null) return String(value);
    if (Array.isArray(value)) return `[${value.map(write).join()}]`;
    const keys = Object.keys(value).toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
    return `{${keys.map((key) => `${write(key)}:${write(value[key])}`).join()}}`;
  }
  fc.assert(
    fc.property(json, (value) => {
      if (write(value).includes(REFUSED))
        expect(failureOf(() => canonicalJson(value))).toBe("400 M_BAD_JSON");
      else expect(canonicalJson(value)).toBe(write(value));
    }),
    cases(300),
  );
});
