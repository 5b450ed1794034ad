import { eventually, path, useServer } from "../../support/index.ts";
import { presenceIn, roomOfTwo, untilPresence } from "./room.ts";

const server = useServer();

const statusOf = (user) => path`/presence/${user.userId}/status`;
const UNSEEN = { set_presence: "offline" };

test("a status is shown to those who share a room, and to no one else", async () => {
  const { alice, bob } = await roomOfTwo(server);
  const eve = await server.register();
  const { next_batch: since } = await eve.sync(UNSEEN);
  expect(await bob.get(statusOf(alice))).toEqual({ presence: "offline" });
  await alice.put(statusOf(alice), { presence: "online", status_msg: "Baking\0" });

  const expected = {
    presence: "online",
    status_msg: "Baking\0",
    currently_active: true,
    last_active_ago: expect.any(Number),
  };
  expect(await bob.get(statusOf(alice))).toEqual(expected);
  expect(await untilPresence(bob, alice, "online")).toEqual(expected);
  expect(presenceIn(await bob.sync(UNSEEN), alice)).toEqual(expected);
  expect(await eve.request("GET", statusOf(alice))).toBeError(403, "M_FORBIDDEN");
  for (const query of [{}, { since }])
    expect(presenceIn(await eve.sync({ ...UNSEEN, ...query }), alice)).toBeUndefined();
});

test("people who come to share a room learn each other's presence", async () => {
  const [alice, bob] = [await server.register(), await server.register()];
  const roomId = await alice.createRoom({ preset: "public_chat" });
  for (const user of [alice, bob]) await user.syncUntil(() => true);
  await bob.join(roomId);
  expect(await untilPresence(alice, bob, "online")).toMatchObject({ currently_active: true });
  expect(await untilPresence(bob, alice, "online")).toMatchObject({ currently_active: true });
});

test("a sync sets presence and keeps the status message, and the most present device counts", async () => {
  const { alice, bob } = await roomOfTwo(server);
  const phone = await alice.login();
  const after = async (device, set_presence) => {
    await device.sync({ set_presence });
    return (await bob.get(statusOf(alice))).presence;
  };
  await alice.put(statusOf(alice), { presence: "offline", status_msg: "Away" });

  expect(await after(alice, "offline")).toBe("offline");
  expect(await after(alice, "unavailable")).toBe("unavailable");
  expect(await after(phone, undefined)).toBe("online");
  expect(await after(alice, "unavailable")).toBe("online");
  expect(await after(phone, "unavailable")).toBe("unavailable");
  expect((await bob.get(statusOf(alice))).status_msg).toBe("Away");
});

test("every replica heeds a device that changes its mind while another hides the change", async () => {
  const { alice, bob } = await roomOfTwo(server);
  const phone = await alice.login();
  const say = (device, set_presence) => device.sync({ set_presence });
  await say(phone, "online");
  for (const state of ["online", "online", "unavailable", "online"]) await say(alice, state);
  await say(phone, "unavailable");
  expect((await bob.get(statusOf(alice))).presence).toBe("online");
});

test("setting presence overrules other devices, and drops a status message that it leaves out", async () => {
  const { alice, bob } = await roomOfTwo(server);
  await (await alice.login()).sync();
  await alice.put(statusOf(alice), { presence: "unavailable", status_msg: "Lunch" });
  expect(await bob.get(statusOf(alice))).toMatchObject({ presence: "unavailable", status_msg: "Lunch" });
  await alice.put(statusOf(alice), { presence: "offline" });
  expect(await bob.get(statusOf(alice))).toEqual({
    presence: "offline",
    last_active_ago: expect.any(Number),
  });
});

test("a user who said that they are unavailable is online once they act, until they say it again", async () => {
  const { alice, bob, roomId } = await roomOfTwo(server);
  await alice.put(statusOf(alice), { presence: "unavailable", status_msg: "Lunch" });
  await alice.say(roomId, "back");
  expect(await bob.get(statusOf(alice))).toMatchObject({ presence: "online", status_msg: "Lunch" });
  await alice.sync({ set_presence: "unavailable" });
  expect((await bob.get(statusOf(alice))).presence).toBe("unavailable");
  await alice.put(path`/rooms/${roomId}/typing/${alice.userId}`, { typing: true });
  expect((await bob.get(statusOf(alice))).presence).toBe("online");
});

test("staying online tells nobody anything new", async () => {
  const { alice, bob } = await roomOfTwo(server);
  await alice.sync();
  await untilPresence(bob, alice, "online");
  for (let n = 0; n < 4; n++) await alice.sync();
  expect(presenceIn(await bob.sync({ ...UNSEEN, since: bob.since }), alice)).toBeUndefined();
});

test("another's presence, an unknown state and an overlong message are refused", async () => {
  const { alice, bob } = await roomOfTwo(server);
  const put = (user, body) => user.request("PUT", statusOf(alice), { body });
  expect(await put(bob, { presence: "online" })).toBeError(403, "M_FORBIDDEN");
  expect(await put(alice, { presence: "asleep" })).toBeError(400, "M_INVALID_PARAM");
  expect(await put(alice, { presence: "online", status_msg: "x".repeat(1025) })).toBeError(
    400,
    "M_INVALID_PARAM",
  );
});

describe("with short timers", () => {
  const hasty = useServer({ presence: { idle_after_ms: 1000, offline_after_ms: 300 } });

  test("a user who stops syncing goes offline, and keeps their status message", async () => {
    const { alice, bob } = await roomOfTwo(hasty);
    await alice.put(statusOf(alice), { presence: "online", status_msg: "Back soon" });
    expect(await untilPresence(bob, alice, "offline")).toMatchObject({ status_msg: "Back soon" });
  });

  test("a connected user who does nothing goes idle, and is back when they send", async () => {
    const { alice, bob, roomId } = await roomOfTwo(hasty);
    // Her own presence ends the wait, but a sync counts for as long as it might have waited.
    await alice.sync({ since: alice.since, timeout: 30_000 });
    const idle = await untilPresence(bob, alice, "unavailable");
    expect(idle.last_active_ago).toBeGreaterThanOrEqual(1000);
    await alice.sync({ since: alice.since, timeout: 30_000 });
    expect((await bob.get(statusOf(alice))).presence).toBe("unavailable");

    await alice.say(roomId, "here");
    await untilPresence(bob, alice, "online");
  });
});

describe("with activity noted every half second", () => {
  const attentive = useServer({ presence: { idle_after_ms: 5000 } });

  test("a sync gives the last activity of someone who has stayed online, and not when they came", async () => {
    const { alice, bob, roomId } = await roomOfTwo(attentive);
    const activeAgo = async () => (await bob.get(statusOf(alice))).last_active_ago;
    await alice.put(statusOf(alice), { presence: "online" });
    const atFirst = await activeAgo();
    await eventually(async () => (await activeAgo()) > atFirst + 500);
    await alice.say(roomId, "still here");
    const { last_active_ago } = presenceIn(await bob.sync(UNSEEN), alice);
    expect(last_active_ago).toBeLessThanOrEqual(await activeAgo());
  });
});

describe("with presence switched off", () => {
  const quiet = useServer({ presence: { enabled: false } });

  test("everyone is offline", async () => {
    const { alice, bob } = await roomOfTwo(quiet);
    await alice.put(statusOf(alice), { presence: "online", status_msg: "Hello" });
    await alice.sync();
    expect(await bob.get(statusOf(alice))).toEqual({ presence: "offline" });
    expect(presenceIn(await bob.sync(), alice)).toBeUndefined();
  });
});
