import { queryDatabase, tenantIdOf } from "../../support/database.ts";
import {
  claimKey,
  crossSigningKeys,
  deviceKeys,
  oneTimeKeys,
  publishDevice,
  queryKeys,
} from "../../support/device-keys.ts";
import {
  caughtUp,
  eduAt,
  edusAt,
  roomAcross,
  seesDevicesChange,
  sendEdus,
  sendToDevice,
  toDeviceMessages,
} from "../../support/edus.ts";
import { eventually, path, useServer } from "../../support/index.ts";
import { refusal, sharedRoom, usePeer, V1 } from "../../support/peer.ts";

const [one, two] = [useServer(), useServer()];
const [peer, forger] = [usePeer(), usePeer()];

const UPDATE = "m.device_list_update";
const devicesOf = async (asker, user) => (await queryKeys(asker, user)).device_keys[user.userId];

describe("between two tenants", () => {
  test("to-device messages arrive in order, with no room shared", async () => {
    const [alice, bob] = [await one.register(), await two.register()];
    for (const n of [1, 2, 3]) await sendToDevice(alice, bob, { n });
    await sendToDevice(alice, { userId: bob.userId, deviceId: "*" }, { n: 4 });

    expect(await toDeviceMessages(bob, 4)).toEqual(
      [1, 2, 3, 4].map((n) => ({ type: "m.test", sender: alice.userId, content: { n } })),
    );
  });

  test("a stranger's keys are queried afresh, and each one-time key is claimed once", async () => {
    const [alice, bob] = [await one.register(), await two.register()];
    expect(await devicesOf(alice, bob)).toEqual({});
    const [device, signing] = [await publishDevice(bob), crossSigningKeys(bob)];
    await bob.post("/keys/device_signing/upload", signing.body);
    await bob.post("/keys/upload", { one_time_keys: oneTimeKeys("A") });

    const keys = await queryKeys(alice, bob);
    expect(keys.device_keys[bob.userId][bob.deviceId]).toMatchObject(device.json);
    expect(keys.master_keys[bob.userId]).toEqual(signing.master.json);
    expect(keys.self_signing_keys[bob.userId]).toEqual(signing.selfSigning.json);
    expect(keys.user_signing_keys).toEqual({});
    expect([await claimKey(alice, bob), await claimKey(alice, bob)]).toEqual(["A", undefined]);
  });

  test("new, renamed and deleted devices, and cross-signing keys, reach those who share a room", async () => {
    const { host: alice, guest: bob } = await roomAcross(one, two);
    const becomes = (check) => eventually(async () => check(await queryKeys(alice, bob)));
    expect(await devicesOf(alice, bob)).toEqual({});

    const phone = await bob.login();
    const ofPhone = (keys) => keys.device_keys[bob.userId][phone.deviceId];
    const device = await publishDevice(phone);
    await seesDevicesChange(alice, bob);
    await becomes((keys) => expect(ofPhone(keys)).toMatchObject(device.json));
    await bob.put(path`/devices/${phone.deviceId}`, { display_name: "Phone" });
    await becomes((keys) => expect(ofPhone(keys).unsigned.device_display_name).toBe("Phone"));
    const signing = crossSigningKeys(bob);
    await bob.post("/keys/device_signing/upload", signing.body);
    await becomes((keys) => expect(keys.master_keys[bob.userId]).toEqual(signing.master.json));
    await phone.post("/logout");
    await becomes((keys) => expect(ofPhone(keys)).toBeUndefined());
  });

  test("a change made while no room was shared is seen once one is again", async () => {
    const { host: alice, guest: bob, roomId } = await roomAcross(one, two);
    expect(await devicesOf(alice, bob)).toEqual({});
    await alice.leave(roomId);
    await eventually(
      async () => !(alice.userId in (await bob.get(path`/rooms/${roomId}/joined_members`)).joined),
    );
    await publishDevice(bob);
    await alice.join(roomId, [two.name]);

    expect(Object.keys(await devicesOf(alice, bob))).toEqual([bob.deviceId]);
  });
});

