import { describe, expect, test } from "@jest/globals";
import { eventually, path, useServer } from "../../support/index.ts";
import { act, changeLevels, initialState, uniqueWord, useUsers } from "../../support/room-lookups.ts";

const server = useServer();
const [alice, bob, carol] = useUsers(server, ["alice", "bob", "carol"]);
const insulaTest = server.isSynapse ? test.skip : test;

const listing = (roomId) => path`/directory/list/room/${roomId}`;
const publish = (options) => alice.createRoom({ visibility: "public", ...options });
const search = (term, { room_types, ...body } = {}) =>
  carol.post("/publicRooms", { filter: { generic_search_term: term, room_types }, ...body });
const idsOf = ({ chunk }) => chunk.map(({ room_id }) => room_id);
/** Synapse's directory lags behind its rooms. Insula's must be right at once. */
const settled = (check) => (server.isSynapse ? eventually(check) : check());

describe("a room's visibility", () => {
  test("is private until someone of rank publishes it", async () => {
    const name = uniqueWord();
    const roomId = await alice.createRoom({ preset: "public_chat", name });
    await bob.join(roomId);
    expect(await server.ok("GET", listing(roomId))).toEqual({ visibility: "private" });
    for (const user of [bob, carol])
      expect((await user.request("PUT", listing(roomId), { body: {} })).status).toBe(403);
    expect(idsOf(await search(name))).toEqual([]);

    await changeLevels(alice, roomId, { users: { [bob.userId]: 50 } });
    await bob.put(listing(roomId), {});
    expect(await server.ok("GET", listing(roomId))).toEqual({ visibility: "public" });
    await settled(async () => expect(idsOf(await search(name))).toEqual([roomId]));
    await bob.put(listing(roomId), { visibility: "private" });
    expect(idsOf(await search(name))).toEqual([]);
  });

  test("cannot be read or set for an unknown room, or set to something else", async () => {
    const unknown = listing(`!unknown:${server.name}`);
    expect(await server.request("GET", unknown)).toBeError(404, "M_NOT_FOUND");
    // The spec has 404 here. Synapse answers 400.
    expect((await alice.request("PUT", unknown, { body: {} })).status).toBe(server.isSynapse ? 400 : 404);
    expect(
      (await alice.request("PUT", listing(await publish()), { body: { visibility: "secret" } })).status,
    ).toBe(400);
  });
});

