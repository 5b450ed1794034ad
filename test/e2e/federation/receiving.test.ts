import { contentHash, RawNumber, signPdu } from "@insula/protocol";
import { queryDatabase } from "../../support/database.ts";
import { eventually, path, useServer } from "../../support/index.ts";
import { Peer, sharedRoom, shutOutEveryone, usePeer, V1, withPowerFor } from "../../support/peer.ts";
import { arrival, bodiesOf, historyOf, stateIdsOf } from "../../support/rooms.ts";

const server = useServer();
const [peer, other] = [usePeer(), usePeer()];

const text = (body) => ({ msgtype: "m.text", body });
const said = async (user, roomId) => bodiesOf(await historyOf(user, roomId));
const nested = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], []);

/** Hashed and signed by hand, since the usual way refuses to build it. */
function oversized(room, type) {
  const pdu = { ...room.build({ content: text("second") }).pdu, type };
  return signPdu(
    { ...pdu, hashes: { sha256: contentHash(pdu, room.version) } },
    room.version,
    peer.name,
    peer.key,
  );
}

test.each([
  ["is not an object", () => 5],
  ["has no sender", (pdu) => ({ ...pdu, sender: undefined })],
  ["holds a float", (pdu) => ({ ...pdu, content: { n: new RawNumber("1.5") } })],
  ["is nested too deeply", (pdu) => ({ ...pdu, content: { n: nested(500) } })],
  ["is too large", (pdu) => ({ ...pdu, content: text("x".repeat(70_000)) })],
  ["has a depth past the largest", (pdu) => ({ ...pdu, depth: new RawNumber("9007199254740992") })],
  ["has a type of over 255 bytes, in fewer letters", (_, room) => oversized(room, "é".repeat(128))],
  ["has lost its signature", (pdu) => ({ ...pdu, signatures: {} })],
  ["was altered after it was signed", (pdu) => ({ ...pdu, origin_server_ts: 1 })],
])("of three events, the second of which %s, the first and third are stored", async (_, spoil) => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const first = room.say("first");
  const bad = spoil(room.build({ content: text("second") }).pdu, room);
  const third = room.say("third");

  const results = await peer.send(server, [first, bad, third]);

  expect(results).toMatchObject({ [first.eventId]: {}, [third.eventId]: {} });
  expect(await said(alice, roomId)).toEqual(["first", "third"]);
});

test("a server cannot speak for another's user", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const forged = room.build({ sender: alice.userId, content: text("forged") });

  expect((await peer.send(server, [forged]))[forged.eventId].error).toMatch(/signed/);
  expect(await said(alice, roomId)).toEqual([]);
});

test("an event whose content was altered is kept in its redacted form", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const event = room.say("original");

  await peer.send(server, [{ ...event.pdu, content: text("altered") }]);

  expect((await arrival(alice, roomId, event.eventId)).content).toEqual({});
});

test("the same transaction twice at once gives one event, and the same answer to both", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const events = [room.say("once")];

  const replies = await Promise.all([1, 2].map(() => peer.send(server, events, { txnId: "twice" })));

  expect(replies).toEqual([{ [events[0].eventId]: {} }, { [events[0].eventId]: {} }]);
  expect(await peer.send(server, [room.say("same id")], { txnId: "twice" })).toEqual(replies[0]);
  expect(await said(alice, roomId)).toEqual(["once"]);
});

test("a transaction may hold at most 50 PDUs and 100 EDUs, and a bad EDU fails alone", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const put = (body) => peer.request(server, "PUT", `${V1}/send/large`, body);

  expect(await put({ pdus: Array(51).fill({}) })).toBeError(400, "M_INVALID_PARAM");
  expect(await put({ pdus: [], edus: Array(101).fill({}) })).toBeError(400, "M_INVALID_PARAM");
  await peer.send(server, [room.say("fine")], {
    edus: [null, { edu_type: "m.typing", content: { n: nested(500) } }],
  });
  expect(await said(alice, roomId)).toEqual(["fine"]);
});

