import { passwordAuth } from "../../support/accounts.ts";
import { crossSigningKeys, deviceKeys, publishDevice, queryKeys } from "../../support/device-keys.ts";
import { useServer } from "../../support/index.ts";

const server = useServer();
const upload = (user, body) => user.request("POST", "/keys/device_signing/upload", { body });
const sign = async (signer, owner, name, key) =>
  (await signer.post("/keys/signatures/upload", { [owner.userId]: { [name]: key } })).failures?.[
    owner.userId
  ]?.[name]?.errcode;

async function withKeys() {
  const user = await server.register();
  const keys = crossSigningKeys(user);
  await user.post("/keys/device_signing/upload", keys.body);
  return Object.assign(user, keys, { device: await publishDevice(user) });
}

describe("cross-signing keys", () => {
  test("are published, apart from the user-signing key, which only its owner sees", async () => {
    const [alice, bob] = [await withKeys(), await server.register()];
    expect(await queryKeys(bob, alice)).toMatchObject({
      master_keys: { [alice.userId]: alice.master.json },
      self_signing_keys: { [alice.userId]: alice.selfSigning.json },
    });
    expect((await queryKeys(bob, alice)).user_signing_keys).toEqual({});
    expect((await queryKeys(alice, alice)).user_signing_keys).toEqual({
      [alice.userId]: alice.userSigning.json,
    });
  });

  test("may be sent again freely, but are replaced only after interactive auth", async () => {
    const alice = await withKeys();
    expect((await upload(alice, alice.body)).status).toBe(200);
    const { body } = crossSigningKeys(alice);
    const challenge = await upload(alice, body);
    expect(challenge.status).toBe(401);
    expect((await queryKeys(alice, alice)).master_keys[alice.userId]).toEqual(alice.master.json);
    const identifier = { type: "m.id.user", user: alice.userId };
    const auth = {
      type: "m.login.password",
      identifier,
      password: alice.password,
      session: challenge.body.session,
    };
    expect((await upload(alice, { ...body, auth })).status).toBe(200);
    expect((await queryKeys(alice, alice)).master_keys[alice.userId]).toEqual(body.master_key);
  });

  test("go when the account is deactivated", async () => {
    const [alice, bob] = [await withKeys(), await server.register()];
    const identifier = { type: "m.id.user", user: alice.userId };
    await alice.post("/account/deactivate", {
      auth: { type: "m.login.password", identifier, password: alice.password },
    });
    expect(await queryKeys(bob, alice)).toMatchObject({ device_keys: { [alice.userId]: {} } });
    expect((await queryKeys(bob, alice)).master_keys).toEqual({});
  });

  test("of several first uploads at once, one wins", async () => {
    const alice = await server.register();
    const sets = Array.from({ length: 6 }, () => crossSigningKeys(alice).body);
    const replies = await Promise.all(sets.map((body) => upload(alice, body)));
    const won = sets.filter((_, index) => replies[index].status === 200);
    expect(won.map((body) => body.master_key)).toEqual([
      (await queryKeys(alice, alice)).master_keys[alice.userId],
    ]);
  });

  test("are refused with no master key, a wrong signature, the wrong owner or usage, or a device's id", async () => {
    const [alice, bob] = [await server.register(), await server.register()];
    const [keys, other] = [crossSigningKeys(alice), crossSigningKeys(alice)];
    expect(await upload(alice, { self_signing_key: keys.selfSigning.json })).toBeError(
      400,
      "M_MISSING_PARAM",
    );
    expect(await upload(alice, { ...keys.body, user_signing_key: other.userSigning.json })).toBeError(
      400,
      "M_INVALID_SIGNATURE",
    );
    expect(await upload(bob, keys.body)).toBeError(400, "M_INVALID_PARAM");
    expect(await upload(alice, { master_key: keys.selfSigning.json })).toBeError(400, "M_INVALID_PARAM");
    await alice.login({ device_id: keys.master.publicKey });
    expect(await upload(alice, keys.body)).toBeError(403, "M_FORBIDDEN");
    expect((await queryKeys(alice, alice)).master_keys).toEqual({});
  });
});

