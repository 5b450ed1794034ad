import { queryDatabase } from "../../support/database.ts";
import { eventually, path, timelineOf } from "../../support/index.ts";
import { tenantIdOf } from "../../support/media.ts";
import { sharedRoom, usePeer } from "../../support/peer.ts";
import { arrival, bodiesOf, historyOf } from "../../support/rooms.ts";
import { SUBSCRIPTIONS, subscriptionTo } from "../notifications/scenes.ts";
import { outcome, roomOf, useAdministered, V1 } from "./support.ts";

const DAY_MS = 24 * 60 * 60_000;

const server = useAdministered();
const other = useAdministered();
const peer = usePeer();
let alice, bob, remote;

beforeAll(async () => {
  [alice, bob, remote] = [await server.register(), await server.register(), await other.register()];
});

const bodiesIn = async (user, roomId) => bodiesOf(await historyOf(user, roomId));
const expectBodies = (user, roomId, bodies) =>
  eventually(async () => expect(await bodiesIn(user, roomId)).toEqual(bodies));

async function purge(roomId, body) {
  const { purge_id: id } = await server.admin.post(V1 + path`/purge_history/${roomId}`, body);
  const result = await outcome(server.admin, `${V1}/purge_history_status/${id}`);
  expect(result.status).toBe("complete");
  return result.purged;
}

async function rowsHolding(text) {
  const count = "SELECT count(*)::int FROM events WHERE tenant_id = $1 AND strpos(json, $2) > 0";
  return (await queryDatabase(server, count, [await tenantIdOf(server), text]))[0].count;
}

describe("a history purge", () => {
  test("deletes old messages, and sync, counts, search, threads and paging carry on", async () => {
    const roomId = await roomOf(alice, [bob]);
    const { next_batch: since } = await bob.sync();
    await alice.setState(roomId, "m.room.topic", { topic: "Kept" });
    const root = await alice.say(roomId, "ancient");
    const reply = (body) =>
      alice.send(roomId, {
        msgtype: "m.text",
        body,
        "m.relates_to": { rel_type: "m.thread", event_id: root },
      });
    await reply("ancient");
    await Promise.all(Array.from({ length: 205 }, () => alice.say(roomId, "ancient")));
    const { end: from } = await bob.get(path`/rooms/${roomId}/messages`, { dir: "b", limit: 5 });
    const first = await reply("recent");
    const unread = async () => (await bob.sync()).rooms.join[roomId].unread_notifications.notification_count;
    expect([await unread(), await unread()]).toEqual([208, 208]);
    await bob.put(subscriptionTo(roomId, root), {});

    expect(await purge(roomId, { purge_up_to_event_id: first })).toBe(0);
    expect(await purge(roomId, { purge_up_to_event_id: first, delete_local_events: true })).toBe(207);
    expect(await rowsHolding("ancient")).toBe(0);
    expect(await bodiesIn(bob, roomId)).toEqual(["recent"]);
    expect([await unread(), await unread()]).toEqual([1, 1]);
    const caughtUp = timelineOf(await bob.sync({ since }), roomId);
    const state = (await bob.sync({ since })).rooms.join[roomId].state.events;
    expect([...state, ...caughtUp].map(({ content }) => content.topic ?? content.body)).toEqual([
      "Kept",
      "recent",
    ]);
    const older = await bob.get(path`/rooms/${roomId}/messages`, { dir: "b", from });
    expect(older.chunk[0].content.topic).toBe("Kept");
    expect(await bob.request("GET", path`/rooms/${roomId}/event/${root}`)).toBeError(404, "M_NOT_FOUND");
    expect((await bob.get(path`/_matrix/client/v1/rooms/${roomId}/threads`)).chunk).toEqual([]);
    expect(await bob.get(SUBSCRIPTIONS, { dir: "b" })).toEqual({});
    const found = await bob.post("/search", {
      search_categories: { room_events: { search_term: "ancient" } },
    });
    expect(found.search_categories.room_events).toMatchObject({ count: 0, results: [] });
  });

  test("of everything leaves a room that another server can join and talk in", async () => {
    const roomId = await roomOf(alice, []);
    for (const body of ["vanishing", "vanishing last"]) await alice.say(roomId, body);
    await alice.sync();
    await purge(roomId, { purge_up_to_ts: Date.now() + DAY_MS, delete_local_events: true });
    expect(await rowsHolding("vanishing")).toBe(0);
    expect((await historyOf(alice, roomId)).filter(({ state_key }) => state_key === undefined)).toEqual([]);

    await remote.join(roomId, [server.name]);
    await arrival(alice, roomId, await remote.say(roomId, "theirs"));
    await arrival(remote, roomId, await alice.say(roomId, "ours"));
    expect(await bodiesIn(remote, roomId)).toEqual(["theirs", "ours"]);
    expect(await purge(roomId, { purge_up_to_ts: Date.now() + DAY_MS })).toBe(1);
    expect(await bodiesIn(alice, roomId)).toEqual(["ours"]);
  });

  test("is not undone by a late event that follows a purged one", async () => {
    const { alice: user, roomId, room } = await sharedRoom(server, peer);
    const old = [room.say("old"), room.say("old")];
    await peer.send(server, [...old, room.say("kept")]);
    await expectBodies(user, roomId, ["old", "old", "kept"]);
    await purge(roomId, { purge_up_to_event_id: room.extremities[0].eventId });

    await peer.send(server, [room.say("late", { prev: [old[1]] })]);
    await expectBodies(user, roomId, ["kept", "late"]);
  });

  test("is not undone by a server that sends the purged messages again, though its clock may be slow", async () => {
    const { alice: user, roomId, room } = await sharedRoom(server, peer);
    const old = [room.say("bygone"), room.say("bygone")];
    await peer.send(server, [...old, room.say("kept")]);
    await purge(roomId, { purge_up_to_event_id: room.extremities[0].eventId });

    await peer.send(server, [...old, room.say("slow", { fields: { origin_server_ts: 1 } })]);

    expect(await bodiesIn(user, roomId)).toEqual(["kept", "slow"]);
    expect(await rowsHolding("bygone")).toBe(0);
  });

  test("is not undone by a server that sends again a purged message dated after the purge's end", async () => {
    const { alice: user, roomId, room } = await sharedRoom(server, peer);
    const ahead = room.say("postdated", { fields: { origin_server_ts: Date.now() + 30 * 60_000 } });
    const kept = room.say("kept");
    await peer.send(server, [ahead, kept]);
    expect(await purge(roomId, { purge_up_to_event_id: kept.eventId })).toBe(1);
    await purge(roomId, { purge_up_to_event_id: kept.eventId });

    await peer.send(server, [ahead]);

    const messages = (await historyOf(user, roomId)).filter(({ type }) => type === "m.room.message");
    expect(messages.map(({ event_id }) => event_id)).toEqual([kept.eventId]);
    expect(await rowsHolding("postdated")).toBe(0);
    const reply = await user.request("GET", path`/rooms/${roomId}/event/${ahead.eventId}`);
    expect(reply).toBeError(404, "M_NOT_FOUND");
  });

  test("is not undone by fetching history from other servers", async () => {
    const roomId = await roomOf(remote, []);
    await remote.say(roomId, "before we came");
    await alice.join(roomId, [other.name]);
    await arrival(alice, roomId, await remote.say(roomId, "old"));
    await alice.get(path`/rooms/${roomId}/members`);
    await purge(roomId, { purge_up_to_event_id: await alice.say(roomId, "new") });
    expect(await bodiesIn(alice, roomId)).toEqual(["new"]);
  });

  test("needs an end that is in the room, and in milliseconds", async () => {
    const [roomId, elsewhere] = [await roomOf(alice, []), await roomOf(alice, [])];
    const attempt = (body) => server.admin.request("POST", V1 + path`/purge_history/${roomId}`, { body });
    expect(await attempt({})).toBeError(400, "M_MISSING_PARAM");
    expect(await attempt({ purge_up_to_ts: 1_700_000_000 })).toBeError(400, "M_INVALID_PARAM");
    expect(await attempt({ purge_up_to_event_id: await alice.say(elsewhere, "a") })).toBeError(
      404,
      "M_NOT_FOUND",
    );
  });
});