test("a rejected event changes nothing and authorises nothing, and what follows it is accepted", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const before = await stateIdsOf(alice, roomId);
  const honest = [room.current("m.room.power_levels"), room.current("m.room.member", peer.user)];
  const grab = room.setState("m.room.power_levels", { users: { [peer.user]: 100 } });
  const abuse = room.setState("m.room.name", { name: "Mine" });
  const tainted = room.say("cites the rejected levels");
  const after = room.say("after", { auth: honest });

  await peer.send(server, [grab, abuse, tainted, after]);

  expect(await stateIdsOf(alice, roomId)).toEqual(before);
  expect(await said(alice, roomId)).toEqual(["after"]);
});

test("an event that its auth events allow, but the state before it does not, is rejected", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const [levels, join] = [room.current("m.room.power_levels"), room.current("m.room.member", peer.user)];
  const leave = room.member(peer.user, "leave");
  const late = room.say("after leaving", { auth: [levels, join] });

  await peer.send(server, [leave, room.member(peer.user, "join", { prev: [leave] }), late]);

  expect(await said(alice, roomId)).toEqual([]);
});

test("an event that evades a ban is kept from clients and never cited, but is served to other servers", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const evasion = room.build({ content: text("evasion") });
  const witness = await other.join(server, roomId);
  await alice.post(path`/rooms/${roomId}/ban`, { user_id: peer.user });

  await peer.send(server, [evasion]);

  const next = await other.received(witness, await alice.say(roomId, "next"));
  expect(next.pdu.prev_events).not.toContain(evasion.eventId);
  expect(await said(alice, roomId)).toEqual(["next"]);
  expect((await other.ok(server, "GET", V1 + path`/event/${evasion.eventId}`)).pdus).toEqual([evasion.pdu]);
});

test("auth events, prev events and redaction targets count only in their own room", async () => {
  const theirs = await sharedRoom(server, peer, withPowerFor(peer));
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const target = await alice.say(roomId, "target");
  await peer.received(room, target);
  const borrowed = [theirs.room.current("m.room.power_levels"), room.current("m.room.member", peer.user)];
  const rename = room.build({ type: "m.room.name", stateKey: "", content: { name: "Mine" }, auth: borrowed });
  const stray = room.say("stray", { fields: { prev_events: [theirs.room.extremities[0].eventId] } });
  const redaction = theirs.room.add({ type: "m.room.redaction", redacts: target });

  await peer.send(server, [rename, stray, redaction]);
  // Events that wait for their history are placed in order, so once this has come, the stray one has been dealt with.
  const last = room.say("last", { prev: [room.say("skipped", { prev: [room.events.get(target)] })] });
  await peer.send(server, [last]);
  await arrival(alice, roomId, last.eventId);

  expect(await stateIdsOf(alice, roomId)).not.toHaveProperty(["m.room.name "]);
  expect(await said(alice, roomId)).toEqual(["target", "skipped", "last"]);
});

test("an edit, a reaction or a reply in a thread counts only in its parent's room", async () => {
  const [here, there] = [await sharedRoom(server, peer), await sharedRoom(server, peer)];
  const parent = here.room.say("parent");
  const child = (room, rel_type) =>
    room.add({
      content: {
        ...text("child"),
        "m.new_content": text("child"),
        "m.relates_to": { rel_type, event_id: parent.eventId, key: "+" },
      },
    });
  const strays = ["m.replace", "m.annotation", "m.thread"].map((type) => child(there.room, type));
  const own = child(here.room, "m.annotation");

  await peer.send(server, [parent]);
  await peer.send(server, [...strays, own]);

  const v1 = (roomId) => path`/_matrix/client/v1/rooms/${roomId}`;
  const { chunk } = await here.alice.get(v1(here.roomId) + path`/relations/${parent.eventId}`);
  expect(chunk.map(({ event_id }) => event_id)).toEqual([own.eventId]);
  expect((await arrival(here.alice, here.roomId, parent.eventId)).unsigned["m.relations"]).toBeUndefined();
  expect((await there.alice.get(`${v1(there.roomId)}/threads`)).chunk).toEqual([]);
});

