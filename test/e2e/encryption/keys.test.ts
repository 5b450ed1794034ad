import { claimKey, deviceKeys, oneTimeKeys, publishDevice, queryKeys } from "../../support/device-keys.ts";
import { path, useServer } from "../../support/index.ts";

const server = useServer();
const pair = () => Promise.all([server.register(), server.register()]);
const upload = (user, body) => user.request("POST", "/keys/upload", { body });
const fallback = (id) => ({ [`signed_curve25519:${id}`]: { key: id, fallback: true, signatures: {} } });

describe("device keys", () => {
  test("come back as uploaded, with the device's name, for all devices or those asked for", async () => {
    const [alice, bob] = await pair();
    const laptop = await alice.login({ device_id: "__proto__", initial_device_display_name: "Laptop" });
    const [first, second] = [await publishDevice(alice), await publishDevice(laptop)];

    const all = (await queryKeys(bob, alice, bob)).device_keys;
    expect(all[bob.userId]).toEqual({});
    expect(all[alice.userId][alice.deviceId]).toMatchObject(first.json);
    const one = await bob.post("/keys/query", { device_keys: { [alice.userId]: ["__proto__"] } });
    expect(Object.entries(one.device_keys[alice.userId])).toEqual([
      ["__proto__", { ...second.json, unsigned: { device_display_name: "Laptop" } }],
    ]);
  });

  test("go with their device", async () => {
    const [alice, bob] = await pair();
    await publishDevice(alice);
    await upload(alice, { one_time_keys: oneTimeKeys("a"), fallback_keys: fallback("f") });
    await alice.post("/logout", {});
    expect((await queryKeys(bob, alice)).device_keys[alice.userId]).toEqual({});
    expect(await claimKey(bob, alice)).toBeUndefined();
  });

  test("are refused for another user or device, or with a field missing", async () => {
    const [alice, bob] = await pair();
    for (const other of [
      { userId: bob.userId, deviceId: alice.deviceId },
      { userId: alice.userId, deviceId: "OTHER" },
    ]) {
      expect(await upload(alice, { device_keys: deviceKeys(other).json })).toBeError(400, "M_BAD_JSON");
    }
    const { keys: _keys, ...incomplete } = deviceKeys(alice).json;
    expect(await upload(alice, { device_keys: incomplete })).toBeError(400, "M_BAD_JSON");
    expect((await queryKeys(bob, alice)).device_keys[alice.userId]).toEqual({});
  });

  test("a query must list devices, and a server that does not answer is a failure rather than an error", async () => {
    const alice = await server.register();
    const body = { device_keys: { [alice.userId]: { DEVICE: true } } };
    expect(await alice.request("POST", "/keys/query", { body })).toBeError(400, "M_BAD_JSON");
    // The tenant's plain port does not speak TLS.
    const absent = new URL(server.url).host;
    const reply = await queryKeys(alice, alice, { userId: `@nobody:${absent}` });
    expect(Object.keys(reply.failures)).toEqual([absent]);
    expect(Object.keys(reply.device_keys)).toEqual([alice.userId]);
  });
});

