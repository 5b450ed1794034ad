import { useBridge } from "../../support/bridge.ts";
import { crossSigningKeys, deviceKeys, queryKeys } from "../../support/device-keys.ts";
import { send } from "../../support/http.ts";
import { path, useServer } from "../../support/index.ts";
import { usePeer, V1 } from "../../support/peer.ts";

const irc = useBridge("irc", { protocols: ["irc"], rate_limited: false });
const sms = useBridge("sms", { protocols: ["irc", "sms"] });
const puppets = useBridge("puppets", {
  url: null,
  namespaces: { users: [{ regex: "@.*", exclusive: false }] },
});
const registered = () => ({
  application_services: [irc, sms, puppets].map(({ registration }) => registration),
});
const server = useServer(registered);
const peer = usePeer();
const type = "m.login.application_service";

let alice, bot, ghost;
beforeAll(async () => {
  [alice, ghost] = await Promise.all([server.register("alice"), irc.register(server, "irc_ghost")]);
  bot = irc.actingAs(server);
});

const aliasPath = (name) => path`/directory/room/${`#${name}:${server.name}`}`;
const whoami = (user) => user.request("GET", "/account/whoami");

describe("acting as users", () => {
  test("a service is its sender, or any registered user in its namespaces, and has no device", async () => {
    expect((await whoami(bot)).body).toEqual({ user_id: bot.userId, is_guest: false });
    expect((await whoami(ghost)).body).toEqual({ user_id: ghost.userId, is_guest: false });
    expect((await whoami(puppets.actingAs(server, "alice"))).body.user_id).toBe(alice.userId);
    expect(await whoami(irc.actingAs(server, "alice"))).toBeError(403, "M_FORBIDDEN");
    expect(await whoami(irc.actingAs(server, "irc_unregistered"))).toBeError(403, "M_FORBIDDEN");
    expect(
      await whoami(irc.actingAs(server, undefined, { user_id: "@irc_ghost:elsewhere.example" })),
    ).toBeError(403, "M_FORBIDDEN");
    expect(await whoami(irc.actingAs(server, undefined, { user_id: "nonsense" }))).toBeError(
      400,
      "M_INVALID_PARAM",
    );
  });

  test("a service may read an avatar that it has yet to set, and can tell that an invite was needless", async () => {
    const avatarOf = (userId) => ghost.request("GET", path`/profile/${userId}/avatar_url`);
    const { status, body } = await avatarOf(ghost.userId);
    expect([status, body]).toEqual([200, {}]);
    expect(await avatarOf(`@irc_nobody:${server.name}`)).toBeError(404, "M_NOT_FOUND");

    const roomId = await ghost.createRoom({ preset: "public_chat" });
    await bot.join(roomId);
    await expect(ghost.invite(roomId, bot)).rejects.toThrow("is already in the room");
  });

  test("a person cannot assert another identity", async () => {
    expect((await alice.get("/account/whoami", { user_id: ghost.userId })).user_id).toBe(alice.userId);
  });

  test("a service registers and signs in users of its namespaces only, with their capitals", async () => {
    const post = (target, body, token = irc.token) =>
      server.request("POST", target, { token, body: { type, ...body } });
    const logIn = (user, token) => post("/login", { identifier: { type: "m.id.user", user } }, token);
    const { body: made } = await post("/register", { username: "irc_NickServ" });
    expect(made.user_id).toBe(`@irc_NickServ:${server.name}`);
    const { body: session } = await logIn("irc_NickServ");
    expect(await server.ok("GET", "/account/whoami", { token: session.access_token })).toMatchObject({
      user_id: made.user_id,
      device_id: session.device_id,
    });
    expect((await server.ok("GET", "/login")).flows).toContainEqual({ type });

    expect(await post("/register", { username: "irc_NickServ" })).toBeError(400, "M_USER_IN_USE");
    expect(await post("/register", { username: "outsider" })).toBeError(400, "M_EXCLUSIVE");
    expect(await post("/register", { username: "irc_taken" }, puppets.token)).toBeError(400, "M_EXCLUSIVE");
    expect(await post("/register", { username: "irc_a b" })).toBeError(400, "M_INVALID_USERNAME");
    // The spec's text asks for these replies, though its schema knows a 401 here only as interactive auth.
    const registerWith = (token) =>
      send(server.url, "POST", "/_matrix/client/v3/register", { token, body: { type, username: "irc_x" } });
    expect(await registerWith(alice.token)).toBeError(401, "M_UNKNOWN_TOKEN");
    expect(await registerWith(undefined)).toBeError(401, "M_MISSING_TOKEN");
    expect(await logIn("alice")).toBeError(400, "M_EXCLUSIVE");
    expect(await logIn("irc_unregistered")).toBeError(403, "M_FORBIDDEN");
    expect(await logIn("alice", alice.token)).toBeError(401, "M_UNKNOWN_TOKEN");
  });

  test.each(["irc_person", "IRC_person", "smsbot"])(
    "a person cannot register the reserved name %s",
    async (username) => {
      const body = { username, password: "a long password", auth: { type: "m.login.dummy" } };
      expect(await server.request("POST", "/register", { body })).toBeError(400, "M_EXCLUSIVE");
    },
  );

  test("a namespace is anchored at its start", async () => {
    expect((await server.register("not-irc_person")).userId).toBe(`@not-irc_person:${server.name}`);
  });

  test("only a service sets the time of messages, state and memberships", async () => {
    const roomId = await ghost.createRoom({ preset: "public_chat" });
    await alice.join(roomId);
    const timeOf = async ({ event_id }) =>
      (await alice.get(path`/rooms/${roomId}/event/${event_id}`)).origin_server_ts;
    const send = path`/rooms/${roomId}/send/org.example/timed`;
    const member = path`/rooms/${roomId}/state/m.room.member/${ghost.userId}`;
    expect(await timeOf(await ghost.put(send, { body: "old" }, { ts: 1000 }))).toBe(1000);
    expect(
      await timeOf(await ghost.put(path`/rooms/${roomId}/state/m.room.topic`, { topic: "t" }, { ts: 0 })),
    ).toBe(0);
    expect(await timeOf(await ghost.put(member, { membership: "join", displayname: "G" }, { ts: 3 }))).toBe(
      3,
    );
    expect(await timeOf(await alice.put(send, { body: "new" }, { ts: 1000 }))).toBeGreaterThan(1e12);
    for (const ts of ["soon", "1.5", "9007199254740992"]) {
      expect(await ghost.request("PUT", send, { body: {}, query: { ts } })).toBeError(400, "M_INVALID_PARAM");
    }
  });

  test("each service has transaction ids of its own", async () => {
    const send = path`/rooms/${await ghost.createRoom()}/send/org.example/1`;
    const first = await ghost.put(send, { body: "once" });
    expect(await ghost.put(send, { body: "once" })).toEqual(first);
    expect(await puppets.actingAs(server, "irc_ghost").put(send, { body: "once" })).not.toEqual(first);
  });

  test("a service deactivates its own users with no password, but not a person whom it may act as", async () => {
    const leaver = await irc.register(server, "irc_leaver");
    await leaver.post("/account/deactivate");
    expect(await whoami(leaver)).toBeError(403, "M_USER_DEACTIVATED");
    const asAlice = await puppets
      .actingAs(server, "alice")
      .request("POST", "/account/deactivate", { body: {} });
    expect(asAlice).toMatchObject({ status: 401, body: { flows: expect.any(Array) } });
  });

  test("a service can sync as one of its users", async () => {
    const roomId = await ghost.createRoom();
    expect((await ghost.sync()).rooms.join).toHaveProperty([roomId]);
  });
});

