import { Manifest } from "./format.ts";

const key = { key_id: "ed25519:a_1", seed: Buffer.alloc(32).toString("base64"), retired_at: null };
const retired = { ...key, key_id: "ed25519:old", retired_at: 1 };
const isTaken = (...keys) => Manifest.shape.signing_keys.safeParse(keys).success;

test("an archive's signing keys are taken only if they could be stored and used", () => {
  expect(isTaken(key, retired)).toBe(true);
  expect(isTaken({ ...key, key_id: "ed25519:\0" })).toBe(false);
  expect(isTaken({ ...key, seed: Buffer.alloc(33).toString("base64") })).toBe(false);
  expect(isTaken(key, retired, retired)).toBe(false);
});
