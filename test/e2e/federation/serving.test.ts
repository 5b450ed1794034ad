import { path, useServer } from "../../support/index.ts";
import { passwordAuth } from "../../support/accounts.ts";
import { sharedRoom, shutOutEveryone, usePeer, V1, withPowerFor } from "../../support/peer.ts";
import { stateIdsOf } from "../../support/rooms.ts";

const server = useServer();
const [peer, stranger] = [usePeer(), usePeer()];

const get = (target) => peer.ok(server, "GET", V1 + target);
const bodies = (pdus) =>
  pdus.filter(({ type }) => type === "m.room.message").map(({ content }) => content.body);

function readsOf(roomId, eventId): [string, string, object?][] {
  return [
    ["GET", path`/event/${eventId}`],
    ["GET", path`/state/${roomId}?event_id=${eventId}`],
    ["GET", path`/state_ids/${roomId}?event_id=${eventId}`],
    ["GET", path`/event_auth/${roomId}/${eventId}`],
    ["GET", path`/backfill/${roomId}?v=${eventId}&limit=5`],
    ["GET", path`/timestamp_to_event/${roomId}?ts=1&dir=f`],
    ["POST", path`/get_missing_events/${roomId}`, { earliest_events: [], latest_events: [eventId] }],
  ];
}

test("only a server that is in the room, and that its ACL allows, may read it", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer, withPowerFor(peer));
  const reads = readsOf(roomId, await alice.say(roomId, "hello"));
  const statuses = (asker) =>
    Promise.all(
      reads.map(
        async ([method, target, body]) => (await asker.request(server, method, V1 + target, body)).status,
      ),
    );

  expect(await statuses(peer)).toEqual(reads.map(() => 200));
  expect(await statuses(stranger)).toEqual(reads.map(() => 403));
  await shutOutEveryone(server, peer, room);
  expect(await statuses(peer)).toEqual(reads.map(() => 403));
});

test("being in one room gives nothing of another", async () => {
  const { alice, roomId } = await sharedRoom(server, peer);
  const secretRoom = await alice.createRoom();
  await alice.say(secretRoom, "secret");
  const secret = await alice.say(secretRoom, "secret");

  const replies = await Promise.all(
    readsOf(roomId, secret).map(([method, target, body]) => peer.request(server, method, V1 + target, body)),
  );

  expect(replies.map(({ status }) => status)).toEqual([403, 404, 404, 404, 200, 200, 200]);
  expect(replies.map(({ bytes }) => bytes.toString()).join()).not.toContain(secretRoom);
});

test("the state at an event is that before it, with its auth chain", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const before = Object.values(await stateIdsOf(alice, roomId)).toSorted();
  const eventId = await alice.setState(roomId, "m.room.name", { name: "Hall" });
  const event = await peer.received(room, eventId);
  const idsOf = (pdus) => pdus.map((pdu) => room.parse(pdu).eventId).toSorted();
  const chainOf = (events) => idsOf(room.authChain(events).map(({ pdu }) => pdu));

  const ids = await get(path`/state_ids/${roomId}?event_id=${eventId}`);
  const state = await get(path`/state/${roomId}?event_id=${eventId}`);

  expect([ids.pdu_ids.toSorted(), idsOf(state.pdus)]).toEqual([before, before]);
  const chain = chainOf([...event.before.values()]);
  expect([ids.auth_chain_ids.toSorted(), idsOf(state.auth_chain)]).toEqual([chain, chain]);
  expect(idsOf((await get(path`/event_auth/${roomId}/${eventId}`)).auth_chain)).toEqual(chainOf([event]));
});

test("backfill and missing events keep to their bounds and their order", async () => {
  const { alice, roomId } = await sharedRoom(server, peer);
  const ids = [];
  for (let index = 0; index < 110; index++) ids.push(await alice.say(roomId, String(index)));
  const missing = async (body) =>
    bodies((await peer.ok(server, "POST", V1 + path`/get_missing_events/${roomId}`, body)).events);

  expect(bodies((await get(path`/backfill/${roomId}?v=${ids[5]}&limit=3`)).pdus)).toEqual(["5", "4", "3"]);
  expect((await get(path`/backfill/${roomId}?v=${ids[109]}&limit=5000`)).pdus).toHaveLength(100);
  expect(await missing({ earliest_events: [ids[2]], latest_events: [ids[6]] })).toEqual(["3", "4", "5"]);
  expect(await missing({ earliest_events: [], latest_events: [ids[6]], limit: 2 })).toEqual(["4", "5"]);
  const [{ depth }] = (await get(path`/event/${ids[5]}`)).pdus;
  expect(await missing({ earliest_events: [], latest_events: [ids[6]], min_depth: depth })).toEqual(["5"]);
});

