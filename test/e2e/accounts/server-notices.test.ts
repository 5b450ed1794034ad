import { passwordAuth, registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { path, useServer } from "../../support/index.ts";
import { listing, roomIdsIn, SlidingConnection } from "../../support/sliding-sync.ts";

const SEND = "/_synapse/admin/v1/send_server_notice";
const server = useServer({ registration_shared_secret: SHARED_SECRET });
const notice = (user_id, body = "Maintenance tonight") => ({ user_id, content: { msgtype: "m.text", body } });
const invitesOf = async (user) => Object.keys((await user.sync()).rooms?.invite ?? {});
let admin;

beforeAll(async () => {
  admin = await registerAdmin(server);
});

test("notices sent at once arrive in one tagged room, in which the user cannot speak", async () => {
  const alice = await server.register();
  await Promise.all(["a", "b", "c", "d"].map((body) => admin.post(SEND, notice(alice.userId, body))));
  const [roomId, ...others] = await invitesOf(alice);
  expect(others).toEqual([]);
  expect((await alice.get(path`/user/${alice.userId}/rooms/${roomId}/tags`)).tags).toEqual({
    "m.server_notice": {},
  });
  await alice.join(roomId);
  const { chunk } = await alice.get(path`/rooms/${roomId}/messages`, {
    dir: "b",
    filter: { types: ["m.room.message"] },
  });
  expect(chunk.map(({ content }) => content.body).toSorted()).toEqual(["a", "b", "c", "d"]);
  expect(chunk[0].sender).toBe(`@_server:${server.name}`);
  await expect(alice.say(roomId, "hello?")).rejects.toThrow("M_FORBIDDEN");
});

test("the invite can be neither blocked nor rejected, and one who leaves is invited back to the same room", async () => {
  const bob = await server.register();
  await bob.put(path`/user/${bob.userId}/account_data/m.invite_permission_config`, {
    default_action: "block",
  });
  await admin.post(SEND, notice(bob.userId));
  const [roomId] = await invitesOf(bob);
  expect(roomIdsIn(await new SlidingConnection(bob, listing()).sync())).toEqual([roomId]);
  expect((await bob.get("/notifications")).notifications).toMatchObject([{ room_id: roomId }]);
  const rejection = await bob.request("POST", path`/rooms/${roomId}/leave`, { body: {} });
  expect(rejection).toBeError(403, "M_CANNOT_LEAVE_SERVER_NOTICE_ROOM");
  await bob.join(roomId);
  await bob.leave(roomId);
  await admin.post(SEND, notice(bob.userId));
  expect(await invitesOf(bob)).toEqual([roomId]);
});

test("a room that claims to replace the notices room does not get its tag", async () => {
  const [erin, mallory] = [await server.register(), await server.register()];
  await admin.post(SEND, notice(erin.userId));
  const predecessor = { room_id: (await invitesOf(erin))[0] };
  const roomId = await erin.join(
    await mallory.createRoom({ preset: "public_chat", creation_content: { predecessor } }),
  );
  expect(await erin.get(path`/user/${erin.userId}/rooms/${roomId}/tags`)).toEqual({ tags: {} });
});

test("a repeated transaction is one notice, and a notice can be pinned", async () => {
  const carol = await server.register();
  const { event_id } = await admin.put(`${SEND}/one`, notice(carol.userId));
  expect(await admin.put(`${SEND}/one`, notice(carol.userId))).toEqual({ event_id });
  const content = { pinned: [event_id] };
  await admin.post(SEND, { user_id: carol.userId, type: "m.room.pinned_events", state_key: "", content });
  const roomId = await carol.join((await invitesOf(carol))[0]);
  expect(await carol.get(path`/rooms/${roomId}/state/m.room.pinned_events`)).toEqual(content);
});

test("only an administrator sends notices, and only to a living local user", async () => {
  const dave = await server.register();
  const send = (caller, userId) => caller.request("POST", SEND, { body: notice(userId) });
  expect(await send(dave, dave.userId)).toBeError(403, "M_FORBIDDEN");
  expect(await send(admin, "@dave:elsewhere.example")).toBeError(400, "M_INVALID_PARAM");
  await dave.post("/account/deactivate", { auth: passwordAuth(dave) });
  expect(await send(admin, dave.userId)).toBeError(404, "M_NOT_FOUND");
});