describe("signatures", () => {
  test("on one's own device and master key are shown to everyone", async () => {
    const [alice, bob] = [await withKeys(), await server.register()];
    const [device, master] = [
      alice.selfSigning.sign(alice.device.json),
      alice.device.sign(alice.master.json),
    ];
    expect(await sign(alice, alice, alice.deviceId, device)).toBeUndefined();
    expect(await sign(alice, alice, alice.master.publicKey, master)).toBeUndefined();
    const seen = await queryKeys(bob, alice);
    expect(seen.device_keys[alice.userId][alice.deviceId].signatures).toEqual(device.signatures);
    expect(seen.master_keys[alice.userId]).toEqual(master);
  });

  test("on another user's master key are shown, and announced, to the signer alone", async () => {
    const [alice, bob] = [await withKeys(), await withKeys()];
    const [aliceSince, bobSince] = [(await alice.sync()).next_batch, (await bob.sync()).next_batch];
    const signed = alice.userSigning.sign(bob.master.json);
    expect(await sign(alice, bob, bob.master.publicKey, signed)).toBeUndefined();
    expect((await queryKeys(alice, bob)).master_keys[bob.userId]).toEqual(signed);
    expect((await queryKeys(bob, bob)).master_keys[bob.userId]).toEqual(bob.master.json);
    expect((await alice.sync({ since: aliceSince })).device_lists.changed).toEqual([bob.userId]);
    expect((await bob.sync({ since: bobSince })).device_lists?.changed ?? []).toEqual([]);
  });

  test("do not carry over to a device's new keys", async () => {
    const alice = await withKeys();
    await sign(alice, alice, alice.deviceId, alice.selfSigning.sign(alice.device.json));
    const { json } = await publishDevice(alice);
    expect((await queryKeys(alice, alice)).device_keys[alice.userId][alice.deviceId].signatures).toEqual(
      json.signatures,
    );
  });

  test("that are forged, by the wrong key, or on an altered or unknown key are reported and not stored", async () => {
    const [alice, bob] = [await withKeys(), await withKeys()];
    const { signatures } = alice.userSigning.sign({ other: "thing" });
    const { publicKey } = bob.master;
    expect(await sign(alice, bob, publicKey, { ...bob.master.json, signatures })).toBe("M_INVALID_SIGNATURE");
    expect(await sign(alice, bob, publicKey, alice.selfSigning.sign(bob.master.json))).toBe(
      "M_INVALID_SIGNATURE",
    );
    expect(await sign(alice, bob, publicKey, alice.userSigning.sign({ ...bob.master.json, more: 1 }))).toBe(
      "M_INVALID_PARAM",
    );
    expect(await sign(alice, bob, bob.deviceId, alice.userSigning.sign(bob.device.json))).toBe("M_NOT_FOUND");
    expect((await queryKeys(alice, bob)).master_keys[bob.userId]).toEqual(bob.master.json);
  });
});

test("each of 20,000 unknown keys in one upload of signatures gets its own failure", async () => {
  const alice = await server.register();
  const keys = Object.fromEntries(Array.from({ length: 20_000 }, (_, n) => [`_${n.toString(36)}`, {}]));
  const { failures } = await alice.post("/keys/signatures/upload", { [alice.userId]: keys });
  expect(Object.keys(failures[alice.userId])).toEqual(Object.keys(keys));
});

test("no device can take the name of one of its user's cross-signing keys", async () => {
  const [alice, bob] = [await withKeys(), await server.register()];
  const [device_id] = Object.values(alice.master.json.keys);
  const login = { ...passwordAuth(alice), device_id };
  const dehydrated = {
    device_id,
    device_data: { algorithm: "a" },
    device_keys: deviceKeys({ userId: alice.userId, deviceId: device_id }).json,
  };
  const target = "/_matrix/client/unstable/org.matrix.msc3814.v1/dehydrated_device";

  expect(await server.request("POST", "/login", { body: login })).toBeError(403, "M_FORBIDDEN");
  expect(await alice.request("PUT", target, { body: dehydrated })).toBeError(403, "M_FORBIDDEN");
  expect((await bob.login({ device_id })).deviceId).toBe(device_id);
});
