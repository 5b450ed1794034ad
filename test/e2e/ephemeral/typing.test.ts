import { path, useServer } from "../../support/index.ts";
import { ephemeralIn, roomOfTwo, untilTyping } from "./room.ts";

const server = useServer();

const typingPath = (roomId, user) => path`/rooms/${roomId}/typing/${user.userId}`;
const start = (user, roomId, timeout = 30_000) =>
  user.put(typingPath(roomId, user), { typing: true, timeout });
const stop = (user, roomId) => user.put(typingPath(roomId, user), { typing: false });
const typingIn = (sync, roomId) => ephemeralIn(sync, roomId, "m.typing")?.user_ids;

test("a waiting client hears who starts and who stops", async () => {
  const { alice, bob, roomId } = await roomOfTwo(server);
  await Promise.all([untilTyping(bob, roomId, [alice]), start(alice, roomId)]);
  await Promise.all([untilTyping(bob, roomId, [alice, bob]), start(bob, roomId)]);
  const [sync] = await Promise.all([untilTyping(bob, roomId, [bob]), stop(alice, roomId)]);
  expect(typingIn(sync, roomId)).toEqual([bob.userId]);
});

test("typing ends by itself when its time is up", async () => {
  const { alice, bob, roomId } = await roomOfTwo(server);
  await start(alice, roomId);
  await untilTyping(bob, roomId, [alice]);
  const asked = Date.now();
  await start(alice, roomId, 300);
  await untilTyping(bob, roomId, []);
  expect(Date.now() - asked).toBeGreaterThanOrEqual(300);
});

test("no replica repeats what a client has been told, though typing is renewed", async () => {
  const { alice, bob, roomId } = await roomOfTwo(server);
  await start(alice, roomId);
  // Two in a row reach both replicas, which have then both heard the notice.
  for (let replica = 0; replica < 2; replica++) await untilTyping(bob, roomId, [alice], { since: undefined });
  await start(alice, roomId);
  for (let n = 0; n < 4; n++)
    expect(typingIn(await bob.syncUntil(() => true, { timeout: 0 }), roomId)).toBeUndefined();
});

test("a client that missed both the start and the stop is told that nobody is typing", async () => {
  const { alice, bob, roomId } = await roomOfTwo(server);
  await start(alice, roomId);
  await stop(alice, roomId);
  expect(typingIn(await untilTyping(bob, roomId, []), roomId)).toEqual([]);
});

test("typing is hidden from outsiders, and from those who ignore the typist", async () => {
  const { alice, bob, roomId } = await roomOfTwo(server);
  const eve = await server.register();
  await alice.invite(roomId, eve);
  await bob.put(path`/user/${bob.userId}/account_data/m.ignored_user_list`, {
    ignored_users: { [alice.userId]: {} },
  });
  await start(alice, roomId);
  await start(bob, roomId);
  await untilTyping(alice, roomId, [alice, bob]);

  await untilTyping(bob, roomId, [bob]);
  expect(JSON.stringify(await eve.sync())).not.toContain("m.typing");
});

test("one may type only as oneself, in a room that one has joined", async () => {
  const { alice, bob, roomId } = await roomOfTwo(server);
  const eve = await server.register();
  const put = (user, target, body = { typing: true }) => user.request("PUT", target, { body });
  expect(await put(bob, typingPath(roomId, alice))).toBeError(403, "M_FORBIDDEN");
  expect(await put(eve, typingPath(roomId, eve))).toBeError(403, "M_FORBIDDEN");
  expect(await put(eve, typingPath("!unknown:example.org", eve))).toBeError(403, "M_FORBIDDEN");
  expect(await put(bob, typingPath(roomId, bob), {})).toBeError(400, "M_MISSING_PARAM");
});
