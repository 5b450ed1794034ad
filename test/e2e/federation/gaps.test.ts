import { redact, signJson } from "@insula/protocol";
import { eventually, path, timelineOf, useServer } from "../../support/index.ts";
import { Peer, refusal, sharedRoom, usePeer, V1 } from "../../support/peer.ts";
import { arrival, bodiesOf, historyOf } from "../../support/rooms.ts";

const server = useServer();
const peer = usePeer();

const numbers = (count) => Array.from({ length: count }, (_, index) => String(index));
const said = async (user, roomId) => bodiesOf(await historyOf(user, roomId));

async function sendAndAwait({ alice, roomId }, event) {
  await peer.send(server, [event]);
  await arrival(alice, roomId, event.eventId);
}

test("a short gap is filled in order, with no request for state", async () => {
  const shared = await sharedRoom(server, peer);
  const events = numbers(50).map((body) => shared.room.say(body));

  await sendAndAwait(shared, events.at(-1));

  expect(await said(shared.alice, shared.roomId)).toEqual(numbers(50));
  expect(peer.requestsTo("state_ids")).toEqual([]);
});

test("a long gap costs a bounded fetch, brings its state, limits sync, and pages in order", async () => {
  const shared = await sharedRoom(server, peer);
  const { alice, roomId, room } = shared;
  await peer.received(room, await alice.say(roomId, "before"));
  const since = (await alice.sync()).next_batch;
  const sender = peer.userId("newcomer");
  room.member(sender, "join");
  const events = numbers(350).map((body) => room.say(body, { sender }));

  await sendAndAwait(shared, events.at(-1));

  expect(peer.requestsTo("get_missing_events")).toHaveLength(10);
  const sync = await alice.sync({ since, filter: { room: { timeline: { limit: 1000 } } } });
  expect(sync.rooms.join[roomId].timeline.limited).toBe(true);
  expect(Object.keys((await alice.get(path`/rooms/${roomId}/joined_members`)).joined)).toContain(sender);
  expect(await said(alice, roomId)).toEqual(["before", ...numbers(350)]);
  expect(timelineOf(await alice.sync({ since: sync.next_batch }), roomId)).toEqual([]);
});

test("state that a gap brings is checked, whether it comes event by event or all at once", async () => {
  for (const joiners of [3, 120]) {
    const shared = await sharedRoom(server, peer);
    const { alice, roomId, room } = shared;
    const honest = [room.current("m.room.power_levels"), room.current("m.room.member", peer.user)];
    for (const name of numbers(joiners)) room.member(peer.userId(name), "join");
    const joiner = room.current("m.room.member", peer.userId("0"));
    joiner.pdu.content = { membership: "join", displayname: "Altered" };
    room.setState("m.room.name", { name: "Not allowed" });
    room.setState("m.room.topic", { topic: "Forged" }, { sender: alice.userId });
    const [, near, last] = ["far", "near", "last"].map((body) => room.say(body, { auth: honest }));
    peer.on("get_missing_events", () => ({ events: [near.pdu] }));

    await sendAndAwait(shared, last);

    const types = (await alice.get(path`/rooms/${roomId}/state`)).map(({ type }) => type);
    expect(types.filter((type) => type === "m.room.member")).toHaveLength(joiners + 2);
    expect(types.filter((type) => type === "m.room.name" || type === "m.room.topic")).toEqual([]);
    expect(await alice.get(path`/rooms/${roomId}/state/m.room.member/${joiner.pdu.sender}`)).toEqual({
      membership: "join",
    });
    expect(peer.requestsTo("state")).toHaveLength(joiners > 100 ? 1 : 0);
  }
});

test("a server's account of the state cannot undo a ban", async () => {
  const shared = await sharedRoom(server, peer);
  const { alice, roomId, room } = shared;
  const banned = peer.userId("banned");
  const prev = [room.member(banned, "join")];
  await peer.send(server, prev);
  await alice.post(path`/rooms/${roomId}/ban`, { user_id: banned });
  const near = room.say("near", { prev: [room.say("far", { prev })] });
  peer.on("get_missing_events", () => ({ events: [near.pdu] }));

  await sendAndAwait(shared, room.say("last", { prev: [near] }));

  expect(await alice.get(path`/rooms/${roomId}/state/m.room.member/${banned}`)).toEqual({
    membership: "ban",
  });
});

