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