describe("one-time keys", () => {
  test("are handed out oldest first, and then the fallback key again and again", async () => {
    const [alice, bob] = await pair();
    for (const id of ["z", "m", "a"]) await upload(alice, { one_time_keys: oneTimeKeys(id) });
    expect((await upload(alice, { fallback_keys: fallback("f") })).body).toEqual({
      one_time_key_counts: { signed_curve25519: 3 },
    });
    const claimed = [];
    for (let count = 0; count < 5; count++) claimed.push(await claimKey(bob, alice));
    expect(claimed).toEqual(["z", "m", "a", "f", "f"]);
    expect((await upload(alice, {})).body.one_time_key_counts).toEqual({ signed_curve25519: 0 });
  });

  test("go to one claimant each, and none is held back, however many ask at once", async () => {
    const [alice, bob] = await pair();
    const ids = Array.from({ length: 50 }, (_, index) => `k${index}`);
    await upload(alice, { one_time_keys: oneTimeKeys(...ids), fallback_keys: fallback("f") });
    const claimed = await Promise.all(Array.from({ length: 60 }, () => claimKey(bob, alice)));
    expect(claimed.toSorted()).toEqual([...ids, ...Array(10).fill("f")].toSorted());
  });

  test("an upload that is repeated does not bring back a key that was claimed meanwhile", async () => {
    const [alice, bob] = await pair();
    const body = { one_time_keys: oneTimeKeys("a", "b") };
    await upload(alice, body);
    expect(await claimKey(bob, alice)).toBe("a");
    expect((await upload(alice, body)).body.one_time_key_counts.signed_curve25519).toBe(1);
    expect([await claimKey(bob, alice), await claimKey(bob, alice)]).toEqual(["b", undefined]);
  });

  test("an id that is in use for another key, or too many keys, refuses the whole upload", async () => {
    const alice = await server.register();
    await upload(alice, { one_time_keys: oneTimeKeys("a") });
    const clash = await upload(alice, {
      one_time_keys: { ...oneTimeKeys("b"), "signed_curve25519:a": { key: "other" } },
    });
    expect(clash).toBeError(400, "M_INVALID_PARAM");
    expect(clash.body.error).toContain("signed_curve25519:a");
    const many = oneTimeKeys(...Array.from({ length: 1000 }, (_, index) => index));
    expect(await upload(alice, { one_time_keys: many })).toBeError(400, "M_INVALID_PARAM");
    expect(await upload(alice, { one_time_keys: { nameless: "key" } })).toBeError(400, "M_INVALID_PARAM");
    expect((await upload(alice, {})).body.one_time_key_counts.signed_curve25519).toBe(1);
  });

  test("one claim serves many devices, and leaves out those with nothing", async () => {
    const [alice, bob] = await pair();
    const laptop = await alice.login();
    await upload(alice, { one_time_keys: { "curve25519:plain": "text" } });
    await upload(laptop, { one_time_keys: oneTimeKeys("l") });
    const wanted = {
      [alice.deviceId]: "curve25519",
      [laptop.deviceId]: "signed_curve25519",
      GONE: "curve25519",
    };
    const reply = await bob.post("/keys/claim", {
      one_time_keys: { [alice.userId]: wanted, [bob.userId]: { [bob.deviceId]: "x" } },
    });
    expect(reply.one_time_keys).toEqual({
      [alice.userId]: {
        [alice.deviceId]: { "curve25519:plain": "text" },
        [laptop.deviceId]: oneTimeKeys("l"),
      },
    });
  });

  test("sync reports what is left, and whether the fallback key is unused", async () => {
    const [alice, bob] = await pair();
    const report = async () => {
      const sync = await alice.sync();
      return [sync.device_one_time_keys_count.signed_curve25519, sync.device_unused_fallback_key_types];
    };
    await upload(alice, { one_time_keys: oneTimeKeys("a"), fallback_keys: fallback("f") });
    expect(await report()).toEqual([1, ["signed_curve25519"]]);
    await claimKey(bob, alice);
    expect(await report()).toEqual([0, ["signed_curve25519"]]);
    await claimKey(bob, alice);
    await upload(alice, { fallback_keys: fallback("f") });
    expect(await report()).toEqual([0, []]);
    await upload(alice, { fallback_keys: fallback("g") });
    expect(await report()).toEqual([0, ["signed_curve25519"]]);
    expect(await claimKey(bob, alice)).toBe("g");
  });

  test("a claim ends the owner's long-poll, so that it can upload more", async () => {
    const [alice, bob] = await pair();
    await upload(alice, { one_time_keys: oneTimeKeys("a") });
    const waiting = alice.sync({
      since: (await alice.sync({ set_presence: "offline" })).next_batch,
      timeout: 120_000,
      set_presence: "offline",
    });
    await claimKey(bob, alice);
    expect((await waiting).device_one_time_keys_count.signed_curve25519).toBe(0);
  });
});

describe("a dehydrated device", () => {
  const PATH = "/_matrix/client/unstable/org.matrix.msc3814.v1/dehydrated_device";
  const dehydrate = ({ userId }, deviceId) => ({
    device_id: deviceId,
    device_data: { algorithm: "m.dehydration.v2", pickle: deviceId },
    device_keys: deviceKeys({ userId, deviceId }).json,
    one_time_keys: oneTimeKeys("a"),
    fallback_keys: fallback("f"),
  });

  test("has keys like any other, and keeps its messages however often they are read", async () => {
    const [alice, bob] = await pair();
    const deviceId = "dry/+";
    expect(await alice.request("GET", PATH)).toBeError(404, "M_NOT_FOUND");
    await alice.put(PATH, dehydrate(alice, deviceId));
    expect(await alice.get(PATH)).toEqual({
      device_id: deviceId,
      device_data: dehydrate(alice, deviceId).device_data,
    });
    expect(await claimKey(bob, { userId: alice.userId, deviceId })).toBe("a");
    for (let n = 0; n < 101; n++)
      await bob.put(`/sendToDevice/test/${n}`, { messages: { [alice.userId]: { "*": { n } } } });

    const events = PATH + path`/${deviceId}/events`;
    const first = await alice.get(events);
    expect(first.events).toHaveLength(100);
    expect(await alice.get(events, { from: first.next_batch })).toEqual({
      events: [{ type: "test", sender: bob.userId, content: { n: 100 } }],
    });
    const again = await alice.post(events, {});
    expect(again.events).toEqual(first.events);
    const last = await alice.post(events, { next_batch: again.next_batch });
    expect((await alice.post(events, { next_batch: last.next_batch })).events).toEqual([]);
    expect(await alice.request("GET", PATH + path`/${alice.deviceId}/events`)).toBeError(403, "M_FORBIDDEN");
  });

  test("is replaced by the next, is kept if the next is refused, and can be deleted", async () => {
    const alice = await server.register();
    const published = async () => Object.keys((await queryKeys(alice, alice)).device_keys[alice.userId]);
    await alice.put(PATH, dehydrate(alice, "FIRST"));
    await alice.put(PATH, dehydrate(alice, "SECOND"));
    expect(await alice.request("PUT", PATH, { body: dehydrate(alice, alice.deviceId) })).toBeError(
      400,
      "M_INVALID_PARAM",
    );
    expect(await published()).toEqual(["SECOND"]);
    expect(await alice.delete(PATH)).toEqual({ device_id: "SECOND" });
    expect(await published()).toEqual([]);
    expect(await alice.request("DELETE", PATH)).toBeError(404, "M_NOT_FOUND");
  });
});
