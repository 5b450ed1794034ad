// What the accepted proposal adds to the deployed dialect. Synapse does not serve it.
import { expect, test } from "@jest/globals";
import { path, useServer } from "../../support/index.ts";
import { listingV4, roomIdsIn, SlidingConnection, stateKeysIn, V4 } from "../../support/sliding-sync.ts";
import { bodies, moderate, sayAll, setAccountData, sharedRoom } from "../sync/scenes.ts";

const server = useServer();
const insulaOnly = server.isSynapse ? test.skip : test;
const connect = (user, body) => new SlidingConnection(user, body, V4);
const memberKey = ({ userId }) => `m.room.member ${userId}`;

insulaOnly("required_state includes, excludes and loads members lazily", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  for (const key of ["a", "b"]) await alice.setState(roomId, "com.example.note", {}, key);
  const notes = ["com.example.note a", "com.example.note b"];
  const keyed = { state_key: "" };
  for (const [required_state, expected] of [
    [{}, []],
    [{ include: [{ state_key: "a" }, { state_key: bob.userId }] }, [notes[0], memberKey(bob)]],
    [{ include: [{}], exclude: [keyed] }, [...notes, memberKey(alice), memberKey(bob)]],
    [
      {
        include: [{}],
        exclude: [keyed, { type: "m.room.member" }, { type: "com.example.note", state_key: "a" }],
      },
      [notes[1]],
    ],
    [{ include: [{}], exclude: [keyed], lazy_members: true }, [...notes, memberKey(alice)]],
    [
      { include: [{ type: "m.room.member", state_key: bob.userId }], lazy_members: true },
      [memberKey(alice), memberKey(bob)],
    ],
    [{ exclude: [{}], lazy_members: true }, [memberKey(alice)]],
  ]) {
    const { rooms } = await connect(bob).sync(listingV4({ required_state }));
    expect([required_state, stateKeysIn(rooms[roomId])]).toEqual([required_state, expected.toSorted()]);
  }
});

insulaOnly("what one config excludes, another may include", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const { rooms } = await connect(bob).sync({
    ...listingV4({ required_state: { include: [{}], exclude: [{ state_key: "" }], lazy_members: true } }),
    room_subscriptions: {
      [roomId]: {
        timeline_limit: 0,
        required_state: { include: [{ type: "m.room.create" }, { type: "m.room.member" }] },
      },
    },
  });
  expect(stateKeysIn(rooms[roomId])).toEqual(["m.room.create", memberKey(alice), memberKey(bob)].toSorted());
});

insulaOnly(
  "a room names its lists and the user's membership, and says when it is in other lists",
  async () => {
    const { bob, roomId } = await sharedRoom(server);
    const { all } = listingV4({ range: undefined }).lists;
    const connection = connect(bob, { lists: { all, direct: { ...all, filters: { is_dm: true } } } });
    expect((await connection.sync()).rooms[roomId]).toMatchObject({ membership: "join", lists: ["all"] });
    await setAccountData(bob, "m.direct", { "@someone:example.com": [roomId] });
    expect((await connection.sync()).rooms[roomId]).toEqual({
      membership: "join",
      lists: ["all", "direct"],
      is_dm: true,
      notification_count: 0,
      highlight_count: 0,
    });
    await setAccountData(bob, "m.direct", {});
    expect((await connection.sync()).rooms[roomId]).toEqual({
      membership: "join",
      lists: ["all"],
      is_dm: false,
      notification_count: 0,
      highlight_count: 0,
    });

    const { rooms } = await connect(bob).sync({ room_subscriptions: { [roomId]: all } });
    expect(rooms[roomId]).not.toHaveProperty("lists");
  },
);

insulaOnly("pos and timeout go in the body, and more history is marked expanded_timeline", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const connection = connect(bob, listingV4());
  await connection.sync();
  await Promise.all([connection.until(({ rooms }) => rooms[roomId]), alice.say(roomId, "1")]);
  await sayAll(alice, roomId, ["2"]);
  const room = (await connection.sync(listingV4({ timeline_limit: 2 }))).rooms[roomId];
  expect([bodies(room.timeline), room.expanded_timeline, room.num_live]).toEqual([["1", "2"], true, 1]);
});

