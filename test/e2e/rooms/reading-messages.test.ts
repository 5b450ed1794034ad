import { path, useServer } from "../../support/index.ts";
import {
  allPages,
  bodiesOf,
  getEvent,
  idsOf,
  ignore,
  messages,
  momentBetween,
  roomOf,
  sayAll,
  V1,
} from "./history.ts";

const server = useServer();
const TEXTS = ["1", "2", "3", "4", "5", "6", "7"];
let alice, bob, carol;
beforeAll(async () => {
  [alice, bob, carol] = await Promise.all([1, 2, 3].map(() => server.register()));
});

describe("/messages", () => {
  test("pages give every event once in either direction, and then end", async () => {
    const roomId = await roomOf([alice]);
    await sayAll(alice, roomId, TEXTS);
    const read = async (dir) =>
      (await allPages((from) => messages(alice, roomId, { dir, from, limit: 3 }), "end")).flatMap(
        ({ chunk }) => chunk,
      );
    const [forwards, backwards] = [await read("f"), await read("b")];
    expect(forwards[0].type).toBe("m.room.create");
    expect(bodiesOf(forwards)).toEqual(TEXTS);
    expect(idsOf(backwards)).toEqual(idsOf(forwards).toReversed());
  });

  test("a token lies between two events, whether it came from sync or from a page", async () => {
    const roomId = await roomOf([alice]);
    await sayAll(alice, roomId, ["1", "2"]);
    const { next_batch: early } = await alice.sync();
    await sayAll(alice, roomId, ["3", "4", "5"]);
    const { end: late } = await messages(alice, roomId, { limit: 1 });
    const read = async (query) => bodiesOf((await messages(alice, roomId, query)).chunk);

    expect(await read({ from: early })).toEqual(["2", "1"]);
    expect(await read({ from: early, dir: "f" })).toEqual(["3", "4", "5"]);
    expect(await read({ from: early, to: late, dir: "f" })).toEqual(["3", "4"]);
    expect(await read({ from: late, to: early })).toEqual(["4", "3"]);
    expect(await read({ from: early, to: late })).toEqual([]);
    expect((await messages(alice, roomId, { from: early })).start).toBe(early);
  });

  test("a page holds ten events unless it is told otherwise", async () => {
    const roomId = await roomOf([alice]);
    await sayAll(alice, roomId, TEXTS);
    expect((await messages(alice, roomId, { limit: undefined })).chunk).toHaveLength(10);
    expect((await messages(alice, roomId, { limit: 0 })).chunk).toEqual([]);
    expect(bodiesOf((await messages(alice, roomId, { limit: 10 ** 9 })).chunk)).toHaveLength(7);
  });

  test("a filter picks by type, sender and URL", async () => {
    const roomId = await roomOf([alice, bob]);
    await alice.say(roomId, "text");
    await bob.send(roomId, { msgtype: "m.file", body: "file", url: "mxc://example.org/a" });
    await bob.send(roomId, { body: "custom" }, "org.example.note");
    const read = async (filter) => bodiesOf((await messages(alice, roomId, { filter })).chunk);
    expect(await read({ types: ["org.*"] })).toEqual(["custom"]);
    expect(await read({ not_types: ["org.*"], senders: [bob.userId] })).toEqual(["file"]);
    expect(await read({ not_senders: [bob.userId] })).toEqual(["text"]);
    expect(await read({ contains_url: true })).toEqual(["file"]);
    const filter = { contains_url: true };
    const { end: from } = await messages(alice, roomId, { filter });
    expect(from).toEqual(expect.any(String));
    expect(await messages(alice, roomId, { from, filter })).toEqual({ start: from, chunk: [] });
  });

  test("a filter picks by the type of an event's relation, here and in a sync", async () => {
    const roomId = await roomOf([alice]);
    const event_id = await alice.say(roomId, "root");
    const relate = (body, relation) =>
      alice.send(roomId, { msgtype: "m.text", body, "m.relates_to": relation });
    await relate("thread", { rel_type: "m.thread", event_id });
    await relate("reference", { rel_type: "m.reference", event_id });
    await relate("reply", { "m.in_reply_to": { event_id } });
    await relate("malformed", { rel_type: "m.thread" });
    const filterOf = (only, not) => ({
      "org.matrix.msc3874.rel_types": only,
      "org.matrix.msc3874.not_rel_types": not,
    });
    const read = async (...lists) =>
      bodiesOf((await messages(alice, roomId, { dir: "f", filter: filterOf(...lists) })).chunk);

    expect(await read(["m.thread"])).toEqual(["thread"]);
    expect(await read(undefined, ["m.thread"])).toEqual(["root", "reference", "reply", "malformed"]);
    expect(await read(["m.thread", "m.reference"], ["m.thread"])).toEqual(["reference"]);
    expect(await read([])).toEqual([]);
    expect(await read(["m.*"])).toEqual([]);
    const sync = await alice.sync({
      filter: { room: { rooms: [roomId], timeline: filterOf(["m.thread"]) } },
    });
    expect(bodiesOf(sync.rooms.join[roomId].timeline.events)).toEqual(["thread"]);
    const query = { filter: filterOf(Array(101).fill("a")) };
    const { status } = await alice.request("GET", path`/rooms/${roomId}/messages`, { query });
    // The limit on a filter's lists is Insula's own.
    expect(status).toBe(server.isSynapse ? 200 : 400);
    const { unstable_features } = await server.ok("GET", "/_matrix/client/versions");
    expect(unstable_features["org.matrix.msc3874"]).toBe(true);
  });

  test("lazy loading gives the member events of the page's senders, as they were then", async () => {
    const roomId = await roomOf([alice, bob, carol]);
    const rename = (displayname) =>
      bob.setState(roomId, "m.room.member", { membership: "join", displayname }, bob.userId);
    await rename("Then");
    await bob.say(roomId, "hello");
    const { start: from } = await messages(alice, roomId);
    await rename("Now");
    const { state } = await messages(alice, roomId, { from, limit: 1, filter: { lazy_load_members: true } });
    expect(state).toMatchObject([{ state_key: bob.userId, content: { displayname: "Then" } }]);
  });

  test("an ignored user's messages are left out, and their state is not", async () => {
    const reader = await server.register();
    const roomId = await roomOf([alice, reader]);
    const eventId = await alice.say(roomId, "noise");
    await reader.say(roomId, "own");
    const topicId = await alice.setState(roomId, "m.room.topic", { topic: "kept" });
    await ignore(reader, alice);
    const { chunk } = await messages(reader, roomId);
    expect(bodiesOf(chunk)).toEqual(["own"]);
    expect(chunk[0].event_id).toBe(topicId);
    expect(await reader.request("GET", path`/rooms/${roomId}/event/${eventId}`)).toBeError(
      404,
      "M_NOT_FOUND",
    );
  });

  test.each([
    { from: "nonsense" },
    { to: "t1-" },
    { dir: "x" },
    { limit: "-1" },
    { limit: "ten" },
    { filter: "{" },
  ])("%j is refused", async (query) => {
    const target = path`/rooms/${await roomOf([alice])}/messages`;
    expect((await alice.request("GET", target, { query: { dir: "b", ...query } })).status).toBe(400);
  });
});