test("names that JavaScript treats specially are ordinary types, state keys and content keys", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer, withPowerFor(peer));
  const content = JSON.parse('{"__proto__":{"a":1},"constructor":2}');
  const event = room.add({ type: "__proto__", stateKey: "constructor", content });

  await peer.send(server, [event]);

  const { bytes } = await alice.request("GET", path`/rooms/${roomId}/state/__proto__/constructor`);
  expect(bytes.toString()).toBe(JSON.stringify(content));
  expect((await alice.sync()).rooms.join[roomId].timeline.events.at(-1).event_id).toBe(event.eventId);
});

test("an event of the largest depth is accepted, and the room goes on at that depth and in order", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  await peer.send(server, [room.say("deep", { fields: { depth: Number.MAX_SAFE_INTEGER } })]);

  await alice.say(roomId, "one");
  const two = await peer.received(room, await alice.say(roomId, "two"));

  expect(two.pdu.depth).toBe(Number.MAX_SAFE_INTEGER);
  expect(bodiesOf(await historyOf(alice, roomId, 1))).toEqual(["deep", "one", "two"]);
});

test.each([5, null, "a\u0000b"])("a member whose display name is %j stops no reader", async (displayname) => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const event = room.member(peer.user, "join", {
    content: { membership: "join", displayname, avatar_url: [] },
  });

  await peer.send(server, [event]);

  const { joined } = await alice.get(path`/rooms/${roomId}/joined_members`);
  expect(joined[peer.user].display_name).toBe(typeof displayname === "string" ? displayname : undefined);
  expect((await alice.sync()).rooms.join[roomId].timeline.events.at(-1).event_id).toBe(event.eventId);
});

test("a redaction that comes before its target is applied when the target comes, if it is allowed", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const theirs = await other.join(server, roomId);
  const prev = [await peer.received(room, theirs.extremities[0].eventId)];
  const [own, others] = [room.say("own", { prev }), theirs.say("another's")];
  const redactions = [own, others].map(({ eventId }) =>
    room.add({ type: "m.room.redaction", redacts: eventId, prev }),
  );

  await peer.send(server, redactions);
  await peer.send(server, [own]);
  await other.send(server, [others]);

  expect(await said(alice, roomId)).toEqual(["another's"]);
  expect((await arrival(alice, roomId, own.eventId)).unsigned.redacted_because.event_id).toBe(
    redactions[0].eventId,
  );
});

test.each([
  ["5", true],
  ["10", false],
])('in room version %s, that power levels holding "50" take effect is %s', async (version, takesEffect) => {
  const bob = await server.register();
  const room = peer.createRoom({ version });
  await bob.join(room.roomId, [peer.name]);

  await peer.send(server, [
    room.setState("m.room.power_levels", { users: { [peer.user]: 100, [bob.userId]: "50" } }),
  ]);

  const reply = await bob.request("PUT", path`/rooms/${room.roomId}/state/m.room.name`, {
    body: { name: "Ours" },
  });
  expect(reply.status).toBe(takesEffect ? 200 : 403);
});

test("an old room's floats and huge integers reach clients and other servers as they were written", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer, {
    room_version: "5",
    power_level_content_override: { state_default: 0 },
  });
  const content = { f: new RawNumber("1.0"), n: new RawNumber("12345678901234567890") };
  const event = room.add({ type: "test.numbers", stateKey: "", content });
  await other.join(server, roomId);

  await peer.send(server, [event]);

  const inRoom = [
    "messages?dir=b",
    "state",
    "state/test.numbers",
    "initialSync",
    path`event/${event.eventId}`,
    path`context/${event.eventId}`,
  ];
  const replies = [
    await other.request(server, "GET", V1 + path`/event/${event.eventId}`),
    await alice.request("GET", "/sync"),
    ...(await Promise.all(inRoom.map((rest) => alice.request("GET", path`/rooms/${roomId}/` + rest)))),
  ];
  for (const { bytes } of replies) expect(bytes.toString()).toContain('{"f":1.0,"n":12345678901234567890}');
});

