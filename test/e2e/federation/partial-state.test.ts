import { publishDevice } from "../../support/device-keys.ts";
import { caughtUp, eduAt, edusAt, ephemeralOf, sendEdus } from "../../support/edus.ts";
import { redact } from "@insula/protocol";
import { eventually, path, timelineOf, useServer } from "../../support/index.ts";
import { joinInPart, LAZY, omitMembers } from "../../support/partial-join.ts";
import { refusal, usePeer, V1 } from "../../support/peer.ts";
import { arrival, bodiesOf, historyOf, stateIdsOf } from "../../support/rooms.ts";

const server = useServer();
const [peer, other] = [usePeer(), usePeer()];

let bob, room, quiet, talker;
beforeEach(async () => {
  [bob, quiet, talker] = [await server.register(), peer.userId("quiet"), peer.userId("talker")];
  room = peer.createRoom();
  for (const userId of [quiet, talker]) room.member(userId, "join");
});

const inRoom = (rest) => path`/rooms/${room.roomId}` + rest;
const joinedMembers = async (user = bob) =>
  Object.keys((await user.get(inRoom("/joined_members"))).joined).toSorted();
const everyone = (...more) => [peer.user, quiet, talker, bob.userId, ...more].toSorted();
const membersIn = (events) =>
  events.filter(({ type }) => type === "m.room.member").map(({ state_key }) => state_key);
const eventsIn = ({ state, timeline }) => [...state.events, ...timeline.events];
const fetchEvent = (event) => bob.request("GET", inRoom(path`/event/${event.eventId}`));
const peersState = () =>
  Object.fromEntries(
    Array.from(room.extremities[0].after.values(), ({ pdu, eventId }) => [
      `${pdu.type} ${pdu.state_key}`,
      eventId,
    ]),
  );

async function encrypt() {
  const event = room.setState("m.room.encryption", { algorithm: "m.megolm.v1.aes-sha2" });
  await peer.send(server, [event]);
  await arrival(bob, room.roomId, event.eventId);
}

test("before its members arrive, a room carries messages both ways, to every server that is said to be in it", async () => {
  room.member(other.user, "join", { signer: other });
  other.rooms.set(room.roomId, room);
  const release = await joinInPart(bob, peer, room, [other]);

  const ours = await bob.say(room.roomId, "hello");
  for (const each of [peer, other]) {
    await eventually(() => bodiesOf(each.transactions.flatMap(({ pdus }) => pdus)).includes("hello"));
  }
  await peer.send(server, [room.say("welcome", { sender: talker })]);

  const sync = await bob.syncUntil((reply) => bodiesOf(timelineOf(reply, room.roomId)).includes("welcome"), {
    filter: LAZY,
  });
  expect(membersIn(eventsIn(sync.rooms.join[room.roomId]))).toContain(talker);
  release();
  expect(await joinedMembers()).toEqual(everyone(other.user));
  expect(await stateIdsOf(bob, room.roomId)).toEqual(peersState());
  const served = await peer.ok(server, "GET", V1 + path`/state_ids/${room.roomId}?event_id=${ours}`);
  expect(served.pdu_ids.toSorted()).toEqual(
    Array.from(room.events.get(ours).before.values(), ({ eventId }) => eventId).toSorted(),
  );
});

test("a client that does not load members lazily gets the room, and the member list, only when they are whole", async () => {
  const release = await joinInPart(bob, peer, room);
  await bob.say(room.roomId, "early");
  await encrypt();
  await bob.put(inRoom(path`/typing/${bob.userId}`), { typing: true, timeout: 30_000 });
  const before = await bob.sync();
  expect(before.rooms).toBeUndefined();
  const listing = bob.get(inRoom("/members"), { at: before.next_batch });
  const one = bob.get(inRoom(path`/state/m.room.member/${quiet}`));

  release();

  expect(membersIn((await listing).chunk).toSorted()).toEqual(everyone());
  expect(await one).toEqual({ membership: "join" });
  const after = await bob.sync({ since: before.next_batch });
  const events = eventsIn(after.rooms.join[room.roomId]);
  expect(membersIn(events).toSorted()).toEqual(everyone());
  expect(events.map(({ type }) => type)).toContain("m.room.create");
  expect(bodiesOf(events)).toEqual(["early"]);
  expect(after.device_lists.changed).toEqual(expect.arrayContaining([quiet, talker]));
});

