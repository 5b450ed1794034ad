// What Synapse lets its users send, and Insula lets no client of its own. See test/interop/federation.test.ts.
import { contentHash, signPdu } from "@insula/protocol";
import { path } from "../../support/index.ts";
import { sharedRoom, usePeer, withPowerFor } from "../../support/peer.ts";
import { bodiesOf, historyOf } from "../../support/rooms.ts";
import { listing, SlidingConnection } from "../../support/sliding-sync.ts";
import { useAdministered } from "../admin/support.ts";

const server = useAdministered();
const peer = usePeer();
let admin;
beforeAll(() => {
  ({ admin } = server);
});

const MISTYPED = ["@bob:example.org ", "@*:*", "@a:", "@a\0:\0"];
const LEVELS = "m.room.power_levels";

/** Has the peer send what `make` gives, then reads the room in every way. Gives what the syncs said of it. */
async function roomAfter(make) {
  const shared = await sharedRoom(server, peer, { ...withPowerFor(peer), visibility: "public" });
  const { alice, roomId, room } = shared;
  const { next_batch: since } = await alice.sync();
  const events = [...make(room), room.say("after")];

  expect(Object.values(await peer.send(server, events))).toEqual(events.map(() => ({})));

  const state = await alice.get(path`/rooms/${roomId}/state`);
  expect(state.map(({ event_id }) => event_id)).toEqual(
    expect.arrayContaining(events.slice(0, -1).map(({ eventId }) => eventId)),
  );
  expect(bodiesOf(await historyOf(alice, roomId))).toEqual(["after"]);
  expect((await alice.get("/notifications")).notifications).toMatchObject([
    { event: { content: { body: "after" } } },
  ]);
  expect(Object.keys((await alice.get(path`/rooms/${roomId}/joined_members`)).joined)).toHaveLength(2);
  const { chunk: members } = await alice.get(path`/rooms/${roomId}/members`);
  expect(members).toHaveLength(state.filter(({ type }) => type === "m.room.member").length);
  expect((await alice.get("/publicRooms")).chunk.map(({ room_id }) => room_id)).toContain(roomId);
  expect((await admin.get(path`/_synapse/admin/v1/rooms/${roomId}/state`)).state).toHaveLength(state.length);
  await admin.post(path`/_synapse/admin/v1/rooms/${roomId}/make_room_admin`, {});
  const sync = (await alice.sync({ since })).rooms.join[roomId];
  const sliding = await new SlidingConnection(alice, listing({ required_state: [["*", "*"]] })).sync();
  expect(bodiesOf(sync.timeline.events)).toEqual(["after"]);
  expect(sliding.rooms[roomId].required_state).toHaveLength(state.length);
  return { ...shared, sync, sliding: sliding.rooms[roomId] };
}

async function upgraded(user, roomId) {
  const { replacement_room } = await user.post(path`/rooms/${roomId}/upgrade`, { new_version: "12" });
  return user.get(path`/rooms/${replacement_room}/state`);
}

test("mistyped users in a peer's power levels stop nothing, and an upgrade drops them", async () => {
  const { alice, roomId } = await roomAfter((room) => {
    const { content } = room.current(LEVELS).pdu;
    const added = Object.fromEntries(MISTYPED.map((key) => [key, 100]));
    return [room.setState(LEVELS, { ...content, users: { ...content.users, ...added } })];
  });

  const levels = await alice.get(path`/rooms/${roomId}/state/${LEVELS}/`);
  await alice.setState(roomId, LEVELS, { ...levels, kick: 60 });
  const { users } = (await upgraded(alice, roomId)).find(({ type }) => type === LEVELS).content;
  expect(Object.keys(users).toSorted()).toEqual([admin.userId, peer.user].toSorted());
});

test("our own clients can list no mistyped user", async () => {
  const alice = await server.register();
  const roomId = await alice.createRoom();
  const body = { users: { "@bot:my_host": 5 } };
  for (const rest of [`state/${LEVELS}/`, `state/${LEVELS}/key`, `send/${LEVELS}/1`]) {
    expect(await alice.request("PUT", path`/rooms/${roomId}/` + rest, { body })).toBeError(400, "M_BAD_JSON");
  }
  const creation = await alice.request("POST", "/createRoom", {
    body: { power_level_content_override: body },
  });
  expect(creation).toBeError(400, "M_BAD_JSON");
});

test("a peer's content of 127 levels stops nothing", async () => {
  const content = { membership: "join", deep: JSON.parse("[".repeat(126) + "]".repeat(126)) };
  const { sync } = await roomAfter((room) => {
    // Hashed and signed by hand, since the usual way refuses to build it.
    const pdu = { ...room.template({ type: "m.room.member", stateKey: peer.user, content }), signatures: {} };
    const hashes = { sha256: contentHash(pdu, room.version) };
    return [room.receive(signPdu({ ...pdu, hashes }, room.version, peer.name, peer.key))];
  });

  expect(sync.timeline.events[0].content).toEqual(content);
});

test.each(["ban", "invite", "leave"])(
  "a peer's %s of mistyped users stops nothing, and makes no heroes",
  async (membership) => {
    const { alice, roomId, sync, sliding } = await roomAfter((room) =>
      MISTYPED.map((key) => room.member(key, membership, { sender: peer.user })),
    );

    expect(sync.summary["m.heroes"]).toEqual([peer.user]);
    expect(sliding.heroes).toMatchObject([{ user_id: peer.user }]);
    const members = (await upgraded(alice, roomId)).filter(({ type }) => type === "m.room.member");
    expect(members).toMatchObject([{ state_key: alice.userId }]);
    const ban = await alice.request("POST", path`/rooms/${roomId}/ban`, { body: { user_id: "@spam:*" } });
    expect(ban.status).toBe(400);
  },
);

test("a peer's ban that names an authoriser who has not signed it stops nothing", async () => {
  const content = { membership: "ban", join_authorised_via_users_server: `@nobody:${server.name}` };
  const { sync } = await roomAfter((room) => [
    room.member(peer.userId("spam"), "ban", { sender: peer.user, content }),
  ]);

  expect(sync.timeline.events[0].content).toEqual(content);
});