describe("/event", () => {
  test("only the device that sent an event is told its transaction id", async () => {
    const roomId = await roomOf([alice, bob]);
    const content = { msgtype: "m.text", body: "hello" };
    const { event_id } = await alice.put(path`/rooms/${roomId}/send/m.room.message/my-txn`, content);
    const event = await getEvent(alice, roomId, event_id);
    expect(event).toMatchObject({ event_id, room_id: roomId, sender: alice.userId, content });
    expect(event.unsigned).toMatchObject({ transaction_id: "my-txn", age: expect.any(Number) });
    expect(event).not.toHaveProperty("signatures");
    for (const other of [bob, await alice.login()]) {
      expect((await getEvent(other, roomId, event_id)).unsigned).not.toHaveProperty("transaction_id");
    }
  });

  test("each viewer is told their own membership at the event", async () => {
    const roomId = await roomOf([alice]);
    const before = await alice.say(roomId, "before");
    await alice.invite(roomId, bob);
    const invited = await alice.say(roomId, "invited");
    await bob.join(roomId);
    const seenBy = async (user, eventId) => (await getEvent(user, roomId, eventId)).unsigned.membership;
    expect([await seenBy(bob, before), await seenBy(bob, invited)]).toEqual(["leave", "invite"]);
    expect(await seenBy(alice, before)).toBe("join");
  });

  test("state from before the viewer could see the room is not given away as prev_content", async () => {
    const roomId = await roomOf([alice], { visibility: "joined" });
    await alice.setState(roomId, "m.room.topic", { topic: "secret" });
    await alice.setState(roomId, "m.room.topic", { topic: "open" });
    await bob.join(roomId);
    const { unsigned } = await bob.get(path`/rooms/${roomId}/state/m.room.topic`, { format: "event" });
    expect(unsigned).not.toHaveProperty("prev_content");
    expect(unsigned.replaces_state).toMatch(/^\$/);
  });

  test("an unknown event, a hidden one and one of another room answer alike", async () => {
    const [own, other] = [await roomOf([bob]), await roomOf([alice])];
    const [ownEvent, hidden] = [await bob.say(own, "own"), await alice.say(other, "hidden")];
    for (const [roomId, eventId] of [
      [own, "$unknown"],
      [own, hidden],
      [other, hidden],
      [other, ownEvent],
    ]) {
      expect(await bob.request("GET", path`/rooms/${roomId}/event/${eventId}`)).toBeError(404, "M_NOT_FOUND");
    }
  });
});