test("a room that was held back comes with the account data that was set before and meanwhile", async () => {
  const data = path`/user/${bob.userId}/rooms/${room.roomId}`;
  await bob.put(`${data}/tags/m.favourite`, {});
  const { next_batch: since } = await bob.sync();
  const release = await joinInPart(bob, peer, room);
  await bob.put(`${data}/account_data/m.marked_unread`, { unread: true });
  const hidden = await bob.sync({ since });
  expect(hidden.rooms).toBeUndefined();

  release();

  await joinedMembers();
  const { events } = (await bob.sync({ since: hidden.next_batch })).rooms.join[room.roomId].account_data;
  expect(events.map(({ type }) => type).toSorted()).toEqual(["m.marked_unread", "m.tag"]);
});

test("a room that is told of afresh once it is whole still hides what was said before the user joined", async () => {
  room.setState("m.room.history_visibility", { history_visibility: "joined" });
  const release = await joinInPart(bob, peer, room);
  const secret = room.say("secret");
  await peer.send(server, [secret]);
  await arrival(bob, room.roomId, secret.eventId);
  const carol = await server.register();
  await carol.join(room.roomId, [peer.name]);
  await carol.say(room.roomId, "hello");
  const { next_batch: since } = await carol.sync();

  release();

  await joinedMembers(carol);
  expect(bodiesOf(timelineOf(await carol.sync({ since }), room.roomId))).toEqual(["hello"]);
});

test("what a banned user slipped in is rejected once the state is whole, with all that rests on it", async () => {
  const evader = peer.userId("evader");
  const levels = room.setState("m.room.power_levels", { users: { [evader]: 50 } });
  const auth = [levels, room.member(evader, "join")];
  room.member(evader, "ban", { sender: peer.user });
  const release = await joinInPart(bob, peer, room);
  const [regretted, kept] = [room.say("regretted"), room.say("kept")];
  const spam = room.say("spam", { sender: evader, auth });
  const topic = room.setState("m.room.topic", { topic: "Spam" }, { sender: evader, auth });
  const redaction = (target, template) =>
    room.add({ type: "m.room.redaction", content: { redacts: target.eventId }, ...template });
  const redactions = [redaction(kept, { sender: evader, auth }), redaction(regretted)];
  const rejoin = room.member(evader, "join", { auth: [...auth, room.current("m.room.join_rules")] });
  const [more, last] = [room.say("more", { sender: evader }), room.say("last")];
  const { next_batch: since } = await bob.sync({ filter: LAZY });
  await peer.send(server, [regretted, kept, spam, topic, ...redactions, rejoin, more, last]);
  await arrival(bob, room.roomId, last.eventId);
  expect((await fetchEvent(spam)).status).toBe(200);
  const unread = async () =>
    (await bob.sync({ filter: LAZY })).rooms.join[room.roomId].unread_notifications.notification_count;
  expect(await unread()).toBe(5);

  release();

  expect(await joinedMembers()).toEqual(everyone());
  for (const event of [spam, topic, rejoin, more])
    expect(await fetchEvent(event)).toBeError(404, "M_NOT_FOUND");
  expect(await stateIdsOf(bob, room.roomId)).not.toHaveProperty(["m.room.topic "]);
  expect(bodiesOf(timelineOf(await bob.sync({ since, filter: LAZY }), room.roomId))).toEqual([
    "kept",
    "last",
  ]);
  expect(await unread()).toBe(2);
  await peer.received(room, await bob.say(room.roomId, "still here"));
});