test("what none of a server's users may read reaches it redacted", async () => {
  const alice = await server.register();
  const roomId = await alice.createRoom({ preset: "public_chat" });
  await alice.say(roomId, "shared");
  await alice.setState(roomId, "m.room.history_visibility", { history_visibility: "invited" });
  await alice.setState(roomId, "m.room.topic", { topic: "old secret" });
  const hidden = await alice.say(roomId, "secret");
  await alice.setState(roomId, "m.room.topic", { topic: "present" });
  await alice.invite(roomId, peer.user);
  await alice.say(roomId, "invited");
  await peer.join(server, roomId);
  const last = await alice.say(roomId, "joined");

  const { pdus } = await get(path`/backfill/${roomId}?v=${last}&limit=100`);

  expect(bodies(pdus)).toEqual(["joined", "invited", undefined, "shared"]);
  for (const [method, target, body] of readsOf(roomId, hidden)) {
    expect(JSON.stringify(await peer.ok(server, method, V1 + target, body))).not.toContain("secret");
  }
});

test("what an erased user said, and their name, reach only the servers that joined before the erasure", async () => {
  const [alice, bob] = [await server.register(), await server.register()];
  const roomId = await alice.createRoom({ preset: "public_chat" });
  await bob.put(path`/profile/${bob.userId}/displayname`, { displayname: "Private name" });
  await bob.join(roomId);
  const eventId = await bob.say(roomId, "Private words");
  await peer.join(server, roomId);
  await bob.post("/account/deactivate", { erase: true, auth: passwordAuth(bob) });

  const joined = await stranger.join(server, roomId);

  const seenBy = async (asker) =>
    JSON.stringify(
      await Promise.all(
        readsOf(roomId, eventId).map(([method, target, body]) => asker.ok(server, method, V1 + target, body)),
      ),
    );
  expect(new Set((await seenBy(peer)).match(/Private \w+/g))).toEqual(
    new Set(["Private name", "Private words"]),
  );
  expect(await seenBy(stranger)).not.toContain("Private");
  const given = Array.from(joined.events.values(), ({ pdu }) => pdu).filter(
    ({ sender }) => sender === bob.userId,
  );
  expect(given.map(({ content }) => content)).toContainEqual({ membership: "join" });
});

test("a room's summary is given only to a server that could join it, and that its ACL allows", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer, withPowerFor(peer));
  const status = async (asker) =>
    (await asker.request(server, "GET", V1 + path`/hierarchy/${roomId}`)).status;
  expect(await status(stranger)).toBe(200);

  await peer.received(room, await alice.setState(roomId, "m.room.join_rules", { join_rule: "invite" }));
  expect([await status(peer), await status(stranger)]).toEqual([200, 404]);
  await shutOutEveryone(server, peer, room);
  expect(await status(peer)).toBe(404);
});

test("anyone may fetch an event of a world-readable room", async () => {
  const alice = await server.register();
  const initial_state = [
    { type: "m.room.history_visibility", content: { history_visibility: "world_readable" } },
  ];
  const eventId = await alice.say(await alice.createRoom({ initial_state }), "open");

  expect(bodies((await stranger.ok(server, "GET", V1 + path`/event/${eventId}`)).pdus)).toEqual(["open"]);
});

test("the event nearest a time is found in either direction", async () => {
  const { roomId, room } = await sharedRoom(server, peer);
  const time = Date.now() + 60_000;
  const [early, late] = [0, 100].map((ms) => room.say("x", { fields: { origin_server_ts: time + ms } }));
  await peer.send(server, [early, late]);
  const target = (ts, dir) => path`/timestamp_to_event/${roomId}?ts=${ts}&dir=${dir}`;

  expect(await get(target(time + 50, "b"))).toEqual({ event_id: early.eventId, origin_server_ts: time });
  expect((await get(target(time + 50, "f"))).event_id).toBe(late.eventId);
  expect(await peer.request(server, "GET", V1 + target(time + 101, "f"))).toBeError(404, "M_NOT_FOUND");
});