test("a server's account of the state cannot give its room another create event", async () => {
  const [bob, room] = [await server.register(), peer.createRoom({ version: "11" })];
  await bob.join(room.roomId, [peer.name]);
  const content = { room_version: "11", type: "m.space" };
  const second = room.build({ type: "m.room.create", stateKey: "", content, prev: [], auth: [] });
  room.events.set(second.eventId, second);
  const first = room.current("m.room.create").eventId;
  const [, near, last] = ["far", "near", "last"].map((body) => room.say(body));
  peer.on("get_missing_events", () => ({ events: [near.pdu] }));
  peer.on("state_ids", (_, usual) => ({
    ...usual(),
    pdu_ids: usual().pdu_ids.map((id) => (id === first ? second.eventId : id)),
  }));

  await peer.send(server, [last]);

  await eventually(() => peer.ok(server, "GET", V1 + path`/event/${last.eventId}`));
  expect(await bob.get(path`/rooms/${room.roomId}/state/m.room.create`)).toEqual({ room_version: "11" });
});

test("an auth event that we lack is fetched", async () => {
  const shared = await sharedRoom(server, peer);
  const { room } = shared;
  const prev = room.extremities;
  const aside = room.member(peer.user, "join", { content: { membership: "join", displayname: "Aside" } });

  await sendAndAwait(shared, room.say("hello", { prev, auth: [room.current("m.room.power_levels"), aside] }));

  expect(peer.requestsTo("event_auth")).toHaveLength(1);
});

test("an event whose server will not show what it follows is dropped, and found again later", async () => {
  const shared = await sharedRoom(server, peer);
  const { alice, roomId, room } = shared;
  room.say("hidden");
  peer.on("get_missing_events", () => ({ events: [room.build({ content: { body: "unrelated" } }).pdu] }));
  await peer.send(server, [room.say("dropped")]);
  await eventually(() => peer.requestsTo("get_missing_events").length === 1);
  expect(peer.requestsTo("state_ids")).toEqual([]);
  peer.reset();

  await sendAndAwait(shared, room.say("later"));

  expect(await said(alice, roomId)).toEqual(["hidden", "dropped", "later"]);
});

test("one event that cannot be verified does not cut off those after it", async () => {
  const shared = await sharedRoom(server, peer);
  const { alice, roomId, room } = shared;
  room.say("unverifiable").pdu.signatures = {};
  room.say("after");

  await sendAndAwait(shared, room.say("last"));

  expect(await said(alice, roomId)).toEqual(["after", "last"]);
});

test("an event is not placed on its server's word alone, and the next one brings it in", async () => {
  const shared = await sharedRoom(server, peer);
  const { alice, roomId, room } = shared;
  const [withheld, shown] = [room.say("withheld"), room.say("shown")];
  const askedAt = () => peer.requestsTo("state_ids").map(({ query }) => query.get("event_id"));
  peer.on("get_missing_events", () => ({ events: [shown.pdu] }));
  peer.on("state_ids", (request, usual) =>
    request.query.get("event_id") === withheld.eventId ? Promise.reject(refusal(404)) : usual(),
  );
  const pushed = room.say("pushed");
  await peer.send(server, [pushed]);
  await eventually(() => askedAt().length > 0);
  peer.on("get_missing_events", () => ({ events: [shown.pdu, pushed.pdu] }));

  await sendAndAwait(shared, room.say("next"));

  // Once for each of the two events that were sent, and only then for the state that follows.
  expect(askedAt().slice(0, 3)).toEqual([withheld.eventId, withheld.eventId, shown.eventId]);
  expect((await said(alice, roomId)).slice(-2)).toEqual(["pushed", "next"]);
});

test("an old room carries on past an event whose state key fits in characters but not in bytes", async () => {
  const shared = await sharedRoom(server, peer, {
    room_version: "10",
    power_level_content_override: { state_default: 0 },
  });
  const { alice, roomId, room } = shared;
  const pdu = {
    ...room.template({ type: "org.example", stateKey: "é".repeat(200) }),
    hashes: { sha256: "" },
  };
  const overlong = room.receive(signJson(redact(pdu, room.version), peer.name, peer.key));

  await sendAndAwait(shared, room.say("after"));

  expect(peer.requestsTo("state_ids")).toEqual([]);
  expect((await alice.request("GET", path`/rooms/${roomId}/event/${overlong.eventId}`)).status).toBe(404);
});