test("a server that is not said to be in the room cannot cite an old join", async () => {
  const auth = [room.current("m.room.power_levels"), room.member(other.user, "join", { signer: other })];
  room.member(other.user, "ban", { sender: peer.user });
  const release = await joinInPart(bob, peer, room);
  const [spam, last] = [room.say("spam", { sender: other.user, signer: other, auth }), room.say("last")];

  await peer.send(server, [spam, last]);

  await arrival(bob, room.roomId, last.eventId);
  expect(await fetchEvent(spam)).toBeError(404, "M_NOT_FOUND");
  release();
});

test("forks, departures and hundreds of events that came meanwhile all end in the right state", async () => {
  const release = await joinInPart(bob, peer, room);
  const [start] = room.extremities;
  const events = [
    room.member(quiet, "leave", { prev: [start] }),
    room.member(peer.userId("late"), "join", { prev: [start] }),
  ];
  for (let count = 0; count < 220; count++) events.push(room.say(String(count), { sender: talker }));
  const last = events.at(-1);
  while (events.length > 0) await peer.send(server, events.splice(0, 50));
  await arrival(bob, room.roomId, last.eventId);

  release();

  expect(await joinedMembers()).toEqual(everyone(peer.userId("late")).filter((userId) => userId !== quiet));
  const served = await peer.ok(server, "GET", V1 + path`/state_ids/${room.roomId}?event_id=${last.eventId}`);
  expect(served.pdu_ids.toSorted()).toEqual(Object.values(await stateIdsOf(bob, room.roomId)).toSorted());
  expect(bodiesOf(await historyOf(bob, room.roomId))).toHaveLength(220);
});

test("a gap that brings a whole state, and history, fit in with a partial one", async () => {
  room.say("before the join");
  const release = await joinInPart(bob, peer, room);
  room.member(quiet, "leave");
  const [, near, last] = ["far", "near", "last"].map((body) => room.say(body, { sender: talker }));
  peer.on("get_missing_events", () => ({ events: [near.pdu] }));
  await peer.send(server, [last]);
  await arrival(bob, room.roomId, last.eventId);
  const history = historyOf(bob, room.roomId);

  release();

  expect(bodiesOf(await history)).toEqual(["before the join", "far", "near", "last"]);
  expect(await stateIdsOf(bob, room.roomId)).toEqual(peersState());
});

test("two users who join a large room at once are both in, with everyone else", async () => {
  for (let count = 0; count < 400; count++) room.member(peer.userId(`member${count}`), "join");
  const carol = await server.register();
  omitMembers(peer);
  // Neither join is answered until both have been asked for, so both ask to be spared the members.
  peer.on("make_join", async (_, usual) => {
    await eventually(() => peer.requestsTo("make_join").length === 2);
    return usual();
  });

  await Promise.all([bob, carol].map((user) => user.join(room.roomId, [peer.name])));

  const members = await joinedMembers(carol);
  expect(members).toEqual(expect.arrayContaining(everyone(carol.userId)));
  expect(members).toHaveLength(405);
});

test("a change to the membership of someone who may be banned waits until that is known", async () => {
  const [banned, welcome] = [await server.register(), await server.register()];
  room.member(banned.userId, "ban", { sender: peer.user });
  const release = await joinInPart(bob, peer, room);
  const attempts = [banned, welcome].map(({ userId }) =>
    bob.request("POST", inRoom("/invite"), { body: { user_id: userId } }),
  );
  await bob.say(room.roomId, "held up by none of them");

  release();

  expect((await Promise.all(attempts)).map(({ status }) => status)).toEqual([403, 200]);
});