test("a service lists the members of a room for as long as any of its users is in it", async () => {
  const roomId = await alice.createRoom({ preset: "public_chat" });
  const list = (user) => user.request("GET", path`/rooms/${roomId}/joined_members`);
  await ghost.join(roomId);
  expect(Object.keys((await list(bot)).body.joined)).toEqual([alice.userId, ghost.userId]);
  expect(await list(sms.actingAs(server))).toBeError(403, "M_FORBIDDEN");
  await ghost.leave(roomId);
  expect(await list(bot)).toBeError(403, "M_FORBIDDEN");
});

test("a service creates, uses and deletes devices, and replaces cross-signing keys, with no password", async () => {
  const user = await irc.register(server, "irc_encrypted");
  const onDevice = irc.actingAs(server, "irc_encrypted", { device_id: "BRIDGE" });
  const device_keys = deviceKeys(onDevice).json;
  expect(await whoami(onDevice)).toBeError(400, "M_UNKNOWN_DEVICE");
  expect(await user.request("POST", "/keys/upload", { body: { device_keys } })).toBeError(
    400,
    "M_MISSING_PARAM",
  );
  expect((await user.request("PUT", "/devices/BRIDGE", { body: { display_name: "IRC" } })).status).toBe(201);
  expect((await user.request("PUT", "/devices/BRIDGE", { body: {} })).status).toBe(200);
  expect(await alice.request("PUT", "/devices/BRIDGE", { body: {} })).toBeError(404, "M_NOT_FOUND");
  expect((await user.get("/account/whoami", { "org.matrix.msc3202.device_id": "BRIDGE" })).device_id).toBe(
    "BRIDGE",
  );

  await onDevice.post("/keys/upload", { device_keys });
  await user.post("/keys/device_signing/upload", crossSigningKeys(user).body);
  const replacement = crossSigningKeys(user);
  await user.post("/keys/device_signing/upload", replacement.body);
  const published = await queryKeys(alice, user);
  expect(published.device_keys[user.userId].BRIDGE).toMatchObject(device_keys);
  expect(published.master_keys[user.userId].keys).toEqual(replacement.master.json.keys);

  await user.delete("/devices/BRIDGE");
  expect(await whoami(onDevice)).toBeError(400, "M_UNKNOWN_DEVICE");
});