insulaOnly(
  "a name or an avatar that is removed or redacted becomes null, and heroes take the name's place",
  async () => {
    const { alice, bob, roomId } = await sharedRoom(server, { name: "Hall", room_alias_name: "hall" });
    const avatar = await alice.setState(roomId, "m.room.avatar", { url: "mxc://example.com/hall" });
    const connection = connect(bob, listingV4());
    await connection.sync();
    await alice.setState(roomId, "m.room.name", { name: "" });
    expect((await connection.sync()).rooms[roomId]).toMatchObject({
      name: null,
      heroes: [{ user_id: alice.userId }],
    });
    await alice.put(path`/rooms/${roomId}/redact/${avatar}/redaction`);
    await alice.say(roomId, "this hides the redaction");
    expect((await connection.sync()).rooms[roomId]).toMatchObject({ avatar: null, limited: true });
  },
);

insulaOnly(
  "invites, knocks and their refusals have stripped state that gives away nothing later",
  async () => {
    const [alice, bob] = await Promise.all([server.register(), server.register()]);
    const invited = await alice.createRoom({ name: "Hall", invite: [bob.userId] });
    const knocked = await alice.createRoom({
      initial_state: [{ type: "m.room.join_rules", content: { join_rule: "knock" } }],
    });
    await bob.post(path`/knock/${knocked}`);
    expect(roomIdsIn(await connect(bob).sync(listingV4({ filters: { is_invited: true } })))).toEqual([
      invited,
    ]);
    const connection = connect(bob, listingV4({ timeline_limit: 9, required_state: { include: [{}] } }));
    const ownIn = ({ membership, stripped_state }) => [membership, stripped_state.at(-1).content.membership];
    const { rooms } = await connection.sync();
    expect([ownIn(rooms[invited]), ownIn(rooms[knocked])]).toEqual([
      ["invite", "invite"],
      ["knock", "knock"],
    ]);

    await alice.setState(invited, "m.room.name", { name: "Secret" });
    await bob.leave(invited);
    await moderate(alice, "ban", knocked, bob);
    const refused = (await connection.sync()).rooms;
    expect([ownIn(refused[invited]), ownIn(refused[knocked])]).toEqual([
      ["leave", "leave"],
      ["ban", "ban"],
    ]);
    expect(refused[invited].stripped_state).toContainEqual(
      expect.objectContaining({ content: { name: "Hall" } }),
    );
    expect(JSON.stringify(refused)).not.toContain("Secret");
  },
);

insulaOnly("a subscription to a room that the user left shows it as it was then", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await bob.leave(roomId);
  await (await server.register()).join(roomId);
  await alice.setState(roomId, "m.room.name", { name: "Secret" });
  const room_subscriptions = {
    [roomId]: { timeline_limit: 1, required_state: { include: [{ type: "m.room.member" }] } },
  };
  const room = (await connect(bob).sync({ room_subscriptions })).rooms[roomId];
  expect(room).toMatchObject({ membership: "leave", joined_count: 1, heroes: [{ user_id: alice.userId }] });
  expect([room.name, stateKeysIn(room)]).toEqual([undefined, [memberKey(alice), memberKey(bob)].toSorted()]);
});

insulaOnly("configs that name hundreds of types and members still give only those", async () => {
  const { bob, roomId } = await sharedRoom(server);
  const lists = {};
  for (const name of ["a", "b", "c", "d", "e"]) {
    const include = Array.from({ length: 49 }, (_, index) => [
      { type: `com.example.${name}${index}` },
      { type: "m.room.member", state_key: `@${name}${index}:example.com` },
    ]).flat();
    include.push({ type: "m.room.create" }, { type: "m.room.member", state_key: bob.userId });
    lists[name] = { timeline_limit: 0, required_state: { include } };
  }
  const connection = connect(bob, { lists });
  expect(stateKeysIn((await connection.sync()).rooms[roomId])).toEqual(["m.room.create", memberKey(bob)]);
  expect((await connection.sync()).rooms).toEqual({});
});