test("more of our users join through a server that knows who is banned, without waiting for the members", async () => {
  const [banned, carol] = [await server.register(), await server.register()];
  room.member(banned.userId, "ban", { sender: peer.user });
  const release = await joinInPart(bob, peer, room);

  await carol.join(room.roomId);

  await peer.received(room, await carol.say(room.roomId, "hello"));
  expect(await banned.request("POST", inRoom("/join"), { body: {} })).toBeError(403, "M_FORBIDDEN");
  release();
  expect(await joinedMembers()).toEqual(everyone(carol.userId));
});

test("typing and receipts count from members not yet seen, but not from leavers or from servers outside", async () => {
  const release = await joinInPart(bob, peer, room);
  const eventId = await bob.say(room.roomId, "hello");
  await peer.received(room, eventId);
  const leave = room.member(talker, "leave");
  await peer.send(server, [leave]);
  await arrival(bob, room.roomId, leave.eventId);

  for (const [sender, userId] of [
    [other, other.user],
    [peer, talker],
    [peer, quiet],
  ]) {
    await sendEdus(
      sender,
      server,
      ["m.typing", { room_id: room.roomId, user_id: userId, typing: true }],
      ["m.receipt", { [room.roomId]: { "m.read": { [userId]: { event_ids: [eventId], data: { ts: 1 } } } } }],
    );
  }

  const sync = await bob.sync({ filter: LAZY });
  expect(ephemeralOf(sync, room.roomId, "m.typing").user_ids).toEqual([quiet]);
  expect(ephemeralOf(sync, room.roomId, "m.receipt")[eventId]["m.read"]).toEqual({ [quiet]: { ts: 1 } });
  release();
});

test("a large room's members are announced if their devices changed meanwhile, and all once it is encrypted", async () => {
  const release = await joinInPart(bob, peer, room);
  await sendEdus(peer, server, ["m.device_list_update", { user_id: quiet, device_id: "A", stream_id: 1 }]);
  const partial = await bob.sync({ filter: LAZY });

  release();

  await joinedMembers();
  const whole = await bob.sync({ since: partial.next_batch, filter: LAZY });
  expect(whole.device_lists).toEqual({ changed: [quiet], left: [] });
  await encrypt();
  const encrypted = await bob.sync({ since: whole.next_batch, filter: LAZY });
  expect(encrypted.device_lists.changed.toSorted()).toEqual(everyone());
});

test("the servers of a large room are told of a newcomer's device only if it has keys", async () => {
  const carol = await server.register();
  await publishDevice(carol);
  await caughtUp(carol, peer);
  const release = await joinInPart(bob, peer, room);

  await carol.join(room.roomId);

  await eduAt(peer, "m.device_list_update", carol.userId);
  expect(edusAt(peer, "m.device_list_update", bob.userId)).toEqual([]);
  release();
});

test("a server that the join's answer named is not told of our devices again when it joins another room", async () => {
  await publishDevice(bob);
  await caughtUp(bob, peer);
  const release = await joinInPart(bob, peer, room);
  await caughtUp(bob, peer);

  await peer.join(server, await bob.createRoom({ preset: "public_chat" }));

  await caughtUp(bob, peer);
  expect(edusAt(peer, "m.device_list_update", bob.userId)).toHaveLength(1);
  release();
});

test("a server that the join's answer left out is told of our devices once its members are known", async () => {
  room.member(other.user, "join", { signer: other });
  const release = await joinInPart(bob, peer, room);
  await publishDevice(bob);
  await caughtUp(bob, other);
  expect(edusAt(other, "m.device_list_update", bob.userId)).toEqual([]);

  release();

  expect(await eduAt(other, "m.device_list_update", bob.userId)).toMatchObject({
    prev_id: [],
    keys: { device_id: bob.deviceId },
  });
});