test("a gap that its server is slow to fill holds up neither the transaction nor another room", async () => {
  const [slow, quick] = [await sharedRoom(server, peer), await sharedRoom(server, peer)];
  let release;
  const released = new Promise((resolve) => (release = resolve));
  peer.on("get_missing_events", async ({ params }, usual) => {
    if (params[0] === slow.roomId) await released;
    return usual();
  });
  const [slowLast, quickLast] = [slow, quick].map(({ room }) =>
    room.say("second", { prev: [room.say("first")] }),
  );

  await peer.send(server, [slowLast, quickLast]);

  await arrival(quick.alice, quick.roomId, quickLast.eventId);
  expect(await said(slow.alice, slow.roomId)).toEqual([]);
  release();
  await arrival(slow.alice, slow.roomId, slowLast.eventId);
});

test("an event that is sent while our join is still under way is not lost", async () => {
  const bob = await server.register();
  const room = peer.createRoom();
  let early;
  peer.on("send_join", async (_, usual) => {
    const reply = usual();
    await peer.send(server, [(early = room.say("early"))]);
    return reply;
  });

  await bob.join(room.roomId, [peer.name]);

  expect((await arrival(bob, room.roomId, early.eventId)).content.body).toBe("early");
});

test("an event that crossed our join does not bring the room's past as news", async () => {
  const bob = await server.register();
  const room = peer.createRoom();
  const prev = [
    numbers(30)
      .map((body) => room.say(body))
      .at(-1),
  ];
  await bob.join(room.roomId, [peer.name]);
  const since = (await bob.sync()).next_batch;
  peer.on("backfill", () => Promise.reject(refusal(500)));

  await sendAndAwait({ alice: bob, roomId: room.roomId }, room.say("crossed", { prev }));

  expect(bodiesOf(timelineOf(await bob.sync({ since }), room.roomId))).toEqual(["crossed"]);
});

test("a gap is asked for again if its server fails at first", async () => {
  const shared = await sharedRoom(server, peer);
  shared.room.say("first");
  peer.on("get_missing_events", (_, usual) =>
    peer.requestsTo("get_missing_events").length === 1 ? Promise.reject(refusal(503)) : usual(),
  );

  await sendAndAwait(shared, shared.room.say("second"));

  expect(await said(shared.alice, shared.roomId)).toEqual(["first", "second"]);
});

test("our last member learns of a kick whose past no server will now give, if its sender may kick", async () => {
  const bob = await server.register();
  const room = peer.createRoom();
  const powerless = peer.userId("powerless");
  room.member(powerless, "join");
  await bob.join(room.roomId, [peer.name]);
  room.say("missed");
  peer.on("get_missing_events", () => Promise.reject(refusal(403, "M_FORBIDDEN")));
  const kickBy = (sender) =>
    room.build({ type: "m.room.member", stateKey: bob.userId, sender, content: { membership: "leave" } });
  await bob.syncUntil(() => true);

  await peer.send(server, [kickBy(powerless), kickBy(peer.user)]);

  const { rooms } = await bob.syncUntil((sync) => sync.rooms?.leave?.[room.roomId]);
  expect(rooms.leave[room.roomId].timeline.events.map(({ sender }) => sender)).toEqual([peer.user]);
});

test("what a server gives to fill a gap is checked like anything that it sends", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const foreign = peer.createRoom().say("of another room");
  const [altered, intruder] = [
    room.say("original"),
    room.say("not a member", { sender: peer.userId("intruder") }),
  ];
  const honest = room.say("honest");
  peer.on("get_missing_events", () => ({
    events: [foreign.pdu, { ...altered.pdu, content: { body: "altered" } }, intruder.pdu, honest.pdu, 5],
  }));
  const last = room.say("last");

  await peer.send(server, [last]);

  await arrival(alice, roomId, last.eventId);
  expect(bodiesOf(await historyOf(alice, roomId))).toEqual(["honest", "last"]);
  expect((await arrival(alice, roomId, altered.eventId)).content).toEqual({});
});

test("a server may have only so many events waiting for their history, and is still heard when it needs none", async () => {
  const flooder = await new Peer().start();
  try {
    const { alice, roomId, room } = await sharedRoom(server, flooder);
    flooder.on("get_missing_events", () => new Promise(() => {}));
    const prev = [room.build({})];
    const flood = Array.from({ length: 50 }, () => room.build({ prev }));
    const errors = [];
    for (let count = 0; count < 41; count++) {
      errors.push((await flooder.send(server, flood))[flood[0].eventId].error);
    }

    await flooder.send(server, [room.say("needs no history")]);

    expect(errors).toEqual([...Array(40).fill(undefined), expect.stringContaining("Too many")]);
    expect(bodiesOf(await historyOf(alice, roomId))).toEqual(["needs no history"]);
  } finally {
    flooder.stop();
  }
});
