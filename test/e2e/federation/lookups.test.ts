import { randomUUID } from "node:crypto";
import { path, useServer } from "../../support/index.ts";
import { refusal, usePeer, V1 } from "../../support/peer.ts";

const [one, two] = [useServer(), useServer()];
const peer = usePeer();

const names = (rooms) => rooms.map(({ name }) => name);
const child = (roomId, ...via) => ({ type: "m.space.child", state_key: roomId, content: { via } });
const space = (user, name, ...initial_state) =>
  user.createRoom({ preset: "public_chat", name, creation_content: { type: "m.space" }, initial_state });
const hierarchy = async (user, roomId) =>
  (await user.get(path`/_matrix/client/v1/rooms/${roomId}/hierarchy`)).rooms;

test("another server's directory is paged and searched, without the rooms that do not federate", async () => {
  const [alice, bob] = [await one.register(), await two.register()];
  for (const name of ["Chess", "Gardens"]) await bob.createRoom({ visibility: "public", name });
  await bob.createRoom({ visibility: "public", name: "Ours", creation_content: { "m.federate": false } });

  const first = await alice.get("/publicRooms", { server: two.name, limit: 1 });
  const rest = await alice.get("/publicRooms", { server: two.name, since: first.next_batch });
  expect(first.chunk).toHaveLength(1);
  expect(names([...first.chunk, ...rest.chunk]).toSorted()).toEqual(["Chess", "Gardens"]);
  const found = await alice.post(
    "/publicRooms",
    { filter: { generic_search_term: "garden" } },
    { server: two.name },
  );
  expect(names(found.chunk)).toEqual(["Gardens"]);
});

test("a directory that is nonsense, or too large, is a clear error", async () => {
  const alice = await one.register();
  for (const answer of [{ chunk: 3 }, { chunk: [], padding: "x".repeat(1_000_000) }]) {
    peer.on("publicRooms", () => answer);
    expect(await alice.request("GET", "/publicRooms", { query: { server: peer.name } })).toBeError(
      502,
      "M_UNKNOWN",
    );
  }
});

test("another server's refusal reaches the client, but never as word of the client's own session", async () => {
  const alice = await one.register();
  const shown = {
    M_FORBIDDEN: "M_FORBIDDEN",
    "ORG.EXAMPLE_NOT_TODAY": "ORG.EXAMPLE_NOT_TODAY",
    M_UNKNOWN_TOKEN: "M_UNKNOWN",
    M_USER_LOCKED: "M_UNKNOWN",
    M_CONSENT_NOT_GIVEN: "M_UNKNOWN",
  };
  for (const [given, errcode] of Object.entries(shown)) {
    peer.on("query", () => Promise.reject(refusal(403, given)));
    expect(await alice.request("GET", path`/profile/${peer.user}`)).toBeError(403, errcode);
  }
});

test("a hierarchy goes on into another server's open rooms, past a server that does not know them", async () => {
  const [alice, bob] = [await one.register(), await two.register()];
  const open = await bob.createRoom({ preset: "public_chat", name: "Open" });
  const secret = await bob.createRoom({ preset: "private_chat", name: "Secret" });
  const theirs = await space(bob, "Theirs", child(open, two.name), child(secret, two.name));
  const ours = await space(alice, "Ours", child(theirs, peer.name, two.name));

  expect(names(await hierarchy(alice, ours))).toEqual(["Ours", "Theirs", "Open"]);
  expect((await peer.ok(two, "GET", V1 + path`/hierarchy/${theirs}`)).inaccessible_children).toEqual([
    secret,
  ]);
  expect(await peer.request(two, "GET", V1 + path`/hierarchy/${secret}`)).toBeError(404, "M_NOT_FOUND");
});

describe("a hierarchy's next page neither skips nor repeats rooms when another server's space", () => {
  const page = (user, roomId, query) => user.get(path`/_matrix/client/v1/rooms/${roomId}/hierarchy`, query);
  let alice, ours, answer;
  beforeEach(async () => {
    alice = await one.register();
    const [theirs, ...inner] = ["theirs", "one", "two"].map(
      (name) => `!${name}-${randomUUID()}:${peer.name}`,
    );
    const summary = (room_id) => ({
      room_id,
      name: "Theirs",
      join_rule: "public",
      num_joined_members: 1,
      world_readable: true,
      guest_can_join: false,
    });
    const links = inner.map((roomId) => ({
      ...child(roomId, peer.name),
      sender: peer.user,
      origin_server_ts: 1,
    }));
    answer = {
      room: { ...summary(theirs), room_type: "m.space", children_state: links },
      children: inner.map(summary),
    };
    const children = [theirs];
    for (const name of ["First", "Second"]) children.push(await alice.createRoom({ name }));
    const ordered = children.map((roomId, index) => ({
      ...child(roomId),
      content: { via: [peer.name], order: `${index}` },
    }));
    ours = await space(alice, "Ours", ...ordered);
  });

  test("comes", async () => {
    peer.on("hierarchy", () => {
      throw refusal(404);
    });
    const first = await page(alice, ours, { limit: 2 });
    peer.on("hierarchy", () => answer);

    const second = await page(alice, ours, { from: first.next_batch });

    expect(names([...first.rooms, ...second.rooms])).toEqual(["Ours", "First", "Second"]);
    expect(await hierarchy(alice, ours)).toHaveLength(6);
  });

  test.each([3, 4])("goes after %i rooms", async (limit) => {
    peer.on("hierarchy", () => answer);
    const first = await page(alice, ours, { limit });
    // Its answer is kept under the servers that were asked, so this has the same effect as a minute's wait.
    const link = { via: [two.name], order: "0" };
    await alice.setState(ours, "m.space.child", link, answer.room.room_id);

    const second = await page(alice, ours, { from: first.next_batch });

    expect(names(first.rooms).at(-1)).toBe("Theirs");
    expect(names(second.rooms)).toEqual(["First", "Second"]);
  });
});

test("another server's room is summarised, unless it is private", async () => {
  const [alice, bob] = [await one.register(), await two.register()];
  const summary = (roomId) =>
    alice.request("GET", path`/_matrix/client/v1/room_summary/${roomId}`, { query: { via: two.name } });

  const open = await summary(await bob.createRoom({ preset: "public_chat", name: "Open" }));
  expect(open.body).toMatchObject({ name: "Open", num_joined_members: 1, membership: "leave" });
  expect(await summary(await bob.createRoom({ preset: "private_chat" }))).toBeError(404, "M_NOT_FOUND");
});

test("an OpenID token names its user to its own server alone, and an access token does not", async () => {
  const alice = await one.register();
  const { access_token: token } = await alice.post(path`/user/${alice.userId}/openid/request_token`);
  const ask = (server, access_token) =>
    server.request("GET", `${V1}/openid/userinfo`, { query: { access_token } });

  expect((await ask(one, token)).body).toEqual({ sub: alice.userId });
  expect(await ask(two, token)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect(await ask(one, alice.token)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect(await ask(one, undefined)).toBeError(401, "M_MISSING_TOKEN");
});

test("a query of an unknown type is not found", async () => {
  expect(await peer.request(one, "GET", `${V1}/query/weather`)).toBeError(404, "M_NOT_FOUND");
});
