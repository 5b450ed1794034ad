import { isUtf8 } from "node:buffer";
import fc from "fast-check";
import { cases, damaged } from "../../../../test/support/fuzz.ts";
import { failureOf } from "../../test/errors.ts";
import { isJsonObject, objectAt, parseJson, RawNumber, stringAt, stringifyJson } from "../index.ts";

const nested = (levels, core = "") => "[".repeat(levels) + core + "]".repeat(levels);

test.each(["1.5", "1.0", "1e2", "1E+2", "-0", "-0.0", "9007199254740992", "-9007199254740992", "1e999"])(
  "%s keeps its text wherever it stands",
  (source) => {
    const raw = new RawNumber(source);
    const text = `{"a":[1,${source},{"b":${source}}],"c":"${source}","d":null}`;
    expect(parseJson(source)).toStrictEqual(raw);
    expect(parseJson(text)).toEqual({ a: [1, raw, { b: raw }], c: source, d: null });
    expect(stringifyJson(parseJson(text))).toBe(text);
    expect(isJsonObject(raw)).toBe(false);
  },
);

test.each([0, -1, 9007199254740991, -9007199254740991])("%d is an ordinary number", (value) => {
  expect(parseJson(String(value))).toBe(value);
});

test.each([
  "",
  "{",
  '"a',
  "[1,]",
  "01",
  "01.5",
  "1.",
  ".5",
  "-",
  "+1.5",
  "1.5.5",
  "1e",
  "NaN",
  "[1.5 2]",
  "{1.5:1}",
  '"\n"',
])("%j is not JSON", (text) => expect(failureOf(() => parseJson(text))).toBe("400 M_NOT_JSON"));

test.each(["22ff22", "22c08022", "22eda08022"])("the bytes %s are refused as invalid UTF-8", (hex) => {
  expect(failureOf(() => parseJson(Buffer.from(hex, "hex")))).toBe("400 M_NOT_JSON");
});

test("UTF-8 and an escaped NUL are read unchanged", () => {
  expect(parseJson(Buffer.from('"日本😀\\u0000"'))).toBe("日本😀\0");
});

test("128 levels are allowed and 129 are not", () => {
  expect(JSON.stringify(parseJson(nested(128)))).toBe(nested(128));
  expect(failureOf(() => parseJson(nested(129)))).toBe("400 M_BAD_JSON");
  expect(failureOf(() => parseJson(nested(500_000)))).toBe("400 M_BAD_JSON");
});

test("brackets in strings are not nesting, whatever escapes come before them", () => {
  const value = ["\\", '"' + "[".repeat(200), '\\"' + "{".repeat(200)];
  expect(parseJson(JSON.stringify(value))).toEqual(value);
});

test("a raised depth limit cannot overflow the stack", () => {
  let value = parseJson(nested(100_000, "1.5"), { maxDepth: Infinity });
  while (Array.isArray(value)) value = value[0];
  expect(value).toStrictEqual(new RawNumber("1.5"));
});

test.each(['{"__proto__":{"a":1}}', '{"__proto__":1.5}'])("%s has an ordinary key", (text) => {
  expect(Object.keys(parseJson(text))).toEqual(["__proto__"]);
  expect(stringifyJson(parseJson(text))).toBe(text);
});

test("look-ups do not reach the prototype", () => {
  expect(objectAt({}, "__proto__")).toBeUndefined();
  expect(stringAt(Object.create({ a: "inherited" }), "a")).toBeUndefined();
});

test("stringifyJson treats undefined as JSON.stringify does", () => {
  expect(stringifyJson({ a: undefined, b: [undefined, new RawNumber("1.0")] })).toBe('{"b":[null,1.0]}');
});

test("any JSON text survives a round trip", () => {
  fc.assert(
    fc.property(fc.json({ stringUnit: "binary" }), (text) => {
      expect(stringifyJson(parseJson(Buffer.from(text)))).toBe(text);
    }),
    cases(1000),
  );
});