test("a server that the room's ACL shuts out is not heard there, and still is elsewhere", async () => {
  const [closed, open] = [await sharedRoom(server, peer, withPowerFor(peer)), await sharedRoom(server, peer)];
  await shutOutEveryone(server, peer, closed.room);
  const [refused, heard] = [closed.room.say("refused"), open.room.say("heard")];

  const results = await peer.send(server, [refused, heard]);

  expect(results).toEqual({
    [refused.eventId]: { error: expect.stringContaining("ACL") },
    [heard.eventId]: {},
  });
  expect(await said(closed.alice, closed.roomId)).toEqual([]);
});

test("however many forks a server makes, our next event cites few, and no fork's state is lost", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const prev = room.extremities;
  const users = Array.from({ length: 45 }, (_, index) => peer.userId(`fork${index}`));

  await peer.send(
    server,
    users.map((userId) => room.member(userId, "join", { prev })),
  );

  const next = await peer.received(room, await alice.say(roomId, "next"));
  expect(next.pdu.prev_events.length).toBeLessThanOrEqual(10);
  expect(Object.keys((await alice.get(path`/rooms/${roomId}/joined_members`)).joined)).toHaveLength(47);
  expect((await historyOf(alice, roomId)).map(({ type }) => type)).not.toContain("org.matrix.dummy_event");
});

test("clients are told when resolution takes back a change", async () => {
  const levels = { users: { [peer.user]: 50 } };
  const { alice, roomId, room } = await sharedRoom(server, peer, {
    name: "Hall",
    power_level_content_override: levels,
  });
  const prev = room.extremities;
  await peer.send(server, [room.setState("m.room.name", { name: "Mine" })]);
  const since = (await alice.sync()).next_batch;
  // The name was set on a fork that did not know of its sender's departure, which came first.
  const departure = room.member(peer.user, "leave", {
    prev,
    fields: { origin_server_ts: prev[0].pdu.origin_server_ts + 1 },
  });

  await peer.send(server, [departure]);

  expect(await alice.get(path`/rooms/${roomId}/state/m.room.name`)).toEqual({ name: "Hall" });
  await eventually(async () => {
    const { state, timeline } = (await alice.sync({ since })).rooms.join[roomId];
    const names = [...state.events, ...timeline.events].filter(({ type }) => type === "m.room.name");
    expect(names.at(-1).content).toEqual({ name: "Hall" });
  });
});

test("a state event that loses on arrival is shown, and the next reply puts the state right", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer, withPowerFor(peer));
  const prev = room.extremities;
  await peer.send(server, [room.setState("m.room.name", { name: "Winner" }), room.say("unread")]);
  const { next_batch: since } = await alice.sync();
  const fields = { origin_server_ts: prev[0].pdu.origin_server_ts };
  await peer.send(server, [room.setState("m.room.name", { name: "Loser" }, { prev, fields })]);
  const shown = await alice.sync({ since });
  await peer.send(server, [room.say("later", { content: { msgtype: "m.notice", body: "later" } })]);

  const corrected = await alice.sync({ since: shown.next_batch });
  const next = await alice.sync({ since: corrected.next_batch });

  const timeline = { limited: false, events: [{ content: { name: "Loser" } }] };
  expect(shown.rooms.join[roomId]).toMatchObject({ timeline });
  expect(corrected.rooms.join[roomId].state.events).toMatchObject([{ content: { name: "Winner" } }]);
  expect(corrected.rooms.join[roomId].unread_notifications).toEqual({
    notification_count: 1,
    highlight_count: 0,
  });
  expect(bodiesOf(next.rooms.join[roomId].timeline.events)).toEqual(["later"]);
  const stranger = await server.register();
  expect((await stranger.sync({ since: shown.next_batch })).rooms.join).toEqual({});
});

