import { contentHash, parseRemoteEvent, signPdu } from "@insula/protocol";
import { path, timelineOf, useServer } from "../../support/index.ts";
import { refusal, usePeer } from "../../support/peer.ts";
import { withState } from "../../support/peer-room.ts";
import { arrival, bodiesOf, historyOf, membershipBecomes, stateIdsOf } from "../../support/rooms.ts";

const [server, origin] = [useServer(), useServer()];
const peer = usePeer();

const numbers = (count) => Array.from({ length: count }, (_, index) => String(index));
const said = async (user, roomId, limit) => bodiesOf(await historyOf(user, roomId, limit));

async function joined(room) {
  const bob = await server.register();
  await bob.join(room.roomId, [peer.name]);
  return bob;
}

test.each([7, 1000])(
  "history from before the join pages in order, %i at a time, and is never news",
  async (limit) => {
    const room = peer.createRoom();
    for (const body of numbers(420)) room.say(body);
    const bob = await joined(room);
    const sync = await bob.sync();
    expect(sync.rooms.join[room.roomId].timeline.limited).toBe(true);

    const history = await historyOf(bob, room.roomId, limit);

    expect(history.map(({ event_id }) => event_id)).toEqual([...room.events.keys()]);
    expect((await bob.sync({ since: sync.next_batch })).rooms?.join?.[room.roomId]).toBeUndefined();
  },
);

test("a first sync after backfill still gives the room's present state", async () => {
  const room = peer.createRoom();
  for (const name of ["Old", "New"]) room.setState("m.room.name", { name });
  room.setState("m.room.history_visibility", { history_visibility: "shared" });
  for (const body of numbers(5)) room.say(body);
  const bob = await joined(room);
  await historyOf(bob, room.roomId);

  for (const limit of [1, 4, 8, 50]) {
    const { state, timeline } = (await bob.sync({ filter: { room: { timeline: { limit } } } })).rooms.join[
      room.roomId
    ];
    const told = [...state.events, ...timeline.events].filter((event) => "state_key" in event);
    expect(
      Object.fromEntries(told.map((event) => [`${event.type} ${event.state_key}`, event.event_id])),
    ).toEqual(await stateIdsOf(bob, room.roomId));
  }
});

test("history obeys the visibility that held when it was sent, though its server hides nothing", async () => {
  const bob = await server.register();
  const room = peer.createRoom();
  const under = (setting, body) => {
    room.setState("m.room.history_visibility", { history_visibility: setting });
    room.say(body);
  };
  under("shared", "shared");
  under("joined", "joined");
  for (const body of numbers(150)) room.say(`hidden ${body}`);
  under("world_readable", "world-readable");
  under("invited", "before the invite");
  room.member(bob.userId, "invite", { sender: peer.user });
  room.say("after the invite");
  under("joined", "just before the join");
  await bob.join(room.roomId, [peer.name]);
  const carol = await server.register();
  await carol.join(room.roomId);

  expect(await said(bob, room.roomId)).toEqual(["shared", "world-readable", "after the invite"]);
  expect(await said(carol, room.roomId)).toEqual(["shared", "world-readable"]);
  expect((await historyOf(carol, room.roomId)).map(({ state_key }) => state_key)).not.toContain(bob.userId);
});

test("backfilled events are checked, and those that the server merely adds are ignored", async () => {
  const room = peer.createRoom();
  room.say("first");
  room.say("forged").pdu.signatures = {};
  room.say("from a stranger", { sender: peer.userId("stranger") });
  const aside = room.build({ content: { body: "aside" } });
  room.say("last");
  const bob = await joined(room);
  peer.on("backfill", (_, usual) => ({ pdus: [aside.pdu, null, ...usual().pdus] }));

  expect(await said(bob, room.roomId)).toEqual(["last"]);
});

