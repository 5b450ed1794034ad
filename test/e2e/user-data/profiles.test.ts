import { eventually, path, useServer } from "../../support/index.ts";
import { usePeer } from "../../support/peer.ts";

const server = useServer({ guest_access: true });
const peer = usePeer();

const profileOf = (user) => path`/profile/${user.userId}`;
const set = (user, key, value) =>
  user.request("PUT", `${profileOf(user)}/${key}`, { body: { [key]: value } });
const memberPath = (roomId, user) => path`/rooms/${roomId}/state/m.room.member/${user.userId}`;

test("a new user is named by their localpart, and anyone may read that", async () => {
  const alice = await server.register("alice");
  expect(await server.ok("GET", profileOf(alice))).toEqual({ displayname: "alice" });
  expect(await server.request("GET", `${profileOf(alice)}/avatar_url`)).toBeError(404, "M_NOT_FOUND");
  expect(await server.request("GET", `${profileOf(alice)}/constructor`)).toBeError(404, "M_NOT_FOUND");
  expect(await server.request("GET", path`/profile/@nobody:${server.name}`)).toBeError(404, "M_NOT_FOUND");
});

test("fields of any type are set at once, read and deleted", async () => {
  const alice = await server.register();
  const fields = {
    displayname: "Alice\0 ✨",
    avatar_url: "mxc://example.org/a",
    "m.tz": "Europe/Oslo",
    "org.example.list": [1.5, { a: true }],
    "org.example.null": null,
  };
  await Promise.all(Object.entries(fields).map(([key, value]) => set(alice, key, value)));
  expect(await alice.get(profileOf(alice))).toEqual(fields);
  expect(await alice.get(`${profileOf(alice)}/org.example.null`)).toEqual({ "org.example.null": null });

  await set(alice, "avatar_url", "");
  for (const key of ["displayname", "org.example.list", "org.example.null", "never.there"]) {
    await alice.delete(`${profileOf(alice)}/${key}`);
  }
  for (let replica = 0; replica < 2; replica++)
    expect(await alice.get(profileOf(alice))).toEqual({ "m.tz": "Europe/Oslo" });
});

test("bad keys, bad values and oversized profiles are refused", async () => {
  const alice = await server.register();
  expect(await set(alice, "Not.Namespaced", 1)).toBeError(400, "M_INVALID_PARAM");
  expect(await set(alice, `a.${"b".repeat(254)}`, 1)).toBeError(400, "M_KEY_TOO_LARGE");
  expect(await set(alice, "displayname", 7)).toBeError(400, "M_INVALID_PARAM");
  expect(await set(alice, "displayname", "é".repeat(513))).toBeError(400, "M_INVALID_PARAM");
  expect(await set(alice, "avatar_url", { url: "mxc://example.org/a" })).toBeError(400, "M_INVALID_PARAM");
  expect(await set(alice, "a.b", undefined)).toBeError(400, "M_MISSING_PARAM");
  expect((await set(alice, "a.first", "x".repeat(40_000))).status).toBe(200);
  expect(await set(alice, "a.second", "x".repeat(40_000))).toBeError(400, "M_PROFILE_TOO_LARGE");
});

test("no one can change another's profile, and a guest can change only their name", async () => {
  const alice = await server.register();
  const guest = await server.ok("POST", "/register", { query: { kind: "guest" }, body: {} });
  const asGuest = (method, userId, key) =>
    server.request(method, path`/profile/${userId}/${key}`, {
      token: guest.access_token,
      body: { [key]: "mxc://a/b" },
    });

  for (const method of ["PUT", "DELETE"]) {
    expect(await asGuest(method, alice.userId, "displayname")).toBeError(403, "M_FORBIDDEN");
    expect(await asGuest(method, guest.user_id, "avatar_url")).toBeError(403, "M_GUEST_ACCESS_FORBIDDEN");
    expect((await asGuest(method, guest.user_id, "displayname")).status).toBe(200);
  }
  const { capabilities } = await server.ok("GET", "/capabilities", { token: guest.access_token });
  expect(capabilities["m.profile_fields"]).toEqual({ enabled: true, allowed: ["displayname"] });
});

test("the last of several changes reaches every joined room, and no room that the user left", async () => {
  const [alice, bob] = [await server.register(), await server.register()];
  const left = await bob.createRoom({ preset: "public_chat" });
  await alice.join(left);
  await alice.leave(left);
  const rooms = await Promise.all(Array.from({ length: 25 }, () => alice.createRoom()));
  await set(alice, "displayname", "First");
  await set(alice, "avatar_url", "mxc://example.org/a");
  await set(alice, "org.example.private", "not for rooms");
  await set(alice, "displayname", "Last");

  const expected = { membership: "join", displayname: "Last", avatar_url: "mxc://example.org/a" };
  for (const roomId of rooms) {
    await eventually(async () => expect(await alice.get(memberPath(roomId, alice))).toEqual(expected));
  }
  expect((await bob.get(memberPath(left, alice))).membership).toBe("leave");
});

const nameIn = async (roomId, user) => (await user.get(memberPath(roomId, user))).displayname;

test("a name that changes while another server is asked for a join reaches that room too", async () => {
  const alice = await server.register();
  const [earlier, { roomId }] = [await alice.createRoom(), peer.createRoom()];
  peer.on("send_join", async (_request, usual) => {
    await set(alice, "displayname", "Renamed");
    await eventually(async () => (await nameIn(earlier, alice)) === "Renamed");
    return usual();
  });
  await alice.join(roomId, [peer.name]);
  expect(await nameIn(roomId, alice)).toBe("Renamed");
});
