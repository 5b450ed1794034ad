import { passwordAuth } from "../../support/accounts.ts";
import {
  crossSigningKeys,
  deviceKeys,
  oneTimeKeys,
  publishDevice,
  queryKeys,
} from "../../support/device-keys.ts";
import { path } from "../../support/index.ts";

const DEHYDRATED = "/_matrix/client/unstable/org.matrix.msc3814.v1/dehydrated_device";

export async function writeEncryption(scene) {
  const { alice, bob, carol, hall } = scene;
  const { userId, deviceId } = bob;
  const [device, crossSigning] = [await publishDevice(bob), crossSigningKeys(bob)];
  await bob.post("/keys/device_signing/upload", { ...crossSigning.body, auth: passwordAuth(bob) });
  await bob.post("/keys/signatures/upload", {
    [userId]: { [deviceId]: crossSigning.selfSigning.sign(device.json) },
  });
  const fallback_keys = { "signed_curve25519:spare": { key: "key spare", fallback: true, signatures: {} } };
  await bob.post("/keys/upload", { one_time_keys: oneTimeKeys("spent", "waiting"), fallback_keys });
  await bob.put(DEHYDRATED, {
    device_id: "DRY",
    device_data: { algorithm: "m.dehydration.v2", pickle: "dried" },
    device_keys: deviceKeys({ userId, deviceId: "DRY" }).json,
  });
  await publishDevice(carol);
  await queryKeys(alice, carol);
  for (const [about, user, holds] of [
    ["device keys, cross-signed", bob, crossSigning.selfSigning.publicKey],
    ["a remote user's keys", carol, carol.deviceId],
  ]) {
    scene.read(about, alice, "/keys/query", holds, {
      method: "POST",
      body: { device_keys: { [user.userId]: [] } },
    });
  }
  scene.read("a dehydrated device", bob, DEHYDRATED, "dried");

  const body = { one_time_keys: { [userId]: { [deviceId]: "signed_curve25519" } } };
  expect(JSON.stringify(await alice.post("/keys/claim", body))).toContain("key spent");
  scene.write("a claim of the one-time key that is left", alice, "POST", "/keys/claim", {
    body,
    holds: "key waiting",
  });
  scene.write("a claim of the fallback key", alice, "POST", "/keys/claim", { body, holds: "key spare" });

  const backup = {
    algorithm: "m.megolm_backup.v1.curve25519-aes-sha2",
    auth_data: { public_key: "backup key" },
  };
  const query = await bob.post("/room_keys/version", backup);
  const session = {
    first_message_index: 1,
    forwarded_count: 0,
    is_verified: true,
    session_data: { ciphertext: "sealed" },
  };
  await bob.put(path`/room_keys/keys/${hall}/session`, session, query);
  scene.read("a key backup", bob, "/room_keys/version", "backup key");
  scene.read("a backed-up key", bob, "/room_keys/keys", "sealed", { query });

  const tablet = await bob.login();
  const { next_batch: since } = await tablet.sync({ set_presence: "offline" });
  await alice.put("/sendToDevice/m.room.encrypted/1", {
    messages: { [userId]: { [tablet.deviceId]: { olm: "unread" } } },
  });
  const sync = { query: { since, set_presence: "offline" }, fields: ["to_device"] };
  scene.read("a to-device message", tablet, "/sync", "unread", sync);
}
