import { crossSigningKeys, publishDevice } from "../../support/device-keys.ts";
import { path, useServer } from "../../support/index.ts";

const server = useServer();
const sorted = (lists) => ({
  changed: (lists?.changed ?? []).toSorted(),
  left: (lists?.left ?? []).toSorted(),
});

/** What `viewer` is told of `action`, which sync and /keys/changes must agree on. */
async function newsOf(viewer, action) {
  const { next_batch: from } = await viewer.sync();
  await action();
  const sync = await viewer.sync({ since: from });
  expect(sorted(await viewer.get("/keys/changes", { from, to: sync.next_batch }))).toEqual(
    sorted(sync.device_lists),
  );
  expect(sorted((await viewer.sync({ since: sync.next_batch })).device_lists)).toEqual(sorted());
  return sorted(sync.device_lists);
}

const changed = (...users) => sorted({ changed: users.map((user) => user.userId) });
const left = (...users) => sorted({ left: users.map((user) => user.userId) });

async function sharedRoom(owner, ...members) {
  const roomId = await owner.createRoom({ preset: "public_chat" });
  for (const member of members) await member.join(roomId);
  return roomId;
}

let alice, bob;
beforeEach(async () => {
  [alice, bob] = await Promise.all([server.register(), server.register()]);
});

test("new keys, cross-signing keys, a new name and a logout are news to those who share a room", async () => {
  await sharedRoom(alice, bob);
  expect(await newsOf(alice, () => publishDevice(bob))).toEqual(changed(bob));
  expect(
    await newsOf(alice, () => bob.post("/keys/device_signing/upload", crossSigningKeys(bob).body)),
  ).toEqual(changed(bob));
  expect(await newsOf(alice, () => bob.put(path`/devices/${bob.deviceId}`, { display_name: "New" }))).toEqual(
    changed(bob),
  );
  expect(await newsOf(alice, () => bob.post("/logout", {}))).toEqual(changed(bob));
});

test("one's own devices are always news, and a stranger's or an invitee's never", async () => {
  expect(await newsOf(alice, async () => publishDevice(await alice.login()))).toEqual(changed(alice));
  expect(await newsOf(alice, () => publishDevice(bob))).toEqual(changed());
  await alice.createRoom({ invite: [bob.userId] });
  expect(await newsOf(alice, () => publishDevice(bob))).toEqual(changed());
});

test("uploading the same keys again, or changing a profile in a room, is no news", async () => {
  const roomId = await sharedRoom(alice, bob);
  const { json } = await publishDevice(bob);
  expect(await newsOf(alice, () => bob.post("/keys/upload", { device_keys: json }))).toEqual(changed());
  const renamed = { membership: "join", displayname: "Robert" };
  expect(await newsOf(alice, () => bob.setState(roomId, "m.room.member", renamed, bob.userId))).toEqual(
    changed(),
  );
});

test("someone who joins is changed, and is left once no room is shared", async () => {
  const [first, second] = [await sharedRoom(alice), await sharedRoom(alice)];
  expect(await newsOf(alice, () => bob.join(first))).toEqual(changed(bob));
  await bob.join(second);
  expect((await newsOf(alice, () => bob.leave(first))).left).toEqual([]);
  expect(await newsOf(alice, () => bob.leave(second))).toEqual(left(bob));
  expect(await newsOf(alice, () => publishDevice(bob))).toEqual(changed());
});

test("joining a room makes its members changed, and leaving it makes them left", async () => {
  const carol = await server.register();
  const roomId = await sharedRoom(bob, carol);
  expect(await newsOf(alice, () => alice.join(roomId))).toEqual(changed(alice, bob, carol));
  expect(await newsOf(alice, () => alice.leave(roomId))).toEqual(left(bob, carol));
});

test("no token tells a user who was in a room only before they joined it, or after they left", async () => {
  const [earlier, during, later] = await Promise.all([1, 2, 3].map(() => server.register()));
  const roomId = await sharedRoom(bob, earlier);
  const now = async () => (await alice.sync()).next_batch;
  const beforeJoining = await now();
  await earlier.leave(roomId);
  await alice.join(roomId);
  const whileIn = await now();
  await during.join(roomId);
  await alice.leave(roomId);
  await later.join(roomId);
  const changes = async (from, to) => sorted(await alice.get("/keys/changes", { from, to }));

  expect(await changes(whileIn, await now())).toEqual(left(bob, during));
  expect(sorted((await alice.sync({ since: whileIn })).device_lists)).toEqual(left(bob, during));
  expect(await changes(beforeJoining, whileIn)).toEqual(changed(alice, bob));
});

test("a change of keys ends the long-poll of someone who shares a room", async () => {
  await sharedRoom(alice, bob);
  const quiet = { set_presence: "offline" };
  const waiting = alice.sync({ since: (await alice.sync(quiet)).next_batch, timeout: 120_000, ...quiet });
  await publishDevice(bob);
  expect(sorted((await waiting).device_lists)).toEqual(changed(bob));
});

test("/keys/changes refuses a missing or forged token", async () => {
  expect(await alice.request("GET", "/keys/changes", { query: { from: "s1" } })).toBeError(
    400,
    "M_MISSING_PARAM",
  );
  expect(await alice.request("GET", "/keys/changes", { query: { from: "x", to: "s1" } })).toBeError(
    400,
    "M_INVALID_PARAM",
  );
});
