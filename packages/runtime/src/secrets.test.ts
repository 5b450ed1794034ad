import { createSealer, hashToken, randomString, randomToken, safeEqual, StartupError } from "./index.ts";

const sealer = createSealer("a".repeat(32));
const stranger = createSealer("b".repeat(32));
const secret = Buffer.from("a signing key");

test("a sealed value hides its content, differs each time, and opens with the same key", () => {
  const sealed = sealer.seal(secret);
  expect(sealed.includes(secret)).toBe(false);
  expect(sealer.seal(secret)).not.toEqual(sealed);
  expect(createSealer("a".repeat(32)).open(sealed)).toEqual(secret);
});

test("the wrong key gives an error that names the setting", () => {
  expect(() => stranger.open(sealer.seal(secret))).toThrow(/INSULA_SECRET_KEY/);
});

test("a sealed value that is altered or cut short anywhere does not open", () => {
  const sealed = sealer.seal(secret);
  for (let i = 0; i < sealed.length; i++) {
    expect(() => sealer.open(sealed.with(i, sealed[i] ^ 1))).toThrow(StartupError);
    expect(() => sealer.open(sealed.subarray(0, i))).toThrow(StartupError);
  }
});

test("a MAC depends on the key, the purpose, the data, and where one ends and the other begins", () => {
  const macs = [sealer.mac("a", "bc"), sealer.mac("ab", "c"), sealer.mac("a", "b"), stranger.mac("a", "bc")];
  expect(new Set(macs).size).toBe(4);
  expect(createSealer("a".repeat(32)).mac("a", "bc")).toBe(macs[0]);
});

test("a token's hash is its SHA-256", () => {
  expect(hashToken("abc").toString("hex")).toBe(
    "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
  );
});

test("strings of any lengths can be compared safely", () => {
  expect([safeEqual("é", "é"), safeEqual("a", "b"), safeEqual("a", "ab")]).toEqual([true, false, false]);
});

test("random text uses all of its alphabet and nothing else", () => {
  expect(randomString(20)).toMatch(/^[A-Za-z0-9]{20}$/);
  expect(new Set(randomString(1000, "xyz"))).toEqual(new Set("xyz"));
  expect(randomToken("ins_")).toMatch(/^ins_[\w-]{43}$/);
  expect(randomToken("")).not.toBe(randomToken(""));
});
