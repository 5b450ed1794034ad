import { queryDatabase } from "../../support/database.ts";
import { path, useServer } from "../../support/index.ts";

const server = useServer();

/** No endpoint lists reports, so this looks where an operator would. */
async function reportsBy(user) {
  const text = "SELECT target, room_id, sender, reason FROM reports WHERE reporter = $1 AND expires_at > $2";
  return queryDatabase(server, text, [user.userId, Date.now()]);
}

test("a member's report of an event is stored once, with its latest reason", async () => {
  const [alice, bob] = [await server.register(), await server.register()];
  const roomId = await bob.join(await alice.createRoom({ preset: "public_chat" }));
  const eventId = await alice.say(roomId, "buy things");
  await bob.post(path`/rooms/${roomId}/report/${eventId}`);
  await bob.post(path`/rooms/${roomId}/report/${eventId}`, { reason: "spam" });

  expect(await reportsBy(bob)).toEqual([
    { target: eventId, room_id: roomId, sender: alice.userId, reason: "spam" },
  ]);
});

test("an event that is unknown, elsewhere, hidden or in a room that one has not joined gets one answer", async () => {
  const [alice, bob] = [await server.register(), await server.register()];
  const [roomId, otherId] = [await alice.createRoom({ preset: "public_chat" }), await alice.createRoom()];
  await alice.setState(roomId, "m.room.history_visibility", { history_visibility: "joined" });
  const [hidden, elsewhere] = [await alice.say(roomId, "early"), await alice.say(otherId, "private")];
  await bob.join(roomId);

  const answers = new Set();
  for (const [room, event] of [
    [roomId, "$unknown"],
    [roomId, hidden],
    [roomId, elsewhere],
    [otherId, elsewhere],
  ]) {
    const reply = await bob.request("POST", path`/rooms/${room}/report/${event}`, { body: {} });
    expect(reply).toBeError(404, "M_NOT_FOUND");
    answers.add(reply.body.error);
  }
  expect(answers.size).toBe(1);
  expect(await reportsBy(bob)).toEqual([]);
});

test("anyone may report a room or a user, and does not learn whether it exists", async () => {
  const [alice, bob] = [await server.register(), await server.register()];
  const roomId = await alice.createRoom();
  for (const room of [roomId, "!unknown:example.org"])
    await bob.post(path`/rooms/${room}/report`, { reason: "" });
  for (const user of [alice.userId, "@remote:example.org", `@nobody:${server.name}`]) {
    await bob.post(path`/users/${user}/report`, { reason: "rude" });
  }

  const targets = (await reportsBy(bob)).map(({ target }) => target);
  expect(new Set(targets)).toEqual(new Set([roomId, alice.userId, "@remote:example.org"]));
});

test("a report of a room or a user needs a reason of bounded length", async () => {
  const alice = await server.register();
  for (const target of ["/rooms/!a:example.org/report", "/users/@a:example.org/report"]) {
    expect(await alice.request("POST", target, { body: {} })).toBeError(400, "M_MISSING_PARAM");
    expect(await alice.request("POST", target, { body: { reason: "x".repeat(8193) } })).toBeError(
      400,
      "M_INVALID_PARAM",
    );
  }
});