describe("a server with no member in the room", () => {
  const BURST = 4;
  const limited = useServer({ rate_limits: { outsider_event: { per_second: 0.0001, burst: BURST } } });
  const PAST_LIMIT = { error: expect.stringContaining("outsider_event") };
  const idsOf = (events) => events.map(({ eventId }) => eventId);

  async function storedOf(events) {
    const select = "SELECT event_id FROM events WHERE event_id = ANY ($1)";
    const stored = (await queryDatabase(limited, select, [idsOf(events)])).map((row) => row.event_id);
    return idsOf(events).filter((id) => stored.includes(id));
  }

  /** The outsider has its own allowance, and knows all that `peer` does of the room. */
  async function withOutsider() {
    const outsider = await new Peer().start();
    outsiders.push(outsider);
    const shared = await sharedRoom(limited, peer);
    outsider.rooms.set(shared.roomId, shared.room);
    const theirs = { sender: outsider.user, signer: outsider };
    const junk = (count, more = {}) =>
      Array.from({ length: count }, () => shared.room.build({ content: text("junk"), ...theirs, ...more }));
    return { ...shared, outsider, theirs, junk };
  }
  const outsiders = [];
  afterAll(() => outsiders.forEach((outsider) => outsider.stop()));

  test("has only so many rejected events stored, and a member that cites a dropped one is not stalled", async () => {
    const { alice, roomId, room, outsider, junk } = await withOutsider();
    const [allowed, [extra, unsent]] = [junk(BURST), junk(2)];
    const [waiting] = junk(1, { prev: [unsent] });

    await outsider.send(limited, allowed);
    const results = await outsider.send(limited, [allowed[0], extra, waiting]);

    expect(results).toEqual({
      [allowed[0].eventId]: {},
      [extra.eventId]: PAST_LIMIT,
      [waiting.eventId]: PAST_LIMIT,
    });
    expect(await storedOf([...allowed, extra, waiting])).toEqual(idsOf(allowed));

    const after = room.say("after", { prev: [room.keep(extra)] });
    await peer.send(limited, [after]);
    await arrival(alice, roomId, after.eventId);
    expect(await said(alice, roomId)).toEqual(["after"]);
  });

  test("has only so many soft-failed events stored once it is banned", async () => {
    const { alice, roomId, room, outsider, theirs, junk } = await withOutsider();
    await peer.send(limited, [room.member(outsider.user, "join", theirs)]);
    const [allowed, extra] = [junk(BURST), junk(1)];
    await alice.post(path`/rooms/${roomId}/ban`, { user_id: outsider.user });

    await outsider.send(limited, allowed);
    await outsider.send(limited, extra);

    expect(await storedOf([...allowed, ...extra])).toEqual(idsOf(allowed));
  });

  test("can still join when it is past its limit, and then has none", async () => {
    const { alice, roomId, room, outsider, theirs, junk } = await withOutsider();
    await outsider.send(limited, junk(BURST));

    await outsider.send(limited, [room.member(outsider.user, "join", theirs), room.say("in", theirs)]);
    const rejected = junk(BURST + 1, { sender: outsider.userId("stranger") });
    await outsider.send(limited, rejected);

    expect(await said(alice, roomId)).toEqual(["in"]);
    expect(await storedOf(rejected)).toEqual(idsOf(rejected));
  });

  test("is heard if its message overtakes its join", async () => {
    const { alice, roomId, room, outsider, theirs } = await withOutsider();
    room.member(outsider.user, "join", theirs);
    const early = room.say("early", theirs);

    await outsider.send(limited, [early]);

    expect((await arrival(alice, roomId, early.eventId)).content.body).toBe("early");
  });

  test.each([
    ["get_missing_events", (chain) => ({ prev: [chain.at(-1)] })],
    ["event_auth", (chain, prev) => ({ prev, auth: [chain.at(-1)] })],
  ])("cannot have more stored by answering %s", async (request, cite) => {
    const { roomId, room, outsider, theirs, junk } = await withOutsider();
    const prev = room.extremities;
    const chain = Array.from({ length: BURST + 1 }, () => room.member(outsider.user, "leave", theirs));
    const [bait] = junk(1, cite(chain, prev));
    room.keep(bait);

    await outsider.send(limited, [bait]);

    const held = () => queryDatabase(limited, "SELECT FROM held_events WHERE room_id = $1", [roomId]);
    await eventually(async () => (await held()).length === 0);
    expect(outsider.requestsTo(request)).toHaveLength(1);
    expect(await storedOf([...chain, bait])).toEqual([]);
  });
});