describe("/context", () => {
  const contextOf = (user, roomId, eventId, query) =>
    user.get(path`/rooms/${roomId}/context/${eventId}`, query);

  test("it gives the events on both sides, and tokens that go on from them", async () => {
    const roomId = await roomOf([alice]);
    const ids = await sayAll(alice, roomId, TEXTS);
    const { event, events_before, events_after, start, end } = await contextOf(alice, roomId, ids[3], {
      limit: 4,
    });
    expect([events_before, [event], events_after].map(bodiesOf)).toEqual([["3", "2"], ["4"], ["5", "6"]]);
    expect(bodiesOf((await messages(alice, roomId, { from: start })).chunk)).toEqual(["1"]);
    expect(bodiesOf((await messages(alice, roomId, { from: end, dir: "f" })).chunk)).toEqual(["7"]);
    expect(await contextOf(alice, roomId, ids[3], { limit: 0 })).toMatchObject({
      event: { event_id: ids[3] },
      events_before: [],
      events_after: [],
    });
  });

  test("the state is that of the last event given, and the filter applies to all but the event", async () => {
    const roomId = await roomOf([alice, bob, carol]);
    await alice.say(roomId, "before");
    const eventId = await bob.say(roomId, "anchor");
    await alice.setState(roomId, "m.room.name", { name: "then" });
    await alice.setState(roomId, "m.room.name", { name: "now" });
    const named = await contextOf(alice, roomId, eventId, { limit: 2, filter: { types: ["m.room.name"] } });
    expect(named).toMatchObject({
      event: { event_id: eventId },
      events_before: [],
      state: [{ content: { name: "then" } }],
    });

    const lazy = await contextOf(alice, roomId, eventId, { limit: 2, filter: { lazy_load_members: true } });
    const members = lazy.state.filter(({ type }) => type === "m.room.member").map((event) => event.state_key);
    expect(members.toSorted()).toEqual([alice.userId, bob.userId].toSorted());
  });

  test("a stranger and an unknown event are refused", async () => {
    const roomId = await roomOf([alice]);
    const eventId = await alice.say(roomId, "hello");
    expect(await bob.request("GET", path`/rooms/${roomId}/context/${eventId}`)).toBeError(403, "M_FORBIDDEN");
    expect(await alice.request("GET", path`/rooms/${roomId}/context/$unknown`)).toBeError(404, "M_NOT_FOUND");
  });

  test("the event that withdrew an invite shows nothing of the state at that time", async () => {
    const roomId = await roomOf([alice], { visibility: "joined" });
    await alice.setState(roomId, "org.example", { value: "secret" });
    await alice.invite(roomId, bob);
    const eventId = await alice.setState(roomId, "m.room.member", { membership: "leave" }, bob.userId);
    await alice.setState(roomId, "org.example", { value: "open" });
    await bob.join(roomId);
    const reply = await contextOf(bob, roomId, eventId, { limit: 0 });
    expect(reply.event.event_id).toBe(eventId);
    // By the spec's rules Bob may not see that state event. Synapse gives it.
    expect(JSON.stringify(reply).includes("secret")).toBe(server.isSynapse);
  });
});

describe("jump to date", () => {
  const jump = (user, roomId, ts, dir) =>
    user.request("GET", V1 + path`/rooms/${roomId}/timestamp_to_event`, { query: { ts, dir } });

  test("it finds the nearest event on the side asked for", async () => {
    const roomId = await roomOf([alice]);
    const [, before] = await sayAll(alice, roomId, ["1", "2"]);
    const moment = await momentBetween();
    const [after] = await sayAll(alice, roomId, ["3", "4"]);
    const { origin_server_ts } = await getEvent(alice, roomId, after);
    expect((await jump(alice, roomId, moment, "b")).body.event_id).toBe(before);
    expect((await jump(alice, roomId, moment, "f")).body).toEqual({ event_id: after, origin_server_ts });
    expect((await jump(alice, roomId, origin_server_ts, "f")).body.event_id).toBe(after);
    expect(await jump(alice, roomId, 1, "b")).toBeError(404, "M_NOT_FOUND");
    expect(await jump(alice, roomId, moment + 10 ** 9, "f")).toBeError(404, "M_NOT_FOUND");
  });

  test("it passes over history that the user may not see", async () => {
    const roomId = await roomOf([alice], { visibility: "joined" });
    const moment = await momentBetween();
    const hidden = await alice.say(roomId, "hidden");
    await bob.join(roomId);
    const [join] = (await messages(bob, roomId)).chunk;
    // Synapse names the hidden event, which /context, the spec's next step for a client, then refuses.
    expect((await jump(bob, roomId, moment, "f")).body.event_id).toBe(
      server.isSynapse ? hidden : join.event_id,
    );
  });

  test("a stranger and a missing time are refused", async () => {
    const roomId = await roomOf([alice]);
    expect(await jump(bob, roomId, 1, "f")).toBeError(403, "M_FORBIDDEN");
    expect(await jump(alice, roomId, undefined, "f")).toBeError(400, "M_MISSING_PARAM");
    expect(await jump(alice, roomId, "noon", "f")).toBeError(400, "M_INVALID_PARAM");
  });
});
