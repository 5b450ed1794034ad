import { expect, test } from "@jest/globals";
import { path, useServer } from "../../support/index.ts";
import { idsOf, joinAll, lazily, membersIn, moderate, sayAll, sharedRoom } from "./scenes.ts";

const server = useServer();
const insulaOnly = server.isSynapse ? test.skip : test;

test("lazy loading gives the senders and the user, and no other member", async () => {
  const { alice, bob, roomId } = await sharedRoom(server, { name: "Hall" });
  const [carol] = await joinAll(server, roomId, 2);
  await sayAll(carol, roomId, ["one", "two"]);
  expect(membersIn((await bob.sync({ filter: lazily(2) })).rooms.join[roomId].state)).toEqual(
    idsOf(bob, carol),
  );
  const after = await alice.sync({ filter: lazily(2), "org.matrix.msc4222.use_state_after": true });
  expect(membersIn(after.rooms.join[roomId]["org.matrix.msc4222.state_after"])).toEqual(idsOf(alice, carol));
});

test("a sender's member event is sent once, unless the client asks for it every time", async () => {
  const { alice, bob, roomId } = await sharedRoom(server, { name: "Hall" });
  await bob.say(roomId, "hello");
  const { next_batch } = await bob.sync({ filter: lazily(1) });
  await alice.say(roomId, "one");
  const first = await bob.sync({ filter: lazily(1), since: next_batch });
  await alice.say(roomId, "two");
  const since = first.next_batch;
  const second = await bob.sync({ filter: lazily(1), since });
  const redundant = await bob.sync({ filter: lazily(1, { include_redundant_members: true }), since });

  const sent = [first, second, redundant].map(({ rooms }) => membersIn(rooms.join[roomId].state));
  expect(sent).toEqual([idsOf(alice), [], idsOf(alice)]);
});

// The spec gives `prev_content` only if the client may see the earlier event. Synapse gives it regardless.
insulaOnly(
  "a sender's member event does not show a name that they gave up before the user could see it",
  async () => {
    const { alice, roomId } = await sharedRoom(server, { name: "Hall" });
    await alice.setState(roomId, "m.room.history_visibility", { history_visibility: "joined" });
    for (const displayname of ["Secret", "Public"]) {
      await alice.setState(roomId, "m.room.member", { membership: "join", displayname }, alice.userId);
    }
    const [carol] = await joinAll(server, roomId, 1);
    const { next_batch: since } = await carol.sync({ filter: lazily(1) });
    await alice.say(roomId, "hello");

    const { state } = (await carol.sync({ filter: lazily(1), since })).rooms.join[roomId];

    expect(state.events).toMatchObject([{ content: { displayname: "Public" } }]);
    expect(JSON.stringify(state)).not.toContain("Secret");
  },
);

test("a member event in a reply that was lost is sent again", async () => {
  const { alice, bob, roomId } = await sharedRoom(server, { name: "Hall" });
  await bob.say(roomId, "hello");
  const { next_batch: since } = await bob.sync({ filter: lazily(1) });
  await alice.say(roomId, "one");
  await bob.sync({ filter: lazily(1), since });
  const retried = await bob.sync({ filter: lazily(2), since });
  // The spec lets a server skip what clients "have already been sent". Synapse counts a lost reply as sent.
  expect(membersIn(retried.rooms.join[roomId].state)).toEqual(server.isSynapse ? [] : idsOf(alice));
});

test("lazy loading loses no membership that changed in a gap", async () => {
  const { alice, bob, roomId } = await sharedRoom(server, { name: "Hall" });
  const { next_batch: since } = await alice.sync({ filter: lazily(1) });
  const [carol] = await joinAll(server, roomId, 1);
  await bob.leave(roomId);
  await sayAll(alice, roomId, ["one", "two"]);
  const { state } = (await alice.sync({ filter: lazily(1), since })).rooms.join[roomId];
  expect(membersIn(state)).toEqual(expect.arrayContaining(idsOf(bob, carol)));
});