test.each(["\u0001irc", "x".repeat(256)])(
  "a device id that is too long, or could pass for a service's stand-in, is refused (%#)",
  async (name) => {
    expect((await ghost.request("PUT", path`/devices/${name}`, { body: {} })).status).toBe(400);
    expect((await ghost.request("GET", "/account/whoami", { query: { device_id: name } })).status).toBe(400);
    const login = { type, user: "irc_ghost", device_id: name };
    expect((await server.request("POST", "/login", { token: irc.token, body: login })).status).toBe(400);
  },
);

describe("aliases and queries", () => {
  test("a service has the say over its aliases, in any room, and over no others", async () => {
    const body = { room_id: await alice.createRoom() };
    expect(await alice.request("PUT", aliasPath("irc_ours"), { body })).toBeError(400, "M_EXCLUSIVE");
    expect(await alice.request("POST", "/createRoom", { body: { room_alias_name: "irc_ours" } })).toBeError(
      400,
      "M_EXCLUSIVE",
    );
    expect(await bot.request("PUT", aliasPath("general"), { body })).toBeError(400, "M_EXCLUSIVE");
    await ghost.put(aliasPath("irc_ours"), body);
    expect(await alice.get(aliasPath("irc_ours"))).toMatchObject(body);
    expect(await alice.request("DELETE", aliasPath("irc_ours"))).toBeError(400, "M_EXCLUSIVE");
    expect(await sms.actingAs(server).request("DELETE", aliasPath("irc_ours"))).toBeError(400, "M_EXCLUSIVE");
    await bot.delete(aliasPath("irc_ours"));
    expect(await alice.request("GET", aliasPath("irc_ours"))).toBeError(404, "M_NOT_FOUND");
  });

  test("joining an unknown alias lets the service create the room", async () => {
    const alias = `#irc_#chan/1:${server.name}`;
    let created;
    irc.answer = async (request) => {
      if (
        request.path !== `/_matrix/app/v1/rooms/${alias}` ||
        request.authorization !== "Bearer irc-hs-token"
      )
        return undefined;
      created = await bot.createRoom({ preset: "public_chat", room_alias_name: "irc_#chan/1" });
      return [200, {}];
    };
    expect(await alice.join(alias)).toBe(created);
    expect(sms.requests.filter((request) => request.path.includes("/rooms/"))).toEqual([]);
  });

  test("a service that does not answer is tried again, and then the client gets a 408", async () => {
    irc.answer = (request) => (request.path.includes("irc_silent") ? "hang up" : undefined);
    expect((await alice.request("GET", aliasPath("irc_silent"))).status).toBe(408);
    expect(irc.requests.filter((request) => request.path.includes("irc_silent"))).toHaveLength(3);
  });

  test("inviting an unknown user lets the service create them, before or after it hears of the invite", async () => {
    const [early, late] = [`@irc_early:${server.name}`, `@irc_late:${server.name}`];
    irc.answer = async (request) => {
      if (request.path !== `/_matrix/app/v1/users/${early}`) return undefined;
      await irc.register(server, "irc_early");
      return [200, {}];
    };
    const roomId = await alice.createRoom({ invite: [early, late, `@smsbot:${server.name}`] });
    await irc.actingAs(server, "irc_early").join(roomId);
    await irc.receives((event) => event.state_key === late);
    await (await irc.register(server, "irc_late")).join(roomId);
    expect(Object.keys((await alice.get(path`/rooms/${roomId}/joined_members`)).joined)).toHaveLength(3);
    const nobody = { body: { user_id: `@nobody:${server.name}` } };
    expect(await alice.request("POST", path`/rooms/${roomId}/invite`, nobody)).toBeError(404, "M_NOT_FOUND");
  });
});

