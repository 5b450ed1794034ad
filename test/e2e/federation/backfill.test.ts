import { contentHash, parseRemoteEvent, signPdu } from "@insula/protocol";
import { registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { eventually, path, timelineOf, useServer } from "../../support/index.ts";
import { refusal, usePeer } from "../../support/peer.ts";
import { withState } from "../../support/peer-room.ts";
import { arrival, bodiesOf, historyOf, membershipBecomes, stateIdsOf } from "../../support/rooms.ts";

const [server, origin] = [useServer({ registration_shared_secret: SHARED_SECRET }), useServer()];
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

test("a backfilled event whose content was altered is kept in its redacted form", async () => {
  const room = peer.createRoom();
  const altered = room.say("signed");
  altered.pdu.content = { msgtype: "m.text", body: "altered" };
  room.say("last");

  const history = await historyOf(await joined(room), room.roomId);

  expect(history.find(({ event_id }) => event_id === altered.eventId).content).toEqual({});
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

describe("jumping to a date far before the join", () => {
  const DEPTH = 5000;
  const jump = (user, { roomId }, { pdu }, dir = "f") =>
    user.get("/_matrix/client/v1" + path`/rooms/${roomId}/timestamp_to_event`, {
      ts: pdu.origin_server_ts,
      dir,
    });
  const idsOf = (events) => events.map(({ event_id }) => event_id);
  const names = ({ eventId }) =>
    peer.on("timestamp_to_event", () => ({ event_id: eventId, origin_server_ts: 1 }));
  const statusOf = async (user, { roomId, eventId }) =>
    (await user.request("GET", path`/rooms/${roomId}/event/${eventId}`)).status;

  /** Messages a millisecond and ten levels of depth apart, so that few of them make a long history. */
  function longRoom(count, before = () => {}) {
    // An hour ago, because the join is dated by our own clock.
    let time = Date.now() - 3_600_000;
    peer.now = () => time++;
    const room = peer.createRoom();
    const events = numbers(count).map((body, index) =>
      room.say(body, { prev: before(room, index), fields: { depth: DEPTH + 10 * index } }),
    );
    delete peer.now;
    peer.on("timestamp_to_event", ({ query }) => {
      const ts = Number(query.get("ts"));
      const { eventId, pdu } =
        query.get("dir") === "f"
          ? events.find((each) => each.pdu.origin_server_ts >= ts)
          : events.findLast((each) => each.pdu.origin_server_ts <= ts);
      return { event_id: eventId, origin_server_ts: pdu.origin_server_ts };
    });
    // A short page, and the deepest first, as other servers give it.
    peer.on("backfill", ({ query }) => {
      const found = room.walkBack(query.getAll("v"), Infinity).toSorted((a, b) => b.pdu.depth - a.pdu.depth);
      return { pdus: found.slice(0, 10).map(({ pdu }) => pdu) };
    });
    return { room, events };
  }

  async function readOn(user, roomId, dir, from) {
    const events = [];
    for (let token = from; token !== undefined;) {
      const page = await user.get(path`/rooms/${roomId}/messages`, { dir, from: token, limit: 20 });
      events.push(...page.chunk);
      token = page.end;
    }
    return bodiesOf(events);
  }

  test("asks the room's server, fetches one page, and reads on from there both ways without a hole", async () => {
    const { room, events } = longRoom(120);
    const bob = await joined(room);
    const { next_batch: since } = await bob.sync();
    const { eventId, pdu } = events[30];

    expect(await jump(bob, room, events[30])).toEqual({
      event_id: eventId,
      origin_server_ts: pdu.origin_server_ts,
    });
    expect((await jump(bob, room, events[30], "b")).event_id).toBe(eventId);

    expect(peer.requestsTo("backfill")).toHaveLength(1);
    const context = await bob.get(path`/rooms/${room.roomId}/context/${eventId}`, { limit: 4 });
    expect([bodiesOf(context.events_before), context.events_after]).toEqual([["29", "28"], []]);
    const first = await bob.get(path`/rooms/${room.roomId}/messages`, {
      dir: "f",
      from: context.end,
      limit: 3,
    });
    expect(bodiesOf(first.chunk)).toEqual(["31", "32", "33"]);
    expect(await readOn(bob, room.roomId, "f", context.end)).toEqual(numbers(120).slice(31));
    expect(await readOn(bob, room.roomId, "b", context.start)).toEqual(numbers(28).toReversed());
    expect((await bob.sync({ since })).rooms?.join?.[room.roomId]).toBeUndefined();
  });

  test("several times at once leaves the history whole and in order, though a branch leads past the dates", async () => {
    const { room, events } = longRoom(130, (building, index) =>
      index === 125 ? [...building.extremities, [...building.events.values()][9]] : undefined,
    );
    const bob = await joined(room);
    const targets = [events[40], events[80]];

    const found = await Promise.all(targets.map((event) => jump(bob, room, event)));

    expect(idsOf(found)).toEqual(targets.map(({ eventId }) => eventId));
    expect(bodiesOf(timelineOf(await bob.sync(), room.roomId))).toEqual([]);
    expect(bodiesOf((await bob.get(path`/rooms/${room.roomId}/initialSync`)).messages.chunk)).toEqual([]);
    expect(idsOf(await historyOf(bob, room.roomId))).toEqual([...room.events.keys()]);
  });

  test("shows nothing that history visibility hides", async () => {
    const { room, events } = longRoom(80, (building, index) => {
      if (index === 0) building.setState("m.room.history_visibility", { history_visibility: "joined" });
      if (index === 70) building.setState("m.room.history_visibility", { history_visibility: "shared" });
    });
    const bob = await joined(room);

    expect((await jump(bob, room, events[20])).event_id).not.toBe(events[20].eventId);

    expect(await statusOf(bob, events[20])).toBe(404);
    expect(await said(bob, room.roomId)).toEqual(numbers(80).slice(70));
  });

  test("does not bring back what has since been purged", async () => {
    const { room, events } = longRoom(70);
    const [bob, admin] = [await joined(room), await registerAdmin(server)];
    await jump(bob, room, events[25]);
    const { purge_id } = await admin.post("/_synapse/admin/v1" + path`/purge_history/${room.roomId}`, {
      purge_up_to_ts: events[30].pdu.origin_server_ts,
    });
    await eventually(
      async () =>
        (await admin.get(`/_synapse/admin/v1/purge_history_status/${purge_id}`)).status === "complete",
    );

    expect(await said(bob, room.roomId)).toEqual(numbers(70).slice(30));
  });

  const aside = (room, [prev], template) =>
    room.build({ prev: [prev], fields: { origin_server_ts: prev.pdu.origin_server_ts + 1 }, ...template });
  test.each([
    ["is not signed", (room, events) => Object.assign(aside(room, events), { isForged: true })],
    ["comes from a stranger", (room, events) => aside(room, events, { sender: peer.userId("stranger") })],
    ["is in another room", () => peer.createRoom().say("elsewhere")],
    [
      "is on the wrong side of the date",
      (room, events) => aside(room, events, { fields: { origin_server_ts: 1 } }),
    ],
  ])("pages back instead if the event that the server names %s", async (_, make) => {
    const { room, events } = longRoom(40);
    const bob = await joined(room);
    const named = make(room, events);
    if (named.isForged) named.pdu.signatures = {};
    room.events.set(named.eventId, named);
    names(named);

    expect((await jump(bob, room, events[1])).event_id).toBe(events[1].eventId);

    expect(peer.requestsTo("event").map(({ params }) => params[0])).toContain(named.eventId);
    expect(await statusOf(bob, { ...named, roomId: room.roomId })).toBe(404);
  });

  test("loses no history to an event that claims a false depth", async () => {
    const { room, events } = longRoom(60);
    const bob = await joined(room);
    const { origin_server_ts } = events[5].pdu;
    const liar = aside(room, events, { fields: { depth: DEPTH + 250, origin_server_ts } });
    room.events.set(liar.eventId, liar);
    names(liar);

    expect((await jump(bob, room, liar)).event_id).toBe(liar.eventId);

    expect(await said(bob, room.roomId)).toEqual(numbers(60));
  });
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
