import { passwordAuth, submitForm, tryLogin, whoami } from "../../support/accounts.ts";
import { queryDatabase } from "../../support/database.ts";
import { useMailServer } from "../../support/gateways.ts";
import { eventually, path, useServer } from "../../support/index.ts";
import { subscriptionTo } from "../notifications/scenes.ts";

const mail = useMailServer();
const server = useServer(() => ({ email: mail.settings }));
const deactivate = (user, extra) => user.post("/account/deactivate", { auth: passwordAuth(user), ...extra });
const membershipOf = async (reader, roomId, { userId }) =>
  (await reader.get(path`/rooms/${roomId}/state/m.room.member/${userId}`)).membership;

test("deactivation needs the password, ends every session, and keeps the name taken", async () => {
  const alice = await server.register("alice");
  const phone = await alice.login();
  const body = { auth: passwordAuth(alice, { password: "no" }) };
  expect(await alice.request("POST", "/account/deactivate", { body })).toBeError(401, "M_FORBIDDEN");
  expect(await deactivate(alice)).toEqual({ id_server_unbind_result: "success" });
  for (const { token } of [alice, phone])
    expect(await whoami(server, token)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect(await tryLogin(server, "alice", alice.password)).toBeError(403, "M_FORBIDDEN");
  expect(await server.request("GET", "/register/available?username=alice")).toBeError(400, "M_USER_IN_USE");
});

test("the password alone deactivates an account, and frees its address", async () => {
  const bob = await server.register();
  const request = { email: "bob@example.org", client_secret: "secret", send_attempt: 1 };
  const { sid } = await bob.post("/account/3pid/email/requestToken", request);
  await submitForm(server, mail.lastLinkTo(request.email));
  await bob.post("/account/3pid/add", { sid, client_secret: "secret", auth: passwordAuth(bob) });
  await server.ok("POST", "/account/deactivate", { body: { auth: passwordAuth(bob) } });
  expect(await whoami(server, bob.token)).toBeError(401, "M_UNKNOWN_TOKEN");
  const reset = await server.request("POST", "/account/password/email/requestToken", { body: request });
  expect(reset).toBeError(400, "M_THREEPID_NOT_FOUND");
});

test("a deactivated user leaves all of many rooms, and rejects their invites", async () => {
  const [host, leaver] = [await server.register(), await server.register()];
  const roomIds = await Promise.all(
    Array.from({ length: 55 }, () => host.createRoom({ invite: [leaver.userId] })),
  );
  await Promise.all(roomIds.slice(5).map((roomId) => leaver.join(roomId)));
  await deactivate(leaver);
  for (const roomId of roomIds) {
    await eventually(async () => expect(await membershipOf(host, roomId, leaver)).toBe("leave"));
  }
});

test.each([true, false])(
  "with erase: %s, only those who join afterwards may find the messages empty",
  async (erase) => {
    const [author, before, after] = [
      await server.register(),
      await server.register(),
      await server.register(),
    ];
    await author.put(path`/profile/${author.userId}/displayname`, { displayname: "Real Name" });
    const roomId = await author.createRoom({ preset: "public_chat", name: "Kept" });
    const eventId = await author.say(roomId, "my words");
    await before.join(roomId);
    await deactivate(author, { erase });
    await eventually(async () => (await membershipOf(before, roomId, author)) === "leave");
    await after.join(roomId);

    const event = path`/rooms/${roomId}/event/${eventId}`;
    expect((await before.get(event)).content.body).toBe("my words");
    const seen = JSON.stringify([
      await after.get(event),
      await after.get(path`/rooms/${roomId}/messages`, { dir: "b", limit: 50 }),
      await after.get(path`/rooms/${roomId}/members`),
      await after.get(path`/profile/${author.userId}`),
      await after.sync(),
    ]);
    expect(seen).toContain("Kept");
    expect([seen.includes("my words"), seen.includes("Real Name")]).toEqual([!erase, !erase]);
  },
);

test("erasure leaves no account data, key backup, filter or thread subscription in the database", async () => {
  const user = await server.register();
  await user.put(path`/user/${user.userId}/account_data/org.example.note`, { private: true });
  await user.post(path`/user/${user.userId}/filter`, {});
  const { version } = await user.post("/room_keys/version", { algorithm: "org.example", auth_data: {} });
  const key = { first_message_index: 0, forwarded_count: 0, is_verified: true, session_data: {} };
  await user.put(path`/room_keys/keys/${"!room:example.org"}/session`, key, { version });
  const roomId = await user.createRoom();
  await user.put(subscriptionTo(roomId, await user.say(roomId, "root")), {});

  const text = ["account_data", "filters", "key_backups", "backed_up_keys", "devices", "thread_subscriptions"]
    .map((table) => `SELECT FROM ${table} WHERE user_id = $1`)
    .join(" UNION ALL ");
  const rowsLeft = async () => (await queryDatabase(server, text, [user.userId])).length;
  expect(await rowsLeft()).toBe(7);
  await deactivate(user, { erase: true });
  await eventually(async () => expect(await rowsLeft()).toBe(0));
});