test("a ping reports how the service answered", async () => {
  const ping = (user, id = "irc") =>
    user.request("POST", `/_matrix/client/v1/appservice/${id}/ping`, { body: { transaction_id: "meow" } });
  const answerPing = (answer) =>
    (irc.answer = (request) => (request.path === "/_matrix/app/v1/ping" ? answer : undefined));
  answerPing([200, {}]);
  expect((await ping(bot)).body).toEqual({ duration_ms: expect.any(Number) });
  expect(irc.requests).toContainEqual(
    expect.objectContaining({ method: "POST", text: '{"transaction_id":"meow"}' }),
  );
  answerPing([403, { errcode: "M_FORBIDDEN" }]);
  expect(await ping(bot)).toMatchObject({
    status: 502,
    body: { errcode: "M_BAD_STATUS", status: 403, body: '{"errcode":"M_FORBIDDEN"}' },
  });
  answerPing("hang up");
  expect(await ping(bot)).toBeError(502, "M_CONNECTION_FAILED");
  expect(await ping(bot, "sms")).toBeError(403, "M_FORBIDDEN");
  expect(await ping(alice)).toBeError(403, "M_FORBIDDEN");
  expect(await ping(puppets.actingAs(server), "puppets")).toBeError(400, "M_URL_NOT_SET");
});