test("a server that the join's answer left out, and that leaves, is told of our devices if it shares another room", async () => {
  room.member(other.user, "join", { signer: other });
  await caughtUp(bob, other);
  await other.join(server, await bob.createRoom({ preset: "public_chat" }));
  const release = await joinInPart(bob, peer, room);
  const leave = room.member(other.user, "leave", { signer: other });
  await peer.send(server, [leave]);
  await arrival(bob, room.roomId, leave.eventId);
  await caughtUp(bob, other);
  expect(edusAt(other, "m.device_list_update", bob.userId)).toEqual([]);

  release();

  expect(await eduAt(other, "m.device_list_update", bob.userId)).toMatchObject({ prev_id: [] });
});

test("a user who only seemed to have been kicked can be seen to leave", async () => {
  const former = peer.userId("former");
  const levels = room.setState("m.room.power_levels", { users: { [former]: 50 } });
  const [formerJoin, quietJoin] = [room.member(former, "join"), room.current("m.room.member", quiet)];
  room.member(former, "leave");
  const release = await joinInPart(bob, peer, room);
  const kick = room.member(quiet, "leave", { sender: former, auth: [levels, formerJoin, quietJoin] });
  const leave = room.member(quiet, "leave", { auth: [levels, quietJoin] });

  await peer.send(server, [kick, leave]);

  await arrival(bob, room.roomId, leave.eventId);
  release();
  await joinedMembers();
  expect(await fetchEvent(kick)).toBeError(404, "M_NOT_FOUND");
  expect((await stateIdsOf(bob, room.roomId))[`m.room.member ${quiet}`]).toBe(leave.eventId);
});

test("an event that marked the end of a gap takes its place there when it is sent after all", async () => {
  const release = await joinInPart(bob, peer, room);
  const [far, near, last] = ["far", "near", "last"].map((body) => room.say(body));
  peer.on("get_missing_events", () => ({ events: [near.pdu] }));
  await peer.send(server, [last]);
  await arrival(bob, room.roomId, last.eventId);

  await peer.send(server, [far]);

  const { chunk } = await bob.get(inRoom("/messages"), { dir: "f", limit: 50 });
  expect(bodiesOf(chunk)).toEqual(["far", "near", "last"]);
  expect(peer.requestsTo("backfill")).toEqual([]);
  release();
});

describe("the members are asked for", () => {
  const askedAt = () => [...new Set(peer.requestsTo("state_ids").map(({ query }) => query.get("event_id")))];
  const ourJoin = () => room.current("m.room.member", bob.userId).eventId;
  async function joinWhole() {
    (await joinInPart(bob, peer, room))();
    await joinedMembers();
    expect(await stateIdsOf(bob, room.roomId)).toEqual(peersState());
  }

  test.each([
    ["a message", () => room.say("last")],
    ["a departure", () => room.member(quiet, "leave")],
    ["other state", () => room.setState("m.room.join_rules", { join_rule: "public", again: true })],
  ])("at the event that the join follows, when that is %s", async (_, make) => {
    const { eventId } = make();
    await joinWhole();
    expect(askedAt()).toEqual([eventId]);
  });

  test("at the join, when it follows several events", async () => {
    const prev = room.extremities;
    for (const userId of [quiet, talker]) room.member(userId, "leave", { prev });
    await joinWhole();
    expect(askedAt()).toEqual([ourJoin()]);
  });

  test("at the join, when it follows a member event of which we are given a redacted copy", async () => {
    const content = { membership: "join", displayname: "Quiet" };
    const { pdu } = room.add({ type: "m.room.member", stateKey: quiet, sender: quiet, content });
    peer.on("event", (_, usual) => ({ ...usual(), pdus: [redact(pdu, room.version)] }));
    await joinWhole();
    expect(askedAt()).toEqual([ourJoin()]);
    expect(await bob.get(inRoom(path`/state/m.room.member/${quiet}`))).toEqual(content);
  });
});