test("exactly the texts that JSON.parse accepts are accepted, with the same value", () => {
  const pieces = fc.constantFrom(
    ...'[ ] { } , : " \\ - + . e 0 1 5 "a" true 9007199254740993'.split(" "),
    " ",
  );
  const outcome = (parse, text) => {
    try {
      return JSON.stringify(parse(text));
    } catch {
      return "refused";
    }
  };
  fc.assert(
    fc.property(fc.string({ unit: pieces, maxLength: 6 }), (text) => {
      expect(outcome(parseJson, text)).toBe(outcome(JSON.parse, text));
    }),
    cases(10_000),
  );
});

test("damaged JSON is refused exactly when JSON.parse refuses it, and otherwise has the same value", () => {
  const texts = damaged(fc.json({ maxDepth: 3 }), [
    ...Array.from('[]{},:"\\-+.eE01 \n'),
    "\\u",
    "1.0",
    "-0",
    "1e2",
  ]);
  fc.assert(
    fc.property(texts, (text) => {
      let expected;
      try {
        expected = JSON.parse(text);
      } catch {
        return expect(failureOf(() => parseJson(text))).toBe("400 M_NOT_JSON");
      }
      return expect(JSON.parse(stringifyJson(parseJson(text)))).toEqual(expected);
    }),
    cases(500),
  );
});

test("any number keeps its spelling, and is a plain one only if canonical JSON would write it so", () => {
  const number = fc.stringMatching(/^-?(0|[1-9]\d{0,17}|900719925474099\d)(\.\d{1,2})?([eE][+-]?\d{1,3})?$/);
  fc.assert(
    fc.property(fc.array(number, { maxLength: 4 }), (sources) => {
      const parsed = parseJson(`[${sources.join()}]`);
      const isPlain = (source) => /^(0|-?[1-9]\d*)$/.test(source) && BigInt(source) ** 2n < 2n ** 106n;
      expect(parsed).toStrictEqual(
        sources.map((source) => (isPlain(source) ? Number(source) : new RawNumber(source))),
      );
    }),
    cases(300),
  );
});

test("the limit on nesting refuses just the values that are deeper", () => {
  const depthOf = (value) =>
    typeof value === "object" && value !== null ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;
  fc.assert(
    fc.property(
      fc.json({ stringUnit: fc.constantFrom(...Array.from('[]{}"\\a')) }),
      fc.nat(3),
      (text, maxDepth) => {
        if (depthOf(JSON.parse(text)) <= maxDepth)
          expect(stringifyJson(parseJson(text, { maxDepth }))).toBe(text);
        else expect(failureOf(() => parseJson(text, { maxDepth }))).toBe("400 M_BAD_JSON");
      },
    ),
    cases(150),
  );
});

test("bytes are read only if they are UTF-8", () => {
  const byte = fc.constantFrom(0x61, 0x80, 0x90, 0xa0, 0xbf, 0xc0, 0xc3, 0xe0, 0xed, 0xf0, 0xf4, 0xff);
  fc.assert(
    fc.property(fc.array(byte, { maxLength: 4 }), (inner) => {
      const bytes = Buffer.from([0x22, ...inner, 0x22]);
      if (isUtf8(bytes)) expect(parseJson(bytes)).toBe(Buffer.from(inner).toString());
      else expect(failureOf(() => parseJson(bytes))).toBe("400 M_NOT_JSON");
    }),
    cases(300),
  );
});

test.each(["{}", "[]", "1.0"])(
  "a text of little but %s weighs more than its bytes, and may hold only so many",
  (part) => {
    const listOf = (count) => `[${`${part},`.repeat(count)}0]`;
    let weight;
    parseJson(listOf(99), { admit: (given) => (weight = given) });
    expect(weight).toBe(1600);
    expect(failureOf(() => parseJson(listOf(2 ** 20)))).toBe("413 M_TOO_LARGE");
  },
);