describe("third-party networks", () => {
  const protocol = (network_id) => ({
    user_fields: ["nick"],
    location_fields: ["channel"],
    icon: "mxc://example.org/icon",
    field_types: {},
    instances: [{ desc: network_id, fields: {}, network_id }],
  });
  const answering = (answers) => (request) => {
    const body = answers[request.path.replace("/_matrix/app/v1/thirdparty", "")];
    return body && [200, body];
  };

  test("protocols are merged across services, and each instance gets an id", async () => {
    irc.answer = answering({ "/protocol/irc": protocol("libera") });
    sms.answer = answering({ "/protocol/irc": protocol("oftc"), "/protocol/sms": ["malformed"] });
    const protocols = await alice.get("/thirdparty/protocols");
    expect(Object.keys(protocols)).toEqual(["irc"]);
    expect(protocols.irc.instances.map(({ instance_id }) => instance_id)).toEqual(["irc|libera", "sms|oftc"]);
    expect(await alice.get("/thirdparty/protocol/irc")).toEqual(protocols.irc);
    expect(await alice.request("GET", "/thirdparty/protocol/sms")).toBeError(404, "M_NOT_FOUND");
    expect(await alice.request("GET", "/thirdparty/protocol/fax")).toBeError(404, "M_NOT_FOUND");
  });

  test("look-ups pass on the fields but not the user's token, and leave out what is malformed or down", async () => {
    const user = { userid: ghost.userId, protocol: "irc", fields: { nick: "ghost" } };
    const location = { alias: `#irc_x:${server.name}`, protocol: "irc", fields: {} };
    irc.answer = answering({
      "/user/irc": [user, { userid: 1 }],
      "/user": [user],
      "/location/irc": [location],
      "/location": [location],
    });
    sms.answer = (request) => (request.method === "GET" ? "hang up" : undefined);
    const query = { nick: "a&b", access_token: alice.token };
    expect(await server.ok("GET", "/thirdparty/user/irc", { query })).toEqual([user]);
    expect(irc.requests.find((request) => request.path.endsWith("/user/irc")).query).toEqual({ nick: "a&b" });
    expect(await alice.get("/thirdparty/user", { userid: user.userid })).toEqual([user]);
    expect(await alice.get("/thirdparty/location/irc", { channel: "#x" })).toEqual([location]);
    expect(await alice.get("/thirdparty/location", { alias: location.alias })).toEqual([location]);
    expect(await alice.request("GET", "/thirdparty/user/sms")).toBeError(404, "M_NOT_FOUND");
  });

  test("each network has a room directory of its own", async () => {
    const [bridged, both] = [await bot.createRoom(), await bot.createRoom({ visibility: "public" })];
    const publish = (user, roomId, visibility) =>
      user.request("PUT", path`/directory/list/appservice/libera/${roomId}`, { body: { visibility } });
    const listed = async (body) =>
      (await alice.post("/publicRooms", body)).chunk.map(({ room_id }) => room_id).toSorted();
    expect(await publish(alice, bridged, "public")).toBeError(403, "M_FORBIDDEN");
    for (const roomId of [bridged, both]) await publish(bot, roomId, "public");
    expect(await listed({})).toEqual([both]);
    expect(await listed({ third_party_instance_id: "irc|libera" })).toEqual([bridged, both].toSorted());
    expect(await listed({ include_all_networks: true })).toEqual([bridged, both].toSorted());
    const told = await peer.ok(server, "GET", `${V1}/publicRooms?include_all_networks=true`);
    expect(told.chunk.map(({ room_id }) => room_id).toSorted()).toEqual([bridged, both].toSorted());
    expect(await alice.get(path`/directory/list/room/${bridged}`)).toEqual({ visibility: "private" });

    await publish(sms.actingAs(server), bridged, "private");
    await publish(bot, both, "private");
    expect(await listed({ third_party_instance_id: "irc|libera" })).toEqual([bridged]);
    expect(await listed({})).toEqual([both]);
  });
});

describe("on a server with quotas, terms, rate limits and closed registration", () => {
  const once = { per_second: 0.001, burst: 1 };
  const strict = useServer(() => ({
    ...registered(),
    registration: "closed",
    terms: {
      version: "1",
      enforce: true,
      policies: { tos: { en: { name: "Terms", url: "https://example.org/tos" } } },
    },
    quotas: { users: 1, monthly_active_users: 1 },
    rate_limits: { account: once, room_creation: once },
  }));

  test("a service's own users are held back only by rate limits, and only if it asks for them", async () => {
    const second = async (user) => (
      await user.createRoom(),
      (await user.request("POST", "/createRoom", { body: {} })).status
    );
    expect(await second(await irc.register(strict, "irc_free"))).toBe(200);
    expect(await second(await sms.register(strict, "sms_limited"))).toBe(429);
    expect(await second(sms.actingAs(strict))).toBe(200);
  });

  test("a changed or removed token stops working at once, in that tenant alone", async () => {
    await strict.configure({ application_services: [{ ...irc.registration, as_token: "new" }] });
    expect(await whoami(irc.actingAs(strict))).toBeError(401, "M_UNKNOWN_TOKEN");
    expect(await whoami(sms.actingAs(strict))).toBeError(401, "M_UNKNOWN_TOKEN");
    expect((await strict.ok("GET", "/account/whoami", { token: "new" })).user_id).toBe(
      `@ircbot:${strict.name}`,
    );
    await strict.configure({ application_services: [] });
    expect(
      await strict.request("POST", "/login", { token: "new", body: { type, user: "ircbot" } }),
    ).toBeError(401, "M_UNKNOWN_TOKEN");
    expect(await server.request("GET", "/account/whoami", { token: "new" })).toBeError(
      401,
      "M_UNKNOWN_TOKEN",
    );
  });
});