test("a partial state is never served, and no one is admitted by it, but our device lists are sent", async () => {
  room.member(other.user, "join", { signer: other });
  const release = await joinInPart(bob, peer, room, [other]);
  const eventId = await bob.say(room.roomId, "hello");
  const { deviceId } = await bob.login();

  const replies = await Promise.all(
    [
      path`/state_ids/${room.roomId}?event_id=${eventId}`,
      path`/state/${room.roomId}?event_id=${eventId}`,
      path`/make_join/${room.roomId}/${other.userId("new")}?ver=12`,
    ].map((target) => other.request(server, "GET", V1 + target)),
  );

  for (const reply of replies) expect(reply).toBeError(404, "M_NOT_FOUND");
  expect(bodiesOf((await other.ok(server, "GET", V1 + path`/event/${eventId}`)).pdus)).toEqual(["hello"]);
  await eventually(() =>
    other.transactions.flatMap(({ edus = [] }) => edus).some(({ content }) => content.device_id === deviceId),
  );
  release();
});

test.each([
  ["fails", () => Promise.reject(refusal(500))],
  ["gives a state that does not bear the join out", () => ({ pdu_ids: [], auth_chain_ids: [] })],
])("if the server that admitted us %s, another gives the members", async (_, answer) => {
  room.member(other.user, "join", { signer: other });
  other.rooms.set(room.roomId, room);
  omitMembers(peer, [other]);
  peer.on("state_ids", () =>
    peer.requestsTo("state_ids").length === 1 ? Promise.reject(refusal(500)) : answer(),
  );

  await bob.join(room.roomId, [peer.name]);

  expect(await joinedMembers()).toEqual(everyone(other.user));
});

test.each([
  ["never comes", () => new Promise(() => {})],
  ["is too large", (usual) => ({ ...usual(), padding: "x".repeat(20_000) })],
])("a join does not wait for a list of the state that %s", async (_, answer) => {
  omitMembers(peer);
  peer.on("state_ids", (_call, usual) =>
    peer.requestsTo("state_ids").length === 1 ? answer(usual) : usual(),
  );

  await bob.join(room.roomId, [peer.name]);

  expect(await joinedMembers()).toEqual(everyone());
  expect(peer.requestsTo("state_ids")).toHaveLength(2);
});

test("a room that is left before it is whole carries on, if nothing happened there meanwhile", async () => {
  omitMembers(peer);
  peer.on("state_ids", () => Promise.reject(refusal(500)));
  await bob.join(room.roomId, [peer.name]);
  await bob.leave(room.roomId);
  await eventually(() => room.current("m.room.member", bob.userId).pdu.content.membership === "leave");

  await bob.join(room.roomId, [peer.name]);

  await peer.received(room, await bob.say(room.roomId, "back"));
  peer.on("state_ids", (_, usual) => usual());
  expect(await joinedMembers()).toEqual(everyone());
});

test("a room that is left before it is whole, and moves on, is joined afresh with all its members", async () => {
  const release = await joinInPart(bob, peer, room);
  await bob.say(room.roomId, "first visit");
  await bob.leave(room.roomId);
  await eventually(() => room.current("m.room.member", bob.userId).pdu.content.membership === "leave");
  room.member(quiet, "leave");
  peer.on("state_ids", (_, usual) => usual());

  await bob.join(room.roomId, [peer.name]);
  release();

  expect(await stateIdsOf(bob, room.roomId)).toEqual(peersState());
  expect(bodiesOf(await historyOf(bob, room.roomId))).toEqual(["first visit"]);
  expect((await bob.sync()).rooms.join).toHaveProperty([room.roomId]);
});

test("a large room that is encrypted is whole by the time that the join returns", async () => {
  for (let count = 0; count < 400; count++) room.member(peer.userId(`member${count}`), "join");
  room.setState("m.room.encryption", { algorithm: "m.megolm.v1.aes-sha2" });
  omitMembers(peer);

  await bob.join(room.roomId, [peer.name]);

  const { summary } = (await bob.sync({ filter: LAZY })).rooms.join[room.roomId];
  expect(summary["m.joined_member_count"]).toBe(404);
  expect(peer.requestsTo("state_ids")).toHaveLength(1);
});
