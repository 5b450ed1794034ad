// What only another server can bring about. The peer is scripted, and Synapse does not serve the accepted dialect.
import { expect, test } from "@jest/globals";
import { path, useServer } from "../../support/index.ts";
import { joinInPart } from "../../support/partial-join.ts";
import { usePeer, V2 } from "../../support/peer.ts";
import {
  listing,
  listingV4,
  roomIdsIn,
  SlidingConnection,
  stateKeysIn,
  V4,
} from "../../support/sliding-sync.ts";

const server = useServer();
const peer = usePeer();
const insulaOnly = server.isSynapse ? test.skip : test;
const ALL_STATE = listingV4({ required_state: { include: [{}] } });

insulaOnly("state that resolution takes away is sent as a stub, and leaves the filters", async () => {
  const [bob, moderator] = [await server.register(), peer.userId("moderator")];
  const room = peer.createRoom({ levels: { users: { [moderator]: 100 } } });
  room.member(moderator, "join");
  await bob.join(room.roomId, [peer.name]);
  const prev = room.extremities;
  const levels = { ...room.current("m.room.power_levels").pdu.content, users: {} };
  await peer.send(server, [
    room.setState("m.room.name", { name: "Hall" }, { sender: moderator }),
    room.setState("m.room.encryption", { algorithm: "m.megolm.v1.aes-sha2" }, { sender: moderator }),
  ]);
  const [live, away] = ["live", "away"].map((conn_id) => new SlidingConnection(bob, { conn_id }, V4));
  await live.until(({ rooms }) => rooms[room.roomId], listingV4({ filters: { is_encrypted: true } }));
  for (const connection of [live, away]) await connection.sync(ALL_STATE);

  await peer.send(server, [room.setState("m.room.power_levels", levels, { prev })]);
  const first = await live.until(({ rooms }) => rooms[room.roomId], ALL_STATE);
  await away.sync();
  for (const { rooms } of [first, await away.sync(ALL_STATE)]) {
    const { name, required_state } = rooms[room.roomId];
    expect(name).toBeNull();
    expect(
      required_state
        .filter((event) => !("content" in event))
        .toSorted((a, b) => a.type.localeCompare(b.type)),
    ).toEqual([
      { type: "m.room.encryption", state_key: "" },
      { type: "m.room.name", state_key: "" },
    ]);
  }
  expect((await live.sync(listingV4({ filters: { is_encrypted: true } }))).lists.all.count).toBe(0);
});

insulaOnly("a user whose join is resolved away is told that they are no longer in the room", async () => {
  const bob = await server.register();
  const room = peer.createRoom();
  const prev = room.extremities;
  await bob.join(room.roomId, [peer.name]);
  const connection = new SlidingConnection(bob, ALL_STATE, V4);
  const { bump_stamp, limited } = (await connection.sync()).rooms[room.roomId];
  expect([bump_stamp > 0, limited]).toEqual([true, true]);

  await peer.send(server, [room.setState("m.room.join_rules", { join_rule: "invite" }, { prev })]);
  const { rooms, lists } = await connection.until((reply) => reply.rooms[room.roomId]);
  expect(rooms[room.roomId]).toMatchObject({ membership: "leave" });
  expect(rooms[room.roomId].required_state).toEqual([{ type: "m.room.member", state_key: bob.userId }]);
  expect([lists.all.count, roomIdsIn(await connection.sync())]).toEqual([0, []]);
});

insulaOnly("an invite from another server is filtered by what it says of its room", async () => {
  const bob = await server.register();
  const room = peer.createRoom();
  const encryption = room.setState("m.room.encryption", { algorithm: "m.megolm.v1.aes-sha2" });
  const invite = room.member(bob.userId, "invite", { sender: peer.user });
  await peer.ok(server, "PUT", V2 + path`/invite/${room.roomId}/${invite.eventId}`, {
    room_version: room.version.id,
    event: invite.pdu,
    invite_room_state: [room.current("m.room.create").pdu, encryption.pdu],
  });
  const filtered = (filters) => new SlidingConnection(bob, {}, V4).sync(listingV4({ filters }));
  const { rooms } = await filtered({ is_encrypted: true, room_types: [null] });
  expect(rooms[room.roomId].stripped_state.map(({ type }) => type)).toContain("m.room.encryption");
  expect(roomIdsIn(await filtered({ is_encrypted: false }))).toEqual([]);
});

insulaOnly(
  "members that arrive after the join go to a client that wants all, and limit one that is lazy",
  async () => {
    const bob = await server.register();
    const room = peer.createRoom();
    for (let index = 0; index < 60; index++) room.member(peer.userId(`member${index}`), "join");
    const release = await joinInPart(bob, peer, room);
    const connections = [{ include: [{ type: "m.room.member" }] }, { lazy_members: true }].map(
      (required_state, index) =>
        new SlidingConnection(bob, { conn_id: `c${index}`, ...listingV4({ required_state }) }, V4),
    );
    const [early] = await Promise.all(connections.map((connection) => connection.sync()));

    release();
    const [all, lazy] = await Promise.all(
      connections.map(
        async (connection) => (await connection.until(({ rooms }) => rooms[room.roomId])).rooms[room.roomId],
      ),
    );
    expect(early.rooms[room.roomId].required_state.length + all.required_state.length).toBe(62);
    expect([all.limited, all.joined_count]).toEqual([undefined, 62]);
    expect([lazy.limited, lazy.joined_count, lazy.required_state]).toEqual([true, 62, undefined]);
  },
);

insulaOnly(
  "a room whose members have yet to arrive is listed, and carries messages with their senders",
  async () => {
    const [bob, talker] = [await server.register(), peer.userId("talker")];
    const room = peer.createRoom();
    for (const userId of [talker, peer.userId("quiet")]) room.member(userId, "join");
    room.setState("m.room.name", { name: "Large" });
    const release = await joinInPart(bob, peer, room);
    const connections = [
      new SlidingConnection(bob, listingV4({ required_state: { lazy_members: true } }), V4),
      new SlidingConnection(bob, {
        conn_id: "old",
        ...listing({ required_state: [["m.room.member", "$LAZY"]] }),
      }),
    ];
    const next = async (connection) =>
      (await connection.until(({ rooms }) => rooms[room.roomId])).rooms[room.roomId];
    for (const connection of connections) {
      expect(await next(connection)).toMatchObject({ name: "Large", initial: true, joined_count: 1 });
    }

    const welcome = room.say("welcome", { sender: talker });
    await peer.send(server, [welcome]);

    for (const connection of connections) {
      const update = await next(connection);
      expect((update.timeline_events ?? update.timeline).map(({ event_id }) => event_id)).toEqual([
        welcome.eventId,
      ]);
      expect(stateKeysIn(update)).toEqual([`m.room.member ${talker}`]);
    }
    release();
    for (const connection of connections) expect((await next(connection)).joined_count).toBe(4);
  },
);