test("history may cite more events than a new event may", async () => {
  const room = peer.createRoom();
  const prev = room.extremities;
  const forks = numbers(21).map((body) => room.say(body, { prev }));
  const pdu = room.template({ content: { msgtype: "m.text", body: "merge" }, prev: forks });
  const hashes = { sha256: contentHash({ ...pdu, hashes: {} }, room.version) };
  const signed = signPdu({ ...pdu, hashes, signatures: {} }, room.version, peer.name, peer.key);
  const { eventId, roomId } = parseRemoteEvent(signed, room.version, { isBackfilled: true });
  room.keep(withState({ eventId, roomId, pdu: signed }, forks[0].after));
  room.say("last");
  const bob = await joined(room);

  expect(await said(bob, roomId)).toEqual([...numbers(21), "merge", "last"]);
});

test("backfilled events are redacted, related, searched and attributed like any others", async () => {
  const room = peer.createRoom();
  const sender = peer.userId("departed");
  room.member(sender, "join", { content: { membership: "join", displayname: "Departed" } });
  const root = room.say("aardvark", { sender });
  const relation = { rel_type: "m.thread", event_id: root.eventId };
  const reply = room.add({ content: { body: "reply", "m.relates_to": relation } });
  room.add({ type: "m.room.redaction", redacts: room.say("regretted").eventId });
  room.member(sender, "leave");
  const bob = await joined(room);

  expect(await said(bob, room.roomId)).toEqual(["aardvark", "reply"]);
  const related = await bob.get("/_matrix/client/v1" + path`/rooms/${room.roomId}/relations/${root.eventId}`);
  expect(related.chunk.map(({ event_id }) => event_id)).toEqual([reply.eventId]);
  const found = await bob.post("/search", {
    search_categories: { room_events: { search_term: "aardvark" } },
  });
  expect(found.search_categories.room_events.count).toBe(1);
  const filter = { lazy_load_members: true, types: ["m.room.message"], senders: [sender] };
  const page = await bob.get(path`/rooms/${room.roomId}/messages`, { dir: "b", filter });
  expect(page.state.map(({ content }) => content.displayname)).toEqual(["Departed"]);
});

test("when no server gives history, what we have is still shown", async () => {
  const room = peer.createRoom();
  room.say("unreachable");
  const bob = await joined(room);
  await bob.say(room.roomId, "ours");
  peer.on("backfill", () => Promise.reject(refusal(500)));

  expect(await said(bob, room.roomId)).toEqual(["ours"]);
  expect(await said(bob, room.roomId)).toEqual(["ours"]);
  expect(peer.requestsTo("backfill")).toHaveLength(1);
});

test("jumping to a date before the join fetches history back to it", async () => {
  const room = peer.createRoom();
  const { eventId, pdu } = numbers(250).map((body) => room.say(body))[20];
  const bob = await joined(room);

  const query = { ts: pdu.origin_server_ts, dir: "f" };
  const found = await bob.get("/_matrix/client/v1" + path`/rooms/${room.roomId}/timestamp_to_event`, query);

  expect(found.event_id).toBe(eventId);
  expect((await bob.get(path`/rooms/${room.roomId}/context/${eventId}`)).event.content.body).toBe("20");
});

test("what was said while we were away takes its place between our leaving and our return", async () => {
  const [alice, bob] = [await origin.register(), await server.register()];
  const roomId = await alice.createRoom({ preset: "public_chat" });
  await alice.say(roomId, "before");
  await bob.join(roomId, [origin.name]);
  await arrival(bob, roomId, await alice.say(roomId, "together"));
  await bob.leave(roomId);
  await membershipBecomes(alice, roomId, bob, "leave");
  await alice.setState(roomId, "m.room.name", { name: "Renamed" });
  await alice.say(roomId, "away");
  await alice.setState(roomId, "m.room.history_visibility", { history_visibility: "joined" });
  await alice.say(roomId, "private");

  await bob.join(roomId);
  await arrival(bob, roomId, await alice.say(roomId, "back"));

  expect(await stateIdsOf(bob, roomId)).toEqual(await stateIdsOf(alice, roomId));
  const sync = await bob.sync();
  expect(bodiesOf(timelineOf(sync, roomId))).toEqual(["back"]);
  const messages = (await historyOf(bob, roomId, 3)).filter(({ type }) => type === "m.room.message");
  expect(messages.map(({ content }) => content.body)).toEqual(["before", "together", "away", "back"]);
});
