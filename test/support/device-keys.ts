import { randomBytes } from "node:crypto";
import { signingKeyFromSeed, signJson } from "@insula/protocol";

/** A device's identity keys, signed by itself, and `sign` for signing other things with it. */
export function deviceKeys({ userId, deviceId }) {
  const key = signingKeyFromSeed(`ed25519:${deviceId}`, randomBytes(32));
  const sign = (object) => signJson(object, userId, key);
  const json = sign({
    user_id: userId,
    device_id: deviceId,
    algorithms: ["m.olm.v1.curve25519-aes-sha2", "m.megolm.v1.aes-sha2"],
    keys: { [key.keyId]: key.publicKey, [`curve25519:${deviceId}`]: randomBytes(32).toString("base64url") },
  });
  return { json, sign };
}

export async function publishDevice(user) {
  const keys = deviceKeys(user);
  await user.post("/keys/upload", { device_keys: keys.json });
  return keys;
}

export function oneTimeKeys(...ids) {
  return Object.fromEntries(
    ids.map((id) => [`signed_curve25519:${id}`, { key: `key ${id}`, signatures: {} }]),
  );
}

function crossSigningKey(userId, usage, master) {
  const seed = randomBytes(32);
  const { publicKey } = signingKeyFromSeed("ed25519:unnamed", seed);
  const key = signingKeyFromSeed(`ed25519:${publicKey}`, seed);
  const json = { user_id: userId, usage: [usage], keys: { [key.keyId]: publicKey } };
  return { json: master?.sign(json) ?? json, publicKey, sign: (object) => signJson(object, userId, key) };
}

/** The three cross-signing keys, and the `body` that uploads them. */
export function crossSigningKeys({ userId }) {
  const master = crossSigningKey(userId, "master");
  const selfSigning = crossSigningKey(userId, "self_signing", master);
  const userSigning = crossSigningKey(userId, "user_signing", master);
  const body = {
    master_key: master.json,
    self_signing_key: selfSigning.json,
    user_signing_key: userSigning.json,
  };
  return { master, selfSigning, userSigning, body };
}

export function queryKeys(asker, ...users) {
  return asker.post("/keys/query", {
    device_keys: Object.fromEntries(users.map(({ userId }) => [userId, []])),
  });
}

/** Gives the name of the key that was handed out, if one was. */
export async function claimKey(asker, { userId, deviceId }) {
  const claimed = await asker.post("/keys/claim", {
    one_time_keys: { [userId]: { [deviceId]: "signed_curve25519" } },
  });
  return Object.keys(claimed.one_time_keys[userId]?.[deviceId] ?? {})[0]?.split(":")[1];
}
