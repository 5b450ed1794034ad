// The published values are from https://spec.matrix.org/v1.19/appendices/#cryptographic-test-vectors
import {
  contentHash,
  decodeBase64,
  encodeBase64,
  encodeBase64Url,
  MAX_SIGNED_DEPTH,
  parseJson,
  requireRoomVersion,
  signingKeyFromSeed,
  signJson,
  signPdu,
  verifyJson,
} from "../index.ts";

const key = signingKeyFromSeed("ed25519:1", decodeBase64("YJDBA9Xnr2sVqXD9Vj7XVUnmFZcZrlw8Md7kMW+3XA1"));
const verifies = (object) => verifyJson(object, "domain", key.keyId, key.publicKey);

test.each([
  ["", ""],
  ["f", "Zg"],
  ["fo", "Zm8"],
  ["foo", "Zm9v"],
  ["foob", "Zm9vYg"],
  ["fooba", "Zm9vYmE"],
  ["foobar", "Zm9vYmFy"],
])("%j is %j in unpadded base64, and is read with or without padding", (plain, encoded) => {
  expect(encodeBase64(Buffer.from(plain))).toBe(encoded);
  expect(decodeBase64(encoded)).toEqual(Buffer.from(plain));
  expect(decodeBase64(btoa(plain))).toEqual(Buffer.from(plain));
});

test("the URL-safe alphabet differs in its last two digits", () => {
  expect([encodeBase64, encodeBase64Url].map((encode) => encode(Uint8Array.of(251, 255)))).toEqual([
    "+/8",
    "-_8",
  ]);
});

test.each(["Z", "Zg=", "Z g", "Zg==Zg", "é", "=="])("%j is not base64", (text) => {
  expect(decodeBase64(text)).toBeUndefined();
});

test.each([
  [{}, "K8280/U9SSy9IVtjBuVeLr+HpOB4BQFWbg+UZaADMtTdGYI7Geitb76LTrr5QV/7Xg4ahLwYGYZzuHGZKM5ZAQ"],
  [
    { one: 1, two: "Two" },
    "KqmLSbO39/Bzb0QIYE82zqLwsA+PDzYIpIRA2sRQ4sL53+sN6/fpNSoqE7BP7vBZhG6kYdD13EIMJpvhJI+6Bw",
  ],
])("%j gets the spec's signature", (object, signature) => {
  const signed = signJson(object, "domain", key);
  expect(signed).toEqual({ ...object, signatures: { domain: { "ed25519:1": signature } } });
  expect(object).not.toHaveProperty("signatures");
  expect(verifies(signed)).toBe(true);
});

test.each([
  [
    {
      room_id: "!x:domain",
      sender: "@a:domain",
      type: "X",
      content: {},
      prev_events: [],
      auth_events: [],
      depth: 3,
    },
    "5jM4wQpv6lnBo7CLIghJuHdW+s2CMBJPUOGOC89ncos",
    "KxwGjPSDEtvnFgU00fwFz+l6d2pJM6XBIaMEn81SXPTRl16AqLAYqfIReFGZlHi5KLjAWbOoMszkwsQma+lYAg",
  ],
  [
    {
      room_id: "!r:domain",
      sender: "@u:domain",
      type: "m.room.message",
      content: { body: "Here is the message content" },
      event_id: "$0:domain",
    },
    "onLKD1bGljeBWQhWZ1kaP9SorVmRQNdN5aM2JYU2n/g",
    "Wm+VzmOUOz08Ds+0NTWb1d4CZrVsJSikkeRxh6aCcUwu6pNC78FunoD7KNWzqFn241eYHYMGCA5McEiVPdhzBA",
  ],
])("the spec's event %# gets its published hash and signature", (fields, sha256, signature) => {
  const version = requireRoomVersion("1");
  const event = {
    ...fields,
    origin: "domain",
    origin_server_ts: 1000000,
    signatures: {},
    unsigned: { age_ts: 1000000 },
  };
  expect(contentHash(event, version)).toBe(sha256);
  expect(signPdu({ ...event, hashes: { sha256 } }, version, "domain", key).signatures).toEqual({
    domain: { "ed25519:1": signature },
  });
});

test("a signature covers everything but unsigned data and other signatures", () => {
  const signed = signJson({ a: 1 }, "domain", key);
  expect(verifies(signJson({ ...signed, unsigned: { age: 1 } }, "other", key))).toBe(true);
  expect(verifies(signJson(signed, "domain", signingKeyFromSeed("ed25519:2", new Uint8Array(32))))).toBe(
    true,
  );
  expect(verifies({ ...signed, a: 2 })).toBe(false);
  expect(verifies({ ...signed, ["__proto__"]: 1 })).toBe(false);
});

test("a request may carry an old room's floats, or an event nested too deeply", () => {
  const body = parseJson(
    `{"a":1.5,"b":${"[".repeat(MAX_SIGNED_DEPTH - 1)}${"]".repeat(MAX_SIGNED_DEPTH - 1)}}`,
    { maxDepth: Infinity },
  );
  expect(verifies(signJson(body, "domain", key))).toBe(true);
});

test("malformed signatures, keys and objects fail without throwing", () => {
  const signed = signJson({}, "domain", key);
  for (const signatures of [
    undefined,
    5,
    { domain: [] },
    { domain: { "ed25519:1": 5 } },
    { domain: { "ed25519:1": "Zg" } },
  ]) {
    expect(verifies({ signatures })).toBe(false);
  }
  expect(verifies({ ...signed, a: "\ud800" })).toBe(false);
  expect(verifyJson(signed, "domain", key.keyId, "!")).toBe(false);
  expect(
    verifyJson(signJson({}, "domain", { ...key, keyId: "rsa:1" }), "domain", "rsa:1", key.publicKey),
  ).toBe(false);
});