describe("sending to a scripted peer", () => {
  async function newcomer() {
    const alice = await one.register();
    await caughtUp(alice, peer);
    await alice.join(peer.createRoom().roomId, [peer.name]);
    return alice;
  }

  test("each update names the one before it, and the whole list carries the latest stream id", async () => {
    const alice = await newcomer();
    const first = await eduAt(peer, UPDATE, alice.userId);
    const device = await publishDevice(alice);
    const second = await eduAt(peer, UPDATE, device.json.keys[`ed25519:${alice.deviceId}`]);

    expect(second).toMatchObject({
      device_id: alice.deviceId,
      prev_id: [first.stream_id],
      keys: device.json,
    });
    expect(await peer.ok(one, "GET", V1 + path`/user/devices/${alice.userId}`)).toEqual({
      user_id: alice.userId,
      stream_id: second.stream_id,
      devices: [{ device_id: alice.deviceId, keys: device.json }],
    });
  });

  test("a server is told of a user who joins its room, but not again for a second room", async () => {
    const alice = await newcomer();
    expect(await eduAt(peer, UPDATE, alice.userId)).toMatchObject({ device_id: alice.deviceId, prev_id: [] });

    await alice.join(peer.createRoom().roomId, [peer.name]);
    await sendToDevice(alice, { userId: peer.user, deviceId: "D" }, { step: "joined twice" });
    await eduAt(peer, "m.direct_to_device", "joined twice");
    expect(edusAt(peer, UPDATE, alice.userId)).toHaveLength(1);
  });

  test("a server is not told of a keyless device from before it met the user, however late the log is read", async () => {
    const rename = "UPDATE log_cursors SET consumer = $3 WHERE tenant_id = $1 AND consumer = $2";
    const tenantId = await tenantIdOf(one);
    await queryDatabase(one, rename, [tenantId, "federation", "held"]);
    const [alice, bob] = [await one.register(), await one.register()];
    const roomId = await alice.createRoom({ preset: "public_chat" });
    await peer.join(one, roomId);
    await peer.join(one, await bob.createRoom({ preset: "public_chat" }));
    await bob.put(path`/devices/${bob.deviceId}`, { display_name: "Later" });
    await queryDatabase(one, rename, [tenantId, "held", "federation"]);

    await caughtUp(alice, peer);
    expect(edusAt(peer, UPDATE, alice.userId)).toEqual([]);
    expect(edusAt(peer, UPDATE, bob.userId)).toMatchObject([{ device_display_name: "Later" }]);
  });

  test("a server that joins a room is told of the users there who have keys", async () => {
    const [alice, bob] = [await one.register(), await one.register()];
    const device = await publishDevice(alice);
    const roomId = await alice.createRoom({ preset: "public_chat" });
    await bob.join(roomId);
    await caughtUp(bob, peer);

    await peer.join(one, roomId);

    await caughtUp(bob, peer);
    expect(edusAt(peer, UPDATE, alice.userId)).toMatchObject([{ prev_id: [], keys: device.json }]);
    expect(edusAt(peer, UPDATE, bob.userId)).toEqual([]);
  });

  test("an outage loses no message, and leaves one update for each user, which shows a gap", async () => {
    const alice = await newcomer();
    const before = await eduAt(peer, UPDATE, alice.userId);
    const told = edusAt(peer, UPDATE, alice.userId).length;
    const to = { userId: peer.user, deviceId: "D" };
    peer.on("send", () => Promise.reject(refusal(503)));
    await sendToDevice(alice, to, { outage: 0 });
    await eventually(() => JSON.stringify(peer.requestsTo("send")).includes("outage"));
    for (const outage of [1, 2, 3]) {
      await alice.login();
      await sendToDevice(alice, to, { outage });
    }
    const bob = await two.register();
    await sendToDevice(alice, bob, {});
    await toDeviceMessages(bob, 1);
    peer.reset();
    await sendEdus(peer, one);

    await eduAt(peer, "m.direct_to_device", '"outage":3');
    const messages = edusAt(peer, "m.direct_to_device", "outage");
    expect(messages.map((edu) => edu.messages[peer.user].D.outage)).toEqual([0, 1, 2, 3]);
    expect(edusAt(peer, UPDATE, alice.userId).slice(told)).toMatchObject([
      { stream_id: before.stream_id + 3, prev_id: [before.stream_id + 2] },
    ]);
  });

  test("the user-signing key is never sent or served", async () => {
    const { alice } = await sharedRoom(one, peer);
    const { body, master, selfSigning, userSigning } = crossSigningKeys(alice);
    await alice.post("/keys/device_signing/upload", body);

    expect(await eduAt(peer, "m.signing_key_update", alice.userId)).toEqual({
      user_id: alice.userId,
      master_key: master.json,
      self_signing_key: selfSigning.json,
    });
    const device_keys = { [alice.userId]: [], [peer.user]: [] };
    const served = await peer.ok(one, "POST", `${V1}/user/keys/query`, { device_keys });
    expect(served.device_keys).toEqual({ [alice.userId]: {} });
    expect(served.master_keys).toEqual({ [alice.userId]: master.json });
    expect(JSON.stringify(served)).not.toContain(userSigning.publicKey);
    expect(await peer.request(one, "GET", V1 + path`/user/devices/${peer.user}`)).toBeError(
      400,
      "M_INVALID_PARAM",
    );
  });
});

