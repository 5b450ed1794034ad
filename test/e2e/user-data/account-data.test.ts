import { passwordAuth, registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { path, useServer } from "../../support/index.ts";
import { listing, SlidingConnection } from "../../support/sliding-sync.ts";

const server = useServer({ registration_shared_secret: SHARED_SECRET });
const ROOM = "!room:example.org";

const globalPath = (user, type) => path`/user/${user.userId}/account_data/${type}`;
const roomPath = (user, type, roomId = ROOM) =>
  path`/user/${user.userId}/rooms/${roomId}/account_data/${type}`;
const tagsPath = (user) => path`/user/${user.userId}/rooms/${ROOM}/tags`;

describe("account data", () => {
  test("global and per-room data are kept apart, and the last write wins", async () => {
    const alice = await server.register();
    await alice.put(globalPath(alice, "a.b"), { value: 1 });
    expect(await alice.request("GET", roomPath(alice, "a.b"))).toBeError(404, "M_NOT_FOUND");
    await alice.put(roomPath(alice, "a.b"), { value: 2 });
    await alice.put(globalPath(alice, "a.b"), { other: 3 });

    expect(await alice.get(globalPath(alice, "a.b"))).toEqual({ other: 3 });
    expect(await alice.get(roomPath(alice, "a.b"))).toEqual({ value: 2 });
  });

  test("content comes back as it was written, odd keys and numbers too", async () => {
    const alice = await server.register();
    const body = String.raw`{"__proto__":{"a":"\u0000"},"big":12345678901234567890,"half":0.5}`;
    await alice.put(globalPath(alice, "__proto__"), body);
    expect((await alice.request("GET", globalPath(alice, "__proto__"))).bytes.toString()).toBe(body);
  });

  test("no one else can read or write it", async () => {
    const [alice, bob] = [await server.register(), await server.register()];
    for (const target of [globalPath(alice, "a.b"), roomPath(alice, "a.b"), tagsPath(alice)]) {
      expect(await bob.request("GET", target)).toBeError(403, "M_FORBIDDEN");
    }
    for (const target of [globalPath(alice, "a.b"), roomPath(alice, "a.b"), `${tagsPath(alice)}/t`]) {
      expect(await bob.request("PUT", target, { body: {} })).toBeError(403, "M_FORBIDDEN");
    }
    expect(await bob.request("DELETE", `${tagsPath(alice)}/t`)).toBeError(403, "M_FORBIDDEN");
  });

  test("types that the server manages, bad room ids and bodies that are no object are refused", async () => {
    const alice = await server.register();
    const put = (target, body = {}) => alice.request("PUT", target, { body });
    for (const type of ["m.fully_read", "m.push_rules"]) {
      expect(await put(globalPath(alice, type))).toBeError(405, "M_BAD_JSON");
      expect(await put(roomPath(alice, type))).toBeError(405, "M_BAD_JSON");
    }
    expect(await put(roomPath(alice, "a.b", "room"))).toBeError(400, "M_INVALID_PARAM");
    expect(await put(globalPath(alice, "é".repeat(128)))).toBeError(400, "M_INVALID_PARAM");
    expect(await put(globalPath(alice, "a.b"), [])).toBeError(400, "M_BAD_JSON");
  });

  test("one entry and the whole are bounded, and shrinking an entry makes room", async () => {
    const alice = await server.register();
    const ofKib = (kib) => ({ body: { x: "x".repeat(kib * 1024 - '{"x":""}'.length) } });
    expect(await alice.request("PUT", globalPath(alice, "big"), ofKib(513))).toBeError(413, "M_TOO_LARGE");
    for (let n = 0; n < 64; n++) await alice.put(globalPath(alice, `t${n}`), ofKib(512).body);
    expect(await alice.request("PUT", globalPath(alice, "more"), ofKib(1))).toBeError(413, "M_TOO_LARGE");

    await alice.put(globalPath(alice, "t0"), {});
    expect((await alice.request("PUT", globalPath(alice, "more"), ofKib(1))).status).toBe(200);
  });
});

const MSC3391 = "/_matrix/client/unstable/org.matrix.msc3391";
const contentsOf = (events = []) =>
  Object.fromEntries(
    events.filter(({ type }) => type !== "m.push_rules").map(({ type, content }) => [type, content]),
  );

/** Gives a function that says what `/sync` and sliding sync each tell next, as global data and the room's. */
function follow(user, roomId) {
  const connection = new SlidingConnection(user, {
    ...listing(),
    extensions: { account_data: { enabled: true } },
  });
  let since;
  return async () => {
    const sync = await user.sync({ since });
    since = sync.next_batch;
    const sliding = (await connection.sync()).extensions.account_data;
    return [
      [sync.account_data?.events, sync.rooms?.join?.[roomId]?.account_data?.events].map(contentsOf),
      [sliding?.global, sliding?.rooms?.[roomId]].map(contentsOf),
    ];
  };
}
const inBothSyncs = (global, room = global) => [
  [global, room],
  [global, room],
];

describe("deleting account data", () => {
  const deleting = useServer({ empty_account_data_deletes: true });
  const isAdvertised = async (tenant) =>
    (await tenant.ok("GET", "/_matrix/client/versions")).unstable_features["org.matrix.msc3391"];

  test.each([
    ["DELETE", server, (user, target) => user.delete(MSC3391 + target)],
    ["a PUT of {} where that deletes", deleting, (user, target) => user.put(target, {})],
  ])("by %s is news to a client that has synced, and is unknown to a new one", async (_, tenant, remove) => {
    const alice = await tenant.register();
    const roomId = await alice.createRoom();
    const targets = [globalPath(alice, "a.b"), roomPath(alice, "a.b", roomId)];
    for (const target of targets) await alice.put(target, { value: 1 });
    const next = follow(alice, roomId);
    expect(await next()).toEqual(inBothSyncs({ "a.b": { value: 1 } }));

    for (const target of targets) expect(await remove(alice, target)).toEqual({});

    for (const target of targets) expect(await alice.request("GET", target)).toBeError(404, "M_NOT_FOUND");
    expect(await next()).toEqual(inBothSyncs({ "a.b": {} }));
    expect(await follow(alice, roomId)()).toEqual(inBothSyncs({}));
    await alice.put(targets[0], { value: 2 });
    await alice.delete(MSC3391 + targets[1]);
    await alice.delete(MSC3391 + globalPath(alice, "never.set"));
    expect(await next()).toEqual(inBothSyncs({ "a.b": { value: 2 } }, {}));
  });

  test("is not what {} means unless the tenant says so", async () => {
    const alice = await server.register();
    await alice.put(globalPath(alice, "a.b"), {});
    expect(await alice.get(globalPath(alice, "a.b"))).toEqual({});
    expect(await follow(alice)()).toEqual(inBothSyncs({ "a.b": {} }, {}));
    expect([await isAdvertised(server), await isAdvertised(deleting)]).toEqual([false, true]);
  });

  test("by a PUT is echoed even if there was no entry, and the latest thousand are remembered", async () => {
    const alice = await deleting.register();
    const { next_batch: since } = await alice.sync();
    const remove = (type) => alice.put(globalPath(alice, type), {});
    await remove("oldest");
    for (let batch = 0; batch < 10; batch++)
      await Promise.all(Array.from({ length: 100 }, (_, n) => remove(`t${batch}.${n}`)));
    await remove("newest");
    const told = Object.keys(contentsOf((await alice.sync({ since })).account_data.events));
    expect([told.length, told.includes("oldest"), told.at(-1)]).toEqual([1001, false, "newest"]);
  });

  test("while out of a room is told on rejoining it", async () => {
    const alice = await server.register();
    const roomId = await alice.createRoom({ preset: "public_chat" });
    await alice.put(roomPath(alice, "m.tag", roomId), { tags: { "u.a": {} } });
    const next = follow(alice, roomId);
    await next();
    await alice.leave(roomId);
    await alice.delete(MSC3391 + roomPath(alice, "m.tag", roomId));
    await next();
    await alice.join(roomId);
    expect(await next()).toEqual(inBothSyncs({}, { "m.tag": {} }));
  });

  test("undoes what the entry did, and is refused for another user and for the server's types", async () => {
    const [alice, bob] = [await server.register(), await server.register()];
    const target = globalPath(alice, "m.invite_permission_config");
    const invite = () => bob.request("POST", "/createRoom", { body: { invite: [alice.userId] } });
    await alice.put(target, { default_action: "block" });
    expect(await bob.request("DELETE", MSC3391 + target)).toBeError(403, "M_FORBIDDEN");
    expect(await invite()).toBeError(403, "M_INVITE_BLOCKED");
    await alice.delete(MSC3391 + target);
    expect((await invite()).status).toBe(200);
    for (const managed of [globalPath(alice, "m.push_rules"), roomPath(alice, "m.fully_read")])
      expect(await alice.request("DELETE", MSC3391 + managed)).toBeError(405, "M_BAD_JSON");
  });
});

describe("a device's notification settings", () => {
  const typesOf = ({ deviceId }) =>
    ["m", "org.matrix.msc3890"].map((prefix) => `${prefix}.local_notification_settings.${deviceId}`);
  const holding = (device, content) => Object.fromEntries(typesOf(device).map((type) => [type, content]));
  const SILENCED = { is_silenced: true };

  async function silencedDevices() {
    const kept = await server.register();
    const gone = await kept.login();
    for (const type of [kept, gone].flatMap(typesOf)) await kept.put(globalPath(kept, type), SILENCED);
    return { kept, gone, auth: passwordAuth(kept) };
  }

  test.each([
    ["logs out", ({ gone }) => gone.post("/logout")],
    ["is deleted", ({ kept, gone, auth }) => kept.delete(path`/devices/${gone.deviceId}`, { auth })],
    [
      "is signed out by a new password",
      ({ kept, auth }) => kept.post("/account/password", { new_password: "another one", auth }),
    ],
    [
      "is deleted by an administrator",
      async ({ gone }) =>
        (await registerAdmin(server)).delete(
          "/_synapse/admin/v2" + path`/users/${gone.userId}/devices/${gone.deviceId}`,
        ),
    ],
  ])("go when it %s, and other devices are told", async (_, remove) => {
    const { kept, gone, auth } = await silencedDevices();
    const next = follow(kept);
    await next();

    await remove({ kept, gone, auth });

    expect(await next()).toEqual(inBothSyncs(holding(gone, {}), {}));
    expect(await follow(kept)()).toEqual(inBothSyncs(holding(kept, SILENCED), {}));
  });

  test("go when all devices log out", async () => {
    const { kept } = await silencedDevices();
    await kept.post("/logout/all");
    expect(await follow(await kept.login())()).toEqual(inBothSyncs({}));
  });
});

describe("tags", () => {
  test("are added, replaced and removed, and are the room's m.tag data", async () => {
    const alice = await server.register();
    expect(await alice.get(tagsPath(alice))).toEqual({ tags: {} });
    await alice.put(`${tagsPath(alice)}/m.favourite`, { order: 0.5 });
    await alice.put(`${tagsPath(alice)}/m.favourite`, { order: 0.25 });
    await alice.put(`${tagsPath(alice)}/u.work`);
    await alice.delete(`${tagsPath(alice)}/u.work`);
    await alice.delete(`${tagsPath(alice)}/never.there`);

    const tags = { "m.favourite": { order: 0.25 } };
    expect(await alice.get(tagsPath(alice))).toEqual({ tags });
    expect(await alice.get(roomPath(alice, "m.tag"))).toEqual({ tags });
  });

  test("none is lost when many are added at once", async () => {
    const alice = await server.register();
    const names = ["__proto__", "constructor", ...Array.from({ length: 20 }, (_, n) => `u.${n}`)];
    await Promise.all(names.map((name) => alice.put(`${tagsPath(alice)}/${name}`)));
    expect(Object.keys((await alice.get(tagsPath(alice))).tags).toSorted()).toEqual(names.toSorted());
  });

  test("an order must be a number", async () => {
    const alice = await server.register();
    const reply = await alice.request("PUT", `${tagsPath(alice)}/u.a`, { body: { order: "first" } });
    expect(reply).toBeError(400, "M_BAD_JSON");
  });
});