// The spec says that a limited sync MUST return the membership events of its gap. Here Synapse returns none.
insulaOnly("lazy loading with full_state loses no membership that changed in a gap", async () => {
  const { alice, bob, roomId } = await sharedRoom(server, { name: "Hall" });
  await joinAll(server, roomId, 1);
  const { next_batch: since } = await alice.sync({ filter: lazily(1) });
  const [carol] = await joinAll(server, roomId, 1);
  await bob.leave(roomId);
  await alice.setState(roomId, "m.room.topic", { topic: "once" });
  await sayAll(alice, roomId, ["one", "two"]);
  const { state } = (await alice.sync({ filter: lazily(1), since, full_state: true })).rooms.join[roomId];
  expect(membersIn(state)).toEqual(idsOf(alice, bob, carol));
  expect(state.events.filter(({ type }) => type === "m.room.topic")).toHaveLength(1);
});

test("a sender who has since changed their name comes as they were before the timeline", async () => {
  const { alice, bob, roomId } = await sharedRoom(server, { name: "Hall" });
  const rename = (displayname) =>
    alice.setState(roomId, "m.room.member", { membership: "join", displayname }, alice.userId);
  await rename("Before");
  await bob.say(roomId, "hello");
  const { next_batch: since } = await bob.sync({ filter: lazily(1) });
  await alice.say(roomId, "one");
  await rename("After");
  const { state } = (await bob.sync({ filter: lazily(5), since })).rooms.join[roomId];
  expect(state.events.map(({ content }) => content.displayname)).toEqual(["Before"]);
});

test("a room with no name has its first five other members as heroes, with their member events", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const others = await joinAll(server, roomId, 5);
  await alice.invite(roomId, await server.register());
  await bob.say(roomId, "hello");

  const { summary, state } = (await bob.sync({ filter: lazily(1) })).rooms.join[roomId];
  const heroes = [alice, ...others.slice(0, 4)];
  expect(summary).toEqual({
    "m.heroes": heroes.map(({ userId }) => userId),
    "m.joined_member_count": 7,
    "m.invited_member_count": 1,
  });
  expect(membersIn(state)).toEqual(idsOf(bob, ...heroes));
});

test("a summary is sent when the members or the name change, and not otherwise", async () => {
  const { alice, bob, roomId } = await sharedRoom(server, { name: "Hall" });
  const summaryAfter = async (act) => {
    await act();
    const sync = await alice.syncUntil(({ rooms }) => rooms?.join?.[roomId], { filter: lazily(5) });
    return sync.rooms.join[roomId].summary ?? {};
  };
  const counts = (joined) => ({ "m.joined_member_count": joined, "m.invited_member_count": 0 });

  expect(await summaryAfter(() => bob.say(roomId, "initial"))).toEqual(counts(2));
  expect(await summaryAfter(() => bob.say(roomId, "no change"))).toEqual({});
  // Heroes are "required if the room's name or canonical alias are unset or empty". Synapse waits for a member to move.
  expect(await summaryAfter(() => alice.setState(roomId, "m.room.name", { name: "" }))).toEqual(
    server.isSynapse ? {} : { ...counts(2), "m.heroes": [bob.userId] },
  );
  expect(await summaryAfter(() => moderate(alice, "ban", roomId, bob))).toEqual({
    ...counts(1),
    "m.heroes": [bob.userId],
  });
});

// The spec requires heroes of a room whose name is empty. Synapse gives a summary only with lazy loading.
insulaOnly.each([
  ["in the timeline", {}, []],
  ["in a gap", { limit: 1 }, ["one", "two"]],
  ["filtered out", { not_types: ["m.room.redaction"] }, []],
])("a room gains heroes when the redaction of its name is %s", async (_, timeline, later) => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const name = await alice.setState(roomId, "m.room.name", { name: "Hall" });
  const filter = { room: { timeline } };
  const redact = (eventId) => alice.put(path`/rooms/${roomId}/redact/${eventId}/${eventId}`, {});
  // Twice, so that each replica remembers the room as named.
  await bob.sync();
  const { next_batch: since } = await bob.sync({ filter });
  await redact(name);
  await sayAll(alice, roomId, later);

  const running = await bob.sync({ filter, since });
  await redact(await alice.say(roomId, "regretted"));
  const next = await bob.sync({ filter, since: running.next_batch });

  const heroes = [running, await bob.sync(), next].map(
    ({ rooms }) => rooms?.join[roomId].summary?.["m.heroes"],
  );
  expect(heroes).toEqual([[alice.userId], [alice.userId], undefined]);
});