describe("receiving from a scripted peer", () => {
  async function followedUser(localpart) {
    const alice = await one.register();
    const user = { userId: peer.userId(localpart) };
    await peer.join(one, await alice.createRoom({ preset: "public_chat" }), user.userId);
    const device = (deviceId) => ({ device_id: deviceId, keys: deviceKeys({ ...user, deviceId }).json });
    const serves = (stream_id, ...ids) =>
      peer.on("user", () => ({ user_id: user.userId, stream_id, devices: ids.map(device) }));
    const update = (id, stream_id, prev_id, extra) => [
      UPDATE,
      { user_id: user.userId, ...device(id), stream_id, prev_id, ...extra },
    ];
    const ids = async () => Object.keys(await devicesOf(alice, user)).toSorted();
    return { alice, user, serves, update, ids };
  }

  test("clients are not told of a newcomer's first update if it holds no keys", async () => {
    const { alice, user, update } = await followedUser("keyless");
    const { next_batch: since } = await alice.sync();
    await sendEdus(peer, one, update("A", 1, [], { keys: undefined }));
    expect((await alice.sync({ since })).device_lists?.changed ?? []).toEqual([]);
    await sendEdus(peer, one, update("A", 2, []));
    expect((await alice.sync({ since })).device_lists.changed).toEqual([user.userId]);
  });

  test("a list is fetched once and kept up by updates, and fetched again after a gap", async () => {
    const { alice, user, serves, update, ids } = await followedUser("steady");
    serves(5, "A");
    expect([await ids(), await ids()]).toEqual([["A"], ["A"]]);
    await alice.syncUntil(() => true, { timeout: 0 });
    await sendEdus(peer, one, update("B", 6, [5]), update("A", 7, [6], { deleted: true }));
    await seesDevicesChange(alice, user);
    expect(await ids()).toEqual(["B"]);
    expect(peer.requestsTo("user")).toHaveLength(1);

    serves(9, "B", "C", "D");
    await sendEdus(peer, one, update("D", 9, [8]));
    await seesDevicesChange(alice, user);
    expect([await ids(), await ids()]).toEqual([
      ["B", "C", "D"],
      ["B", "C", "D"],
    ]);
    expect(peer.requestsTo("user")).toHaveLength(2);
  });

  test("a list that an update overtakes on its way is not kept", async () => {
    const { user, serves, update, ids } = await followedUser("racing");
    peer.on("user", async () => {
      await sendEdus(peer, one, update("A", 2, [1]));
      return { user_id: user.userId, stream_id: 1, devices: [] };
    });
    await ids();
    serves(2, "A");
    expect(await ids()).toEqual(["A"]);
  });

  test("a server that is down is named as a failure", async () => {
    const alice = await one.register();
    peer.on("user", () => Promise.reject(refusal(500)));
    expect((await queryKeys(alice, { userId: peer.userId("absent") })).failures).toEqual({
      [peer.name]: expect.objectContaining({ status: 502 }),
    });
  });

  test("a server cannot announce another's devices", async () => {
    const { host: alice, guest: bob } = await roomAcross(one, two);
    await publishDevice(bob);
    await eventually(async () => bob.deviceId in (await devicesOf(alice, bob)));
    const { stream_id } = await peer.ok(two, "GET", V1 + path`/user/devices/${bob.userId}`);
    const keys = deviceKeys({ userId: bob.userId, deviceId: "FORGED" }).json;
    await sendEdus(peer, one, [
      UPDATE,
      { user_id: bob.userId, device_id: "FORGED", keys, stream_id: stream_id + 1, prev_id: [stream_id] },
    ]);

    expect(Object.keys(await devicesOf(alice, bob))).toEqual([bob.deviceId]);
  });

  test.each([
    ["a fraction", { n: 1.5 }],
    ["a lone surrogate", { n: "\ud800" }],
    ["a list for its keys", { keys: [] }],
  ])("a key with %s is left out, and the rest of the query is answered", async (_, flaw) => {
    const [alice, user] = [await one.register(), { userId: peer.userId("flawed") }];
    const [good, bad] = ["GOOD", "BAD"].map((deviceId) => deviceKeys({ ...user, deviceId }).json);
    const { master, selfSigning } = crossSigningKeys(user);
    peer.on("user", () => ({
      device_keys: { [user.userId]: { GOOD: good, BAD: { ...bad, ...flaw } } },
      master_keys: { [user.userId]: { ...master.json, ...flaw } },
      self_signing_keys: { [user.userId]: selfSigning.json },
    }));

    const keys = await queryKeys(alice, user);
    expect(keys.device_keys[user.userId]).toEqual({ GOOD: good });
    expect([keys.master_keys, keys.self_signing_keys]).toEqual([{}, { [user.userId]: selfSigning.json }]);
  });

  test("only a user's own server can announce new signing keys", async () => {
    const { alice, user, serves, ids } = await followedUser("signing");
    serves(1, "A");
    await ids();
    const { next_batch: since } = await alice.sync();
    const update = ["m.signing_key_update", { user_id: user.userId, ...crossSigningKeys(user).body }];

    await sendEdus(forger, one, update);
    expect((await alice.sync({ since })).device_lists?.changed ?? []).toEqual([]);
    expect((await queryKeys(alice, user)).master_keys ?? {}).toEqual({});

    await sendEdus(peer, one, update);
    expect((await alice.sync({ since })).device_lists.changed).toEqual([user.userId]);
  });

  test("a repeated message comes once, and a forged or malformed one fails alone", async () => {
    const alice = await one.register();
    const message = (message_id, sender = peer.user) => [
      "m.direct_to_device",
      {
        sender,
        type: "m.test",
        message_id,
        messages: { nonsense: 1, [alice.userId]: { "*": { message_id } } },
      },
    ];
    await sendEdus(peer, one, message("first"), message("forged", `@bob:${two.name}`));
    await sendEdus(peer, one, message("first"), ["m.direct_to_device", { messages: 3 }], message("last"));

    expect((await toDeviceMessages(alice, 2)).map(({ content }) => content.message_id)).toEqual([
      "first",
      "last",
    ]);
  });
});