describe("retention", () => {
  /** A room with a message of each age, in days. */
  async function agedRoom(ages, lifetimeDays) {
    const shared = await sharedRoom(server, peer);
    const events = ages.map((days) =>
      shared.room.say(String(days), { fields: { origin_server_ts: Date.now() - days * DAY_MS } }),
    );
    await peer.send(server, events);
    if (lifetimeDays !== undefined) {
      await shared.alice.setState(shared.roomId, "m.room.retention", { max_lifetime: lifetimeDays * DAY_MS });
    }
    return { user: shared.alice, roomId: shared.roomId };
  }

  test("follows the tenant's default, or a room's own lifetime within the tenant's bounds", async () => {
    const ages = [50, 20, 5, 1];
    const rooms = [await agedRoom(ages), await agedRoom(ages, 0), await agedRoom(ages, 100)];
    await expectBodies(rooms[1].user, rooms[1].roomId, ["50", "20", "5", "1"]);

    await server.configure({ retention: { default_days: 10, min_days: 2, max_days: 30 } });
    const kept = [["5", "1"], ["1"], ["20", "5", "1"]];
    for (const [index, { user, roomId }] of rooms.entries()) await expectBodies(user, roomId, kept[index]);
    await rooms[2].user.setState(rooms[2].roomId, "m.room.retention", { max_lifetime: "short" });
    await expectBodies(rooms[2].user, rooms[2].roomId, ["5", "1"]);
  });

  test("removes each message when its time comes, the last one too, and then leaves no job", async () => {
    await server.configure({ retention: { min_days: 1 / DAY_MS } });
    const initial_state = [{ type: "m.room.retention", content: { max_lifetime: 200 } }];
    const roomId = await roomOf(alice, [], { initial_state });
    for (let round = 0; round < 2; round++) {
      for (const body of ["fleeting", "fleeting too"]) await alice.say(roomId, body);
      await expectBodies(alice, roomId, []);
    }
    expect(await rowsHolding("fleeting")).toBe(0);
    const jobs = "SELECT key FROM jobs WHERE key = $1";
    await eventually(async () => expect(await queryDatabase(server, jobs, [roomId])).toEqual([]));
  });
});
