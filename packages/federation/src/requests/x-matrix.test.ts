import { isServerName } from "@insula/protocol";
import fc from "fast-check";
import { cases, damaged, madeOf } from "../../../../test/support/fuzz.ts";
import { parseXMatrix } from "./x-matrix.ts";

const PARSED = { origin: "a.test:8448", destination: "b.test", keyId: "ed25519:1", signature: "ab+/c" };

test.each([
  'X-Matrix origin="a.test:8448",destination="b.test",key="ed25519:1",sig="ab+/c"',
  "X-Matrix origin=a.test:8448,destination=b.test,key=ed25519:1,sig=ab+/c",
  'x-matrix   SIG="ab+/c" ,\tKey="ed25519:1"\t, Origin = "a.test:8448", destination=b.test',
  'X-Matrix origin="a\\.test:8448",destination="b.test",key="ed25519:\\1",sig="ab+/c"',
  'X-Matrix ,origin="a.test:8448",,extra="x,\\"y=z",destination=b.test,key="ed25519:1",sig="ab+/c",',
])("every spelling of the header is read alike: %s", (header) => {
  expect(parseXMatrix(header)).toEqual(PARSED);
});

test("the destination may be left out", () => {
  expect(parseXMatrix('X-Matrix origin=a.test:8448,key="ed25519:1",sig="ab+/c"')).toEqual({
    ...PARSED,
    destination: undefined,
  });
});

test.each([
  "Bearer origin=a.test,key=k,sig=s",
  "X-Matrixorigin=a.test,key=k,sig=s",
  "X-Matrix origin=a.test,key=k",
  'X-Matrix origin=a.test,key=k,sig="s',
  "X-Matrix origin=a.test key=k sig=s",
  "X-Matrix origin=a.test,ORIGIN=c.test,key=k,sig=s",
  'X-Matrix origin="a.test/path",key=k,sig=s',
])("a malformed header is refused: %s", (header) => {
  expect(parseXMatrix(header)).toBeUndefined();
});

const space = madeOf([" ", "\t"], 2);

/** One of the ways in which RFC 9110 lets a parameter be written. */
function spelt(name, value) {
  const quoted = fc
    .array(fc.boolean(), { minLength: value.length, maxLength: value.length })
    .map((escapes) =>
      value.replaceAll(/./g, (each, at) => (escapes[at] || '"\\'.includes(each) ? `\\${each}` : each)),
    )
    .map((text) => `"${text}"`);
  const written = /^[\w:/+.]+$/.test(value) ? fc.oneof(quoted, fc.constant(value)) : quoted;
  const parts = [fc.mixedCase(fc.constant(name)), space, fc.constant("="), space, written, space];
  return fc.tuple(...parts).map((each) => each.join(""));
}

const text = madeOf([...Array.from('a1:/+,="\\ '), "sig="], 5);
const headers = fc.tuple(text, text, text, text).chain(([destination, keyId, signature, other]) => {
  const values = { origin: PARSED.origin, destination, key: keyId, sig: signature, other };
  return fc
    .tuple(...Object.entries(values).map(([name, value]) => spelt(name, value)))
    .chain((all) =>
      fc.tuple(fc.shuffledSubarray(all, { minLength: all.length }), fc.constantFrom(",", ", ", ",\t,")),
    )
    .map(([all, comma]) => [`X-Matrix ${all.join(comma)}`, { ...PARSED, destination, keyId, signature }]);
});

test("any values are read back, however they are quoted, spaced and ordered", () => {
  fc.assert(
    fc.property(headers, ([header, parsed]) => void expect(parseXMatrix(header)).toEqual(parsed)),
    cases(100),
  );
});

test("a damaged header is refused, or gives values that read the same when they are written out again", () => {
  const quote = (value) => `"${value.replaceAll(/["\\]/g, "\\$&")}"`;
  fc.assert(
    fc.property(
      damaged(
        headers.map(([header]) => header),
        [...Array.from('",=\\ \t\xff'), "origin=b,"],
      ),
      (header) => {
        const parsed = parseXMatrix(header);
        if (parsed === undefined) return;
        expect(isServerName(parsed.origin)).toBe(true);
        const { origin, destination, keyId: key, signature: sig } = parsed;
        const pairs = Object.entries({ origin, destination, key, sig }).filter(
          ([, value]) => value !== undefined,
        );
        expect(
          parseXMatrix(`X-Matrix ${pairs.map(([name, value]) => `${name}=${quote(value)}`).join()}`),
        ).toEqual(parsed);
      },
    ),
    cases(150),
  );
});
