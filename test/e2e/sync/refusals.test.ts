import { expect, test } from "@jest/globals";
import { path, useServer } from "../../support/index.ts";
import { setVisibility, sharedRoom } from "./scenes.ts";

const server = useServer({ guest_access: true });
const quieter = useServer();
/** The spec does not say how a bad parameter of /sync is refused, nor what a token looks like. */
const insulaOnly = server.isSynapse ? test.skip : test;

test.each(["/sync", "/events", "/initialSync", "/events/$x", "/rooms/!x:y/initialSync"])(
  "%s needs a good access token",
  async (target) => {
    expect(await server.request("GET", target)).toBeError(401, "M_MISSING_TOKEN");
    expect(await server.request("GET", target, { token: "wrong" })).toBeError(401, "M_UNKNOWN_TOKEN");
  },
);

insulaOnly("a bad parameter is refused", async () => {
  const alice = await server.register();
  for (const [target, query, errcode = "M_INVALID_PARAM"] of [
    ["/sync", { since: "yesterday" }],
    ["/sync", { since: ["s1", "s2"] }],
    ["/sync", { since: "s999999999999" }],
    ["/sync", { timeout: "soon" }],
    ["/sync", { timeout: -1 }],
    ["/sync", { full_state: "yes" }],
    ["/sync", { set_presence: "asleep" }],
    ["/sync", { filter: "unknown" }],
    ["/sync", { filter: "{" }, "M_NOT_JSON"],
    ["/sync", { filter: { room: { timeline: { limit: "ten" } } } }],
    ["/events", { from: "yesterday" }],
    ["/events", { from: "s999999999999" }],
    ["/events", { room_id: "hall" }],
    ["/initialSync", { limit: "ten" }],
  ]) {
    expect(await alice.request("GET", target, { query })).toBeError(400, errcode);
  }
});

insulaOnly("a forged token, or another user's, shows only what the caller may see", async () => {
  const { alice, roomId } = await sharedRoom(server);
  const { next_batch } = await alice.sync();
  await alice.say(roomId, "secret");
  const stranger = await server.register();
  const own = await stranger.createRoom();
  for (const since of [next_batch, "s0", "s-5", "t1", "s1_tzz_m..__x"]) {
    expect(Object.keys((await stranger.sync({ since })).rooms.join)).toEqual([own]);
    expect(
      JSON.stringify(await stranger.get("/_matrix/client/api/v1/events", { from: since })),
    ).not.toContain(alice.userId);
  }
});

insulaOnly("another tenant's token is refused, or shows only what the caller may see", async () => {
  const stranger = await quieter.register();
  const { next_batch: since } = await stranger.sync();
  const theirs = await stranger.createRoom();
  await stranger.say(theirs, "secret");
  const { alice, roomId } = await sharedRoom(server);
  await alice.say(roomId, "secret");
  const caller = await server.register();
  const own = await caller.createRoom();

  // The first is from a log that is shorter than this tenant's, and so names a position that exists here.
  const sync = await caller.sync({ since });
  expect(Object.keys(sync.rooms.join)).toEqual([own]);
  expect(JSON.stringify(sync)).not.toContain("secret");
  const query = { since: sync.next_batch };
  expect(await stranger.request("GET", "/sync", { query })).toBeError(400, "M_INVALID_PARAM");
});

insulaOnly("a guest may sync and peek, but not use the rest of the original API", async () => {
  const { alice, roomId } = await sharedRoom(server);
  await setVisibility(alice, roomId, "world_readable");
  const { access_token: token } = await server.ok("POST", "/register", {
    query: { kind: "guest" },
    body: {},
  });
  const { messages } = await server.ok("GET", path`/rooms/${roomId}/initialSync`, { token });
  const eventId = await alice.say(roomId, "hello");
  const { chunk } = await server.ok("GET", "/events", {
    token,
    query: { room_id: roomId, from: messages.end },
  });
  expect(chunk).toMatchObject([{ event_id: eventId }]);
  expect(await server.ok("GET", "/sync", { token })).not.toHaveProperty("rooms");
  for (const target of ["/events", "/initialSync", path`/events/${eventId}`]) {
    expect(await server.request("GET", target, { token })).toBeError(403, "M_GUEST_ACCESS_FORBIDDEN");
  }
});