describe("the directory", () => {
  test("describes a room, to someone who is not signed in too", async () => {
    const name = uniqueWord();
    const roomId = await publish({
      name,
      topic: "A topic",
      room_alias_name: name,
      creation_content: { type: "m.space" },
      initial_state: [
        initialState("m.room.avatar", { url: "mxc://example.org/avatar" }),
        initialState("m.room.guest_access", { guest_access: "can_join" }),
        initialState("m.room.history_visibility", { history_visibility: "world_readable" }),
        initialState("m.room.join_rules", { join_rule: "knock" }),
      ],
    });
    await settled(async () =>
      expect((await server.ok("GET", "/publicRooms", { query: { limit: 500 } })).chunk).toContainEqual({
        room_id: roomId,
        name,
        topic: "A topic",
        canonical_alias: `#${name}:${server.name}`,
        avatar_url: "mxc://example.org/avatar",
        num_joined_members: 1,
        world_readable: true,
        guest_can_join: true,
        join_rule: "knock",
        room_type: "m.space",
      }),
    );
  });

  test("counts those who are joined, and drops a room that all have left", async () => {
    const name = uniqueWord();
    const roomId = await publish({ name });
    const expectCounts = (counts) =>
      settled(async () =>
        expect((await search(name)).chunk.map((room) => room.num_joined_members)).toEqual(counts),
      );
    await bob.join(roomId);
    await bob.setState(roomId, "m.room.member", { membership: "join", displayname: "Robert" }, bob.userId);
    await alice.invite(roomId, carol);
    await expectCounts([2]);
    await act(alice, "ban", roomId, { user_id: bob.userId });
    await expectCounts([1]);
    await alice.leave(roomId);
    await expectCounts([]);
  });

  test("is searched by part of the current name, topic or alias, whatever the case", async () => {
    const [word, earlier] = [uniqueWord(), uniqueWord()];
    const roomIds = [
      await publish({ name: earlier }),
      await publish({ topic: `All about ${word}` }),
      await publish({ room_alias_name: word }),
    ];
    await alice.setState(roomIds[0], "m.room.name", { name: `The ${word} room` });
    await settled(async () =>
      expect(idsOf(await search(word.slice(1).toUpperCase())).toSorted()).toEqual(roomIds.toSorted()),
    );
    expect(idsOf(await search(earlier))).toEqual([]);
  });

  // The spec does not say how a term matches. Synapse does not fold case this far.
  insulaTest("takes a term as plain text in any script", async () => {
    const word = uniqueWord();
    const roomId = await publish({ name: `${word} Größe ΟΔΟΣ 100%_\0` });
    for (const term of ["GRÖSSE", "οδοσ", "100%_\0"]) expect(idsOf(await search(term))).toEqual([roomId]);
    for (const term of [`${word}%100`, `${word}_Größe`]) expect(idsOf(await search(term))).toEqual([]);
  });

  // A redaction strips the name, by the spec. Synapse still finds the room by it.
  insulaTest("forgets a name that is redacted", async () => {
    const [name, roomId] = [uniqueWord(), await publish()];
    const eventId = await alice.setState(roomId, "m.room.name", { name });
    expect(idsOf(await search(name))).toEqual([roomId]);
    await alice.send(roomId, { redacts: eventId }, "m.room.redaction");
    expect(idsOf(await search(name))).toEqual([]);
  });

  // The spec does not have servers check this content. Synapse refuses the name.
  insulaTest("lists a room whose state is malformed, without the bad fields", async () => {
    const topic = uniqueWord();
    const initial_state = [
      initialState("m.room.name", { name: 5 }),
      initialState("m.room.avatar", { url: "javascript:" }),
    ];
    const roomId = await publish({ topic, initial_state });
    expect((await search(topic)).chunk).toEqual([
      {
        room_id: roomId,
        topic,
        num_joined_members: 1,
        world_readable: false,
        guest_can_join: false,
        join_rule: "public",
      },
    ]);
  });

  test("is filtered by room type, with null for none", async () => {
    const name = uniqueWord();
    const [plain, space, custom] = await Promise.all(
      [undefined, "m.space", "org.example"].map((type) => publish({ name, creation_content: { type } })),
    );
    await settled(async () => expect((await search(name)).chunk).toHaveLength(3));
    expect(idsOf(await search(name, { room_types: ["m.space"] }))).toEqual([space]);
    expect(idsOf(await search(name, { room_types: [null, "org.example"] })).toSorted()).toEqual(
      [plain, custom].toSorted(),
    );
  });

  test("has no room under a third party's network", async () => {
    const name = uniqueWord();
    const roomId = await publish({ name });
    await settled(async () =>
      expect(idsOf(await search(name, { include_all_networks: true }))).toEqual([roomId]),
    );
    expect(idsOf(await search(name, { third_party_instance_id: "bridge|irc" }))).toEqual([]);
    const both = { include_all_networks: true, third_party_instance_id: "bridge|irc" };
    expect((await carol.request("POST", "/publicRooms", { body: both })).status).toBe(400);
  });

  test("pages both ways, largest room first", async () => {
    const name = uniqueWord();
    const roomIds = await Promise.all(Array.from({ length: 5 }, () => publish({ name })));
    await Promise.all([bob.join(roomIds[3]), carol.join(roomIds[3]), bob.join(roomIds[1])]);
    await settled(async () =>
      expect((await search(name)).chunk.map((room) => room.num_joined_members)).toEqual([3, 2, 1, 1, 1]),
    );

    const page = (since) => search(name, { limit: 2, since });
    const first = await page();
    const second = await page(first.next_batch);
    const third = await page(second.next_batch);
    expect(idsOf(first)).toEqual([roomIds[3], roomIds[1]]);
    expect([first, second, third].flatMap(idsOf).toSorted()).toEqual(roomIds.toSorted());
    expect([first.prev_batch, third.next_batch]).toEqual([undefined, undefined]);
    const secondAgain = await page(third.prev_batch);
    const firstAgain = await page(secondAgain.prev_batch);
    expect([firstAgain, secondAgain].map(idsOf)).toEqual([first, second].map(idsOf));
    expect(firstAgain.prev_batch).toBeUndefined();
    expect(idsOf(await page(firstAgain.next_batch))).toEqual(idsOf(second));
    expect(second.total_room_count_estimate).toBeGreaterThanOrEqual(5);
  });

  // Synapse answers 500 to a token that it cannot read.
  insulaTest("refuses a token that it did not give, and a limit below zero", async () => {
    for (const query of [{ since: "nonsense" }, { since: `n${"9".repeat(30)}_1` }, { limit: -1 }]) {
      expect(await server.request("GET", "/publicRooms", { query })).toBeError(400, "M_INVALID_PARAM");
      expect(await carol.request("POST", "/publicRooms", { body: query })).toBeError(400, "M_INVALID_PARAM");
    }
  });
});
