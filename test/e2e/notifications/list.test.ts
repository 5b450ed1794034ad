import { path, useServer } from "../../support/index.ts";
import { markRead, mentioning, muteRule, redact, roomOf, text } from "./scenes.ts";

const [server, remote] = [useServer(), useServer()];

const idsIn = ({ notifications }) => notifications.map(({ event }) => event.event_id);

test("notifications are listed newest first across rooms, in pages, and say whether they have been read", async () => {
  const {
    roomId,
    users: [alice, bob],
  } = await roomOf(server, 2);
  const otherId = await alice.createRoom({ preset: "public_chat" });
  await alice.send(otherId, text("before he joined"));
  await bob.join(otherId);
  const first = await alice.say(roomId, "one");
  const mention = await alice.send(otherId, text("two", mentioning(bob)));
  await redact(alice, roomId, await alice.say(roomId, "withdrawn"));
  await alice.send(roomId, { msgtype: "m.notice", body: "quiet" });
  const last = await alice.say(roomId, "three");
  await markRead(bob, roomId, first);

  const page = await bob.get("/notifications", { limit: 2 });
  expect(page.notifications).toMatchObject([
    { room_id: roomId, read: false, event: { event_id: last, content: { body: "three" } } },
    {
      room_id: otherId,
      read: false,
      actions: expect.arrayContaining(["notify", { set_tweak: "highlight" }]),
    },
  ]);
  expect(await bob.get("/notifications", { from: page.next_token })).toEqual({
    notifications: [
      expect.objectContaining({ read: true, event: expect.objectContaining({ event_id: first }) }),
    ],
  });
  expect(idsIn(await bob.get("/notifications", { only: "highlight" }))).toEqual([mention]);
  expect(idsIn(await alice.get("/notifications"))).toEqual([]);
  expect(await bob.request("GET", "/notifications", { query: { from: "soon" } })).toBeError(
    400,
    "M_INVALID_PARAM",
  );

  await bob.leave(roomId);
  await alice.say(roomId, "after he left");
  expect(idsIn(await bob.get("/notifications"))).toEqual([last, mention, first]);
  await bob.post(path`/rooms/${roomId}/forget`);
  await bob.put(muteRule(otherId), { actions: [] });
  await alice.say(otherId, "muted");
  expect(idsIn(await bob.get("/notifications"))).toEqual([mention]);
});

test("an invite, from this server or another, is unread until it is answered, and shows nothing else of the room", async () => {
  const [alice, bob, carol] = [await server.register(), await server.register(), await remote.register()];
  const near = await alice.createRoom({ invite: [bob.userId] });
  await alice.say(near, "secret");
  const far = await carol.createRoom({ invite: [bob.userId] });
  await bob.syncUntil((sync) => sync.rooms?.invite?.[far]);
  const listed = async () =>
    (await bob.get("/notifications")).notifications.map(({ room_id, read }) => [room_id, read]);

  expect(await listed()).toEqual([
    [far, false],
    [near, false],
  ]);
  await bob.join(far);
  expect(await listed()).toEqual([
    [far, true],
    [near, false],
  ]);
  await bob.put(path`/user/${bob.userId}/account_data/m.ignored_user_list`, {
    ignored_users: { [alice.userId]: {} },
  });
  expect(await listed()).toEqual([[far, true]]);
});
