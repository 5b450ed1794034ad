import { path } from "../../support/index.ts";
import { V1 } from "../../support/peer.ts";
import { arrival, historyOf } from "../../support/rooms.ts";
import { listingV4, V4 } from "../../support/sliding-sync.ts";
import { ADMIN } from "./scene.ts";

const AWKWARD = 'NUL \0, \x01, 😀, \\ and "quotes" in the lighthouse';
const text = (body) => ({ msgtype: "m.text", body });

export async function writeRooms(scene) {
  await writeMainRoom(scene);
  await writeRelations(scene);
  await writeOlderVersions(scene);
  await writePeerRoom(scene);
  writeSyncs(scene, (await scene.bob.sync({ set_presence: "offline" })).next_batch);
  await scene.alice.say(scene.hall, "after the token");
  await scene.alice.post(path`/rooms/${scene.hall}/receipt/m.read/${scene.root}`);
}

async function writeMainRoom(scene) {
  const { first, alice, bob, carol, admin } = scene;
  const options = { preset: "public_chat", visibility: "public", name: "Hall", room_alias_name: "hall" };
  const hall = (scene.hall = await alice.createRoom(options));
  const room = path`/rooms/${hall}`;
  scene.record.rooms.push(hall);
  await bob.join(hall);
  await carol.join(hall, [first.name]);
  await alice.setState(hall, "m.room.topic", { topic: "The first topic" });
  await alice.setState(hall, "m.room.topic", { topic: "The second topic" });
  const send = `${room}/send/m.room.message/once`;
  scene.root = (await alice.put(send, text(AWKWARD))).event_id;
  scene.write("a repeated send as the same event", alice, "PUT", send, {
    body: text(AWKWARD),
    reply: { event_id: scene.root },
  });
  await arrival(carol, hall, scene.root);
  await arrival(alice, hall, await carol.say(hall, "from the other lighthouse"));

  scene.read("a room's state", bob, `${room}/state`, "The second topic");
  scene.read("a room's history", bob, `${room}/messages`, "The first topic", {
    query: { dir: "b", limit: 100 },
  });
  scene.read("the other tenant's copy", carol, room + path`/context/${scene.root}`, "quotes", {
    query: { limit: 2 },
    fields: ["event", "events_before", "events_after"],
  });
  const { end } = await bob.get(`${room}/messages`, { dir: "b", limit: 2 });
  for (const [dir, holds] of [
    ["b", "The first topic"],
    ["f", "quotes"],
  ]) {
    scene.read(`a pagination token, going ${dir}`, bob, `${room}/messages`, holds, {
      query: { dir, from: end, limit: 2 },
    });
  }
  scene.read("an alias", bob, path`/directory/room/${`#hall:${first.name}`}`, hall);
  scene.read("the room directory", bob, "/publicRooms", "Hall");

  const search = {
    search_categories: {
      room_events: { search_term: "lighthouse", order_by: "recent", filter: { limit: 1 } },
    },
  };
  const { next_batch } = (await bob.post("/search", search)).search_categories.room_events;
  scene.read("a search", bob, "/search", "other lighthouse", { method: "POST", body: search });
  scene.read("a search's token", bob, "/search", "quotes", {
    method: "POST",
    body: search,
    query: { next_batch },
  });

  await carol.invite(await carol.createRoom({ name: "Annex" }), bob);
  await bob.post(room + path`/report/${scene.root}`, { reason: "Odd letters" });
  scene.read("a report", admin, `${ADMIN}/event_reports`, "Odd letters");
  await admin.put(ADMIN + path`/rooms/${`!blocked:${first.name}`}/block`, { block: true });
  scene.read("a blocked room", admin, ADMIN + path`/rooms/${`!blocked:${first.name}`}/block`, "true");
  await admin.post(`${ADMIN}/send_server_notice`, { user_id: bob.userId, content: text("A notice") });
}

async function writeRelations(scene) {
  const { alice, bob, hall, root } = scene;
  const room = path`/rooms/${hall}`;
  const relating = (rel_type, more) => ({ "m.relates_to": { rel_type, event_id: root, ...more } });
  const reply = await bob.send(hall, { ...text("in a thread"), ...relating("m.thread") });
  await bob.send(hall, relating("m.annotation", { key: "👍" }), "m.reaction");
  await alice.send(hall, { ...text("* edited"), "m.new_content": text("edited"), ...relating("m.replace") });
  await bob.send(hall, { ...text("nested"), "m.relationship": { rel_type: "m.reference", event_id: reply } });
  const regretted = await bob.say(hall, "regretted");
  await bob.put(room + path`/redact/${regretted}/1`, { reason: "A slip" });
  await alice.send(hall, { ...text("for Bob"), "m.mentions": { user_ids: [bob.userId] } });
  await bob.post(room + path`/receipt/m.read/${reply}`, { thread_id: root });

  const subscription =
    `/_matrix/client/unstable/io.element.msc4306${room}` + path`/thread/${root}/subscription`;
  await bob.put(subscription);
  scene.read("a subscription to a thread", bob, subscription, "automatic");

  const relations = `/_matrix/client/v1${room}` + path`/relations/${root}`;
  const { next_batch: from } = await bob.get(relations, { limit: 1 });
  scene.read("an edit, bundled", bob, room + path`/event/${root}`, "* edited");
  scene.read("relations, from a token", bob, relations, "👍", { query: { from } });
  scene.read("threads", bob, `/_matrix/client/v1${room}/threads`, "in a thread");
  scene.read("nested threads", bob, "/_matrix/client/unstable/event_relationships", "nested", {
    method: "POST",
    body: { event_id: reply },
  });
  scene.read("a redaction", bob, room + path`/event/${regretted}`, "A slip", { lacks: "regretted" });
  scene.read("a highlight", bob, "/notifications", "for Bob", { query: { only: "highlight" } });
}

async function writeOlderVersions(scene) {
  const { alice, bob } = scene;
  for (const room_version of ["1", "3", "10"]) {
    const roomId = await alice.createRoom({ room_version });
    const target = path`/rooms/${roomId}/messages`;
    await alice.say(roomId, `in version ${room_version}`);
    scene.record.rooms.push(roomId);
    scene.read(`a room of version ${room_version}`, alice, target, `in version ${room_version}`, {
      query: { dir: "f" },
    });
  }
  const target = path`/rooms/${scene.record.rooms.at(-1)}/state`;
  scene.read("no private room to a stranger", bob, target, "M_FORBIDDEN", {
    status: 403,
    fields: ["errcode"],
  });
}

async function writePeerRoom(scene) {
  const { first, alice, world } = scene;
  const room = world.peer.createRoom({ version: "11" });
  room.say("before the join");
  await alice.join(room.roomId, [world.peer.name]);
  await historyOf(alice, room.roomId);
  const said = await alice.say(room.roomId, "to the peer");
  await world.peer.received(room, said);
  await world.peer.send(first, [room.say("from the peer")]);
  scene.record.peer_room = room.roomId;
  scene.read("a peer's room", alice, path`/rooms/${room.roomId}/messages`, "before the join", {
    query: { dir: "b" },
  });
  scene.read("a signed event", first, V1 + path`/event/${said}`, "signatures", {
    by: "peer",
    fields: ["pdus"],
  });
  const state = V1 + path`/state_ids/${room.roomId}?event_id=${said}`;
  scene.read("the state at an event", first, state, room.current("m.room.create").eventId, { by: "peer" });
}

function writeSyncs(scene, since) {
  const { bob } = scene;
  // Presence passes with time, and a later release may have more default push rules.
  const filter = {
    presence: { not_types: ["*"] },
    account_data: { not_types: ["m.push_rules"] },
    room: { timeline: { limit: 2 } },
  };
  const query = { filter, set_presence: "offline" };
  scene.read("a first sync", bob, "/sync", "m.receipt", { query });
  scene.read("another server's invite", bob, "/sync", "Annex", { query, fields: [] });
  scene.read("a sync token", bob, "/sync", "after the token", { query: { ...query, since } });
  const body = { ...listingV4(), set_presence: "offline" };
  scene.read("a sliding sync", bob, V4, "Hall", { method: "POST", body, fields: ["lists", "rooms"] });
}
