import { eventually, path, useServer } from "../../support/index.ts";

const three = { per_second: 0.01, burst: 3 };
const settings = {
  rate_limits: { message: three, invite: three, lookup: three, user_data: { per_second: 1, burst: 1 } },
};
const server = useServer(settings);
const other = useServer(settings);
const ordinary = useServer({ rate_limits: {} });

const statuses = (replies) => replies.map(({ status }) => status).toSorted((a, b) => a - b);
const times = (count, request) => Promise.all(Array.from({ length: count }, (_, n) => request(n)));

test("one user's limit is shared by all replicas and devices, and says how long to wait", async () => {
  const [alice, bob] = [await server.register(), await server.register()];
  const devices = [alice, await alice.login(), await alice.login()];
  const roomId = await bob.join(await alice.createRoom({ preset: "public_chat" }));
  const replies = await times(8, (n) =>
    devices[n % 3].request("PUT", path`/rooms/${roomId}/send/a.b/${n}`, { body: {} }),
  );

  expect(statuses(replies)).toEqual([200, 200, 200, 429, 429, 429, 429, 429]);
  const refusal = replies.find(({ status }) => status === 429);
  expect(refusal).toBeError(429, "M_LIMIT_EXCEEDED");
  expect(refusal.body.retry_after_ms).toBeGreaterThan(50_000);
  expect(refusal.headers["retry-after"]).toBe(String(Math.ceil(refusal.body.retry_after_ms / 1000)));
  await bob.say(roomId, "another user is not held up");
  const { chunk } = await bob.get(path`/rooms/${roomId}/messages`, { dir: "b", filter: { types: ["a.b"] } });
  expect(chunk).toHaveLength(3);
});

test("the invites of a new room count against the invite limit, all or none", async () => {
  const [alice, ...others] = await times(5, () => server.register());
  const ids = others.map(({ userId }) => userId);
  const create = (body) => alice.request("POST", "/createRoom", { body });
  const inState = (userId) => ({
    type: "m.room.member",
    state_key: userId,
    content: { membership: "invite" },
  });

  expect(await create({ invite: ids })).toBeError(400, "M_INVALID_PARAM");
  expect((await create({ invite: [ids[0]], initial_state: [inState(ids[1])] })).status).toBe(200);
  expect(await create({ invite: ids.slice(2) })).toBeError(429, "M_LIMIT_EXCEEDED");
  expect((await create({ invite: [ids[2]] })).status).toBe(200);
  expect(await create({ initial_state: [inState(ids[3])] })).toBeError(429, "M_LIMIT_EXCEEDED");
  expect((await create({})).status).toBe(200);
  expect((await alice.get("/joined_rooms")).joined_rooms).toHaveLength(3);
});

test("with no token the address is counted, in each tenant apart", async () => {
  const lookUp = (tenant, address) =>
    tenant.request("GET", path`/profile/@nobody:${tenant.name}`, { headers: { "x-forwarded-for": address } });

  expect(statuses(await times(4, () => lookUp(server, "192.0.2.1")))).toEqual([404, 404, 404, 429]);
  expect((await lookUp(server, "192.0.2.2")).status).toBe(404);
  expect(statuses(await times(4, () => lookUp(other, "192.0.2.1")))).toEqual([404, 404, 404, 429]);
});

test("the addresses of one IPv6 network count as one, and IPv4 addresses apart however they are written", async () => {
  const lookUp = (address) =>
    server.request("GET", path`/profile/@nobody:${server.name}`, { headers: { "x-forwarded-for": address } });

  expect(statuses(await times(4, (n) => lookUp(`2001:db8:0:1:${n}::1`)))).toEqual([404, 404, 404, 429]);
  expect((await lookUp("2001:db8:0:2::1")).status).toBe(404);
  expect(statuses(await times(4, (n) => lookUp(`::ffff:198.51.100.${n}`)))).toEqual([404, 404, 404, 404]);
});

test("a client that waits as long as it is told gets through", async () => {
  const alice = await server.register();
  const put = () => alice.request("PUT", path`/user/${alice.userId}/account_data/a.b`, { body: {} });
  const { body } = (await times(5, put)).findLast(({ status }) => status === 429);
  const allowedAt = Date.now() + body.retry_after_ms;
  await eventually(() => Date.now() > allowedAt);
  expect((await put()).status).toBe(200);
});

test("a delayed event counts against its sender when it is sent", async () => {
  const alice = await server.register();
  const roomId = await alice.createRoom();
  await times(3, () => alice.say(roomId, "hello"));
  const { delay_id } = await alice.put(path`/rooms/${roomId}/delayed_event/a.b/1`, {
    delay_ms: 60_000,
    content: {},
  });
  const reply = await alice.request("POST", `/_matrix/client/v1/delayed_events/${delay_id}/send`);
  expect(reply).toBeError(429, "M_LIMIT_EXCEEDED");
});

test("the defaults let a client type, send and mark as read fifty times in a burst", async () => {
  const alice = await ordinary.register();
  const roomId = await alice.createRoom();
  const replies = await times(50, async () => {
    await alice.put(path`/rooms/${roomId}/typing/${alice.userId}`, { typing: true });
    const eventId = await alice.say(roomId, "hello");
    return alice.request("POST", path`/rooms/${roomId}/receipt/m.read/${eventId}`, { body: {} });
  });
  expect(statuses(replies)).toEqual(Array(50).fill(200));
});

test("a tenant's quota of requests counts all its users, routes and replicas together, and no other tenant", async () => {
  const users = [await other.register(), await other.register()];
  const neighbour = await ordinary.register();
  await other.configure({ quotas: { requests_per_second: 0.01 } });
  await users[0].get("/account/whoami");

  const replies = await times(6, (n) => users[n % 2].request("GET", ["/sync", "/devices", "/login"][n % 3]));
  for (const reply of replies) {
    expect(reply).toBeError(429, "M_LIMIT_EXCEEDED");
    expect(reply.body.retry_after_ms).toBeGreaterThan(50_000);
  }
  await neighbour.get("/account/whoami");

  await other.configure({ quotas: { requests_per_second: 100_000 } });
  expect(statuses(await times(4, () => users[1].request("GET", "/devices")))).toEqual([200, 200, 200, 200]);
});
